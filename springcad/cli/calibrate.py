"""`springcad calibrate`."""

from dataclasses import replace
from pathlib import Path

import click

from springcad.cli.options import spring_command
from springcad.cli.output import print_findings, print_json, print_table, printable
from springcad.cli.saving import check_spring_path, save_spring
from springcad.core.plain import Json
from springcad.core.units import RATE, STRESS, show
from springcad.files.spring_file import SpringFile, format_keys
from springcad.model.loads import parse_loads
from springcad.model.materials import MATERIAL_KEYS
from springcad.model.spring_keys import SPRING_KEYS
from springcad.printing.calibration import calibrate


@spring_command
@click.option(
    "--measured",
    multiple=True,
    required=True,
    metavar="LOAD@LENGTH",
    help="A load and the length under it: 1.2N@45mm or 250gf@35mm. Give two, near 20 and 80 % of the travel.",
)
@click.option("--save", type=Path, metavar="OUT.toml", help="Write the spring in the calibrated material.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, in mm, N and MPa.")
def command(source: SpringFile, measured: tuple[str, ...], save: Path | None, as_json: bool) -> None:
    """Derive the effective shear modulus from two loads measured on a test print.

    FILE or the flags describe the tested spring. The result is a material for other spring files, and for
    `springcad stand-in --polymer`.
    """
    check_spring_path(save)
    found = calibrate(source.spring(), parse_loads(";".join(measured), "measured", source.units))
    if save:
        save_spring(save, replace(source, keys=found.spring.given))
    if as_json:
        print_json(found.to_dict())
    else:
        listed = f"{show(found.listed_shear_modulus, STRESS)} before"
        print_table(
            [
                ("Measured rate", show(found.rate, RATE)),
                ("Shear modulus", f"{show(found.shear_modulus, STRESS)} ({listed})"),
            ]
        )
        # With its units, so that it means the same in any file.
        material = format_keys({"material": _with_units(found.to_dict()["material"])}, SPRING_KEYS, "mm")
        click.echo(f"\nTo reuse it, put this line under [spring]:\n{printable(material[0])}")
    print_findings(found.findings, stderr=True)
    if save:
        click.echo(f"Saved {printable(str(save))}.", err=True)


def _with_units(material: Json) -> Json:
    units = {name: key.dimension.metric for name, key in MATERIAL_KEYS.items() if key.dimension}
    return {
        name: f"{value:.12g} {units[name]}" if units.get(name) else value for name, value in material.items()
    }
