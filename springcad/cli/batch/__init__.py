"""A family of springs from a table: one model a row, and a table of results."""
