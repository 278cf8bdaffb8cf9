"""A spring in its place: its seats, its rest, and what the model asks of it."""
