"""Helical torsion springs: their keys, mechanics, rules, design, path and sheet."""
