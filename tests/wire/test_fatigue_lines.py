"""Fatigue lines that are borrowed or interpolated, and the laws that every line obeys."""

import numpy as np
import pytest
from pytest import approx

from springcad.wire.fatigue.lines import FatigueData
from springcad.wire.materials import builtin_materials
from springcad.wire.standards import Method


def data_of(name, diameter, peened=False, strength=None):
    material = builtin_materials()[name]
    if strength is None:
        strength = np.vectorize(lambda size: material.strength_at(size).value)(diameter)[()]
    return FatigueData(material, Method(material.traits.method), peened, diameter, strength)


WITH_LINES = [name for name in builtin_materials() if data_of(name, 2.0, strength=1500.0).lives]
SIZES = np.geomspace(0.3, 70, 400)
LOWER_STRESSES = np.array([[0.0], [150.0], [300.0], [450.0], [700.0]])


@pytest.mark.parametrize("name", ["en10270-2-vdcrv", "en10270-2-vdsicr", "en10270-2-vdsicrv"])
@pytest.mark.parametrize(
    ("peened", "starts"), [(False, (530, 486, 450, 405, 389)), (True, (630, 578, 535, 481, 462))]
)
def test_valve_wires_borrow_the_line_of_vdc(name, peened, starts):
    data = data_of(name, np.array([1.0, 2, 3, 5, 7]), peened)
    line = data.line(1e7)
    assert line.at_zero == approx(starts, abs=1)
    assert line.slope == approx(0.72)
    assert line.cap == approx(0.45 * data.strength)
    assert line.borrowed
    assert "borrowed from EN 10270-2 VDC" in str(line.source)


@pytest.mark.parametrize("grade", ["fdcrv", "fdsicr", "fdsicrv", "tdcrv", "tdsicr", "tdsicrv"])
def test_lesser_grades_never_get_a_valve_line(grade):
    assert data_of(f"en10270-2-{grade}", 2.0).line(1e7).at_zero == approx(345)
    assert data_of(f"en10270-2-{grade}", 2.0, peened=True).line(1e7).at_zero == approx(445)


@pytest.mark.parametrize(
    ("peened", "starts"), [(False, (325, 302, 284, 269, 246)), (True, (402, 374, 351, 333, 305))]
)
def test_thick_wire_borrows_a_line_that_falls_with_its_size(peened, starts):
    line = data_of("en10270-1-dh", np.array([10.0, 12, 14, 16, 20, 21]), peened).line(1e7)
    assert line.at_zero == approx([*starts, np.nan], abs=0.6, nan_ok=True)
    assert line.cap[1] == approx(0.45 * 1350)
    assert list(line.borrowed[:2]) == [False, True]
    assert "borrowed" not in str(data_of("en10270-1-dh", 10.0, peened).line(1e7).source)
    assert "borrowed" in str(data_of("en10270-1-dh", 10.5, peened).line(1e7).source)


def test_unpeened_bar_borrows_from_peened_bar():
    line = data_of("hot-coiled", 25.0).line(2e6)
    assert line.at_zero == approx(475 / 1.4)
    assert line.borrowed
    assert not data_of("hot-coiled", 25.0, peened=True).line(2e6).borrowed


def test_lives_between_two_diagrams_are_read_on_a_logarithmic_scale():
    assert data_of("en10270-1-dh", 2.0, peened=True).line(10**6.5).at_zero == approx((655 + 550) / 2)


def test_a_life_under_the_diagrams_gains_no_more_than_in_odops_table():
    assert data_of("en10270-1-dh", 2.0).line(1e5).at_zero == approx(455 * 42 / 36)


def test_silicon_chromium_valve_wire_has_no_endurance_limit():
    assert data_of("en10270-2-vdsicr", 3.0, peened=True).ends_before(1e8)
    assert not data_of("en10270-2-vdsicr", 3.0, peened=True).ends_before(1e7)
    assert not data_of("en10270-2-vdc", 3.0).ends_before(1e8)


@pytest.mark.parametrize("name", WITH_LINES)
def test_a_line_falls_without_a_step_as_the_life_grows_and_peening_never_lowers_it(name):
    lives = np.geomspace(1e5, 1e9, 41)
    strength = data_of(name, SIZES).strength
    allowed = {}
    for peened in (False, True):
        data = data_of(name, SIZES, peened, strength)
        allowed[peened] = np.array([data.line(life).allowed(LOWER_STRESSES) for life in lives])
        change = allowed[peened][1:] / allowed[peened][:-1]
        assert np.nanmax(change) <= 1 + 1e-9
        assert np.nanmin(change) > 0.95
    assert np.nanmin(allowed[True] / allowed[False]) >= 1 - 1e-9
    assert (np.isnan(allowed[True]) == np.isnan(allowed[False])).all()


@pytest.mark.parametrize("name", WITH_LINES)
@pytest.mark.parametrize("peened", [False, True])
def test_a_line_has_no_step_in_the_wire_size(name, peened):
    for life in (1e5, 3e6, 1e9):
        allowed = data_of(name, SIZES, peened, np.full_like(SIZES, 1400)).line(life).allowed(LOWER_STRESSES)
        assert np.nanmax(abs(allowed[:, 1:] / allowed[:, :-1] - 1)) < 0.025


@pytest.mark.parametrize("name", ["music-wire", "en10270-1-dh", "en10270-2-vdc", "hot-coiled"])
def test_a_grid_may_be_peened_in_part(name):
    sizes = np.array([2.0, 2.0, 9.0, 12.0])
    peened = np.array([True, False, True, False])
    grid = data_of(name, sizes, peened).line(1e6)
    alone = [data_of(name, *one).line(1e6) for one in zip(sizes, peened, strict=True)]
    assert grid.allowed(200) == approx([line.allowed(200) for line in alone])
    assert list(grid.borrowed) == [line.borrowed for line in alone]
