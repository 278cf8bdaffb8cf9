"""Presses the spring from free to solid, and tabulates what it does on the way."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from springcad.compression.mechanics.contact.grip import grip
from springcad.compression.mechanics.contact.pivoting import follow_contacts
from springcad.compression.mechanics.contact.rod import Forces, Rod
from springcad.compression.mechanics.contact.stations import place_stations
from springcad.compression.mechanics.contact.touches import Touches, TouchFinder, weld_forces, weld_turns
from springcad.compression.path.centreline import Centreline, free_centreline
from springcad.compression.spring import Spring
from springcad.core.arrays import Array, Mask
from springcad.core.threads import one_blas_thread
from springcad.wire.coil.response import SectionResponse, flat_compliance

STEPS = 100
_LOOSE = 1e4  # the rod is held this much more softly than it gives, so in effect only the seats hold it
_STACKED_COILS = 0.5  # with less than the give of this much of its stiffest coil left, a spring is solid
_MOST_TO_HALVE = 600  # elements
_RUN_IN = 0.1  # of the travel; a curve that is solid early goes on as it did over this much before
_FRICTION = 0.15  # dry steel on steel, about: on a steeper incline, coils slide
WEDGING_SHARE = 1 / 3  # of the load; up to here, finite elements show little effect of wedging


@dataclass(frozen=True, eq=False)
class Simulation:
    """Tables with a row for each of `STEPS` + 1 even steps of the travel, and a column for each element.

    Lengths are in mm. Loads are in N for each MPa of the shear modulus.
    """

    turn: Array  # of each element, from the bottom tip
    edges: Array
    diameter: Array
    section: SectionResponse  # for a shear modulus of 1 MPa
    loads: Array  # (steps,)
    carried: Array  # the load on the axis that would stress an element as much as it is
    drops: Array  # by how much an element has shortened the spring
    bridged: Mask  # whether a contact carries load past an element
    opening: Array  # (elements,): an element's part of the gaps between the free coils
    wedged_from: float | None  # the share of the travel from which coils can wedge past each other


@lru_cache(maxsize=16)
@one_blas_thread()
def simulate(spring: Spring, fused: bool = False, fineness: int = 1) -> Simulation:
    """Return the spring's tables. `fused` takes it as printed: blunt, with its closed coils in one piece."""
    line = free_centreline(spring, for_print=fused)
    stations = place_stations(spring, line, fineness)
    welds = weld_turns(spring, line) if fused else np.empty(0)
    rod = Rod(spring, line, _elements(np.concatenate([stations.edges, welds, welds + 1])))
    touches = TouchFinder(spring, line, stations, rod).find()

    moments, flexibility = _flexibility(spring, line, rod, touches, welds)
    coil = float(rod.section.compliance.mean())
    travel = spring.free_length - spring.coils.solid_length
    shortest_run = min((zone.coils or np.inf for zone in spring.pitch_zones), default=spring.active_coils)
    stiffest = coil / (min(_STACKED_COILS, shortest_run / 3) * float(rod.section.compliance.min()))
    path = follow_contacts(flexibility / coil, touches.gap / travel, touches.closing, stiffest)
    forces = _at_even_steps(*path) * (travel / coil)
    return _tabulate(spring, line, rod, touches, forces, np.tensordot(forces, moments, 1))


def _elements(turns: Array) -> Array:
    """Return edges at these turns, and halfway between them unless the wire is long."""
    edges = np.unique(turns.round(9))
    if len(edges) > _MOST_TO_HALVE:
        return edges
    return np.sort(np.concatenate([edges, (edges[1:] + edges[:-1]) / 2]))


def _flexibility(
    spring: Spring, line: Centreline, rod: Rod, touches: Touches, welds: Array
) -> tuple[Array, Array]:
    """Return the moments (touches, 3, elements) from a unit force at each touch, and the flexibility matrix.

    By the unit-load method, each entry is the integral of the two forces' moments over the wire's stiffness.
    """
    welded = weld_forces(welds, line, rod, spring.wire.size / 2)
    (gripping, grip_moments) = grip(line, rod)
    forces = Forces(*map(np.concatenate, zip(touches.forces, welded, gripping, strict=True)))
    count = len(touches.gap)
    grips = len(grip_moments)
    weights = np.sqrt(rod.flexibility)
    moments = rod.moments(forces)
    moments[-grips:] = grip_moments
    moments *= weights
    rows = moments.reshape(len(moments), -1)

    # Where it is pressed, the section itself gives by about load / (G x size).
    give = np.full(len(rows), 1 / spring.wire.size)
    give[-grips:] = spring.coils.turns @ flat_compliance(spring.wire, spring.coils.diameter, 1.0)
    unbalanced = forces.wrench / np.repeat([1, rod.radius.max()], 3) * np.isinf(forces.end)[:, None]
    flexibility = rows @ rows.T + np.diag(give)
    flexibility += _LOOSE * (rod.turns @ rod.section.compliance) * (unbalanced @ unbalanced.T)

    # Welds and grips pull as well as push, so their forces follow from the others.
    reactions = np.linalg.solve(flexibility[count:, count:], flexibility[count:, :count])
    rows[:count] -= reactions.T @ rows[count:]
    moments /= weights
    return moments[:count], flexibility[:count, :count] - flexibility[:count, count:] @ reactions


def _at_even_steps(travels: Array, forces: Array) -> Array:
    """Return the forces (steps, touches), carried on in a straight line from where the path ended."""

    def at(travel: Array) -> Array:
        place = np.interp(travel, travels, np.arange(len(travels)))
        row = np.minimum(place.astype(int), len(travels) - 2)
        return forces[row] + (place - row)[:, None] * (forces[row + 1] - forces[row])

    steps = np.linspace(0, 1, STEPS + 1)
    reached = travels[-1]
    before = max(reached - _RUN_IN, 0.0)
    slopes = (forces[-1] - at(np.array([before]))) / (reached - before)
    return at(steps) + np.maximum(steps - reached, 0.0)[:, None] * slopes


def _tabulate(
    spring: Spring, line: Centreline, rod: Rod, touches: Touches, forces: Array, moments: Array
) -> Simulation:
    """Return the tables, from the linear rod's forces (steps, touches) and moments (steps, 3, elements)."""
    energy = np.einsum("sae,sae,ae->se", moments, moments, rod.flexibility) + 1e-300
    softening, widening = rod.large_deflection(moments)
    factor = (energy * softening).sum(axis=1) / energy.sum(axis=1)

    # Bending out of the coil's plane adds to the shear stress as in Tresca's criterion.
    wire = spring.wire
    bending_modulus = wire.width * wire.thickness**2 * (np.pi / 32 if wire.is_round else 1 / 6)
    bending = moments[:, 1] / (2 * bending_modulus * rod.section.peak_stress)
    carried = np.hypot(moments[:, 0] / rod.radius, bending) * widening * factor[:, None]

    at_bottom = np.isinf(touches.end) & (touches.closing == 0)
    low = np.where(at_bottom, 0.0, touches.start)
    high = np.where(at_bottom, touches.start, touches.end)
    spans = (low[:, None] < rod.turn) & (rod.turn < high[:, None])
    return Simulation(
        turn=rod.turn,
        edges=rod.edges,
        diameter=2 * rod.radius,
        section=rod.section,
        loads=np.maximum.accumulate(forces @ touches.closing * factor),
        carried=carried,
        drops=rod.drops(moments),
        bridged=(forces > 0).astype(np.float32) @ spans.astype(np.float32) > 0,
        opening=np.diff(line.opening(rod.edges)),
        wedged_from=_wedged_from(spring, rod, touches, forces, spans),
    )


def _wedged_from(spring: Spring, rod: Rod, touches: Touches, forces: Array, spans: Mask) -> float | None:
    """Return the share of the travel from which much of the load passes between coils that lean.

    The rod takes their surfaces for inclined planes. But round wire falls away from the plane as it slides,
    and a stack of such coils leans over, so from there on the true load is lower.
    """
    bottom, top = (end.inactive_coils for end in spring.end_pair)
    leaning = (touches.incline > _FRICTION) & (touches.start > bottom) & (touches.end < rod.edges[-1] - top)
    passed_on = (forces[:, leaning] * -touches.wrench[leaning, 2]) @ spans[leaning]
    steps = np.flatnonzero(passed_on.max(axis=1) > WEDGING_SHARE * (forces @ touches.closing))
    if not len(steps):
        return None
    return float(steps[0] / STEPS)
