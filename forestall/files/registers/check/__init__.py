"""Hold the proposed meanings against the whole table."""
