"""What the dialog has for a torsion spring alone."""
