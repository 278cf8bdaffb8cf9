"""Names for the kinds of array that the formulas take."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]

# One value for one spring, or an array of them for a grid of springs.
Real = float | Array
Truth = bool | np.bool_ | Mask
RealT = TypeVar("RealT", float, Array)

ROUNDING = 1 + 1e-9  # of floats: a figure that is over its limit by less is on it
