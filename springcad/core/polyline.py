"""Thinning a line of many points to the few that draw it."""

import numpy as np

from springcad.core.arrays import Array, Indices


def corners(line: Array, tolerance: float) -> Indices:
    """Returns the indices of the points of a plane `line` (n, 2) whose polyline passes within `tolerance` of
    all.

    Douglas and Peucker, The Canadian Cartographer 10 (1973) 112-122. Both ends are kept.

    >>> corners(np.array([[0, 0], [1, 0.01], [2, 0], [2, 1]]), 0.1).tolist()
    [0, 2, 3]
    """
    points = line[:, 0] + 1j * line[:, 1]
    keep = np.zeros(len(line), dtype=bool)
    spans = [(0, len(line) - 1)]
    while spans:
        start, end = spans.pop()
        keep[[start, end]] = True
        chord = points[end] - points[start]
        offsets = points[start : end + 1] - points[start]
        along = ((offsets * chord.conjugate()).real / (abs(chord) ** 2 or 1.0)).clip(0, 1)
        distance = abs(offsets - along * chord)
        if distance.max() > tolerance:
            farthest = start + int(distance.argmax())
            spans += [(start, farthest), (farthest, end)]
    return np.flatnonzero(keep)
