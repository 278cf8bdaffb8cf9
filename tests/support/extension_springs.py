"""Seeded extension springs of every kind, and what every model of one must be."""

import math
import random
import warnings

import numpy as np
import pytest

import springcad
from springcad.extension.path.ends import Ends, height_range, least_index
from springcad.wire.materials import builtin_materials

ENDS = [str(kind) for kind in Ends]
METALS = [name for name, material in builtin_materials().items() if not material.is_polymer]


def random_keys(seed, most_coils=60, materials=("music-wire",)):
    """Any two ends, each with its own height, and now and then its own opening and bend."""
    rng = random.Random(seed)
    wire = round(math.exp(rng.uniform(math.log(0.2), math.log(8))), 2)
    kinds = [Ends(rng.choice(ENDS)), Ends(rng.choice(ENDS))]
    index = math.exp(rng.uniform(math.log(max(3.0, *map(least_index, kinds)) + 0.01), math.log(20)))
    keys = {
        "wire_diameter": wire,
        "mean_diameter": index * wire,
        "body_coils": round(math.exp(rng.uniform(math.log(3), math.log(most_coils))), 2),
        "ends": kinds[0],
        "top_ends": kinds[1],
        "hand": rng.choice(["right", "left"]),
        "material": rng.choice(materials),
    }
    if set(kinds) <= {
        Ends.DOUBLE_LOOP,
        Ends.CROSS_LOOP,
    }:  # they reach into the body, where they must not meet
        keys["body_coils"] += round(index / 2)
    for prefix, kind in zip(("", "top_"), kinds, strict=True):
        if kind.has_loop:
            keys[f"{prefix}loop_height"] = rng.uniform(*map(float, height_range(kind, wire, index * wire)))
        else:
            keys["plug_coils"] = rng.choice([0, 0.5, 1])
    ends = springcad.ExtensionSpring(**keys).end_pair
    if rng.random() < 0.5:
        for prefix, end in zip(("", "top_"), ends, strict=True):
            if end.kind.has_loop:
                keys[f"{prefix}loop_opening"] = rng.choice([0, rng.uniform(0, end.widest_opening)])
            if end.kind.has_bend:
                keys[f"{prefix}bend_radius"] = rng.uniform(0.75 * wire, end.widest_bend)
    return keys


def check_model(spring, length=None):
    """Build the solid and the mesh at a length, and measure both. Returns how much longer the model is."""
    wire = spring.wire_diameter
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        solid = springcad.to_solid(spring, length=length)
        mesh = springcad.to_mesh(spring, length=length, tolerance=wire / 50)
    assert solid.isValid()
    assert len(solid.Solids()) == 1
    assert mesh.is_volume
    assert mesh.body_count == 1
    assert mesh.volume == pytest.approx(solid.Volume(), rel=0.08)  # flat facets cut round wire thin

    # A loop's outside is one wire beyond its inside. A plain end's tip tilts, and so stands a little short.
    loops = [wire * kind.has_loop for kind in (spring.ends, spring.top_ends)]
    lowest, highest = mesh.bounds[:, 2]
    assert lowest == pytest.approx(-loops[0], abs=wire / 15)
    excess = highest - loops[1] - (length or spring.free_length)
    is_told = any("shortest whose coils" in str(warning.message) for warning in told)
    assert excess > -wire / 15
    assert is_told or excess < wire / 50
    if "side-loop" not in (spring.ends, spring.top_ends):
        beyond = 0.12 if "double-loop" in (spring.ends, spring.top_ends) else 0.002
        assert np.hypot(*mesh.vertices[:, :2].T).max() < spring.outside_diameter / 2 + beyond * wire
    return float(excess) if is_told else 0.0
