"""How far each spring of a catalogue is from the requirements: the rules, on its plain rows as grids."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from springcad.core.arrays import Array
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.progress import report_progress
from springcad.mechanics.load_curve import LoadCurve, load_curve
from springcad.mechanics.response import Curve
from springcad.mechanics.springs import SpringGrid, closed_segments, grid_wire, opened
from springcad.model import resolve
from springcad.model.requirements import Requirements
from springcad.model.section.response import flat_compliance
from springcad.model.spring import Spring
from springcad.model.spring_keys import COIL_KEYS, DIAMETER_KEYS, MIN_ACTIVE_COILS, WIDTHS_OVER_MEAN
from springcad.rules.case import Case
from springcad.rules.loads import AIMS
from springcad.rules.rule import RULES
from springcad.stock.stock_spring import StockSpring

_PLAIN_KEYS = {"wire_diameter", "free_length", "ends", "hand", "material", *DIAMETER_KEYS, *COIL_KEYS}
_PLAIN_RATE = 0.05  # a row whose listed rate is further from that of its dimensions is looked at by itself
_SLACK = 0.006  # a grid takes the listed rate, where `check` takes the computed one that it rounds
_WORST_MISS = 10.0
_NEAR_BY_HANDBOOK = 1.0  # a miss within which a bent curve is worth its simulation


class Screened(NamedTuple):
    """`miss` adds up the shares by which limits are passed. A spring that has any cannot pass the check."""

    miss: float
    deviation: float
    wire_volume: float
    mean_diameter: float
    stock: StockSpring


def curve_of(stock: StockSpring, spring: Spring) -> Curve:
    """The listed rate of a constant-rate cone is the maker's word, and the coils for it only our guess."""
    return LoadCurve if stock.rate and spring.constant_rate else load_curve


def deviation(case: Case) -> Array:
    """The greatest share by which a load, the rate or the stroke is off the one required."""
    aims = (found for rule in AIMS for found in rule.compare(case))
    shares = [found.value / found.aim for found in aims if found.aim]
    return np.array([0 * case.rate, *shares]).max(axis=0)


def screen(
    catalog: Sequence[StockSpring], wanted: Requirements
) -> tuple[list[Screened], list[tuple[StockSpring, Message | str]]]:
    """The rows that make a spring, and the others with their causes."""
    groups: dict[object, list[StockSpring]] = defaultdict(list)
    for stock in catalog:
        groups[_is_plain(stock) and (id(stock.keys.get("material")), stock.keys.get("ends"))].append(stock)
    screened: list[Screened] = []
    others, unusable = groups.pop(False, []), []
    for rows in groups.values():
        grid, sound = _grid(rows)
        others += [stock for stock, is_sound in zip(rows, sound, strict=True) if not is_sound]
        if grid:
            screened += _screened(Case(grid, wanted), [rows[row] for row in np.flatnonzero(sound)])
    for done, stock in enumerate(others):
        report_progress(done, len(others))
        try:
            spring = stock.spring()
        except SpringError as error:
            unusable.append((stock, error.message))
            continue
        (found,) = _screened(Case(spring, wanted, LoadCurve), [stock])
        if found.miss < _NEAR_BY_HANDBOOK:
            (found,) = _screened(Case(spring, wanted, curve_of(stock, spring)), [stock])
        screened.append(found)
    return screened, unusable


def _screened(case: Case, rows: list[StockSpring]) -> Iterator[Screened]:
    # What the maker answers for is left to the full check.
    vouched = {
        "stress": [row.max_load or row.min_length for row in rows],
        "hole": [row.hole_diameter for row in rows],
        "rod": [row.rod_diameter for row in rows],
    }
    miss = np.zeros(len(rows))
    for rule in filter(lambda rule: rule.can_fail, RULES):
        for found in rule.compare(case):
            counts = [not listed for listed in vouched.get(rule.code, [None])]
            miss += np.where(counts, np.clip(found.miss() - _SLACK, 0, _WORST_MISS), 0)
    columns = (miss, deviation(case), case.wire.area * case.wire_length, case.largest)
    return map(Screened, *(np.ravel(column).tolist() for column in columns), rows)


def _is_plain(stock: StockSpring) -> bool:
    """A cylinder of round wire, with nothing given twice."""
    keys = stock.keys
    diameters = [keys[name] for name in DIAMETER_KEYS if name in keys]
    counts = [name for name in COIL_KEYS if name in keys]
    one_each = len(diameters) == 1 and isinstance(diameters[0], float) and len(counts or [stock.rate]) == 1
    complete = {"wire_diameter", "free_length"} <= keys.keys() <= _PLAIN_KEYS and bool(counts or stock.rate)
    return one_each and complete and not stock.error


def _grid(rows: list[StockSpring]) -> tuple[SpringGrid | None, Array]:
    """Of those that are sound beyond doubt, and which these are."""

    def column(name: str) -> Array:
        return np.array([row.keys.get(name, np.nan) for row in rows])

    material, end_pair = resolve.material_of(rows[0].keys), resolve.end_pair(rows[0].keys)
    width, free_length = column("wire_diameter"), column("free_length")
    mean = np.nansum([column(name) - widths * width for name, widths in WIDTHS_OVER_MEAN.items()], axis=0)
    index_fits = (mean > resolve.MIN_INDEX * width) & (mean < resolve.MAX_INDEX * width)
    mean = np.where(index_fits, mean, 10 * width)
    one_coil = 1 / flat_compliance(grid_wire(width), mean, material.shear_modulus)
    listed = np.array([row.rate or np.nan for row in rows])
    coils = np.fmax(
        column("active_coils"), column("total_coils") - sum(end.inactive_coils for end in end_pair)
    )
    coils = np.where(np.isnan(coils), one_coil / listed, coils)
    scale = np.nan_to_num(listed * coils / one_coil, nan=1.0)
    sound = index_fits & (coils >= MIN_ACTIVE_COILS) & (abs(scale - 1) < _PLAIN_RATE)
    solid = closed_segments(grid_wire(width), mean[None], coils, end_pair).solid_length
    sound &= (free_length > 1.001 * solid) & (free_length < solid + coils * np.pi * mean)
    if not sound.any():
        return None, sound
    width, mean, coils, free_length, scale = (
        values[sound] for values in (width, mean, coils, free_length, scale)
    )
    wire, (sizes, size_of) = grid_wire(width), np.unique(width, return_inverse=True)
    strengths = np.array([(material.strength_at(size) or (np.nan,))[0] for size in sizes.tolist()])
    segments = opened(closed_segments(wire, mean[None], coils, end_pair), free_length, end_pair)
    moduli = scale * material.shear_modulus, scale * material.elastic_modulus
    return SpringGrid(
        material, end_pair, wire, (mean,), coils, free_length, segments, *moduli, strengths[size_of]
    ), sound
