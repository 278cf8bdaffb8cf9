"""An extension spring between two pins or holes."""
