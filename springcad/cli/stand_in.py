"""`springcad stand-in`."""

from pathlib import Path

import click

from springcad.cli.options import quantity_option, spring_command, spring_of
from springcad.cli.output import print_findings, print_json, print_table, printable
from springcad.cli.saving import check_spring_path, save_spring
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.units import FORCE, LENGTH, show, show_number
from springcad.files.spring_file import SpringFile, read_spring_file
from springcad.model.materials import MATERIAL_KEYS, Material, parse_material
from springcad.model.resolve import as_tuple
from springcad.model.spring import Spring
from springcad.printing.advice import NOZZLE_KEY, PROCESS_KEY
from springcad.printing.stand_in import WIRE_SHAPE_KEY, StandIn, stand_in


@spring_command
@click.option(
    "--polymer",
    required=True,
    metavar="NAME|FILE.toml",
    help="Such as pa12 or petg, or a spring file whose material to use, as `calibrate --save` writes.",
)
@quantity_option("--length", LENGTH, "The working length. Default: the shortest in the requirements.")
@click.option("--process", metavar="|".join(PROCESS_KEY.choices), help=PROCESS_KEY.help)
@quantity_option("--nozzle", LENGTH, NOZZLE_KEY.help)
@click.option("--wire-shape", metavar="|".join(WIRE_SHAPE_KEY.choices), help=WIRE_SHAPE_KEY.help)
@click.option("--save", type=Path, metavar="OUT.toml", help="Write the closest as a spring file.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, in mm, N and MPa.")
def command(
    source: SpringFile,
    polymer: str,
    length: float | None,
    nozzle: float | None,
    save: Path | None,
    as_json: bool,
    **choices: str | None,
) -> None:
    """Find the printable spring that fits a steel spring's space and comes closest to its load.

    FILE or the flags describe the steel spring. To print the result, --save it and give that file to
    `springcad build --for-print`.
    """
    check_spring_path(save)
    material = _material(polymer)
    original = spring_of(source)
    found = stand_in(original, material, source.requirements, length=length, nozzle=nozzle, **choices)
    best = found[0].report
    if save:
        name = f"{source.name or 'Spring'}, printed stand-in"
        save_spring(save, SpringFile(name, source.units, best.spring.given, best.requirements))
    if as_json:
        print_json([one.to_dict() for one in found])
    else:
        _print(original, found)
    print_findings(best.findings, stderr=as_json)
    if save:
        click.echo(f"Saved the closest as {printable(str(save))}.", err=True)
    if not best.ok:
        raise click.exceptions.Exit(1)


def _material(polymer: str) -> Material:
    if not polymer.lower().endswith(".toml"):
        return parse_material(polymer)
    keys = read_spring_file(polymer).keys
    if "material" not in keys:
        raise SpringError(Message("stand-in.no-material", path=polymer), "polymer")
    key = keys["material"].as_key()
    overrides = {name: keys[name] for name in MATERIAL_KEYS if name in keys}
    return parse_material(({"base": key, "name": key} if isinstance(key, str) else key) | overrides)


def _print(original: Spring, found: list[StandIn]) -> None:
    springs = [original, *(one.spring for one in found)]
    rows = [
        ["Material", *(spring.material.name for spring in springs)],
        [
            "Wire" if all(spring.wire.is_round for spring in springs) else "Wire (wide x thick)",
            *map(_wire, springs),
        ],
        ["Outside diameter", *(_lengths(spring.outside_diameter) for spring in springs)],
        ["Inside diameter", *(_lengths(spring.inside_diameter) for spring in springs)],
        ["Free length", *(_lengths(spring.free_length) for spring in springs)],
        ["Solid length", *(_lengths(spring.coils.solid_length) for spring in springs)],
        ["Active coils", *(show_number(spring.active_coils) for spring in springs)],
        ["Ends", *(" / ".join(dict.fromkeys((spring.ends, spring.top_ends))) for spring in springs)],
    ]
    for same_length in zip(*(one.comparisons for one in found), strict=True):
        length, _, wanted = same_length[0]
        loads = (f"{show(c.load, FORCE, 3)} ({show_number(100 * c.load / wanted, 3)} %)" for c in same_length)
        rows.append([f"Load at {show(length, LENGTH)}", show(wanted, FORCE, 3), *loads])
    print_table(rows, ["", "Original", "Closest", "Other wire"][: len(springs) + 1])
    click.echo()


def _wire(spring: Spring) -> str:
    wire = spring.wire
    return f"{_lengths(wire.width)} round" if wire.is_round else _lengths((wire.width, wire.thickness), " x ")


def _lengths(value: float | tuple[float, ...], joint: str = ":") -> str:
    unit = LENGTH.unit()
    return f"{joint.join(show_number(LENGTH.to_unit(length, unit)) for length in as_tuple(value))} {unit}"
