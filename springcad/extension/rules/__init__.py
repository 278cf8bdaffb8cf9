"""The checks of an extension spring."""
