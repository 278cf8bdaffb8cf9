"""Tables of extension springs: families to build, and catalogues to match."""
