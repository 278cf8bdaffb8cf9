"""The search for a torsion spring that meets its requirements."""
