"""Read a risk register or loss table as people keep it, and account for all of it.

`reading` takes a file through the steps, each of which can be read alone:

- `find` picks the table and its rows.
- `propose` gives each column a meaning, from its header, if its values fit that.
- `check` holds those meanings against the whole table, and against its own arithmetic.
- `ask` puts to the user what is missing or in doubt.
- `build` turns the rows into risks and measures, and those into a study's tables.
- `explain` shows the arithmetic, and names whatever was not read.

`table` holds what they all speak of: a table, its columns, their values and their meanings.
"""
