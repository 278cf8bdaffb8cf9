"""Shaping the part of a patch that is ground away, so that CAD programs measure the true length.

Open CASCADE's tight bounding box takes in a patch's whole surface, unless its search finds the lowest
point and sees that it is off the face. It finds no such point on a patch's border. Curling up the unused
corner moves that point inside, and changes nothing of the face itself.
"""

import numpy as np

from springcad.geometry.patches import Net, Patch
from springcad.model.bspline import Array, Spline, basis_matrix, clamped_knots, greville

_CURL_REACH = 0.7  # of the outline, from the flat's tip
_DECIMALS = 8  # within the kernel's tolerance


def curled(patch: Patch, outline: Spline, level: float, top: bool) -> Net:
    """The patch with its corner beyond the ground face's `outline`, in (u, v), bent back to the seat."""
    if patch.along.poles.shape[1] == 2:  # a ruled face is measured by its edges
        return patch.net
    forward = (outline.poles[0, 0] > outline.poles[-1, 0]) != top
    flat_tip, (u_knot, v_knot), start = outline([0, _CURL_REACH, 1] if forward else [1, 1 - _CURL_REACH, 0])
    unused = min(max(start[0], 0.0), 1.0)
    low, high = (0.0, unused) if top else (unused, 1.0)
    if not low + 1e-4 < u_knot < high - 1e-4:
        return patch.net

    # With one more knot each way, the corner pole has a say only in what is ground away.
    along, across = patch.along.degree, patch.along.poles.shape[1] - 1
    kept = [knot for knot in np.unique(patch.along.knots) if low + 1e-4 < knot < high - 1e-4]
    u_knots = clamped_knots(np.unique([low, high, u_knot, *kept]), along)
    v_knots = clamped_knots([0, v_knot, 1], across)
    rows = _refitted(u_knots, along, patch.along(greville(u_knots, along)))
    columns = np.einsum("vj,ujc->vuc", patch.across(greville(v_knots, across)), rows)
    poles = _refitted(v_knots, across, columns).swapaxes(0, 1).round(_DECIMALS)
    poles[-int(top), -round(flat_tip[1]), 2] = level
    return Net(u_knots, v_knots, poles)


def _refitted(knots: Array, degree: int, values: Array) -> Array:
    basis = basis_matrix(knots, degree, greville(knots, degree))
    return np.linalg.solve(basis, values.reshape(len(values), -1)).reshape(values.shape)
