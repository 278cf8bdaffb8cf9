"""A spring object as a model file, a specification sheet or a spring file."""

import zipfile
from pathlib import Path

import FreeCAD
import Part
from FreeCAD import DocumentObject

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.files.atomic import check_writable, replacing
from springcad.files.export import model_format, part_name
from springcad.files.spring_file import SpringFile
from springcad.files.text import AnyPath
from springcad.geometry.mesh import Triangles, triangulate
from springcad.geometry.posing import pose
from springcad.model.spring import Spring
from springcad_freecad.evaluation import evaluate
from springcad_freecad.keys import read_keys, read_requirements
from springcad_freecad.shapes import make_solid
from springcad_freecad.units import in_freecad, user_units


def to_spring_file(obj: DocumentObject) -> SpringFile:
    with in_freecad():
        return SpringFile(_title(obj), user_units(), Spring(**read_keys(obj)).given, read_requirements(obj))


def export_sheet(obj: DocumentObject, path: AnyPath) -> None:
    from springcad.report.sheet import write_sheet

    content = to_spring_file(obj)
    write_sheet(
        content.spring(), path, requirements=content.requirements, name=content.name, units=content.units
    )


def export_model(
    obj: DocumentObject, path: AnyPath, for_print: bool = False, tolerance: float | None = None
) -> None:
    """The detailed spring, standing on the origin: compressed as in the document, but free for print."""
    kind = model_format(path)
    if for_print and kind == "step":
        raise SpringError(Message("workbench.step-not-for-print", path=path))
    check_writable(path)
    result = evaluate(obj)
    with in_freecad(), replacing(path) as temporary:
        sweep = pose(result.report.spring, for_print=True) if for_print else result.sweep
        if kind == "step":
            whole = _write_step(make_solid(sweep), part_name(_title(obj)), temporary)
        else:
            whole = _write_mesh(triangulate(sweep, tolerance, fuse=for_print), temporary)
        # FreeCAD's writers do not all report a full disk.
        if not whole:
            raise SpringError(Message("workbench.written-in-part", path=path))


def _title(obj: DocumentObject) -> str:
    return f"{obj.Label} ({obj.StockPart})" if obj.StockPart else obj.Label


def _write_step(solid: Part.Shape, name: str, path: Path) -> bool:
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


def _write_mesh(triangles: Triangles, path: Path) -> bool:
    import Mesh

    mesh, (vertices, faces) = Mesh.Mesh(), triangles
    points = [FreeCAD.Vector(*point) for point in vertices.tolist()]
    mesh.addFacets((points, list(map(tuple, faces.tolist()))), False)
    mesh.write(str(path))
    if path.suffix.lower() == ".stl":
        return path.stat().st_size == 84 + 50 * len(faces)
    return zipfile.is_zipfile(path)
