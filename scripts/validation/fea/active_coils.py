"""The rate and the peak stress of active coils alone, with no ends and no contact.

The meshes are made from the dimensions, with none of springcad's geometry.
"""

import sys
from typing import NamedTuple

import numpy as np

import springcad
from fea import calculix
from fea.markdown import print_row
from springcad.compression.mechanics.figures import Figures
from springcad.compression.mechanics.load_curve import HandbookCurve
from springcad.compression.mechanics.response import Response

SHEAR_MODULUS, POISSON = 79300.0, 0.3
RATE_LIMIT, STRESS_LIMIT = 2.0, 5.0
RUN_OUT = 0.5  # turns beyond each end of the active coils, in which the clamps' effect dies away
EASING = 0.25  # turns over which a change of pitch or taper is spread


class Case(NamedTuple):
    name: str
    wire: tuple[float, ...]  # a diameter; or width, thickness and corner radius
    diameters: tuple[float, ...]
    runs: tuple[tuple[float, float], ...]  # coils and pitch
    keystone: bool = False


CASES = [
    Case("Round", (2.5,), (10,), ((2, 3.5),)),
    Case("Round", (1.2,), (13,), ((2, 5.5),)),
    Case("Square", (2.5, 2.5, 0), (12.5,), ((2, 4),)),
    Case("Square", (2.5, 2.5, 0), (10,), ((2, 4),), keystone=True),
    Case("Flat", (4.5, 1.5, 0), (18,), ((2, 3),)),
    Case("Flat", (4.5, 1.5, 0), (18,), ((2, 3),), keystone=True),
    Case("Flat", (3.5, 2.2, 0), (21,), ((2, 5),), keystone=True),
    Case("Flat", (3.6, 1.2, 0), (40,), ((2, 12),), keystone=True),
    Case("Flat", (5, 2.8, 0.7), (20,), ((2, 5),), keystone=True),
    Case("Flat", (4.5, 1.5, 0.6), (20,), ((2, 3.5),), keystone=True),
    Case("On edge", (1.5, 4.5, 0), (6,), ((3, 5.5),)),
    Case("On edge", (1.5, 4.5, 0), (6,), ((3, 5.5),), keystone=True),
    Case("On edge", (1.5, 4.5, 0), (6,), ((3, 7.5),), keystone=True),
    Case("On edge", (2, 3.2, 0.4), (11,), ((2, 5),), keystone=True),
    Case("On edge", (1.2, 3.6, 0), (15,), ((2, 8),)),
    Case("Conical", (1.8,), (28, 12), ((4, 6),)),
    Case("Conical", (3, 1.5, 0), (30, 14), ((4, 5),), keystone=True),
    Case("Barrel", (2,), (16, 26, 16), ((6, 5.5),)),
    Case("Hourglass", (2,), (24, 14, 24), ((5, 6),)),
    Case("Hourglass", (1.6, 3.2, 0), (18, 11, 18), ((4, 6),), keystone=True),
    Case("Dual pitch", (2,), (16,), ((2, 3), (2.5, 7))),
    Case("Dual pitch", (3, 2, 0.3), (18,), ((2, 3), (2, 7)), keystone=True),
]
CONVERGENCE_CASES = [CASES[4], CASES[11]]


def spring_of(case: Case) -> springcad.Spring:
    """The case as a spring with open ends, all of whose coils are active."""
    names = ["wire_diameter"] if len(case.wire) == 1 else ["wire_width", "wire_thickness", "corner_radius"]
    zones = [{"coils": coils, "pitch": pitch} for coils, pitch in case.runs]
    del zones[-1]["pitch"]
    thickness = case.wire[:2][-1]
    ends = sum(thickness + keystone_rise(case, case.diameters[end]) for end in (0, -1)) / 2
    return springcad.Spring(
        **dict(zip(names, case.wire, strict=True)),
        keystone=case.keystone,
        mean_diameter=case.diameters,
        pitch_zones=zones,
        free_length=sum(coils * pitch for coils, pitch in case.runs) + ends,
        ends="open",
        shear_modulus=SHEAR_MODULUS,
        elastic_modulus=2 * (1 + POISSON) * SHEAR_MODULUS,
    )


def keystone_rise(case: Case, diameter: np.ndarray | float) -> np.ndarray | float:
    """t' - t, where t' = 0.48 t (OD/D + 1) and is never less than t."""
    if not case.keystone:
        return 0 * diameter
    width, thickness, _ = case.wire
    return np.maximum(0.48 * thickness * ((diameter + width) / diameter + 1) - thickness, 0)


def section_grid(case: Case, divisions: int) -> np.ndarray:
    """Nodes (2 n + 1, 2 m + 1, 2) of the uncoiled section: a Coons patch of its four sides."""
    width, thickness, radius = case.wire if len(case.wire) == 3 else (*case.wire * 2, case.wire[0] / 2)

    def side(half_length: float, distance: float) -> np.ndarray:
        """(along, out) from the middle of one corner to the middle of the next."""
        count, straight = 2 * round(divisions * (half_length / distance) ** 0.3), half_length - radius
        if straight == 0:
            angle, along = np.linspace(-np.pi / 4, np.pi / 4, count + 1), np.zeros(count + 1)
        else:
            arc = np.linspace(np.pi / 4, 0, 2 * (divisions // 3), endpoint=False) if radius else np.array([])
            flat = np.linspace(
                -straight, straight, 2 * round(count / 2 * (straight / half_length) ** 0.25) + 1
            )
            angle, along = np.concatenate([-arc, 0 * flat, arc[::-1]]), np.pad(flat, len(arc), "edge")
        return np.stack([along + radius * np.sin(angle), distance + radius * (np.cos(angle) - 1)], -1)

    top, outer = side(width / 2, thickness / 2), side(thickness / 2, width / 2)[:, ::-1]
    return calculix.coons_patch(top * [1, -1], top, outer * [-1, 1], outer)


def centreline(case: Case, turns: np.ndarray) -> np.ndarray:
    """Points (len(turns), 3). Taper and pitch carry on unchanged into the run-outs."""

    def eased(corners: np.ndarray, values: np.ndarray) -> np.ndarray:
        at = turns[:, None] + np.linspace(-EASING / 2, EASING / 2, 201)
        piece = np.clip(np.searchsorted(corners, at) - 1, 0, len(corners) - 2)
        return (values[piece] + (np.diff(values) / np.diff(corners))[piece] * (at - corners[piece])).mean(1)

    coils, pitches = np.array([(0, 0), *case.runs]).T
    diameters = np.array(case.diameters * (2 if len(case.diameters) == 1 else 1), float)
    radius = eased(np.linspace(0, coils.sum(), len(diameters)), diameters / 2)
    height = eased(coils.cumsum(), (coils * pitches).cumsum())
    return np.stack([radius * np.cos(2 * np.pi * turns), radius * np.sin(2 * np.pi * turns), height], -1)


def node_grid(case: Case, divisions: int, turns: np.ndarray) -> np.ndarray:
    """Nodes (along, outward, up, 3). The section is normal to the wire, and its width lies level."""
    centre = centreline(case, turns)
    tangent = centreline(case, turns + 1e-3) - centreline(case, turns - 1e-3)
    outward = np.cross(tangent, [0, 0, 1])
    up = np.cross(outward, tangent)
    outward, up = ((v / np.linalg.norm(v, axis=1, keepdims=True))[:, None, None] for v in (outward, up))
    x, z = np.split(section_grid(case, divisions), 2, axis=-1)
    if case.keystone:
        rise = keystone_rise(case, 2 * np.hypot(*centre.T[:2]))[:, None, None, None]
        z = z * (1 - rise / case.wire[1] * x / (case.wire[0] / 2))
    return centre[:, None, None] + x * outward + z * up


def input_lines(grid: np.ndarray, elements: np.ndarray, run_out: int) -> list[str]:
    """One end is fixed. The other is tied rigidly to a point on the axis, which carries 1 N."""
    used, in_face, load_node = np.unique(elements), grid[0, ..., 0].size, grid[..., 0].size + 1
    count, skipped = elements[..., 0].size, elements[:run_out, ..., 0].size
    lines = calculix.wire_lines(grid, elements, SHEAR_MODULUS, POISSON)
    lines += ["*NODE", *(f"{node},0,0,{grid[-1, ..., 2].mean():.9g}" for node in (load_node, load_node + 1))]
    lines += ["*NSET,NSET=FIXED", *map(str, used[used <= in_face])]
    lines += ["*NSET,NSET=TIED", *map(str, used[used >= load_node - in_face])]
    lines += ["*ELSET,ELSET=ACTIVE,GENERATE", f"{skipped + 1},{count - skipped}"]
    lines += [
        f"*RIGID BODY,NSET=TIED,REF NODE={load_node},ROT NODE={load_node + 1}",
        "*BOUNDARY",
        "FIXED,1,3",
    ]
    lines += ["*STEP", "*STATIC", "*CLOAD", f"{load_node},3,-1", "*EL FILE", "S"]
    return [*lines, "*EL PRINT,ELSET=ACTIVE,TOTALS=ONLY", "ELSE", "*END STEP"]


def solve(case: Case, divisions: int = 6, per_turn: int = 48) -> tuple[float, float]:
    """The rate of the active coils in N/mm, and their peak shear stress in MPa per N."""
    coils, run_out = sum(coils for coils, _ in case.runs), round(RUN_OUT * per_turn)
    turns = np.linspace(-RUN_OUT, coils + RUN_OUT, 2 * (round(coils * per_turn) + 2 * run_out) + 1)
    grid = node_grid(case, divisions, turns)
    output = calculix.run(input_lines(grid, calculix.bricks(grid), run_out))
    if not output.finished:
        sys.exit(f"CalculiX failed on {case}:\n{output.log[-1000:]}")
    stresses = calculix.shear_stresses(output.fields, grid)[0, 2 * run_out : -2 * run_out]
    return 1 / (2 * float(output.printed.split()[-1])), float(stresses.max())


def describe(case: Case) -> list[str]:
    wire = " × ".join(f"{side:g}" for side in case.wire[:2])
    wire += f", r {case.wire[2]:g}" if any(case.wire[2:]) else ""
    wire += ", keystoned" if case.keystone else ""
    runs = " + ".join(f"{coils:g} at {pitch:g}" for coils, pitch in case.runs)
    return [case.name, wire, " : ".join(f"{d:g}" for d in case.diameters), runs]


def compare(cases: list[Case]) -> bool:
    columns = ["Kind", "Wire", "Mean diameter", "Coils at pitch"]
    print_row(*columns, "Rate, N/mm", "springcad", "Stress, MPa/N", "springcad", header=True)
    within = True
    for case in cases:
        rate, stress = solve(case)
        spring, required = spring_of(case), springcad.Requirements()
        figures = Figures(spring, required, Response(spring, required, HandbookCurve))
        load = (figures.linear_limit_load or figures.solid_load) / 2
        off = 100 * (figures.rate / rate - 1), 100 * (figures.stress_at(load) / load / stress - 1)
        within &= abs(off[0]) <= RATE_LIMIT and abs(off[1]) <= STRESS_LIMIT
        print_row(*describe(case), f"{rate:#.4g}", f"{off[0]:+z.1f} %", f"{stress:#.4g}", f"{off[1]:+z.1f} %")
    return within


def show_convergence(cases: list[Case]) -> None:
    print_row("Kind", "Wire", "Across", "A turn", "Rate, N/mm", "Stress, MPa/N", header=True)
    for case in cases:
        for mesh in ((4, 24), (6, 48), (8, 72)):
            print_row(*describe(case)[:2], *map(str, mesh), *(f"{v:#.4g}" for v in solve(case, *mesh)))
