"""The surface of an extension spring when free, at a length or under a load."""

import warnings

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.keys import length_key
from springcad.core.messages import Message
from springcad.extension.mechanics.figures import ExtensionFigures, analyze, parsed_load, takes_a_set_at
from springcad.extension.path.centreline import Centreline, centreline, longest_model, usual_gap
from springcad.extension.path.ends import PRINTED_GAP
from springcad.extension.path.loops import Loop
from springcad.extension.spring import ExtensionSpring, as_spring
from springcad.geometry.path_sweep import PathSweep, sweep_along
from springcad.geometry.stacking import LEAST_CLEARANCE, parse_closed_gap


def pose(
    subject: object,
    *,
    length: object = None,
    load: object = None,
    closed_gap: object = None,
    for_print: bool = False,
) -> PathSweep:
    """Returns the surface of a spring, or of that of figures or a report, in one state.

    `for_print` leaves a gap between the coils that a printer does not close.
    """
    spring = as_spring(subject)
    figures = _figures_of(subject)
    wanted = _wanted_length(figures, length, load)
    gap = _gap(spring, closed_gap, for_print)
    line = centreline(spring, wanted, gap, keeps_loops=for_print)
    for message in _cautions(figures, line, wanted, for_print):
        warnings.warn(SpringWarning(message), stacklevel=3)
    return sweep_along(line.path, spring.wire, Message("extension-posing.way-out"), "ends")


def loops_of(subject: object, length: object = None) -> tuple[Loop | None, Loop | None]:
    """Returns where the bottom and the top loop of the model lie at a length. A plain end has None."""
    spring = as_spring(subject)
    wanted = _wanted_length(_figures_of(subject), length, None)
    return centreline(spring, wanted, usual_gap(spring)).loops


def _figures_of(subject: object) -> ExtensionFigures:
    """Returns the figures at the temperature of a report or of figures, or else at room temperature."""
    figures = getattr(subject, "figures", subject)
    if isinstance(figures, ExtensionFigures):
        return figures
    return analyze(as_spring(subject))


def _wanted_length(figures: ExtensionFigures, length: object, load: object) -> float:
    if length is not None and load is not None:
        raise SpringError(Message("extension-posing.two-states"), "load")
    longest = longest_model(figures.spring)
    if load is not None:
        force = parsed_load(load)
        most = figures.load_at(longest)
        if force > most:
            raise SpringError(Message("extension-posing.pulled-straight-by", load=force, limit=most), "load")
        return figures.length_at(force)
    if length is None:
        return figures.spring.free_length
    wanted = figures.reachable_length(length)
    if wanted > longest:
        raise SpringError(Message("extension-posing.pulled-straight", length=wanted, limit=longest), "length")
    return wanted


def _gap(spring: ExtensionSpring, closed_gap: object, for_print: bool) -> float:
    wire = spring.wire_diameter
    if closed_gap is None:
        return PRINTED_GAP if for_print else usual_gap(spring)
    if not for_print:
        return parse_closed_gap(spring.wire, closed_gap)
    key = length_key("closed_gap", "", LEAST_CLEARANCE * wire, max(wire, PRINTED_GAP))
    return key.parse(closed_gap, key.name, "mm")


def _cautions(figures: ExtensionFigures, line: Centreline, wanted: float, for_print: bool) -> list[Message]:
    spring = figures.spring
    cautions = []
    if line.length > wanted + LEAST_CLEARANCE * spring.wire_diameter:
        code = "extension-posing.print-is-longer" if for_print else "extension-posing.longer"
        cautions.append(Message(code, length=line.length, wanted=wanted))
    if takes_a_set_at(figures, wanted):
        cautions.append(Message("extension-posing.takes-a-set", length=wanted, limit=figures.max_length))
    return cautions
