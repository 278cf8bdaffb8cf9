"""Where along and round the wire a mesh needs its points, to stay within a tolerance."""

import math

import numpy as np

from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.core.keys import quantity_key
from springcad.core.messages import Message, sentences
from springcad.core.units import LENGTH
from springcad.geometry.sweep import Sweep

MAX_TRIANGLES = 20_000_000  # a 1 GB STL file
USUAL_TOLERANCE = 1 / 400  # of the wire's size
_PRINT_TOLERANCE = 0.02  # mm: a tenth of the usual layer
_COARSEST_PRINT = 1 / 50  # of the wire's size, so that thin wire keeps its section
_FINEST_TOLERANCE = 1 / 5000  # the section's own arcs are no truer
_CLOSEST_STATIONS = 1e-4  # turns of a coil, or mm of a path
_LEAST_DENSITY = 1e-3  # of stations, so that those at the two ends of a straight wire are told apart


def mesh_tolerance(sweep: Sweep, tolerance: object, for_print: bool = False) -> float:
    """Returns the tolerance that was asked for, or else the usual one, in mm."""
    if tolerance is None:
        usual = USUAL_TOLERANCE * sweep.wire.size
        if for_print:
            return max(usual, min(_PRINT_TOLERANCE, _COARSEST_PRINT * sweep.wire.size))
        return usual
    key = quantity_key("tolerance", "", LENGTH, _FINEST_TOLERANCE * sweep.wire.size, 1000)
    return float(key.parse(tolerance, key.name, "mm"))


def plan(sweep: Sweep, tolerance: float, same_each_turn: bool) -> tuple[Array, Array]:
    """Returns the section's points (m, 2, 2), and the places at which to place them."""
    outline, turn, density = _needs(sweep, tolerance, same_each_turn)
    triangles = _triangles(outline, turn, density)
    if triangles > MAX_TRIANGLES:
        figures = {"tolerance": tolerance, "millions": triangles / 1e6, "limit": MAX_TRIANGLES / 1e6}
        excess = Message("solid.too-many-triangles", **figures)
        raise SpringError(sentences(excess, _way_out(sweep, tolerance, same_each_turn)), "tolerance")
    events = sweep.mesh_stations(outline)
    if same_each_turn:
        fixed = _spaced(events % 1, [0.0, 1.0, *_inner_fraction(sweep.end)])
        one_turn = _fill(fixed, np.array([0.0, 1.0]), density[:2])[:-1]
        stations = (np.arange(math.ceil(sweep.end) + 1)[:, None] + one_turn).ravel()
        return outline, np.append(stations[stations < sweep.end - _CLOSEST_STATIONS], sweep.end)
    return outline, _fill(_spaced(events, [0.0, sweep.end]), turn, density)


def _needs(sweep: Sweep, tolerance: float, uniform: bool) -> tuple[Array, Array, Array]:
    """Returns the section's points, and sample places with the density of stations that is needed there.

    A chord of length h leaves a curve p(t) by |p''| h²/8. Round the wire that gives arcs of sqrt(8 s/r), with
    half the tolerance as s. Along it, a facet of h = 1/n misses by bend h² + twist h, which gives n.
    """
    corner = sweep.wire.corner_radius
    outline = sweep.section.polygon(min(math.sqrt(4 * tolerance / corner), 0.8) if corner else 1.0)
    # Facets must not reach across the clearance between coils, however coarse the tolerance.
    sag = min(tolerance / 2 if corner else tolerance, 0.45 * sweep.clearance)
    step = 1e-3
    turn = sweep.mesh_samples()
    some = np.arange(len(outline))
    if sweep.wire.is_round:
        some = np.unique(np.linspace(0, len(outline), 9).astype(int)[:-1])
    before, here, after = (sweep.place(turn + shift, outline[some]) for shift in (-step, 0, step))
    bend = np.linalg.norm(before - 2 * here + after, axis=2).max(axis=1) / (8 * step**2)
    # A side that twists about the wire bulges from its two triangles.
    velocity = (after - before) / (2 * step)
    side = np.roll(here, -1, axis=1) - here
    normal = np.cross(velocity, side)
    twisting = abs(((np.roll(velocity, -1, axis=1) - velocity) * normal).sum(2)) / np.linalg.norm(
        normal, axis=2
    )
    twist = twisting.max(axis=1) / 4 * here.shape[1] / len(outline)
    density = (twist + np.sqrt(twist**2 + 4 * bend * sag)) / (2 * sag)
    density = np.maximum(density, _LEAST_DENSITY)
    if uniform:
        return outline, turn, np.full(len(turn), density.max())
    padded = np.pad(density, 1, mode="edge")
    return outline, turn, np.maximum.reduce([padded[:-2], density, padded[2:]])


def _triangles(outline: Array, turn: Array, density: Array) -> float:
    return 2 * len(outline) * float(density[1:] @ np.diff(turn))


def _way_out(sweep: Sweep, tolerance: float, uniform: bool) -> Message:
    while 2 * tolerance < sweep.wire.size:
        tolerance *= 2
        if _triangles(*_needs(sweep, tolerance, uniform)) < MAX_TRIANGLES:
            return Message("solid.use-coarser-mesh", tolerance=tolerance)
    return Message("solid.use-fewer-coils")


def _inner_fraction(turns: float) -> list[float]:
    if _CLOSEST_STATIONS < turns % 1 < 1 - _CLOSEST_STATIONS:
        return [turns % 1]
    return []


def _spaced(wanted: Array, required: list[float]) -> Array:
    """Returns all required stations, and those of the wanted ones that would not make a sliver."""
    candidates = np.unique(wanted)
    is_apart = abs(candidates[:, None] - required).min(axis=1) > _CLOSEST_STATIONS
    kept: list[float] = []
    for station in candidates[is_apart].tolist():
        if not kept or station - kept[-1] > _CLOSEST_STATIONS:
            kept.append(station)
    return np.sort(required + kept)


def _fill(fixed: Array, turn: Array, density: Array) -> Array:
    """Returns the fixed stations, and as many between them as the density asks for."""
    running = np.concatenate([[0.0], np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(turn))])
    marks = np.interp(fixed, turn, running)
    lengths = np.diff(marks)
    counts = np.ceil(lengths).astype(int)
    within = np.arange(counts.sum()) - (np.cumsum(counts) - counts).repeat(counts)
    steps = marks[:-1].repeat(counts) + within * (lengths / counts).repeat(counts)
    return np.append(np.interp(steps, running, turn), fixed[-1])
