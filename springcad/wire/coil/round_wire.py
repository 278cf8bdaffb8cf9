"""The handbook's rate and stress of round wire. Each takes numbers, or arrays that broadcast.

d is the wire diameter and D the mean diameter, in mm. C = D/d is the index, n the
number of active coils, F a load in N, and G the shear modulus in MPa.

"SMI" is the chapter on compression springs in the Spring Manufacturers Institute's Handbook of Spring
Design. "Shigley" is chapter 10 of Budynas and Nisbett, Shigley's Mechanical Engineering Design.
"""

import math

from springcad.core.arrays import Real


def rate(shear_modulus: Real, wire_diameter: Real, mean_diameter: Real, active_coils: Real) -> Real:
    """Returns k = G d^4 / (8 D^3 n), in N/mm (SMI).

    Holds for C from 4 to 16, n of 2 or more, and lead angles up to about 12 degrees.

    >>> round(rate(81700, 2, 20, 8), 3)
    2.553
    """
    return shear_modulus * wire_diameter**4 / (8 * mean_diameter**3 * active_coils)


def uncorrected_stress(load: Real, wire_diameter: Real, mean_diameter: Real) -> Real:
    """Returns tau0 = 8 F D / (pi d^3), in MPa: a straight bar under the torque F D/2 (SMI).

    >>> round(uncorrected_stress(100, 2, 20))
    637
    """
    return 8 * load * mean_diameter / (math.pi * wire_diameter**3)


def wahl_factor(index: Real) -> Real:
    """Returns Kw = (4C - 1)/(4C - 4) + 0.615/C: the stress on the inside of a coil over tau0 (SMI).

    The first term is for curvature, the second for direct shear. Holds for C of 3 or more.

    >>> round(wahl_factor(6.4), 2)
    1.23
    """
    return (4 * index - 1) / (4 * index - 4) + 0.615 / index


def bergstraesser_factor(index: Real) -> Real:
    """Returns Kb = (C + 0.5)/(C - 0.75), for C >= 3. EN 13906-1 and Shigley use it in place of Wahl's factor.

    >>> round(bergstraesser_factor(10), 3)
    1.135
    """
    return (index + 0.5) / (index - 0.75)


def surge_frequency(rate: Real, active_mass: Real) -> Real:
    """f = sqrt(k/m)/2, in Hz, with k in N/mm and the mass m of the active coils in kg.

    The lowest mode of a uniform spring between two plates (Shigley, "Critical Frequency of Helical Springs").

    >>> round(surge_frequency(8.425, 0.02658))
    281
    """
    return 0.5 * (1000 * rate / active_mass) ** 0.5
