"""The parts of scripts/validation/check_against_fea.py."""
