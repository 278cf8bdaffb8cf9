"""The helical extension spring, of round wire."""
