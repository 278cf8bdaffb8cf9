"""`springcad materials`."""

import click

from springcad.checks.service import suits
from springcad.checks.treatments import heat_treatments
from springcad.cli.output import print_json, print_table
from springcad.compression.keys.requirements import Requirements
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.quantities import parse_units
from springcad.core.units import LENGTH, NUMBER, STRESS, TEMPERATURE, Dimension, show, showing_units
from springcad.wire.materials import FIGURES, MATERIAL_KEYS, Material, builtin_materials, find_material
from springcad.wire.service_limits import SERVICE_KEYS
from springcad.wire.tensile import size_range

_DUTIES = {"corrosive": "C", "sea_water": "S", "non_magnetic": "N", "conductive": "E"}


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
            _print_list(materials)
    click.echo(Message("materials.legend"))


def _print_list(materials: list[Material]) -> None:
    header = (
        "Name",
        "Standard",
        f"Shear modulus\n{STRESS.unit()}",
        f"Tensile strength\n{STRESS.unit()}",
        f"Wire\n{LENGTH.unit()}",
        f"Service\n{TEMPERATURE.unit()}",
        "Suits",
    )
    print_table(map(_summary, materials), header, right=(2, 3, 4, 5))
    click.echo(Message("materials.duties"))


def _summary(material: Material) -> list[str]:
    letters = [letter for duty, letter in _DUTIES.items() if suits(material, Requirements(**{duty: True}))]
    return [
        material.name,
        material.standard,
        _span(material, STRESS, "shear_modulus"),
        _strength(material),
        _span(material, LENGTH, "min_wire_diameter", "max_wire_diameter"),
        _span(material, TEMPERATURE, "min_temperature", "max_temperature"),
        "".join(letters),
    ]


def _details(material: Material) -> list[tuple[str, str]]:
    rows = {"names": ", ".join(filter(None, (material.name, material.standard, *material.aliases)))}
    for name in (*FIGURES, *SERVICE_KEYS):
        rows[name] = _figure(material, name)
    sizes = size_range(material.name)
    if sizes:
        strengths = f"{_strength(material)} {STRESS.unit()}"
        if sizes[0]:
            rows["tensile_strength"] = str(Message("materials.for-wire", strengths=strengths, sizes=sizes))
        else:
            rows["tensile_strength"] = str(
                Message("materials.up-to-wire", strengths=strengths, size=sizes[1])
            )
    if material.traits.cost:
        rows["cost"] = str(Message("materials.cost", cost=material.traits.cost))
    for treatment in heat_treatments(material):
        rows[treatment.code] = treatment.message
    rows["source"] = material.source
    return list(rows.items())


def _value(material: Material, name: str) -> float | str | None:
    return getattr(material.service if name in SERVICE_KEYS else material, name)


def _mark(material: Material, name: str) -> str:
    return "~" if name in material.estimates or name in material.service.estimates else ""


def _figure(material: Material, name: str) -> str:
    """Return one figure with its unit."""
    value = _value(material, name)
    dimension = MATERIAL_KEYS[name].dimension or NUMBER
    if value is None:
        return "-"
    if isinstance(value, str):
        text = str(value)
    elif name == "allowable_fraction":
        text = f"{value:.0%}"
    elif name == "conductivity":
        text = str(Message("materials.of-copper", share=value / 100))
    else:
        text = show(value, dimension, 3)
    return _mark(material, name) + text


def _span(material: Material, dimension: Dimension, *names: str) -> str:
    """Return one figure, or a range of two, without the unit."""
    figures = [_figure(material, name).removesuffix(f" {dimension.unit()}") for name in names]
    if figures == ["-", "-"]:
        return "-"
    return " to ".join(figures).removeprefix("- ")


def _strengths(material: Material) -> list[float]:
    """Return those of the thinnest and the thickest wire that there are data for."""
    found = (material.strength_at(diameter) for diameter in size_range(material.name) or ())
    return [strength.value for strength in found if strength]


def _strength(material: Material) -> str:
    """Return the tensile strength or its range, without the unit."""
    strengths = _strengths(material)
    if not strengths:
        return _span(material, STRESS, "tensile_strength")
    numbers = [show(strength, STRESS, 3).split()[0] for strength in strengths]
    return _mark(material, "tensile_strength") + " to ".join(dict.fromkeys(numbers))


def _as_dict(material: Material) -> Json:
    names = ("name", "title", "standard", "aliases", "family", "source", *FIGURES, *SERVICE_KEYS)
    return {name: _value(material, name) for name in names} | {
        "estimates": [*material.estimates, *sorted(material.service.estimates)],
        "wire_diameter_range": size_range(material.name),
        "tensile_strength_range": _strengths(material) or None,
        "cost": material.traits.cost,
    }
