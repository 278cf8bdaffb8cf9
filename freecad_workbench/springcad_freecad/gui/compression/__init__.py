"""What the dialog has for a compression spring alone."""
