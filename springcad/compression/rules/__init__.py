"""One rule for each requirement or piece of advice on a compression spring."""
