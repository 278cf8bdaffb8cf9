"""What a spring does under load: formulas, the load curve, stability, fatigue and tolerances."""
