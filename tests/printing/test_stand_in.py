"""Printed stand-ins, against the handbook's formulas and a search of every round wire."""

import json
import math
from itertools import product

import numpy as np
import pytest
import trimesh
from click.testing import CliRunner
from support.paths import EXAMPLES

from springcad import Spring, SpringError, analyze, check, read_spring_file
from springcad.cli.main import springcad
from springcad.core.progress import watching_progress
from springcad.printing.stand_in import stand_in
from springcad.search.errors import NoDesignError

G, ALLOWED = 589, 0.3 * 48  # PA12
SOFT = Spring(wire_diameter=0.8, outside_diameter=20, free_length=40, active_coils=6)
SOFT_LOAD = 79290 * 0.8**4 / (8 * 19.2**3 * 6) * 15  # at 25 mm
STIFF = SOFT.replace(wire_diameter=2.5)


def run(*arguments):
    return CliRunner().invoke(springcad, [*map(str, arguments)], catch_exceptions=False)


def round_wire(wire, mean, coils, deflection):
    """Load and Wahl's stress."""
    load, index = G * wire**4 / (8 * mean**3 * coils) * deflection, mean / wire
    return load, 8 * load * mean / (math.pi * wire**3) * ((4 * index - 1) / (4 * index - 4) + 0.615 / index)


def warnings_of(found):
    return {finding.code for finding in found.report.findings if finding.level != "info"}


def test_a_soft_spring_is_matched_in_both_wires():
    found = stand_in(SOFT, "pa12", length=25)
    assert [one.load_ratio for one in found] == pytest.approx([1, 1], abs=0.02)
    printed = next(one.spring for one in found if one.spring.wire_diameter)
    load, stress = round_wire(printed.wire_diameter, printed.mean_diameter, printed.active_coils, 15)
    assert (load, stress < ALLOWED) == (pytest.approx(SOFT_LOAD, rel=0.06), True)
    for one in found:
        assert (one.spring.outside_diameter, one.spring.free_length) == (20, 40)
        assert one.report.findings[0].message.endswith(": a match.")
        assert not {"print-wire", "print-gap", "index", "lead-angle"} & warnings_of(one)
        assert "stand-in-bore" in warnings_of(one)


@pytest.mark.parametrize("length", [34, 28, 22])
def test_no_round_wire_comes_closer_to_a_stiff_spring(length):
    wire, coils = np.meshgrid(np.arange(1, 4.01, 0.05), np.arange(2, 30, 0.05))
    mean, pitch = 20 - wire, (40 - 2 * wire) / coils
    load, stress = round_wire(wire, mean, coils, 40 - length)
    possible = (
        (stress <= ALLOWED) & (pitch - wire >= 0.5) & (pitch / (np.pi * mean) <= math.tan(math.pi / 15))
    )
    possible &= wire * (coils + 2) <= length - 0.15 * (40 - length)
    (found,) = stand_in(STIFF.replace(active_coils=5), "pa12", length=length, wire_shape="round")
    # As printed, so few coils are loaded off their axis, and bear less than by the handbook.
    assert 0.8 < found.comparisons[0].load / load[possible].max() < 1.1
    assert found.comparisons[0].load > 0.97 * max(neighbours_loads(found.spring, length))
    assert "NOT a match" in found.report.findings[0].message
    assert "stand-in-load" in warnings_of(found)


def neighbours_loads(spring, length):
    for wire, coils in product((-0.1, 0, 0.1), (-0.3, -0.1, 0, 0.1, 0.3)):
        other = spring.replace(
            wire_diameter=spring.wire_diameter + wire, active_coils=spring.active_coils + coils
        )
        figures = analyze(other)
        fits = figures.index >= 4 and figures.solid_length <= length - 0.15 * (40 - length)
        if (
            fits
            and figures.lead_angle <= 12
            and figures.stress_at(load := figures.load_at(length)) <= ALLOWED
        ):
            yield load


def test_its_load_is_that_of_the_print_and_progress_is_reported():
    shares = []
    with watching_progress(shares.append):
        (found,) = stand_in(SOFT, "pa12", length=25, wire_shape="rectangular")
    printed = found.spring
    assert found.comparisons[0].load == check(printed, {"loads": "1 @ 25"}).working_points[0].load
    assert found.comparisons[0].load != pytest.approx(analyze(printed).rate * 15, rel=1e-4)
    assert len(shares) > 5 and shares == sorted(shares)


def test_reduced_end_coils_are_not_dropped_in_silence():
    (found,) = stand_in(SOFT.replace(end_diameter=12), "pa12", length=25, wire_shape="round")
    assert (found.spring.outside_diameter, "stand-in-ends" in warnings_of(found)) == (20, True)


def test_rectangular_wire_carries_more_and_comes_first():
    first, second = stand_in(STIFF, "pa12", length=32)
    assert (first.spring.wire_diameter, first.spring.keystone) == (None, False)
    assert first.load_ratio > 1.2 * second.load_ratio
    assert first.report.working_points[0].stress <= ALLOWED


def test_a_spring_that_is_too_soft_to_print_is_said_to_be():
    (found,) = stand_in(SOFT.replace(wire_diameter=0.25), "pla", length=25, wire_shape="round")
    assert (found.spring.wire_diameter, found.load_ratio > 2) == (1.6, True)
    assert "soft enough" in found.report.findings[0].message


def test_it_fits_the_hole_and_the_rod_as_exported(tmp_path):
    keys = ["--wire-diameter", 2, "--outside-diameter", 20, "--free-length", 40, "--active-coils", 6]
    space = ["--hole-diameter", 20.6, "--rod-diameter", 14, "--max-solid-length", 17, "--loads", "45@30"]
    saved, model = tmp_path / "printed.toml", tmp_path / "printed.stl"
    assert run("stand-in", *keys, *space, "--polymer", "petg", "--save", saved).exit_code == 0
    assert run("build", saved, "--solid", "-o", model).exit_code == 0
    mesh = trimesh.load(model)
    radii = np.hypot(*mesh.vertices.T[:2])
    assert 2 * radii.min() >= 14.5
    assert 2 * radii.max() <= 20.6 - 0.4  # a line's width to spare, also when solid
    assert read_spring_file(saved).spring().coils.solid_length <= 17


def test_it_keeps_the_least_inside_diameter():
    """Left to itself, a stand-in for so stiff a spring takes the thickest wire that its index allows."""
    options = {"length": 32, "wire_shape": "round"}
    (free,) = stand_in(STIFF, "pa12", **options)
    (limited,) = stand_in(STIFF, "pa12", {"min_inside_diameter": 15}, **options)
    assert free.spring.inside_diameter < 14
    assert 20 - 2 * limited.spring.wire_diameter == pytest.approx(15.25, abs=0.25)


def test_what_it_is_not_made_to_meet_is_named():
    (found,) = stand_in(SOFT, "pa12", {"cycles": 1e6, "rod_diameter": 9}, length=25, wire_shape="round")
    assert found.report.findings[-1].figures == {"keys": ["cycles"]}


def test_it_fills_a_wider_hole_only_if_that_helps():
    options = {"requirements": {"hole_diameter": 30}, "length": 30, "wire_shape": "round"}
    (soft,), (stiff,) = (stand_in(steel, "pa12", **options) for steel in (SOFT, STIFF))
    assert (soft.spring.outside_diameter, stiff.report.ok) == (20, True)
    assert 28 < stiff.spring.outside_diameter < 29.5
    assert "stand-in-width" in warnings_of(stiff)


def test_a_cone_keeps_its_seats():
    cone = read_spring_file(EXAMPLES / "conical.toml").spring().replace(wire_diameter=0.9)
    (found,) = stand_in(cone, "pa12", length=19, wire_shape="round")
    assert found.spring.outside_diameter == (36, 14)
    assert found.load_ratio == pytest.approx(1, abs=0.02)


def test_a_match_at_one_length_does_not_hide_a_miss_at_another():
    dual = SOFT.replace(pitch_zones="4@1.6:2")
    (found,) = stand_in(dual, "pa12", {"working_lengths": "36:22"}, wire_shape="round")
    assert found.load_ratio == pytest.approx(1, abs=0.02)
    assert "stand-in-curve" in warnings_of(found)


def test_a_calibrated_polymer_is_used(tmp_path):
    saved = tmp_path / "my printer.toml"
    run("calibrate", EXAMPLES / "printed.toml", "--measured", "0.72@48; 2.88@30", "--save", saved)
    options = ["--polymer", saved, "--wire-shape", "round", "--json"]
    (found,) = json.loads(run("stand-in", EXAMPLES / "handbook-1.toml", *options).stdout)
    assert found["spring"]["shear_modulus"] == pytest.approx(8 * 32**3 * 4 * 0.12 / 4**4, rel=0.05)
    assert found["spring"]["shear_modulus"] == read_spring_file(saved).spring().shear_modulus
    (comparison,) = found["comparisons"]
    assert comparison["original_load"] == pytest.approx(50 * 4.448, rel=0.01)
    assert found["load_ratio"] == pytest.approx(comparison["load"] / comparison["original_load"])


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ({"length": None}, SpringError, "no working length"),
        ({"length": 3}, SpringError, "below the solid length"),
        ({"length": None, "requirements": {"loads": "9@3"}}, SpringError, "below the solid length"),
        ({"polymer": "302"}, SpringError, "is no polymer"),
        ({"polymer": {"shear_modulus": 500, "family": "polymer"}}, SpringError, "no tensile_strength"),
        ({"requirements": {"rod_diameter": 18}}, NoDesignError, "too wide"),
        ({"length": 8}, NoDesignError, "too near solid"),
    ],
)
def test_refusals(arguments, error, cause):
    with pytest.raises(error, match=cause):
        stand_in(SOFT, **{"polymer": "pla", "length": 25} | arguments)
