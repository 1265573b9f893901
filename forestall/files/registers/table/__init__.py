"""A register's table, its columns, their values, and what each column can mean."""
