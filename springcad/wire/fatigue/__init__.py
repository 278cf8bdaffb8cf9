"""The stresses that a wire endures for a life."""
