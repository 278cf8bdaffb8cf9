"""The design search: grids of candidates, their screen and their ranking."""
