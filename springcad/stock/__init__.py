"""Makers' catalogues, and finding stock springs in them."""
