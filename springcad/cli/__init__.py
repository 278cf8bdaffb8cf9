"""The springcad command."""
