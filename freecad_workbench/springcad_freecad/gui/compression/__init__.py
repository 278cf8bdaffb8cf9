"""The dialog of a compression spring: its pages, its figures and its pictures."""
