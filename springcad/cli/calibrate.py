"""`springcad calibrate`."""

from dataclasses import replace
from pathlib import Path

import click

from springcad.api.spring_file import SpringFile
from springcad.checks.loads import parse_loads
from springcad.cli.options import name_unused, require_kind, spring_command
from springcad.cli.output import print_findings, print_json, print_note, print_table, printable
from springcad.cli.saving import check_spring_path, save_spring
from springcad.core.keys import Use
from springcad.core.messages import Message
from springcad.core.plain import Json
from springcad.core.units import FORCE, LENGTH, RATE, show
from springcad.files.spring_file import format_keys
from springcad.kinds import kind_named
from springcad.printing.calibration import MAX_READINGS, Calibration, calibrate
from springcad.wire.materials import MATERIAL_KEYS


@spring_command
@click.option(
    "--measured",
    multiple=True,
    required=True,
    metavar="LOAD@LENGTH",
    help="A load and the length under it: 1.2N@45mm or 250gf@35mm. Give several, at 20 to 80 % of travel.",
)
@click.option("--save", type=Path, metavar="OUT.toml", help="Write the spring in the calibrated material.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, in mm, N and MPa.")
def command(source: SpringFile, measured: tuple[str, ...], save: Path | None, as_json: bool) -> None:
    """Derive the effective shear modulus from loads measured on a test print.

    FILE or the flags describe the tested spring. The result is a material for other spring files, and for
    `springcad stand-in --polymer`.
    """
    require_kind(source, "compression")
    check_spring_path(save)
    spring = source.spring()
    name_unused(source, Use.ANY)
    found = calibrate(spring, parse_loads(";".join(measured), "measured", source.units, MAX_READINGS))
    if save:
        save_spring(save, replace(source, keys=found.spring.given))
    if as_json:
        print_json(found.to_dict())
    else:
        _print(found)
    print_findings(found.findings, stderr=True)
    if save:
        print_note(Message("cli.saved", path=save))


def _print(found: Calibration) -> None:
    scatter = Message("calibration.no-scatter")
    if found.scatter is not None:
        scatter = Message("calibration.scatter-value", scatter=found.scatter, uncertainty=found.uncertainty)
        _print_readings(found)
    moduli = {"modulus": found.shear_modulus, "listed": found.listed_shear_modulus}
    rows = [
        (Message("calibration.rate-label"), show(found.rate, RATE)),
        (Message("calibration.scatter-label"), scatter),
        (Message("calibration.modulus-label"), Message("calibration.modulus-value", **moduli)),
    ]
    print_table([(str(label), str(value)) for label, value in rows])
    # With its units, so that it means the same in any file.
    material = _with_units(found.to_dict()["material"])
    click.echo(f"\n{Message('calibration.reuse')}")
    click.echo(printable(format_keys({"material": material}, kind_named().spring_keys, "mm")[0]))


def _print_readings(found: Calibration) -> None:
    header = [
        Message("calibration.length-label"),
        Message("calibration.load-label"),
        Message("calibration.deviation-label"),
    ]
    rows = [
        (show(length, LENGTH), show(load, FORCE), show(round(deviation, 9), FORCE, 2))
        for length, load, deviation in found.readings
    ]
    print_table(rows, [str(title) for title in header], right=range(len(header)))
    click.echo()


def _with_units(material: Json) -> Json:
    written = dict(material)
    for name, value in material.items():
        dimension = MATERIAL_KEYS[name].dimension
        if dimension and dimension.metric:
            written[name] = f"{value:.12g} {dimension.metric}"
    return written
