"""A spring whose top seat is shifted and tilted, as Haringx's column that is soft in shear.

Both ends stay flat on their seats, the coils stay apart, and angles are small. With parallel seats this is
the transverse loading of EN 13906-1. Every figure is a number for one spring, or an array for a grid.

The coils' lean psi along the height z follows from B psi'' + F a psi = -Q a, where F is the axial and Q the
side force, B and S are the rigidities in bending and shear, and a = 1 + F/S. The axis has the slope
a psi + Q/S. The forms below solve that, and stay finite without a load.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from springcad.core.arrays import Array, Real, Truth

# The column buckles between its two seats at a phase of pi. Near that, its figures grow without bound.
GREATEST_PHASE = 0.9 * np.pi
_ALONG = np.linspace(-1, 1, 17)  # from the bottom seat to the top one


def bending_share(length: Real, diameter: Real, shear_ratio: Real, bending_ratio: Real) -> Real:
    """Returns the part of an unloaded spring's shift that comes from bending. The rest is shear."""
    bending = (1 + 2 * bending_ratio) * (length / diameter) ** 2 / 6
    return bending / (bending + shear_ratio)


@dataclass(frozen=True, eq=False)
class Column:
    """A spring at one length, in mm and N. The ratios are those of `stability.rigidity_ratios`.

    `shift` is that of the top seat's centre. A positive `tilt`, in radians, leans the top the same way.
    """

    length: Real
    load: Real
    rate: Real
    diameter: Real
    shear_ratio: Real
    bending_ratio: Real
    shift: Real
    tilt: Real

    @cached_property
    def bending_rigidity(self) -> Real:
        """B, in N mm²."""
        return self.rate * self.length * self.diameter**2 / (2 * (1 + 2 * self.bending_ratio))

    @cached_property
    def shear_rigidity(self) -> Real:
        """S, in N."""
        return self.rate * self.length / self.shear_ratio

    @cached_property
    def amplification(self) -> Real:
        """a = 1 + F/S."""
        return 1 + self.load / self.shear_rigidity

    @cached_property
    def phase(self) -> Real:
        """u = L/2 sqrt(F a/B). The lateral rate is 0 at pi/2, and the column buckles at pi."""
        return self.length / 2 * np.sqrt(self.load * self.amplification / self.bending_rigidity)

    @property
    def is_stable(self) -> Truth:
        """Whether it is far enough from buckling for its figures to hold."""
        return self.phase <= GREATEST_PHASE

    @cached_property
    def _u(self) -> Real:
        """The phase, held where the theory ends, and kept off 0, where the formulas are 0/0."""
        return np.clip(self.phase, 1e-4, GREATEST_PHASE)

    @cached_property
    def _compliance(self) -> Real:
        u = self._u
        in_shear = np.sin(u) / u / self.shear_rigidity
        shape = (np.sin(u) / u - np.cos(u)) / u**2
        in_bending = shape * self.amplification * self.length**2 / (4 * self.bending_rigidity)
        return self.length * (in_shear + in_bending)

    @property
    def lateral_rate(self) -> Real:
        """The side force for each mm of shift. It is negative where the spring pushes the seat further."""
        return np.cos(self._u) / self._compliance

    @cached_property
    def lateral_load(self) -> Real:
        """The force that holds the top seat in place, in the direction of a positive shift."""
        u = self._u
        by_tilt = self.amplification * self.tilt * self.length / 2 * np.sin(u) / u
        return (self.shift * np.cos(u) - by_tilt) / self._compliance

    @cached_property
    def moments(self) -> Array:
        """The bending moment at evenly spaced heights from seat to seat, in N mm: (heights, ...)."""
        even = self.bending_rigidity * self.tilt / self.length
        swaying = (self.lateral_load * self.length + self.load * self.shift) / 2
        u = self._u + 0 * swaying
        phases = np.multiply.outer(_ALONG, u)
        return (even * u * np.cos(phases) - swaying * np.sin(phases)) / np.sin(u)

    @cached_property
    def peak_moment(self) -> Real:
        return abs(self.moments).max(axis=0)

    @property
    def seat_moment(self) -> Real:
        """The greater of the moments on the two seats."""
        return abs(self.moments[[0, -1]]).max(axis=0)

    @property
    def seating_load(self) -> Real:
        """The least axial load that holds both ends flat: its line must pass within the coil."""
        return 2 * self.seat_moment / self.diameter

    @property
    def added_load(self) -> Real:
        """The axial load that would twist the wire as much as the bend does, where that is most."""
        return 2 * self.peak_moment / self.diameter

    def twisting_loads(self) -> Array:
        """Returns the axial loads that twist the wire as it is twisted at each height, on either side."""
        added = 2 * self.moments / self.diameter
        return np.concatenate([self.load + added, self.load - added])

    @property
    def closing(self) -> Real:
        """The axial travel that would close the coils as far as the bend does on its inside, in mm."""
        return self.peak_moment / self.bending_rigidity * self.length * self.diameter / 2

    @property
    def bow(self) -> Real:
        """The furthest that the axis lies from the bottom seat's, in mm."""
        step = self.length / (len(_ALONG) - 1)
        lean = _integral(self.moments / self.bending_rigidity, step)
        slope = self.amplification * lean + self.lateral_load / self.shear_rigidity
        return np.maximum(abs(_integral(slope, step)[:-1]).max(axis=0), np.abs(self.shift))

    @property
    def slant(self) -> Real:
        """The tilt, or the angle of the line between the seats' centres to either seat's axis, in degrees."""
        chord = np.arctan(self.shift / self.length)
        to_seats = np.maximum(np.abs(chord), np.abs(self.tilt - chord))
        return np.degrees(np.maximum(to_seats, np.abs(self.tilt)))


def _integral(values: Array, step: Real) -> Array:
    """Returns the running integral from 0 of evenly spaced values (heights, ...), by trapezoids."""
    return step * (np.cumsum(values, axis=0) - (values + values[0]) / 2)
