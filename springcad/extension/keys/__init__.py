"""The keys of an extension spring and of its requirements, and what follows from them."""
