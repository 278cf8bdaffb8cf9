"""The public functions, for any kind of spring. Each looks the kind up, and hands the work to it."""
