"""Shaping the part of a patch that is ground away, so that CAD programs measure the true length.

Open CASCADE's tight bounding box takes in a patch's whole surface, unless its search finds the lowest
point and sees that it is off the face. It finds no such point on a patch's border. Curling up the unused
border moves that point inside, and changes nothing of the face itself.

This is for round wire only. Ruled faces are measured by their edges. On rounded corners the search fails
all the same, and the short spans that a curl needs there make the kernel's self-intersection check hang.
"""

import numpy as np

from springcad.core.arrays import Array
from springcad.core.bspline import Spline, basis_matrix, clamped_knots, greville
from springcad.geometry.patches import Net, Patch
from springcad.geometry.tips import Tip

_MARGIN = 0.15  # of the outline, at each end
_DECIMALS = 8  # within the kernel's tolerance


def curled(patch: Patch, outline: Spline, tip: Tip) -> Net:
    """Returns the patch with its border beyond the ground face's `outline`, in (u, v), bent back to the seat.

    The same surface is first written with more knots. Of the new poles (u, v, 3), only one is then moved.
    """
    along = patch.along.degree
    across = patch.along.poles.shape[1] - 1
    # These knots leave the border's middle pole with a say only in what is ground away.
    u, v = outline([_MARGIN, 1 - _MARGIN]).T
    breaks = np.unique(patch.along.knots)
    limit = u.max() if tip.top else u.min()
    if abs(breaks[1:-1] - limit).min(initial=1) > 1e-3:
        breaks = np.sort([*breaks, limit])
    u_knots = clamped_knots(breaks, along)
    v_knots = clamped_knots([0, *np.repeat(v, 3), 1], across)
    rows = _refitted(u_knots, along, patch.along(greville(u_knots, along)))
    columns = np.einsum("vj,ujc->vuc", patch.across(greville(v_knots, across)), rows)
    poles = _refitted(v_knots, across, columns).swapaxes(0, 1)
    middle = len(columns) // 2
    poles[tip.row, middle] = tip.onto_seat(poles[tip.row, middle])
    return Net(u_knots, v_knots, poles.round(_DECIMALS))


def _refitted(knots: Array, degree: int, values: Array) -> Array:
    """Returns the poles (n, ...) of the spline that has these values (n, ...) at its Greville points."""
    basis = basis_matrix(knots, degree, greville(knots, degree))
    return np.linalg.solve(basis, values.reshape(len(values), -1)).reshape(values.shape).astype(float)
