"""Values as people type them. An inch is 25.4 mm and a pound-force 4.4482216152605 N, by definition."""

import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from springcad import SpringError
from springcad.core.quantities import parse_quantity
from springcad.core.units import FORCE, LENGTH, NUMBER, RATE, STRESS, TEMPERATURE

LBF = 4.4482216152605


@pytest.mark.parametrize(
    ("typed", "dimension", "expected"),
    [
        ("0.125in", LENGTH, 3.175),
        ('.125"', LENGTH, 3.175),
        (".125”", LENGTH, 3.175),
        ("3/8 in", LENGTH, 9.525),
        ('1 1/2"', LENGTH, 38.1),
        ("1-1/2 inch", LENGTH, 38.1),
        ("1½ in.", LENGTH, 38.1),
        ("1,5 mm", LENGTH, 1.5),
        ("0,125 IN", LENGTH, 3.175),
        ("2\u00a0cm", LENGTH, 20),
        ("50 lb", FORCE, 50 * LBF),
        ("222 N", FORCE, 222),
        ("1 250 N", FORCE, 1250),
        ("1,250.5 N", FORCE, 1250.5),
        ("1.250,5 N", FORCE, 1250.5),
        ("11.5e6 psi", STRESS, 11.5e6 * LBF / 25.4**2),
        ("11,500,000 psi", STRESS, 11.5e6 * LBF / 25.4**2),
        ("79.3 GPa", STRESS, 79300),
        ("81500 N/mm²", STRESS, 81500),
        ("115 lb. per in.", RATE, 115 * LBF / 25.4),
        ("212 °F", TEMPERATURE, 100),
        ("−40 F", TEMPERATURE, -40),
        ("6 1/2", NUMBER, 6.5),
    ],
)
def test_typed_values(typed, dimension, expected):
    assert parse_quantity(typed, dimension, "key") == pytest.approx(expected, rel=1e-12)


def test_only_bare_numbers_follow_the_unit_system():
    assert [parse_quantity(value, LENGTH, "key", "in") for value in (2, "2", "2 mm")] == [50.8, 50.8, 2]


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1,250", "ambiguous.*1.250 or 1250"),
        ("12,500 mm", "ambiguous"),
        ("5 N", "is a length"),
        ("5 furlongs", "furlongs"),
        ("1/0", "not a number"),
        ("1.2.3", "not a number"),
        ("10³", "not a number"),
        ("", "not a number"),
        ("nan", "not a number"),
        (math.nan, "finite"),
        (math.inf, "finite"),
        ("1e999", "finite"),
        (True, "not a number"),
        ([1], "not a number"),
    ],
)
def test_refusals_name_the_key_and_the_cause(typed, cause):
    with pytest.raises(SpringError, match=f"free_length = .*{cause}"):
        parse_quantity(typed, LENGTH, "free_length")


@settings(max_examples=1500, derandomize=True, deadline=None, database=None)
@given(st.text() | st.text("0123456789.,/ -+eE\"'_½²inm") | st.floats() | st.integers() | st.binary())
def test_anything_gives_a_finite_number_or_a_spring_error(typed):
    with suppress(SpringError):
        assert math.isfinite(parse_quantity(typed, LENGTH, "key"))
