"""Tables of torsion springs: families to build, and catalogues to match."""
