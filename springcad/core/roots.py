"""The one root finder, for a single equation or an array of them."""

from collections.abc import Callable
from typing import cast

import numpy as np

from springcad.core.arrays import Array, Real, RealT
from springcad.core.errors import SpringError
from springcad.core.messages import Message

_MOST_STEPS = 100  # bisection alone reaches the precision of a float in about 60


class NoRootError(SpringError):
    """The bracket holds no root, or the search did not converge."""


def find_root(function: Callable[[RealT], Real], low: RealT, high: RealT, tolerance: float = 1e-12) -> RealT:
    """Returns where `function` is zero between `low` and `high`, to `tolerance` times the width of that
    bracket.

    With arrays, each entry is an equation of its own, and `function` takes and returns the whole array.
    It must change sign over the bracket, but need not be smooth: at a step, the step is found.

    The method is inverse quadratic interpolation where that is safe, and else bisection: T. R. Chandrupatla,
    Advances in Engineering Software 28 (1997) 145-149. The first step is a secant, which solves a line.

    >>> round(find_root(lambda x: x * x - 2, 0.0, 2.0), 9)
    1.414213562
    >>> find_root(lambda x: x**3 - np.array([8, 27]), np.zeros(2), np.full(2, 4.0)).round(9).tolist()
    [2.0, 3.0]
    """

    def plain(x: Array) -> RealT:
        return cast(RealT, x if x.ndim else float(x))

    # `new` and `other` bracket the root; `old` is the point that `new` replaced.
    new, other = np.broadcast_arrays(np.asarray(low, dtype=float), np.asarray(high, dtype=float))
    f_new, f_other = (np.asarray(function(plain(x)), dtype=float) for x in (new, other))
    if not np.all(np.sign(f_new) * np.sign(f_other) <= 0):
        raise NoRootError(Message("roots.not-bracketed"))
    close = tolerance * abs(other - new) + 4e-16 * np.maximum(abs(new), abs(other))
    with np.errstate(all="ignore"):
        share = np.nan_to_num(f_new / (f_new - f_other), nan=0.5)  # of the way from `new` to `other`
    for _ in range(_MOST_STEPS):
        best = np.where(abs(f_new) < abs(f_other), new, other)
        done = (abs(other - new) <= close) | (f_new == 0) | (f_other == 0)
        if done.all():
            return plain(best)
        least = close / np.where(done, 1.0, 2 * abs(other - new))  # a step that is sure to make progress
        x = np.where(done, best, new + np.clip(share, least, 1 - least) * (other - new))
        f = np.asarray(function(plain(x)), dtype=float)
        if np.isnan(f).any():
            break
        same_side = np.sign(f) == np.sign(f_new)
        old = np.where(same_side, new, other)
        f_old = np.where(same_side, f_new, f_other)
        other = np.where(same_side, other, new)
        f_other = np.where(same_side, f_other, f_new)
        new = x
        f_new = f
        with np.errstate(all="ignore"):
            along = (new - other) / (old - other)
            risen = (f_new - f_other) / (f_old - f_other)
            interpolated = f_new / (f_other - f_new) * f_old / (f_other - f_old)
            interpolated += (
                (old - new) / (other - new) * f_new / (f_old - f_new) * f_other / (f_old - f_other)
            )
            share = np.where((risen**2 < along) & ((1 - risen) ** 2 < 1 - along), interpolated, 0.5)
    raise NoRootError(Message("roots.no-convergence"))
