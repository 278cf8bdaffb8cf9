"""The simulation with contact: against finite elements, against theory where that holds, and in `check`."""

import itertools
import json

import numpy as np
import pytest
from pytest import approx
from support.measuring import Slicer, distance
from support.paths import ROOT
from support.random_springs import random_spring

from springcad import Spring, analyze, check, to_mesh
from springcad.compression.mechanics.contact.pivoting import follow_contacts
from springcad.compression.mechanics.contact.simulation import simulate

# Made by scripts/validation/check_against_fea.py --contact.
PRESSED = json.loads((ROOT / "tests" / "data" / "pressed.json").read_text())["springs"]

CONE = Spring(wire_diameter=1.6, outside_diameter=[36, 14], active_coils=4.5, free_length=26)
STACKING = Spring(wire_diameter=2, mean_diameter=[24, 14], active_coils=5, free_length=36)
BARREL = Spring(wire_diameter=2, outside_diameter=[18, 30, 18], active_coils=8, free_length=46)
DUAL = Spring(wire_diameter=2, outside_diameter=21, pitch_zones="3@3.2:4", free_length=46)
THREE_COILS = Spring(wire_diameter=2, mean_diameter=16, active_coils=3, free_length=20)


def share_of_travel(spring, lengths):
    return (spring.free_length - np.array(lengths)) / (spring.free_length - analyze(spring).solid_length)


def simulated_loads(spring, lengths):
    return np.interp(lengths, *np.transpose(analyze(spring).simulated_curve()[::-1]))


def peak_stresses(run):
    return (run.carried * run.section.peak_stress).max(axis=1)


def findings(code, spring, **required):
    return [finding for finding in check(spring, required).findings if finding.code == code]


@pytest.mark.parametrize("name", PRESSED)
def test_loads_and_peak_stresses_against_calculix(name):
    case = PRESSED[name]
    spring = Spring(**case["keys"])
    shares, run = share_of_travel(spring, case["lengths"]), simulate(spring)
    loads = simulated_loads(spring, case["lengths"]) / case["loads"]
    stresses = spring.shear_modulus * np.interp(shares, np.linspace(0, 1, 101), peak_stresses(run))
    # Open ends that are not ground miss the targets until they have settled, and a finding says so.
    seated = shares >= (0.45 if spring.ends == "open" else 0.2)
    assert loads[seated & (shares <= 0.7)] == approx(1, abs=0.05)
    assert loads[seated & (shares <= 0.85)] == approx(1, abs=0.1)
    assert (stresses / case["stresses"])[seated & (shares <= 0.85)] == approx(1, abs=0.1)
    assert loads[(shares >= 0.2) & (shares <= 0.85)] == approx(1, abs=0.15)


@pytest.mark.parametrize(
    "spring, lengths, loads",
    [
        (CONE, [21.5, 14.7, 10.1, 7.9, 6.7, 5.6], [3.91, 10.94, 18.76, 25.87, 31.15, 37.57]),
        (STACKING, [31.3, 24.3, 19.7, 17.3, 16.2, 15.0], [19.18, 50.95, 74.99, 92.16, 101.7, 116.0]),
        (BARREL, [40.0, 30.9, 24.9, 21.9, 20.4, 18.9], [10.09, 25.43, 37.42, 45.21, 50.08, 55.70]),
        (DUAL, [40.4, 34.8, 32.0, 29.2, 26.4], [17.93, 41.57, 55.81, 70.22, 85.55]),
    ],
)
def test_loads_against_a_second_finite_element_model(spring, lengths, loads):
    """CalculiX 2.20 on a separately written mesh, of 3 x 3 bricks across the wire and 20 a turn."""
    assert analyze(spring).load_at(lengths) == approx(loads, rel=0.04)


def test_the_stress_of_a_cone_at_solid_against_a_geometrically_exact_rod():
    """That model was written separately. The handbook's theory gives 1,513 MPa."""
    assert analyze(CONE).solid_stress == approx(808, rel=0.05)


def test_the_peak_stress_is_where_calculix_has_it():
    case = PRESSED["Cone that stacks"]
    for step in (5, 10, 18):
        turn, diameter = analyze(STACKING).peak_stress_at(case["loads"][step])
        assert turn == approx(case["peak_turns"][step], abs=0.3)
        assert diameter == approx(np.interp(turn, [1, 6], [24, 14]), abs=0.1)


def test_the_energy_is_the_area_under_calculixs_curve():
    case = PRESSED["Cone that stacks"]
    lengths, loads = np.array([36, *case["lengths"][:18]]), np.array([0, *case["loads"][:18]])
    joules = -np.diff(lengths) @ (loads[1:] + loads[:-1]) / 2000
    assert check(STACKING, {"working_lengths": [36, lengths[-1]]}).energy == approx(joules, rel=0.03)


@pytest.mark.parametrize("seed", range(5))
def test_pivoting_finds_what_trying_every_set_of_contacts_finds(seed):
    rng = np.random.default_rng(seed)
    factor = rng.normal(size=(7, 7))
    flexibility, gaps, closing = factor @ factor.T + 0.1 * np.eye(7), rng.uniform(0, 0.4, 7), rng.random(7)
    solutions = []
    for closed in map(np.array, itertools.product([False, True], repeat=7)):
        forces = np.zeros(7)
        forces[closed] = np.linalg.solve(flexibility[closed][:, closed], (closing - gaps)[closed])
        if min(forces.min(), (gaps - closing + flexibility @ forces).min()) > -1e-9:
            solutions.append(forces)
    travels, forces = follow_contacts(flexibility, gaps, closing, np.inf)
    assert travels[-1] == approx(1)
    assert [forces[-1]] == [approx(solution, abs=1e-5) for solution in solutions]


@pytest.mark.parametrize("coils", [60, 1998])
@pytest.mark.parametrize("shape", [{"mean_diameter": [24, 18]}, {"mean_diameter": 20, "zoned": True}])
def test_many_coils_follow_the_handbook(coils, shape):
    zones = [{"coils": coils / 3, "pitch": 2.5}, {}] if shape.get("zoned") else None
    keys = {"active_coils": coils, "free_length": 3.2 * coils + 4, "pitch_zones": zones}
    figures = analyze(Spring(wire_diameter=2, mean_diameter=shape["mean_diameter"], **keys))
    lengths, loads = np.transpose(figures.simulated_curve()[20:90:10])
    assert loads == approx(np.interp(lengths, *np.transpose(figures.handbook_curve()[::-1])), rel=0.02)


def test_a_steep_helix_softens_as_its_lead_angle_falls():
    """Flat and free to unwind, a helix of lead angle a takes cos^4 a of the handbook's load (Love, 271)."""
    spring = Spring(wire_diameter=0.2, mean_diameter=20, active_coils=60, free_length=60 * 20)
    figures, lead = analyze(spring), np.arctan(20 / (np.pi * 20))
    length = figures.solid_length + 0.03 * spring.free_length
    assert simulated_loads(spring, length) == approx(figures.load_at(length) * np.cos(lead) ** 4, rel=0.02)


@pytest.mark.parametrize("spring", [CONE, BARREL.replace(active_coils=36, free_length=170)])
def test_twice_as_many_stations_change_little(spring):
    usual, fine = simulate(spring), simulate(spring, fineness=2)
    assert usual.loads[20:96] == approx(fine.loads[20:96], rel=0.015)
    assert peak_stresses(usual)[20:96] == approx(peak_stresses(fine)[20:96], rel=0.03)


@pytest.mark.parametrize("seed", range(60))
def test_any_spring_gets_a_rising_curve_of_the_handbooks_order(seed):
    spring = random_spring(seed)
    run, figures = simulate(spring, fused=seed % 3 == 0), analyze(spring)
    assert run.loads[0] == 0 and (np.diff(run.loads) > 0).all() and np.isfinite(run.carried).all()
    handbook = np.interp(
        (spring.free_length + figures.solid_length) / 2, *np.transpose(figures.handbook_curve()[::-1])
    )
    assert 0.3 < spring.shear_modulus * run.loads[50] / handbook < 1.15


def test_coils_that_stack_up_before_the_solid_length_do_not_blow_up_the_solid_load():
    """Ground open ends of a wide pitch keep their full thickness, and touch 3 % of the travel early."""
    spring = Spring(wire_diameter=2, mean_diameter=20, active_coils=3, free_length=40, ends="open-ground")
    assert 0.6 < analyze(spring).simulated_curve()[-1][1] / analyze(spring).solid_load < 1


def test_a_printed_spring_has_its_closed_coils_fused():
    """Welded end coils do not twist, so the handbook's active coils are then all that gives."""
    keys = {"wire_diameter": 3, "mean_diameter": 24, "active_coils": 3, "closed_coils": 2, "free_length": 32}
    printed = Spring(**keys, material="pa12")
    figures, loose = analyze(printed), printed.shear_modulus * simulate(printed).loads[30]
    length = 32 - 0.3 * (32 - figures.solid_length)
    assert figures.is_simulated
    assert figures.load_at(length) == approx(figures.rate * (32 - length), rel=0.05)
    assert loose < 0.95 * figures.load_at(length)


def test_a_plain_cylinder_keeps_the_handbooks_figures():
    figures = analyze(THREE_COILS)
    assert not figures.is_simulated
    assert figures.load_at(15) == approx(5 * THREE_COILS.shear_modulus * 2**4 / (8 * 16**3 * 3))


def test_the_rate_and_other_temperatures_need_no_further_simulation():
    spring = CONE.replace(free_length=26.123)
    simulate.cache_clear()
    cold, hot = analyze(spring), analyze(spring, temperature=110)
    assert hot.rate < cold.rate and simulate.cache_info().misses == 0
    assert hot.load_at(8) / cold.load_at(8) == approx(hot.rate / cold.rate)
    assert simulate.cache_info().misses == 1


def test_the_model_shows_the_coils_closed_that_the_simulation_has_closed():
    """The handbook's theory has the close coils shut at 37.7 mm. The end coils give too, so it is later."""

    def close_gaps(length):
        sections = Slicer(to_mesh(DUAL, length=length)).sections(180)
        return np.array([distance(low, high) for low, high in itertools.pairwise(sections[1:4])])

    assert close_gaps(41).min() > 0.4
    assert close_gaps(35).max() < 0.03


def test_few_coils_get_the_simulated_load():
    (found,) = findings("few-coils", THREE_COILS, loads="64 N ± 10 % @ 15 mm")
    assert found.level == "info"
    assert found.figures["simulated"] == approx(59.56, rel=0.02)  # CalculiX
    assert [found.level for found in findings("few-coils", THREE_COILS)] == ["info"]
    assert not findings("few-coils", THREE_COILS.replace(active_coils=4.25, free_length=24))


def test_few_coils_are_a_warning_if_the_simulated_load_leaves_the_tolerance():
    (found,) = findings("few-coils", THREE_COILS, loads="64 N ± 3 N @ 15 mm")
    assert found.level == "warning"


def test_wedging_is_a_warning_only_for_a_spring_that_works_there():
    """CalculiX is 1 % lower at 19.7 mm, 5 % at 15 mm and 9 % at solid."""
    (clear,) = findings("wedging", STACKING, working_lengths=[30, 19.7])
    (wedged,) = findings("wedging", STACKING, working_lengths=[30, 14])
    assert (clear.level, wedged.level) == ("info", "warning")
    assert "upper bound" in wedged.message
    assert not findings("wedging", CONE, working_lengths=[20, 6])  # its coils nest


@pytest.mark.parametrize("name", PRESSED)
def test_where_coils_wedge_the_load_is_an_upper_bound(name):
    case = PRESSED[name]
    spring = Spring(**case["keys"])
    wedged = share_of_travel(spring, case["lengths"]) >= (simulate(spring).wedged_from or np.inf)
    ratios = simulated_loads(spring, case["lengths"]) / case["loads"]
    assert (ratios[wedged] > 1).all()
    assert ratios[~wedged][-1] == approx(1, abs=0.07)


def test_coils_that_nest_are_no_firm_stop():
    """The barrel's radius steps 2.4 mm a turn, on 1.5 mm wire. CONE nests too, but then lies flat."""
    barrel = Spring(wire_diameter=1.5, mean_diameter=[12, 24, 12], active_coils=5, free_length=30)
    (found,) = findings("nesting", barrel)
    assert (found.level, "no firm stop" in found.message) == ("info", True)
    assert not any(findings("nesting", spring) for spring in (CONE, STACKING, THREE_COILS))


def test_open_ends_that_have_not_settled_are_named():
    cone = STACKING.replace(ends="open")
    assert findings("open-ends", cone, working_lengths=[32, 20])
    assert not findings("open-ends", cone, working_lengths=[22, 20])
    assert not findings("open-ends", STACKING, working_lengths=[32, 20])


@pytest.mark.parametrize(("share", "level"), [(0.1, "warning"), (0.2, "info")])
def test_unsettled_open_ends_warn_if_a_load_must_hold_to_better_than_15_percent(share, level):
    cone = STACKING.replace(ends="open")
    force = analyze(cone).load_at(30)
    report = check(cone, {"loads": [{"force": force, "length": 30, "tolerance": share * force}]})
    (found,) = (finding for finding in report.findings if finding.code == "open-ends")
    assert (found.level, "15 % more or less" in found.message) == (level, True)
