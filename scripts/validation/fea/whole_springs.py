"""Load curves and peak stresses of whole springs: CalculiX's, as recorded, beside the simulation's.

The record also lists the springs. To add one, give it `keys`, `bricks`, `per_turn` and `travel` there.
"""

import json
import math
from pathlib import Path

import numpy as np

import springcad
from fea import pressing
from fea.markdown import print_row
from springcad.compression.mechanics.figures import Figures
from springcad.compression.mechanics.load_curve import HandbookCurve, SimulatedCurve
from springcad.compression.mechanics.response import Curve, Response

RECORD = Path(__file__).parents[3] / "tests" / "data" / "pressed.json"
LOAD_TARGETS = ((0.2, 0.7, 5.0), (0.7, 0.85, 10.0))  # from and to which share of the travel, and %
STRESS_TARGET = (0.2, 0.85, 10.0)
TIP_TURNS = 0.2  # a tip that is pinched against its seat has a bearing stress, which depends on the mesh


def read_record() -> dict[str, dict]:
    return json.loads(RECORD.read_text())["springs"]


def write_record(springs: dict[str, dict]) -> None:
    def entry(name: str) -> str:
        fields = ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in springs[name].items())
        return f' "{name}": {{\n{fields}\n }}'

    origin = "CalculiX 2.20, by scripts/validation/check_against_fea.py --contact. In mm, N and MPa."
    entries = ",\n".join(map(entry, springs))
    RECORD.write_text(f'{{"origin": "{origin}", "springs": {{\n{entries}\n}}}}\n')


def results(spring: springcad.Spring, pressed: pressing.Pressed) -> dict[str, list[float]]:
    stresses = pressed.stresses
    if spring.wire.is_round:  # the mesh's four corners are flat angles there, at which stresses are wrong
        stresses = stresses.copy()
        stresses[:, :, :2, :2] = stresses[:, :, :2, -2:] = stresses[:, :, -2:, :2] = stresses[
            :, :, -2:, -2:
        ] = 0
    along = stresses.max(axis=(2, 3))
    along[:, np.minimum(pressed.turns, pressed.turns[-1] - pressed.turns) < TIP_TURNS] = 0
    columns = pressed.lengths, pressed.loads, along.max(axis=1), pressed.turns[along.argmax(axis=1)]
    names = "lengths", "loads", "stresses", "peak_turns"
    return {name: [float(f"{v:.5g}") for v in values] for name, values in zip(names, columns, strict=True)}


def press_and_record(names: list[str]) -> None:
    record = read_record()
    for name in names:
        case = record[name]
        spring = springcad.Spring(**case["keys"])
        shortest = spring.free_length - case["travel"] * (spring.free_length - spring.coils.solid_length)
        stiffness = case.get("contact_stiffness", pressing.CONTACT_STIFFNESS)
        pressed = pressing.press(spring, shortest, tuple(case["bricks"]), case["per_turn"], stiffness)
        if not len(pressed.loads):
            raise SystemExit(f"CalculiX failed on {name}:\n{pressed.log[-1000:]}")
        case |= results(spring, pressed)
        write_record(record)


def figures_by(curve: Curve, case: dict) -> Figures:
    spring, required = springcad.Spring(**case["keys"]), springcad.Requirements(method="smi")
    return Figures(spring, required, Response(spring, required, curve))


def errors(figures: Figures, case: dict) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """At each of CalculiX's increments: the share of the travel, and the errors of load and stress in %."""
    lengths = np.maximum(case["lengths"], figures.solid_length)
    loads = figures.load_at(lengths)
    shares = (figures.spring.free_length - lengths) / (figures.spring.free_length - figures.solid_length)
    return shares, 100 * (loads / case["loads"] - 1), 100 * (figures.stress_at(loads) / case["stresses"] - 1)


def worst(shares: np.ndarray, off: np.ndarray, start: float, end: float) -> float:
    """NaN if CalculiX did not get that far."""
    if shares[-1] <= start:
        return math.nan
    within = np.interp([start, end, *shares[(shares > start) & (shares < end)]], shares, off)
    return float(within[abs(within).argmax()])


def describe(keys: dict) -> str:
    spring = springcad.Spring(**keys)
    wire = f"{spring.wire.width:g}" + ("" if spring.wire.is_round else f" × {spring.wire.thickness:g}")
    diameters = " : ".join(f"{diameter:g}" for diameter in spring.diameters)
    zones = [f"{zone.coils:g}" + (f" at {zone.pitch:g}" if zone.pitch else "") for zone in spring.pitch_zones]
    return (
        f"{wire} | {diameters} | {' + '.join(zones) or f'{spring.active_coils:g}'} | {spring.free_length:g}"
    )


def compare(names: list[str]) -> bool:
    spring = ["Spring", "Wire", "Mean diameter", "Active coils", "Free length", "Pressed to"]
    print_row(*spring, "Load, 20-70 %", "Load, 70-85 %", "Stress", "Handbook's load", header=True)
    record, within = read_record(), True
    for name in names:
        case = record[name]
        shares, loads, stresses = errors(figures_by(SimulatedCurve, case), case)
        targets = [*((loads, *target) for target in LOAD_TARGETS), (stresses, *STRESS_TARGET)]
        found = [(worst(shares, off, start, end), limit) for off, start, end, limit in targets]
        found.append(
            (worst(*errors(figures_by(HandbookCurve, case), case)[:2], *STRESS_TARGET[:2]), math.inf)
        )
        within &= not any(abs(off) > limit for off, limit in found)
        cells = [
            "" if math.isnan(off) else f"**{off:+.1f} %**" if abs(off) > limit else f"{off:+.1f} %"
            for off, limit in found
        ]
        print_row(name, describe(case["keys"]), f"{100 * shares[-1]:.0f} %", *cells)
    return within


def draw(names: list[str], path: Path) -> None:
    from matplotlib.figure import Figure

    record, columns = read_record(), 3
    rows = math.ceil(len(names) / columns)
    picture = Figure(figsize=(3.6 * columns, 2.1 * rows + 0.5), layout="constrained")
    for number, name in enumerate(names, 1):
        case, axes = record[name], picture.add_subplot(rows, columns, number)
        figures = figures_by(SimulatedCurve, case)
        axes.plot(*np.transpose(figures.handbook_curve()), "--", color="0.45", label="Handbook")
        axes.plot(*np.transpose(figures.simulated_curve()), color="C0", label="springcad's simulation")
        axes.plot(case["lengths"], case["loads"], ".", color="C3", label="CalculiX")
        if wedging := figures.curve.wedging_length:
            axes.axvspan(wedging, figures.solid_length, color="0.9", label="Coils can wedge")
        axes.set(xlim=(figures.spring.free_length, figures.solid_length), ylim=(0, 1.4 * figures.solid_load))
        axes.set_title(name, fontsize=10)
    labelled = max((axes.get_legend_handles_labels() for axes in picture.axes), key=lambda pair: len(pair[0]))
    picture.legend(*labelled, loc="outside upper center", ncols=4, frameon=False)
    picture.supxlabel("Length from free to solid, mm")
    picture.supylabel("Load, N")
    picture.savefig(path, dpi=90)
