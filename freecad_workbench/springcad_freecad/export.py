"""A spring object as a model file, a specification sheet or a spring file."""

import zipfile
from pathlib import Path
from typing import Any

import FreeCAD

from springcad.core.errors import SpringError
from springcad.core.units import showing_units
from springcad.files.atomic import check_writable, replacing
from springcad.files.export import model_format, part_name
from springcad.files.spring_file import SpringFile
from springcad.files.text import AnyPath
from springcad.geometry.mesh import triangulate
from springcad.geometry.posing import pose
from springcad.model.spring import Spring
from springcad_freecad.evaluation import evaluate
from springcad_freecad.keys import read_keys, read_requirements
from springcad_freecad.resources import translate
from springcad_freecad.shapes import make_solid
from springcad_freecad.units import user_units


def to_spring_file(obj: Any) -> SpringFile:
    with showing_units(user_units()):
        return SpringFile(_title(obj), user_units(), Spring(**read_keys(obj)).given, read_requirements(obj))


def export_sheet(obj: Any, path: AnyPath) -> None:
    from springcad.report.sheet import write_sheet

    content = to_spring_file(obj)
    write_sheet(
        content.spring(), path, requirements=content.requirements, name=content.name, units=content.units
    )


def export_model(obj: Any, path: AnyPath, for_print: bool = False, tolerance: float | None = None) -> None:
    """The detailed spring, standing on the origin: compressed as in the document, but free for print."""
    kind = model_format(path)
    if for_print and kind == "step":
        text = translate("springcad", "{path} cannot be prepared for printing. Use .stl or .3mf.")
        raise SpringError(text.format(path=path))
    check_writable(path)
    result = evaluate(obj)
    with showing_units(user_units()), replacing(path) as temporary:
        sweep = pose(result.report.spring, for_print=True) if for_print else result.sweep
        if kind == "step":
            whole = _write_step(make_solid(sweep), part_name(_title(obj)), temporary)
        else:
            whole = _write_mesh(*triangulate(sweep, tolerance, fuse=for_print), temporary)
        # FreeCAD's writers do not all report a full disk.
        if not whole:
            text = translate("springcad", "{path} could not be written in full. Check the space on the disk.")
            raise SpringError(text.format(path=path))


def _title(obj: Any) -> str:
    return f"{obj.Label} ({obj.StockPart})" if obj.StockPart else obj.Label


def _write_step(solid: Any, name: str, path: Path) -> bool:
    import Import  # type: ignore[import-not-found]

    active = FreeCAD.ActiveDocument
    scratch = FreeCAD.newDocument("SpringExport", hidden=True, temp=True)
    try:
        part = scratch.addObject("Part::Feature", "Spring")
        part.Shape, part.Label = solid, name
        Import.export([part], str(path))
    finally:
        FreeCAD.closeDocument(scratch.Name)
        if active:
            FreeCAD.setActiveDocument(active.Name)
    return path.read_bytes().rstrip().endswith(b"END-ISO-10303-21;")


def _write_mesh(vertices: Any, faces: Any, path: Path) -> bool:
    import Mesh

    mesh = Mesh.Mesh()
    points = [FreeCAD.Vector(*point) for point in vertices.tolist()]
    mesh.addFacets((points, list(map(tuple, faces.tolist()))), False)
    mesh.write(str(path))
    if path.suffix.lower() == ".stl":
        return path.stat().st_size == 84 + 50 * len(faces)
    return zipfile.is_zipfile(path)
