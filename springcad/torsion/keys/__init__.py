"""The keys of a torsion spring and of its requirements, and how they are resolved."""
