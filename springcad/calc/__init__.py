"""What a spring does: figures, findings and the design search."""
