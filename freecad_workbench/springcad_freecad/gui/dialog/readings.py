"""What the dialog shows of a report, in terms that suit any kind of spring."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from springcad.core.units import ENERGY, Dimension, show_number
from springcad.kind import AnyReport
from springcad_freecad.gui.fields.notation import Notation
from springcad_freecad.resources import translate


class Reading(NamedTuple):
    caption: str
    text: str


class End(NamedTuple):
    """One end of the stroke. `load` is that of one spring, and `stress` the one nearest to its `limit`."""

    position: str
    load: float
    stress: float
    limit: float | None


class Stroke(NamedTuple):
    """The working cycle that the verdict is about. `place` is where the stress acts, unless in the coils."""

    start: End
    end: End
    place: str = ""


class Point(NamedTuple):
    """A length and a load, or an angle and a torque."""

    position: float
    load: float


class Bar(NamedTuple):
    """A required load with its tolerance."""

    position: float
    load: float
    tolerance: float
    is_met: bool


class Curve(NamedTuple):
    """`points` run from free on. Past the position `limit` the stress is too high. `mark` is named."""

    points: Sequence[Point]
    limit: float | None
    bars: Sequence[Bar]
    mark: Point
    mark_name: str


def known_readings(
    figures: Iterable[tuple[str, float | None, Dimension]], notation: Notation
) -> list[Reading]:
    """Return a reading for each caption, value and dimension, but for values that are not known."""
    return [
        Reading(caption, notation.quantity(value, dimension))
        for caption, value, dimension in figures
        if value is not None
    ]


def life_reading(report: AnyReport, notation: Notation) -> Reading | None:
    """Return the estimated cycles, or None if there is no estimate."""
    if report.life is None:
        return None
    cycles = show_number(max(report.life, 1), 2, "down")
    if report.life >= 1e6:
        millions = notation.number(float(cycles) / 1e6)
        cycles = translate("springcad", "{number} million").format(number=millions)
    if report.life_is_lower_bound:
        cycles = f"> {cycles}"
    return Reading(translate("springcad", "Life, cycles"), cycles)


def energy_reading(report: AnyReport, notation: Notation) -> Reading:
    text = notation.quantity(report.energy, ENERGY, 3) if report.energy else "–"
    return Reading(translate("springcad", "Energy"), text)


def life_or_energy(report: AnyReport, notation: Notation) -> Reading:
    """Return the life of a spring that has a stroke or a required life, and else its energy."""
    is_cycled = report.goodman or len(report.working_points) > 1
    life = life_reading(report, notation)
    if is_cycled and life:
        return life
    return energy_reading(report, notation)


def with_tolerance(load: float, tolerance: float | None, dimension: Dimension, notation: Notation) -> str:
    if not tolerance:
        return notation.quantity(load, dimension)
    return f"{notation.number(load, dimension)} ± {notation.quantity(tolerance, dimension, 3)}"
