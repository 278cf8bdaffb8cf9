"""The page of a specification sheet. matplotlib is imported on first use."""
