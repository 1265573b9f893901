"""Find the register among a file's tables, the rows that count, and the legends beside it."""
