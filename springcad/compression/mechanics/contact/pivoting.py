"""Follows contact forces as the seats close, from one change of contact to the next."""

import numpy as np

from springcad.core.arrays import Array

_CHANGES_A_CONTACT = 8  # a contact seldom closes and opens more than twice
_STILL = 1e-12  # a gap or force that changes more slowly than this is rounding


def follow_contacts(flexibility: Array, gaps: Array, closing: Array, stiffest: float) -> tuple[Array, Array]:
    """Return the travels (m,) from 0 at which a contact closes or opens, and the forces (m, n) there.

    Solves the parametric linear complementarity problem

        g = gaps - travel x closing + flexibility @ f,    g >= 0,  f >= 0,  g f = 0

    for a travel from 0 to 1. `flexibility` (n, n) is symmetric, positive definite and of order 1, so the
    solution is unique, and linear between changes. Each change is one principal pivot (Cottle, Pang and
    Stone, The Linear Complementarity Problem, section 4.5), kept as a rank-one term so that only the
    column in hand is ever formed.

    It stops short of 1 once the rate of the load, `closing @ f`, passes `stiffest`.
    """
    count = len(gaps)
    most = _CHANGES_A_CONTACT * count
    terms = np.empty((count, count))
    pivots = np.empty(most)
    diagonal = np.zeros(count)
    # Of an open contact, `values` holds the gap and `sign` is 1. Of a closed one, the force and -1.
    sign = np.ones(count)
    slopes = -closing
    # Gaps that are equal, as all over a ground face, could be pivoted in a circle.
    values = gaps + 1e-7 * (np.arange(1, count + 1) * 0.618034 % 1)
    travel = 0.0
    travels = [0.0]
    forces = [np.zeros(count)]
    for done in range(most):
        closed = sign < 0
        if (slopes * closed) @ closing > stiffest:
            break
        until_zero = np.where(slopes < -_STILL, values / np.maximum(-slopes, _STILL), np.inf)
        changing = int(until_zero.argmin())
        step = min(until_zero[changing], 1 - travel)
        if step > 0:
            values += step * slopes
            travel += step
            travels.append(travel)
            forces.append(values * closed)
        if travel > 1 - _STILL:
            break
        if done == len(terms):
            terms = np.concatenate([terms, np.empty_like(terms)])
        column = flexibility[changing] - (terms[:done, changing] / pivots[:done]) @ terms[:done]
        column[changing] += diagonal[changing]
        pivots[done] = column[changing]
        was = sign[changing]
        entering = was * slopes[changing] / pivots[done]
        slopes -= entering * sign * column
        slopes[changing] = -entering
        values[changing] = 0.0
        sign[changing] = -was
        column[changing] -= was
        terms[done] = column
        diagonal[changing] -= 2 * was
    return np.array(travels), np.array(forces)
