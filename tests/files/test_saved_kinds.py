"""Stored files of format 2 open whole. The samples in tests/saved are never edited."""

import tomllib
from pathlib import Path

import pytest
from pytest import approx

from springcad import check, read_spring_file, write_spring_file

SAVED = Path(__file__).parents[1] / "saved"
LBF = 4.4482216152605
pytestmark = pytest.mark.filterwarnings("error::springcad.SpringWarning")


@pytest.mark.parametrize("name", ["extension", "torsion", "set"])
def test_every_entry_is_written_again(name, tmp_path):
    sample = SAVED / f"format-2-{name}.toml"
    write_spring_file(tmp_path / "a.toml", read_spring_file(sample))
    before, after = (
        tomllib.loads(path.read_text(encoding="utf-8")) for path in (sample, tmp_path / "a.toml")
    )
    if name == "set":  # a limit is stored as text, in newtons
        before["requirements"]["loads"][0]["force"] = f"min {50 * LBF:.12g} N"
    assert after == before


def test_the_extension_spring():
    """k = G d^4 / (8 D^3 n), in lbf/in."""
    stored = read_spring_file(SAVED / "format-2-extension.toml")
    report = check(stored.spring(), stored.requirements)
    assert report.figures.rate == approx(11.5e6 * 0.05**4 / (8 * 0.4**3 * 20) * LBF / 25.4, rel=0.01)
    assert (report.spring.initial_tension, report.spring.top_ends) == (approx(1.5 * LBF), "hook")
    assert (stored.requirements.min_temperature, stored.requirements.temperature) == approx((-20, 30))


def test_the_torsion_spring():
    stored = read_spring_file(SAVED / "format-2-torsion.toml")
    spring = stored.spring()
    assert (spring.outside_diameter, spring.top_leg_length) == approx((0.44 * 25.4, 19.05))
    (torque,) = stored.requirements.torques
    assert (torque.torque, torque.angle, torque.tolerance) == approx((0.5 * LBF * 25.4, 60, 0.1 * LBF * 25.4))


def test_the_set():
    stored = read_spring_file(SAVED / "format-2-set.toml")
    report = check(stored.spring(), stored.requirements)
    outer, inner = (member.spring for member in report.springs)
    assert (outer.material.name, inner.material.name, inner.hand) == ("chrome-vanadium",) * 2 + ("left",)
    per_modulus = (0.18**4 / (8 * 1.25**3 * 5.5) + 0.12**4 / (8 * 0.85**3 * 8)) * 25.4
    assert report.figures.rate == approx(outer.shear_modulus * per_modulus)
