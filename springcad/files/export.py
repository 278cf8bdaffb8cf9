"""Writing a spring's model as STEP, STL or 3MF."""

import unicodedata
import warnings
from pathlib import Path

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.messages import Message
from springcad.files.atomic import check_writable, write_bytes
from springcad.files.meshes import write_mesh
from springcad.files.text import AnyPath
from springcad.geometry.mesh import triangulate
from springcad.geometry.models import Value, require_spring, to_solid
from springcad.geometry.posing import pose
from springcad.model.spring import Spring

FORMATS = {".step": "step", ".stp": "step", ".stl": "stl", ".3mf": "3mf"}
_LONGEST_NAME = 200


def model_format(path: AnyPath) -> str:
    """The format that a file's extension asks for."""
    suffix = Path(path).suffix.lower()
    if suffix not in FORMATS:
        entry = "export.unknown-format" if suffix else "export.no-extension"
        raise SpringError(Message(entry, path=path, suffix=suffix))
    return FORMATS[suffix]


def export(
    spring: Spring,
    path: AnyPath,
    *,
    name: str | None = None,
    length: Value = None,
    load: Value = None,
    solid: bool = False,
    closed_gap: Value = None,
    tolerance: Value = None,
    for_print: bool = False,
) -> None:
    """Write STEP, STL or 3MF, by the path's extension, in mm. The part's `name` defaults to the file's.

    The other options are those of `to_mesh`. An existing file is replaced only by a complete one.
    """
    require_spring(spring)
    kind = model_format(path)
    check_writable(path)
    name = part_name(name or Path(path).stem)
    if kind == "step":
        if for_print:
            warnings.warn(SpringWarning(Message("export.step-as-wound", path=path)), stacklevel=2)
        shape = to_solid(spring, length=length, load=load, solid=solid, closed_gap=closed_gap)
        from springcad.files.step import step_bytes

        write_bytes(path, step_bytes(shape, name))
        return
    sweep = pose(spring, length=length, load=load, solid=solid, closed_gap=closed_gap, for_print=for_print)
    write_mesh(path, kind, triangulate(sweep, tolerance, for_print), name)


def part_name(name: str) -> str:
    """On one line, and without the characters that XML cannot hold."""
    kept = (" " if unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" else c for c in name)
    return "".join(kept)[:_LONGEST_NAME].strip() or "spring"
