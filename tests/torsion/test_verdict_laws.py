"""Laws that hold between the verdicts of random torsion springs, in every metal."""

import numpy as np
import pytest
from support.random_torsion import all_metals, random_duty, random_spring

import springcad
from springcad import NoDesignError, SpringError, TorsionRequirements, check

RANKS = {"passed": 0, "unproven": 1, "failed": 2}


def cases(count, seed):
    rng = np.random.default_rng(seed)
    for _ in range(count):
        spring = random_spring(rng, all_metals())
        duty = random_duty(rng, spring)
        if rng.random() < 0.3:
            duty["method"] = str(rng.choice(["smi", "en13906"]))
        yield spring, duty


def harsher(duty):
    """Yields the duty with one thing made harder."""
    (torque,) = duty["torques"]
    yield duty | {"cycles": 7 * duty.get("cycles", 3000)}
    yield duty | {"corrosive": True}
    yield duty | {"plating": 0.02}
    yield duty | {"torques": [{name: 1.15 * value for name, value in torque.items()}]}
    yield duty | {"arbor_diameter": 1.05 * duty.get("arbor_diameter", 1)}
    for key in ("max_body_length", "max_outside_diameter"):
        yield duty | {key: 0.9 * duty.get(key, 50)}
    if "cycles" in duty:
        yield duty | {"fatigue_safety": 1.5}
    if "working_angles" in duty:
        yield duty | {"working_angles": [0, duty["working_angles"][1]]}


def test_a_harsher_duty_never_earns_a_better_verdict():
    seen = set()
    for spring, duty in cases(80, seed=1):
        verdict = check(spring, duty).verdict
        seen.add(verdict)
        for other in harsher(duty):
            assert RANKS[check(spring, other).verdict] >= RANKS[verdict], (spring, duty, other)
    assert len(seen) == 3


def choices_of(spring):
    """The keys that say what sort of spring it is, and leave its sizes to a search."""
    keys = {name: getattr(spring, name) for name in ("material", "legs", "top_legs", "double", "hand")}
    ratio = None if spring.wire.is_round else spring.wire.width / spring.wire.thickness
    return keys, {"side_ratio": ratio}


def test_if_a_spring_passes_the_search_finds_one_and_all_that_it_finds_pass():
    passing = [
        (spring, duty) for spring, duty in cases(120, seed=2) if check(spring, duty).verdict == "passed"
    ]
    assert len(passing) > 20
    for spring, duty in passing:
        keys, shape = choices_of(spring)
        for report in springcad.design(duty | shape, kind="torsion", **keys):
            assert check(report.spring, duty).verdict == "passed", (spring, duty)


CONFLICTS = [
    ({"torques": "2 N m @ 90", "arbor_diameter": 8, "max_outside_diameter": 12, "max_body_length": 10}, {}),
    ({"torques": "100 ± 5 @ 30; 250 @ 120"}, {}),
    (
        {"torques": "≥ 300 @ 180", "max_body_length": 4, "cycles": 1e6},
        {"legs": "radial-out", "wire_diameter": 1},
    ),
    ({"rate": 5, "working_angles": "0:200", "hole_diameter": 9, "load_direction": "cw"}, {"hand": "right"}),
]


@pytest.mark.parametrize(("duty", "keys"), CONFLICTS)
def test_every_remedy_works(duty, keys):
    keys = keys | {"material": "music-wire"}
    with pytest.raises(NoDesignError) as caught:
        springcad.design(duty, kind="torsion", **keys)
    assert caught.value.remedies
    for changes, _ in caught.value.remedies:
        of_duty = {name: value for name, value in changes.items() if name in TorsionRequirements.KEYS}
        of_spring = {name: value for name, value in changes.items() if name not in of_duty}
        best = springcad.design(duty | of_duty, kind="torsion", **keys | of_spring)[0]
        assert best.verdict == "passed", changes


def figures_of(spring, duty):
    report = check(spring, duty)
    point = report.working_points[-1]
    figures = [report.figures.rate, point.stress, point.inside_diameter, point.body_length]
    figures += [point.bend_stress or 1.0, report.figures.allowable_stress / spring.tensile_strength]
    return np.array(
        [*figures, report.goodman.safety_factor / spring.tensile_strength if report.goodman else 1.0]
    )


def test_a_small_change_moves_no_figure_by_a_step():
    """The tables of tensile strength go by bands of wire size, so that figure is taken out."""
    for spring, duty in cases(40, seed=3):
        if spring.tensile_strength is None:
            continue
        before = figures_of(spring, duty)
        for key in ("wire_diameter", "wire_width", "mean_diameter", "body_coils", "leg_length", "coil_gap"):
            try:
                changed = spring.replace(**{key: 1.01 * getattr(spring, key)})
            except (TypeError, SpringError):  # it has no such key, or a leg then has no room
                continue
            assert figures_of(changed, duty) == pytest.approx(before, rel=0.05), (spring, duty, key)


def test_life_runs_without_a_step_from_static_duty_into_the_data():
    spring = springcad.TorsionSpring(wire_diameter=1, mean_diameter=8, body_coils=6, leg_length=20)
    for method in ("smi", "en13906"):
        duties = [
            {"torques": 100, "method": method, "cycles": round(life)} for life in np.geomspace(10001, 1e7, 70)
        ]
        reports = [check(spring, duty) for duty in duties]
        factors = np.array([report.goodman.safety_factor for report in reports])
        assert factors[0] == pytest.approx(reports[0].stress_margin, rel=0.001)
        assert np.all(factors[1:] <= factors[:-1])
        assert np.all(factors[1:] > 0.94 * factors[:-1])
