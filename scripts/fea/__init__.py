"""The parts of scripts/check_against_fea.py."""
