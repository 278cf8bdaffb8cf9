"""The legs, and the path that the wire takes."""
