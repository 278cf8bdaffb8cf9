"""The rules that a torsion spring is checked by."""
