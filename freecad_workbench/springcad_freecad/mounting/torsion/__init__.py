"""A torsion spring on an arbor, with its legs on two stops."""
