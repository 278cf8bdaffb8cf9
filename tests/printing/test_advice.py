"""Findings for printing. Expected figures are worked by hand, or measured on the mesh."""

import math

import numpy as np
import pytest

from springcad import Spring, SpringError, to_mesh
from springcad.printing.advice import coil_gap, printing_advice

KEYS = {"material": "pla", "wire_diameter": 3, "mean_diameter": 30, "active_coils": 5, "free_length": 51}


def findings(process=None, nozzle=None, **keys):
    return {f.code: f for f in printing_advice(Spring(**KEYS | keys), process, nozzle)}


def warned(*arguments, **keys):
    return {code for code, finding in findings(*arguments, **keys).items() if finding.level == "warning"}


@pytest.mark.parametrize(
    ("process", "nozzle", "thin"),
    [("fdm", None, True), ("FDM", "0.25 mm", False), ("mjf", None, False), ("sla", None, False)],
)
def test_thin_wire_depends_on_the_process_and_the_nozzle(process, nozzle, thin):
    assert ("print-wire" in warned(process, nozzle, wire_diameter=1.2)) is thin


def test_the_thinner_side_of_rectangular_wire_counts():
    assert "print-wire" in warned(wire_diameter=None, wire_width=4, wire_thickness=1.5)


def test_a_narrow_gap_is_a_warning():
    found = findings(free_length=23.5)["print-gap"]  # a pitch of 3.5
    assert found.level == "warning"
    assert found.figures["gap"] == pytest.approx(3.5 * math.cos(math.atan(3.5 / (30 * math.pi))) - 3)
    assert "print-gap" not in warned(free_length=25)


@pytest.mark.parametrize(
    ("keys", "least"),
    [
        ({}, 0.98),
        ({"wire_diameter": None, "wire_width": 4, "wire_thickness": 3}, 0.98),
        ({"mean_diameter": "44:20"}, 0.8),  # narrower beside the ends than in the middle
    ],
)
def test_the_gap_is_that_of_the_mesh(keys, least):
    spring = Spring(**KEYS | {"ends": "open", "free_length": 28} | keys)
    mesh = to_mesh(spring, tolerance=0.005)
    cut = mesh.section(plane_origin=(0, 0, 0), plane_normal=(1, 0, 0))
    loops = sorted((loop for loop in cut.discrete if loop[0, 1] > 0), key=lambda loop: loop[:, 2].mean())
    gap = np.linalg.norm(loops[2][:, None] - loops[3], axis=2).min()
    assert least * gap <= coil_gap(spring) <= gap


def test_the_process_follows_the_material_and_powder_needs_no_support():
    assert "print-support" in warned()
    assert "resin" in findings(material="resin")["print-support"].message
    assert not {"print-support", "print-bed"} & set(findings(material="pa12"))


def test_bed_contact():
    assert findings()["print-bed"].level == "info"
    assert "at a point" in findings(ends="closed")["print-bed"].message
    assert "Turn it over" in findings(ends="open", top_ends="closed-ground")["print-bed"].message
    assert "print-bed" in warned(free_length=130, active_coils=14)


def test_the_polymers_stress_is_an_estimate_with_a_safe_length():
    found = findings(wire_diameter=5, mean_diameter=20, free_length=60)["print-stress"]
    wahl = 15 / 12 + 0.615 / 4
    deflection = 0.3 * 51 * math.pi * 20**2 * 5 / (wahl * 846 * 5)
    deflection /= 1.065  # CalculiX's peak over Wahl's, for "Index of 4" in tests/data/pressed.json
    assert (found.level, "estimated" in found.message) == ("warning", True)
    assert 60 - found.figures["length"] == pytest.approx(deflection, rel=0.05)  # it is simulated


def test_a_metal_springs_figures_are_not_the_prints():
    assert "print-material" in warned(material="music-wire")


@pytest.mark.parametrize(("process", "nozzle"), [("laser", None), ("fdm", 40), ("fdm", "fine")])
def test_bad_options(process, nozzle):
    with pytest.raises(SpringError, match="nozzle" if nozzle else "process"):
        findings(process, nozzle)
