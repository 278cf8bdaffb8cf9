"""The loads and stresses of an extension spring."""
