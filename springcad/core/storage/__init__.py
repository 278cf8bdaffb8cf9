"""Reading and writing users' files as bytes, text and TOML."""
