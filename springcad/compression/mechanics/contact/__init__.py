"""The model pressed between two flat seats, with contact. docs/evidence/finite-elements.md has the method."""
