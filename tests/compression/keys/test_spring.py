"""From keys to a spring, or to an error whose way out works."""

import dataclasses
import inspect
import math
import pydoc
import re

import pytest

from springcad import Requirements, Spring, SpringError, SpringWarning, analyze, check
from springcad.compression.path.posing import pose
from springcad.core.declared import Declared, key
from springcad.core.keys import text_key

KEYS = {"wire_diameter": 2, "mean_diameter": 20, "active_coils": 8, "free_length": 50}
RECTANGLE = {"wire_diameter": None, "wire_width": 4, "wire_thickness": 2}


@pytest.mark.parametrize("diameter", [{"outside_diameter": 22}, {"inside_diameter": "1.8 cm"}])
@pytest.mark.parametrize("coils", [{"active_coils": 8}, {"total_coils": 10}])
def test_any_diameter_and_either_coil_count(diameter, coils):
    assert Spring(wire_diameter=2, free_length=50, **diameter, **coils) == Spring(**KEYS)


# SMI handbook, table 1; the open and ground pitch is Shigley's.
@pytest.mark.parametrize(
    ("ends", "total", "solid", "pitch"),
    [
        ("plain", 8, 2 * 9, (50 - 2) / 8),
        ("Plain, ground", 9, 2 * 9, 50 / 9),
        ("squared", 10, 2 * 11, (50 - 3 * 2) / 8),
        ("Squared and Ground", 10, 2 * 10, (50 - 2 * 2) / 8),
        ("Closed & Ground", 10, 2 * 10, (50 - 2 * 2) / 8),
    ],
)
def test_end_formulas(ends, total, solid, pitch):
    spring = Spring(**KEYS, ends=ends)
    figures = analyze(spring)
    assert (spring.total_coils, figures.solid_length, figures.pitch) == pytest.approx((total, solid, pitch))
    assert figures.rate == pytest.approx(spring.shear_modulus * 2**4 / (8 * 20**3 * 8))
    assert figures.solid_load == pytest.approx(figures.rate * (50 - solid))


def test_different_ends_each_take_their_half():
    spring = Spring(**KEYS, ends="closed-ground", top_ends="open", hand="LH")
    assert (spring.total_coils, analyze(spring).solid_length, spring.hand) == (9, (20 + 18) / 2, "left")


def test_a_spring_is_frozen_hashable_and_restored_from_its_dict():
    spring = Spring(**KEYS | RECTANGLE | {"mean_diameter": "30:20", "pitch_zones": "3@4:5"})
    assert {spring} == {spring.replace()}
    assert Spring(**spring.to_dict()).to_dict() == spring.to_dict()
    with pytest.raises(AttributeError):
        spring.free_length = 60
    assert spring.replace(outside_diameter=30).mean_diameter == 26


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"wire_diameter": 15, "free_length": 400}, "wire_diameter"),
        ({"wire_diameter": 0.02}, "wire_diameter"),
        ({"free_length": 19}, "free_length"),
        ({"free_length": 5000}, "free_length"),
        ({"free_length": 12, "mean_diameter": [24, 16]}, "free_length"),
        ({"active_coils": 0}, "active_coils"),
        ({"active_coils": 1e6, "free_length": 9000}, "active_coils"),
        ({"active_coils": None, "total_coils": 2}, "total_coils"),
        (RECTANGLE | {"corner_radius": 1.5}, "corner_radius"),
        (RECTANGLE | {"corner_radius": 0.001}, "corner_radius"),
        (RECTANGLE | {"wire_thickness": 0.1}, "wire_width"),
    ],
)
def test_the_suggested_value_works(change, key):
    with pytest.raises(SpringError, match=f"^{key} = ") as caught:
        Spring(**KEYS | change)
    assert caught.value.key == key
    suggested = re.search(r"[Uu]se .*?at (?:least|most) ([\d.]*\d)", str(caught.value))[1]
    assert getattr(Spring(**KEYS | change | {key: suggested}), key) == float(suggested)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"free_length": math.nan}, "free_length = nan"),
        ({"wire_diameter": -2}, "wire_diameter = -2 mm is too small"),
        ({"free_lenght": 50}, "Did you mean 'free_length'"),
        ({"ends": "closed-gruond"}, "Did you mean 'closed-ground'"),
        ({"outside_diameter": 23}, "contradicts"),
        ({"total_coils": 8.5}, "contradicts"),
        ({"free_length": None}, "Give free_length"),
        ({"wire_width": 3}, "belongs to rectangular wire"),
        ({"shear_modulus": "7.93 GPa", "material": "pla"}, "Check the units"),
        ({"pitch_zones": "3@1.5:5"}, "overlap. Use at least 2 mm"),
        ({"pitch_zones": "3@4:5@5"}, "Exactly one"),
        ({"pitch_zones": "3@4:4"}, "holds 7 coils"),
        ({"mean_diameter": [20, 30] * 30}, "at most 50"),
    ],
)
def test_errors_name_the_cause(change, message):
    with pytest.raises(SpringError, match=message):
        Spring(**KEYS | change)


def test_lengths_and_loads_beyond_the_travel():
    figures = analyze(Spring(**KEYS))
    with pytest.raises(SpringError, match=r"below the solid length\. Use at least 20 mm"):
        figures.load_at(19)
    with pytest.raises(SpringError, match=r"above the free length\. Use at most 50 mm"):
        figures.load_at(51)
    with pytest.raises(SpringError, match=r"beyond solid. Use at most 74\.3"):  # 2.478 N/mm over 30 mm
        figures.length_at(80)


def test_help_and_the_signature_show_every_key():
    for record in (Spring, Requirements):
        assert set(record.KEYS) < set(inspect.signature(record).parameters)
        assert all(f"{name}: {key.help}" in pydoc.render_doc(record) for name, key in record.KEYS.items())


def test_a_declared_key_needs_no_other_line():
    class Marked(Requirements):
        __module__ = Requirements.__module__
        marking: Declared[str | None] = key(text_key, "What is stamped on it.")

    marked = Marked(marking="A1", stroke=None)
    assert (marked.marking, marked.to_dict(), Marked().marking) == ("A1", {"marking": "A1"}, None)


@pytest.mark.parametrize("replace", [Spring.replace, dataclasses.replace])
def test_what_follows_from_a_key_changes_with_it(replace):
    for change in ({"wire_diameter": 2.2}, {"material": "302"}, {"ends": "open"}, {"active_coils": 6}):
        assert replace(Spring(**KEYS), **change) == Spring(**KEYS | change)
    assert replace(Spring(**KEYS), FreeLength=60).free_length == 60
    assert replace(Spring(**KEYS), outside_diameter="3 cm").mean_diameter == 28


OUTSIDE = {"wire_diameter": 2, "outside_diameter": 22, "active_coils": 8, "free_length": 50}


@pytest.mark.parametrize("own", [{}, {"shear_modulus": 60000}, {"tensile_strength": 1234}, RECTANGLE])
@pytest.mark.parametrize("change", [{"material": "phosphor-bronze"}, {"material": "pla"}, {"ends": "open"}])
def test_a_saved_spring_follows_a_change_and_keeps_what_was_set(own, change):
    own = own | ({"elastic_modulus": 150000} if "shear_modulus" in own else {})
    assert Spring(**Spring(**OUTSIDE | own).to_dict()).replace(**change) == Spring(**OUTSIDE | own | change)


def test_a_saved_spring_follows_an_edit_of_its_wire_or_material():
    saved = Spring(**OUTSIDE).to_dict()
    assert Spring(**saved | {"wire_diameter": 2.5}) == Spring(**OUTSIDE | {"wire_diameter": 2.5})
    with pytest.warns(SpringWarning, match="saved with the moduli"):
        assert Spring(**saved | {"material": "302"}) == Spring(**OUTSIDE, material="302")
    for edit in ({"active_coils": 9}, {"outside_diameter": 25}):
        with pytest.raises(SpringError, match="contradicts"):
            Spring(**saved | edit)


def test_a_report_stands_for_its_spring_in_a_model():
    assert pose(check(Spring(**KEYS), {})).length == 50
    with pytest.raises(SpringError, match="A Spring is needed here, but this is of type dict"):
        pose(KEYS)
