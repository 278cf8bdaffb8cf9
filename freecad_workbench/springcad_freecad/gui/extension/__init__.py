"""What the dialog has for an extension spring alone."""
