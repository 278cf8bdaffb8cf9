"""Published extension springs. Each expected figure is its source's, unless it says how it was worked out."""

import pytest
from pytest import approx
from support.paths import EXAMPLES

import springcad
from springcad import ExtensionSpring, analyze, check
from springcad.core.units import INCH, LBF, PSI

KSI = 1000 * PSI
LBF_IN = LBF / INCH


def in_inches(wire, outside, coils, tension, shear=11.5e6, **keys):
    return ExtensionSpring(
        wire_diameter=wire * INCH,
        outside_diameter=outside * INCH,
        body_coils=coils,
        initial_tension=tension * LBF,
        shear_modulus=shear * PSI,
        **keys,
    )


def finding(report, code):
    return next(found for found in report.findings if found.code == code)


@pytest.fixture
def shigley():
    return springcad.read_spring_file(EXAMPLES / "shigley-extension.toml").spring()


def test_shigley_10_6(shigley):
    report = check(shigley, {"loads": "5.25 lbf"})
    figures = report.figures
    (point,) = report.working_points
    assert shigley.free_length == approx(0.817 * INCH, rel=0.001)
    assert figures.rate == approx(17.91 * LBF_IN, rel=0.001)
    assert point.length - shigley.free_length == approx(0.227 * INCH, rel=0.003)
    assert figures.initial_stress == approx(15.1 * KSI, rel=0.004)
    assert [stress / KSI for stress in report.case.preferred_initial_stresses] == approx(
        [14.2, 21.2], abs=0.05
    )
    assert point.loop_stress == approx(156.9 * KSI, rel=0.001)
    assert point.bend_stress == approx(78.4 * KSI, rel=0.004)
    assert figures.allowable_loop_stress / point.loop_stress == approx(1.27, abs=0.006)
    assert figures.allowable_bend_stress / point.bend_stress == approx(1.35, abs=0.006)
    assert (report.verdict, figures.weakest_place) == ("passed", "loop")
    assert report.stress_margin == approx(1.27, abs=0.006)
    # Shigley takes Bergstraesser's factor for the body, as EN 13906-2 does.
    by_en = analyze(shigley, method="en13906")
    assert by_en.stress_at("5.25 lbf") == approx(82.0 * KSI, rel=0.001)
    assert by_en.allowable_stress / by_en.stress_at("5.25 lbf") == approx(1.45, abs=0.006)


def test_the_loops_give_about_what_shigley_counts_for_them(shigley):
    figures = analyze(shigley.replace(active_coils=None))
    assert figures.rate == approx(17.91 * LBF_IN * 12.57 / 12.17, rel=0.001)
    assert figures.rate_with_ends == approx(17.91 * LBF_IN, rel=0.005)


def test_shigley_10_7(shigley):
    report = check(shigley, {"loads": "1.5 lbf; 5 lbf", "cycles": 1e7})
    lower, upper = report.working_points
    assert (upper.loop_stress - lower.loop_stress) / 2 == approx(52.3 * KSI, rel=0.001)
    assert (upper.bend_stress - lower.bend_stress) / 2 == approx(26.2 * KSI, rel=0.001)
    assert report.fatigue_place == "loop"
    # By hand, from his table 10-8: a line from 45 % of the strength to all of it, at 44.83 and 149.4 ksi.
    assert report.goodman.safety_factor == approx(0.45 * 264.7 / (149.4 - 0.55 * 44.83), rel=0.001)
    # His own factors are by Gerber's parabola, which allows more than Goodman's line.
    figures = finding(report, "fatigue").figures
    for place, published in {"body": 1.24, "loop": 1.08, "bend": 1.30}.items():
        assert 0.88 * published < figures[f"{place}_safety_factor"] < published


@pytest.mark.parametrize(
    ("cycles", "body", "loop", "bend"), [(1e5, 36, 51, 34), (1e6, 33, 47, 30), (1e7, 30, 45, 28)]
)
def test_a_cycle_from_zero_may_reach_shigleys_table_10_8(cycles, body, loop, bend):
    spring = ExtensionSpring(wire_diameter=2, mean_diameter=16, body_coils=20, initial_tension=0)
    report = check(spring, {"loads": 50, "cycles": cycles})
    (point,) = report.working_points
    factors = finding(report, "fatigue").figures
    peaks = [
        factors["body_safety_factor"] * point.stress,
        factors["loop_safety_factor"] * point.loop_stress,
        factors["bend_safety_factor"] * point.bend_stress,
    ]
    assert [100 * peak / spring.tensile_strength for peak in peaks] == approx([body, loop, bend])


@pytest.mark.parametrize(
    ("material", "percents"),
    [
        ("hard-drawn", [45, 75, 40]),
        ("chrome-silicon", [45, 75, 40]),
        ("stainless-17-7ph", [45, 75, 40]),
        ("stainless-316", [35, 55, 30]),
        ("beryllium-copper", [35, 55, 30]),
    ],
)
def test_static_limits_are_shigleys_table_10_7(material, percents):
    spring = ExtensionSpring(wire_diameter=2, mean_diameter=16, body_coils=20, material=material)
    figures = analyze(spring)
    limits = [figures.allowable_stress, figures.allowable_loop_stress, figures.allowable_bend_stress]
    assert [100 * limit / spring.tensile_strength for limit in limits] == approx(percents)


def test_smi_handbook_page_18():
    spring = in_inches(0.105, 1.105, 17.5, 6.35, material="oil-tempered")
    figures = analyze(spring)
    assert spring.free_length == approx(3.735 * INCH, rel=0.001)
    assert figures.initial_stress == approx(14.0 * KSI, rel=0.003)
    assert figures.rate == approx(10 * LBF_IN, rel=0.002)
    assert figures.length_at("35 lbf") == approx(6.6 * INCH, rel=0.001)
    assert check(spring, {"loads": "35 lbf @ 6.6 in"}).meets(
        check(spring, {"loads": "35 lbf @ 6.6 in"}).working_points[0]
    )


def test_smi_handbook_page_19():
    spring = in_inches(0.120, 0.645, 29, 14.4, ends="hook", free_length="5.125 in")
    report = check(spring, {"loads": "50 lbf @ 5.625 in; 94.5 lbf @ 6.25 in"})
    assert spring.body_length == approx(3.60 * INCH)
    assert report.figures.rate == approx(71.2 * LBF_IN, rel=0.003)
    assert [point.load / LBF for point in report.working_points] == approx([50, 94.5], rel=0.003)
    assert report.working_points[1].stress == approx(99 * KSI, rel=0.007)
    assert finding(report, "initial-tension").level == "info"  # half of what makers prefer, and no fault
    as_it_was_set = check(spring, {"loads": "50 lbf @ 5.625 in; 105 lbf @ 6.25 in"})
    assert as_it_was_set.verdict != "passed"


def test_a_makers_handbook_by_odop():
    spring = in_inches(0.9 / INCH, 0.248, 13.2, 1.68, material="hard-drawn")
    figures = analyze(spring)
    assert spring.free_length == approx(0.854 * INCH, rel=0.005)
    assert figures.length_at("6.74 lbf") == approx(1.142 * INCH, rel=0.003)
    assert figures.stress_at("6.74 lbf") == approx(103 * KSI, rel=0.004)


def test_carlson_page_202():
    spring = in_inches(0.0625, 0.5, 37.2, 3, shear=11.2e6, free_length="2.938 in", material="oil-tempered")
    figures = analyze(spring, method="en13906")  # for Bergstraesser's factor
    assert spring.loop_height / spring.inside_diameter == approx(0.73, abs=0.005)
    assert figures.length_at("15 lbf") == approx(4.688 * INCH, rel=0.001)
    assert figures.initial_stress == approx(13.7 * KSI, rel=0.002)
    assert figures.stress_at("15 lbf") == approx(82.2 * KSI, rel=0.002)
    assert figures.loop_stress_at("15 lbf") == approx(156.8 * KSI, rel=0.01)


def test_odops_own_test():
    figures = analyze(in_inches(0.1055, 1.1, 10, 6, active_coils=10.4))
    assert figures.rate == approx(17.4088 * LBF_IN, rel=1e-5)
    assert figures.initial_stress == approx(12.940 * KSI, rel=1e-4)
    assert figures.stress_at("40 lbf") == approx(99.574 * KSI, rel=1e-5)
    assert figures.loop_stress_at("40 lbf") == approx(191.92 * KSI, rel=1e-4)


def test_helispring_by_en_13906_2():
    keys = {"wire_diameter": 1.6, "mean_diameter": 11.1, "body_coils": 21, "loop_height": 8}
    keys |= {"material": "1.4310", "shear_modulus": 70000, "tensile_strength": 1910}
    spring = ExtensionSpring(**keys, free_length=51.6, initial_tension=25.3)
    report = check(spring)
    assert report.figures.rate == approx(1.997, abs=0.0005)
    assert report.figures.greatest_body_length == approx(35.6, abs=0.05)
    assert finding(report, "initial-tension").figures["actual"] < 175.0
    assert report.verdict == "passed"
    # It goes on with 26.1 N, which is over its own greatest initial tension of 25.4 N.
    assert check(spring.replace(initial_tension=25.45)).unchecked == ("initial-tension",)


def test_me_toolbox():
    keys = {"wire_diameter": 0.88, "mean_diameter": 5.41, "bend_radius": 2.672, "tensile_strength": 1823.3}
    figures = analyze(ExtensionSpring(**keys, body_coils=12.1, initial_tension=5))
    assert figures.allowable_stress / figures.stress_at(22.24) == approx(1.46, abs=0.006)
    assert figures.allowable_loop_stress / figures.loop_stress_at(22.24) == approx(1.29, abs=0.006)
    assert figures.allowable_bend_stress / figures.bend_stress_at(22.24) == approx(1.41, abs=0.006)


def test_a_stock_spring_of_gutekunsts():
    """Its rate tells its coils, and so the angle between its loops, which the maker lists too."""
    spring = ExtensionSpring(
        wire_diameter=2, outside_diameter=18, free_length=87.4, rate=1.263, material="en10270-1-sh"
    )
    figures = analyze(spring)
    assert spring.loop_angle == approx(180, abs=5)
    assert figures.mass == approx(0.0416, rel=0.02)
    assert figures.max_load == approx(149.2, rel=0.005)
    longer = analyze(spring.replace(outside_diameter=16, rate=1.2, free_length=121))
    assert longer.load_tolerance(166.7) == approx(9.21, rel=0.025)
    assert check(longer.spring).tolerances.free_length == 2


def test_a_side_loop_doubles_the_stress_and_softens_the_spring():
    central = analyze(ExtensionSpring(wire_diameter=2, mean_diameter=16, body_coils=20))
    beside = analyze(central.spring.replace(ends="side-loop"))
    assert beside.stress_at(50) == approx(2 * central.stress_at(50))
    assert central.rate / beside.rate == approx(1.5 + 11.5 / 30)
    assert beside.bend_stress_at(50) is None
