"""Writing a spring's model as STEP, STL or 3MF."""

import unicodedata
import warnings
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.messages import Message
from springcad.core.progress import report_progress
from springcad.files.atomic import check_writable, write_bytes
from springcad.files.meshes import write_mesh
from springcad.files.step import step_file
from springcad.files.text import AnyPath
from springcad.geometry.models import Value, check_print_options, mesh_of
from springcad.geometry.posing import pose
from springcad.model.spring import Spring

FORMATS = {".step": "step", ".stp": "step", ".stl": "stl", ".3mf": "3mf"}
_LONGEST_NAME = 200


class Options(NamedTuple):
    """Those of `to_mesh`, in its order."""

    length: Value
    load: Value
    solid: bool
    closed_gap: Value
    tolerance: Value
    for_print: bool
    supports: bool
    nozzle: Value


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
    supports: bool = False,
    nozzle: Value = None,
) -> None:
    """Write STEP, STL or 3MF, by the path's extension, in mm. The part's `name` defaults to the file's.

    The other options are those of `to_mesh`. An existing file is replaced only by a complete one.
    """
    options = Options(length, load, solid, closed_gap, tolerance, for_print, supports, nozzle)
    export_all(spring, [path], name, options)


def export_all(spring: Spring, paths: Sequence[AnyPath], name: str | None, options: Options) -> None:
    """As `export`, posed and meshed once. If one of the models cannot be made, no file is written."""
    length, load, solid, closed_gap, tolerance, for_print, supports, nozzle = options
    check_print_options(for_print, supports=supports, nozzle=nozzle)
    posed = cache(partial(pose, spring, length=length, load=load, solid=solid, closed_gap=closed_gap))
    meshed = cache(lambda: mesh_of(posed(for_print=bool(for_print)), tolerance, for_print, supports, nozzle))
    writers: list[Callable[[], None]] = []
    for done, (path, kind) in enumerate(check_outputs(paths)):
        title = part_name(name or Path(path).stem)
        if kind == "step":
            report_progress(done, len(paths))  # loading the kernel takes seconds
            if for_print:
                warnings.warn(SpringWarning(Message("export.step-as-wound", path=path)), stacklevel=3)
            writers.append(partial(write_bytes, path, step_file(posed(for_print=False), title)))
        else:
            writers.append(partial(write_mesh, path, kind, meshed(), title))
    for write in writers:
        write()


def check_outputs(paths: Sequence[AnyPath]) -> list[tuple[AnyPath, str]]:
    """Each path with its format, if all can be written. Call it before long work."""
    outputs = [(path, model_format(path)) for path in paths]
    for path in paths:
        check_writable(path)
    return outputs


def part_name(name: str) -> str:
    """On one line, and without the characters that XML cannot hold."""
    kept = (" " if unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" else c for c in name)
    return "".join(kept)[:_LONGEST_NAME].strip() or "spring"
