"""What a table of compression springs has of its own: keys, headers and the arithmetic of coils."""
