"""The way that the wire takes: its ends, its coils and its centreline, free or compressed."""
