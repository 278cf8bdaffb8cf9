"""The helical compression spring."""
