"""Shaping the part of a patch that is ground away, so that CAD programs measure the true length.

Open CASCADE's tight bounding box takes in a patch's whole surface, unless its search finds the lowest
point and sees that it is off the face. It finds no such point on a patch's border. Curling up the unused
border moves that point inside, and changes nothing of the face itself.
"""

from typing import NamedTuple

import numpy as np

from springcad.geometry.patches import Net, Patch
from springcad.model.bspline import Array, Spline, basis_matrix, clamped_knots, greville

_CORNER_REACH = 0.7  # of the outline, from its end that is furthest from the wire's tip
_MIDDLE_MARGIN = 0.15  # of the outline, at each end
_DECIMALS = 8  # within the kernel's tolerance


class _Curl(NamedTuple):
    """Knots that leave one pole of the border with a say only in what is ground away."""

    u_knot: float
    v_knots: list[float]
    v: float  # where that pole is


def curled(patch: Patch, outlines: list[Spline], level: float, top: bool) -> Net:
    """The patch with its border beyond the ground face's `outlines`, in (u, v), bent back to the seat."""
    along, across = patch.along.degree, patch.along.poles.shape[1] - 1
    if across == 1:  # a ruled face is measured by its edges
        return patch.net
    nearest_tip = max if top else min
    curls = [_curl(outline, top) for outline in outlines]
    u_knot = nearest_tip(curl.u_knot for curl in curls)
    border = float(np.clip(nearest_tip(u for outline in outlines for u in outline.poles[[0, -1], 0]), 0, 1))
    low, high = (0.0, border) if top else (border, 1.0)
    if not low + 1e-4 < u_knot < high - 1e-4:
        return patch.net
    kept = [knot for knot in np.unique(patch.along.knots) if low + 1e-4 < knot < high - 1e-4]
    u_knots = clamped_knots(np.unique([low, high, u_knot, *kept]), along)
    v_knots = clamped_knots(np.sort([0, 1, *(knot for curl in curls for knot in curl.v_knots)]), across)
    v = greville(v_knots, across)
    rows = _refitted(u_knots, along, patch.along(greville(u_knots, along)))
    poles = _refitted(v_knots, across, np.einsum("vj,ujc->vuc", patch.across(v), rows)).swapaxes(0, 1)
    for curl in curls:
        poles[-int(top), abs(v - curl.v).argmin(), 2] = level
    return Net(u_knots, v_knots, poles.round(_DECIMALS))


def _curl(outline: Spline, top: bool) -> _Curl:
    shares = [0, _MIDDLE_MARGIN, 1 - _CORNER_REACH, 0.5, _CORNER_REACH, 1 - _MIDDLE_MARGIN, 1]
    u, v = outline(shares).T
    reach = -u if top else u
    if reach[3] > max(reach[1], reach[5]):
        return _Curl(u[1] if reach[1] < reach[5] else u[5], [v[1], v[5]] * 3, v[3])
    corner, knot = (0, 4) if reach[0] > reach[-1] else (-1, 2)
    return _Curl(u[knot], [v[knot]], v[corner])


def _refitted(knots: Array, degree: int, values: Array) -> Array:
    basis = basis_matrix(knots, degree, greville(knots, degree))
    return np.linalg.solve(basis, values.reshape(len(values), -1)).reshape(values.shape).astype(float)
