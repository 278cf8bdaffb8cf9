"""A design search for any kind of spring whose figures are plain formulas, and so exact on a grid.

A kind subclasses `PlainProblem`, and calls `plain_designs`.
"""
