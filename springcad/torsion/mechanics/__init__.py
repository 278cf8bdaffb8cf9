"""What a torsion spring does under a torque."""
