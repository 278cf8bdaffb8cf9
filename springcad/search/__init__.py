"""What any design search needs: the choice of wire, round numbers, and remedies for a conflict."""
