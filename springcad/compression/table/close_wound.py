"""Telling extension springs by their figures, in a table that says neither its kind nor its ends.

Their coils touch, and a loop of about the inside diameter stands at each end. Read as a compression spring,
such a row has two inside diameters of travel, and goes solid at a far lower stress than makers design for.
"""

import math
from dataclasses import replace
from enum import IntEnum

from springcad.core.keys import Given
from springcad.core.messages import Message
from springcad.files.table.blocks import TableRow, other_kind
from springcad.wire.coil.response import flat_compliance
from springcad.wire.keys import WIDTHS_OVER_MEAN
from springcad.wire.resolving import MIN_INDEX, diameter_key, material_of
from springcad.wire.section import Wire

_TWO_LOOPS = (1.5, 2.6)  # inside diameters
_LONGEST_LOOPS = 3.0
# Shear strains at solid. Stock compression springs reach about 0.01, and one in a hundred stays under 0.003.
_LOW_STRAIN = 0.003
_MODERATE_STRAIN = 0.006
_FEWEST_ROWS = 3  # of which most must look so, for the whole table to be taken for one of extension springs
_MANY_ROWS = 30
_BY_CHANCE = 0.05  # the share of a maker's compression springs that may have one of the signs


class _Likeness(IntEnum):
    """How many of the two signs a row has: room for two loops, and a low stress at solid."""

    NONE = 0
    SOME = 1
    FULL = 2


def with_extension_springs_marked(rows: list[TableRow]) -> list[TableRow]:
    """Return the rows, with an error for each extension spring, and a doubt for each that may be one."""
    likenesses = [_likeness(row.values) if not row.is_kind_stated else None for row in rows]
    judged = [likeness for likeness in likenesses if likeness is not None]
    alike = len(list(filter(None, judged)))
    refused_from = _Likeness.FULL
    if len(judged) >= _FEWEST_ROWS and 2 * alike > len(judged):
        refused_from = _Likeness.NONE
    is_compression_table = len(judged) >= _MANY_ROWS and alike < _BY_CHANCE * len(judged)
    doubted_from = _Likeness.FULL if is_compression_table else _Likeness.SOME
    marked = []
    for row, likeness in zip(rows, likenesses, strict=True):
        if likeness is not None and likeness >= refused_from and not is_compression_table:
            reason = other_kind("extension", "compression", Message("compression-table.by-figures")).message
            row = replace(
                row,
                values={},
                error=Message("compression-table.unless-ends", reason=reason),
                other_kind="extension",
            )
        elif likeness is not None and likeness >= doubted_from:
            row = replace(row, doubts=(*row.doubts, Message("compression-table.may-be-extension")))
        marked.append(row)
    return marked


def _likeness(values: Given) -> _Likeness | None:
    """Return None for a row that names its ends, or is no cylinder of round wire with a length and a rate."""
    name = diameter_key(values)
    if values.keys() & {"ends", "ground", "solid_length", "pitch", "hole_diameter", "min_length"}:
        return None
    if not name or not isinstance(values[name], float):
        return None
    if not values.keys() >= {"wire_diameter", "free_length", "rate"}:
        return None
    wire = values["wire_diameter"]
    mean = values[name] - WIDTHS_OVER_MEAN[name] * wire
    if mean < MIN_INDEX * wire:
        return None
    modulus = values.get("shear_modulus") or material_of(values).shear_modulus
    coils = 1 / (float(flat_compliance(Wire(wire, wire, wire / 2), mean, modulus)) * values["rate"])
    travel = values["free_length"] - (coils + 2) * wire
    if travel < -2 * wire:  # too short for a spring of any kind
        return None
    in_diameters = travel / (mean - wire)
    strain = travel / coils * wire / (math.pi * mean**2)
    has_loops = _TWO_LOOPS[0] <= in_diameters <= _TWO_LOOPS[1] and strain < _MODERATE_STRAIN
    is_idle = in_diameters <= _LONGEST_LOOPS and strain < _LOW_STRAIN
    return _Likeness(has_loops + is_idle)
