"""Materials, by name and by standard, and their strength by wire size."""

import numpy as np
import pytest

from springcad import Spring, SpringError, analyze, check
from springcad.wire.materials import Family, builtin_materials
from springcad.wire.tensile import size_range

KSI = 6.894757


def spring_of(material, wire=2.0):
    return Spring(
        material=material, wire_diameter=wire, mean_diameter=8 * wire, active_coils=6, free_length=15 * wire
    )


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("A228", "music-wire"),
        ("ASTM A228", "music-wire"),
        ("MUSIC_WIRE", "music-wire"),
        ("astm-a229", "oil-tempered"),
        ("Oil Tempered", "oil-tempered"),
        ("302", "stainless-302"),
        ("PA 12", "pa12"),
    ],
)
def test_names(typed, name):
    assert spring_of(typed).material.name == name


def test_a_number_without_quotes_is_a_name():
    assert spring_of(1.4310).material == spring_of("1.4310").material
    assert "1.4310" in spring_of("1.4310").material.standard + spring_of("1.4310").material.title


def test_no_name_is_claimed_by_two_materials():
    for material in builtin_materials().values():
        for name in (material.name, material.title, *material.aliases):
            assert spring_of(name).material == material


def test_a_misspelt_name_gets_the_nearest():
    with pytest.raises(SpringError, match=r"'musik-wire'.*Did you mean 'music-wire'"):
        spring_of("musik-wire")


@pytest.mark.parametrize(("inches", "ksi"), [(0.004, 439), (0.005, 426), (0.006, 415), (0.0045, 432.5)])
def test_music_wire_follows_the_table_of_astm_a228(inches, ksi):
    assert spring_of("A228", 25.4 * inches).tensile_strength == pytest.approx(ksi * KSI, rel=1e-6)


@pytest.mark.parametrize("name", builtin_materials())
def test_every_material_is_plausible_and_has_a_source(name):
    material = builtin_materials()[name]
    assert material.source
    assert 2 <= material.elastic_modulus / material.shear_modulus <= 3.1
    assert material.family is not Family.POLYMER or "shear_modulus" in material.estimates
    if sizes := size_range(name):
        strengths = np.array(
            [material.strength_at(size).value for size in np.geomspace(sizes[0] or 0.05, sizes[1], 200)]
        )
        assert strengths.min() > 300
        assert (strengths[1:] < 1.04 * strengths[:-1]).all()  # thicker wire is never much stronger


def test_outside_the_table_the_strength_is_cautious_and_the_report_says_so():
    thickest = size_range("music-wire")[1]
    inside, outside = spring_of("music-wire", thickest), spring_of("music-wire", 2 * thickest)
    assert outside.tensile_strength < inside.tensile_strength

    def warned(spring):
        return any(f.code.startswith("tensile") and f.level == "warning" for f in check(spring).findings)

    assert warned(outside)
    assert not warned(inside)


def test_a_range_of_strength_is_read_as_its_least():
    assert spring_of({"base": "A228", "tensile_strength": "1800-2000 MPa"}).tensile_strength == 1800


def test_own_material():
    spring = spring_of({"name": "Ours", "shear_modulus": "40 GPa", "density": "8 g/cm3"})
    figures = analyze(spring)
    assert figures.rate == pytest.approx(40000 * 2**4 / (8 * 16**3 * 6))
    assert figures.allowable_stress is None
    assert Spring(**spring.to_dict()) == spring


def test_own_material_on_a_base_keeps_its_table():
    own = spring_of({"base": "A228", "shear_modulus": 80000})
    assert (own.shear_modulus, own.tensile_strength) == (80000, spring_of("A228").tensile_strength)
