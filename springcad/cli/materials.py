"""`springcad materials`."""

import click

from springcad.cli.output import print_json, print_table
from springcad.core.plain import Json
from springcad.core.quantities import parse_units
from springcad.core.units import LENGTH, NUMBER, STRESS, TEMPERATURE, Dimension, show, showing_units
from springcad.model.materials import FIGURES, MATERIAL_KEYS, Material, builtin_materials, find_material
from springcad.model.tensile import size_range

_ESTIMATE = "~ marks an estimate. Tensile strengths are minimums, from thin wire to thick."


@click.command()
@click.argument("name", required=False)
@click.option("--units", default="mm", metavar="mm|in", help="Units of the table.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, in mm and MPa.")
def command(name: str | None, units: str, as_json: bool) -> None:
    """List the materials, or show the one with this NAME or standard."""
    materials = [find_material(name)] if name else list(builtin_materials().values())
    if as_json:
        print_json([_as_dict(material) for material in materials])
        return
    with showing_units(parse_units(units)):
        if name:
            print_table(_details(materials[0]), title=materials[0].title)
        else:
            stress, heat = STRESS.unit(), TEMPERATURE.unit()
            header = (
                "Name",
                "Standard",
                f"Shear modulus\n{stress}",
                f"Tensile strength\n{stress}",
                f"Up to\n{heat}",
            )
            print_table(map(_summary, materials), header, right=(2, 3, 4))
    click.echo(_ESTIMATE)


def _figure(material: Material, name: str, dimension: Dimension) -> str:
    value = getattr(material, name)
    if value is None:
        return "-"
    text = f"{value:.0%}" if dimension is NUMBER else show(value, dimension, 3)
    return "~" + text if name in material.estimates else text


def _strengths(material: Material) -> list[float]:
    """Of the thinnest and the thickest wire that there are data for."""
    found = (material.strength_at(diameter) for diameter in size_range(material.name) or ())
    return [strength.value for strength in found if strength]


def _strength(material: Material) -> str:
    if not (strengths := _strengths(material)):
        return _figure(material, "tensile_strength", STRESS)
    return f"{show(strengths[0], STRESS, 3).split()[0]} to {show(strengths[1], STRESS, 3)}"


def _summary(material: Material) -> list[str]:
    figures = [
        _figure(material, "shear_modulus", STRESS).removesuffix(f" {STRESS.unit()}"),
        _strength(material).removesuffix(f" {STRESS.unit()}"),
        _figure(material, "max_temperature", TEMPERATURE).removesuffix(f" {TEMPERATURE.unit()}"),
    ]
    return [material.name, material.standard, *figures]


def _details(material: Material) -> list[tuple[str, str]]:
    rows = {
        "names": ", ".join(filter(None, (material.name, material.standard, *material.aliases))),
        **{
            name: _figure(material, name, key.dimension)
            for name, key in MATERIAL_KEYS.items()
            if name in FIGURES
        },
        "tensile_strength": _strength(material),
        "source": material.source,
    }
    if sizes := size_range(material.name):
        rows["tensile_strength"] += f", for wire of {show(sizes[0], LENGTH)} to {show(sizes[1], LENGTH)}"
    return list(rows.items())


def _as_dict(material: Material) -> Json:
    names = ("name", "title", "standard", "aliases", "family", "source", "estimates")
    figures = FIGURES
    return {name: getattr(material, name) for name in (*names, *figures)} | {
        "wire_diameter_range": size_range(material.name),
        "tensile_strength_range": _strengths(material) or None,
    }
