"""Binary STL and 3MF, in numpy and the standard library, so that FreeCAD writes the same files."""

import zipfile
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from springcad.core.arrays import Array, Indices
from springcad.core.storage.atomic import replacing
from springcad.core.storage.text import AnyPath
from springcad.geometry.mesh import Triangles

_ROWS_AT_ONCE = 16_000  # keeps the memory that writing takes far below the mesh's own
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])

# The least package of the 3MF Core Specification. Only the object's label holds the part's name.
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
# Inside double quotes an apostrophe needs no escape, and lib3mf refuses the numeric one.
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})
_MODEL = "3D/3dmodel.model"
_PACKAGE = {
    "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>'
    "</Types>",
    "_rels/.rels": '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    f'<Relationship Target="/{_MODEL}" Id="rel0" '
    'Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>',
}


def write_mesh(path: AnyPath, kind: str, mesh: Triangles, name: str) -> None:
    """Writes a mesh file. `kind` is "stl" or "3mf". `name` must have passed through `export.part_name`."""
    with replacing(path) as temporary, temporary.open("wb") as file:
        if kind == "3mf":
            _write_3mf(file, mesh, name)
        else:
            _write_stl(file, mesh)


def _write_stl(file: BinaryIO, mesh: Triangles) -> None:
    file.write(b"springcad, in mm".ljust(80, b"\0") + len(mesh.faces).to_bytes(4, "little"))
    normals = mesh.normals()
    vertices = mesh.vertices.astype("<f4")
    for start in range(0, len(mesh.faces), _ROWS_AT_ONCE):
        some = slice(start, start + _ROWS_AT_ONCE)
        facets = np.zeros(len(normals[some]), _FACET)
        facets["normal"] = normals[some]
        facets["corners"] = vertices.take(mesh.faces[some], axis=0)
        file.write(facets.data)


def _write_3mf(file: BinaryIO, mesh: Triangles, name: str) -> None:
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as package:
        for part, content in _PACKAGE.items():
            package.writestr(part, _XML + content)
        with package.open(_MODEL, "w") as model:
            for text in _model_xml(mesh, name):
                model.write(text.encode())


def _model_xml(mesh: Triangles, name: str) -> Iterator[str]:
    yield (
        f'{_XML}<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">\n'
        f'<resources><object id="1" name="{name.translate(_ESCAPES)}" type="model"><mesh>\n<vertices>\n'
    )
    yield from _elements('<vertex x="%.8g" y="%.8g" z="%.8g"/>\n', mesh.vertices)
    yield "</vertices>\n<triangles>\n"
    yield from _elements('<triangle v1="%d" v2="%d" v3="%d"/>\n', mesh.faces)
    yield '</triangles>\n</mesh></object></resources>\n<build><item objectid="1"/></build>\n</model>\n'


def _elements(pattern: str, rows: Array | Indices) -> Iterator[str]:
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        some = rows[start : start + _ROWS_AT_ONCE]
        yield (pattern * len(some)) % tuple(some.ravel().tolist())
