"""The search for an extension spring that meets requirements."""
