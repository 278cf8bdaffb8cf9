"""Sheets with the headers down a column: springs in columns, and the data sheet of one spring.

They are turned, so that the rest of the reader finds a header row and one spring on each line.
"""
