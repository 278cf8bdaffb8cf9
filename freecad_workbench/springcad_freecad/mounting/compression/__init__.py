"""A compression spring between two seats."""
