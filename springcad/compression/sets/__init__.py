"""Sets of compression springs: nested one inside the other, or stacked in series."""
