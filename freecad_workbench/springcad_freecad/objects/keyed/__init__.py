"""Extension and torsion springs as objects. Their properties follow from the keys of their kind."""
