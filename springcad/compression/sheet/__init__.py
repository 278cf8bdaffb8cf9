"""A checked compression spring as text and pictures: the terminal's tables, and the maker's sheet."""
