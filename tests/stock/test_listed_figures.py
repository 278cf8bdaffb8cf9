"""What a maker lists is heeded to the figure, and `match` and `batch` show the verdict of `check`."""

import csv
import json

import pytest
from click.testing import CliRunner
from support.tables import rate_of

from springcad import SpringWarning, check, match
from springcad.cli.main import springcad

pytestmark = pytest.mark.filterwarnings("ignore::springcad.SpringWarning")

HEADER = "Part,Wire (mm),OD (mm),Free length (mm),Total coils,Ends,Material"
SPRING = "2,22,50,10,closed and ground,music wire"  # 18 mm inside, solid at 20 mm
RATE = rate_of(2, 20, 8)  # 2.478 N/mm


@pytest.fixture
def listed(tmp_path):
    """Return a function that writes a catalogue of one spring, with each row's figures under more headers."""

    def write(headers, **rows):
        lines = [f"{HEADER},{headers}", *(f"{part},{SPRING},{cells}" for part, cells in rows.items())]
        (tmp_path / "stock.csv").write_text("\n".join(lines))
        return tmp_path / "stock.csv"

    return write


def parts(matches):
    return [found.part for found in matches]


def codes(found, level):
    return [finding.code for finding in found.report.findings if finding.level == level]


def run(*arguments):
    return CliRunner().invoke(springcad, [*map(str, arguments)], catch_exceptions=False)


def test_a_listed_rate_may_be_15_percent_off_and_no_more(listed):
    rates = {"low": 0.86, "high": 1.14, "too_low": 0.84, "too_high": 1.16, "far": 1.3}
    found = match(
        {"hole_diameter": 25}, listed("Rate (N/mm)", **{part: k * RATE for part, k in rates.items()})
    )
    assert sorted(one.report.figures.rate / RATE for one in found.matches) == pytest.approx(
        [0.86, 1.14], rel=1e-3
    )
    assert [stock.part for stock, _ in found.unusable] == ["too_low", "too_high", "far"]


@pytest.mark.parametrize(("length", "is_allowed"), [(30, True), (29.9, True), (29.7, False), (28.6, False)])
def test_the_least_length_may_be_passed_only_by_its_rounding(listed, length, is_allowed):
    found = match({"installed_length": length}, listed("Ln (mm),Fn (N)", a="30,80"))
    (one,) = found.matches + found.near_misses
    assert codes(one, "error") == ([] if is_allowed else ["stock-min-length"])


def test_the_stricter_of_least_length_and_greatest_deflection_holds(listed):
    catalog = listed("Ln (mm),Max deflection (mm)", by_length="32,25", by_deflection="25,18", both="25,25")
    found = match({"installed_length": 30}, catalog)
    assert parts(found.matches) == ["both"]
    assert [miss.stock.min_length for miss in found.near_misses] == [32, 32]
    assert "The longer one holds" in " ".join(note.message for note in found.near_misses[0].report.findings)


def test_a_greatest_load_holds_beside_a_least_length_that_would_allow_more(listed):
    found = match({"loads": "50@30"}, listed("Ln (mm),Fn (N)", weak="25,40", rated="25,62"))
    assert (parts(found.matches), parts(found.near_misses)) == (["rated"], ["weak"])
    assert "allows 40 N" in found.near_misses[0].reasons[0]


@pytest.mark.parametrize(
    ("requirements", "fits"),
    [
        ({"hole_diameter": 22.1}, True),
        ({"hole_diameter": 22.05}, False),
        ({"hole_diameter": 22.1, "plating": 0.02}, False),
        ({"rod_diameter": 17.95}, True),
        ({"rod_diameter": 17.99}, False),
        ({"rod_diameter": 19.7}, False),
        ({"rod_diameter": 17.95, "plating": 0.02}, False),
    ],
)
def test_a_listed_hole_or_rod_is_trusted_only_as_listed(listed, requirements, fits):
    found = match(requirements, listed("Hole (mm),Rod (mm)", listed="22.1,17.95", unlisted=","))
    assert ("listed" in parts(found.matches)) == fits
    assert "unlisted" not in parts(one for one in found.matches if not codes(one, "warning"))


def test_a_listed_pitch_or_solid_length_is_compared_with_the_coils(listed):
    catalog = listed("Pitch (mm),Solid length (mm)", same="5.75,20.3", pitch="4,20", solid="5.75,12")
    found = match({"hole_diameter": 25}, catalog)
    assert [one.part for one in found.matches if "stock-figures" in codes(one, "warning")] == [
        "pitch",
        "solid",
    ]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"solid_length": 20}, ["plain", "reduced"]),
        ({"solid_length": 24}, ["closed"]),
        ({"solid_length": "≤ 22"}, ["plain", "reduced"]),
        ({"closed_coils": 2}, ["closed"]),
        ({"pitch": 7}, ["closed"]),
        ({"end_diameter": 19}, ["reduced"]),
        ({"end_diameter": 15, "inside_diameter": 18}, ["reduced"]),
        ({"end_diameter": 22}, ["closed", "plain"]),
        ({"tensile_strength": 1500}, ["closed"]),
    ],
)
def test_figures_that_narrow_the_choice(listed, keys, expected):
    headers = "closed_coils,end_diameter (mm),tensile_strength (MPa),Solid length (mm)"
    catalog = listed(headers, plain=",,,", closed="2,,1520,24", reduced=",19,,20")
    assert sorted(parts(match({"hole_diameter": 25}, catalog, **keys).matches)) == expected


def test_the_sizes_of_a_spring_that_is_replaced_are_named_and_its_other_keys_held(listed):
    old = {"wire_diameter": 1.8, "mean_diameter": 17, "free_length": 50, "active_coils": 8, "closed_coils": 2}
    with pytest.warns(
        SpringWarning, match="not by wire_diameter, mean_diameter, free_length and active_coils"
    ):
        found = match({"loads": "58+-12@30"}, listed("closed_coils", one="1", two="2"), **old)
    assert parts(found.matches) == ["two"]


def test_a_demand_that_the_catalogue_is_silent_on_is_unproven_and_comes_last(listed):
    catalog = listed("Hand,Rate (N/mm)", silent=f",{RATE}", right=f"RH,{1.03 * RATE}", left=f"LH,{RATE}")
    found = match({"rate": RATE}, catalog, hand="right")
    assert [(one.part, one.report.verdict) for one in found.matches] == [
        ("right", "passed"),
        ("silent", "unproven"),
    ]
    assert parts(match({"rate": RATE}, catalog, hand="right", count=1).matches) == ["right"]


# No fatigue line exists for a polymer, and its spring is the closer one.
DUTY = {"loads": "2@45; 4@40", "cycles": 1e6}
MIXED = (
    f"{HEADER},shear_modulus (MPa)\nprinted,3,20,50,7.18,closed and ground,PLA,1000\n"
    "steel,1,17,50,7.9,closed and ground,music wire,\n"
)


@pytest.mark.parametrize("rank_by", [None, "mass", "stress", "solid-length"])
def test_an_unproven_spring_never_outranks_one_that_passed(tmp_path, rank_by):
    (tmp_path / "stock.csv").write_text(MIXED)
    found = match(DUTY | {"rank_by": rank_by}, tmp_path / "stock.csv")
    assert [(one.part, one.report.verdict) for one in found.matches] == [
        ("steel", "passed"),
        ("printed", "unproven"),
    ]
    for one in found.matches:
        assert one.report.unchecked == check(one.report.spring, DUTY).unchecked
    assert parts(match(DUTY | {"rank_by": rank_by}, tmp_path / "stock.csv", count=1).matches) == ["steel"]


def test_a_missing_figure_passes_no_stated_safety_factor(tmp_path):
    (tmp_path / "stock.csv").write_text(MIXED)
    found = match(DUTY | {"fatigue_safety": 1.5}, tmp_path / "stock.csv")
    assert [one.part for one in found.matches if one.report.verdict == "passed"] == ["steel"]


def test_match_shows_an_unproven_spring_apart_and_strict_refuses_it(tmp_path):
    (tmp_path / "stock.csv").write_text(MIXED)
    command = ["match", "--catalog", tmp_path / "stock.csv", "--loads", DUTY["loads"], "--cycles", "1e6"]
    passed, unproven = run(*command, "--strict").stdout.split("Unproven: ")
    assert ("steel" in passed, "printed" in passed, "printed" in unproven) == (True, False, True)
    assert run(*command, "--strict").exit_code == 0
    alone = run(*command, "--material", "PLA")
    assert (alone.exit_code, "that meet the requirements" in alone.stdout) == (0, False)
    strict = run(*command, "--part", "printed", "--strict", "--json")
    assert (strict.exit_code, json.loads(strict.stdout)["matches"][0]["verdict"]) == (1, "unproven")


def test_batch_gives_each_row_its_verdict(tmp_path):
    header, *rows = MIXED.splitlines()
    (tmp_path / "t.csv").write_text(
        "\n".join([f"{header},loads,cycles", *(f"{row},2N@45mm;4N@40mm,1e6" for row in rows)])
    )
    command = ["batch", tmp_path / "t.csv", "--out-dir", tmp_path / "out", "--format", "stl", "--jobs", "1"]
    result = run(*command)
    assert (result.exit_code, "1 unproven" in result.stdout) == (0, True)
    assert "row 2, 'printed', is built, but unproven" in result.stderr
    with (tmp_path / "out" / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        printed, steel = csv.DictReader(file)
    assert (printed["status"], printed["verdict"], "fatigue" in printed["unchecked"]) == (
        "ok",
        "unproven",
        True,
    )
    assert (steel["status"], steel["verdict"], steel["unchecked"]) == ("ok", "passed", "")
    assert run(*command, "--strict").exit_code == 1
