"""The model pressed between two flat seats, with contact. docs/finite-elements.md has the method."""
