"""The parts of a document, and their shapes as a spring meets them."""
