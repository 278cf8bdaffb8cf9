"""The keys of a compression spring and of its requirements, and how they are resolved."""
