"""Writing a spring's model as STEP, STL or 3MF."""

import unicodedata
import warnings
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path

from springcad.core.errors import SpringError, SpringWarning
from springcad.core.messages import Message
from springcad.core.progress import report_progress
from springcad.core.storage.atomic import check_writable, write_bytes
from springcad.core.storage.text import AnyPath
from springcad.files.meshes import write_mesh
from springcad.files.step import step_file
from springcad.geometry.assembly import Model
from springcad.geometry.models import MeshOptions

Poser = Callable[[bool], Model]  # returns the spring's surface: for printing, or as wound

FORMATS = {".step": "step", ".stp": "step", ".stl": "stl", ".3mf": "3mf"}
_LONGEST_NAME = 200


def model_format(path: AnyPath) -> str:
    """Returns the format that a file's extension asks for."""
    suffix = Path(path).suffix.lower()
    if suffix not in FORMATS:
        entry = "export.unknown-format" if suffix else "export.no-extension"
        raise SpringError(Message(entry, path=path, suffix=suffix))
    return FORMATS[suffix]


def export_all(pose: Poser, paths: Sequence[AnyPath], name: str | None, options: MeshOptions) -> None:
    """Writes a file for each path. If one of the models cannot be made, no file is written."""
    outputs = check_outputs(paths)
    posed = cache(pose)
    meshed = cache(lambda: options.mesh(posed(bool(options.for_print))))
    if options.tolerance is not None and all(kind == "step" for _, kind in outputs):
        warnings.warn(SpringWarning(Message("export.tolerance-unused")), stacklevel=3)
    writers: list[Callable[[], None]] = []
    for done, (path, kind) in enumerate(outputs):
        title = part_name(name or Path(path).stem)
        if kind == "step":
            report_progress(done, len(paths))  # loading the kernel takes seconds
            if options.for_print:
                warnings.warn(SpringWarning(Message("export.step-as-wound", path=path)), stacklevel=3)
            writers.append(partial(write_bytes, path, step_file(posed(False), title)))
        else:
            writers.append(partial(write_mesh, path, kind, meshed(), title))
    for write in writers:
        write()


def check_outputs(paths: Sequence[AnyPath]) -> list[tuple[AnyPath, str]]:
    """Returns each path with its format, if all can be written. Call it before long work."""
    outputs = [(path, model_format(path)) for path in paths]
    for path in paths:
        check_writable(path)
    return outputs


def part_name(name: str) -> str:
    """Returns the name on one line, without the characters that XML cannot hold."""
    kept = (" " if unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" else c for c in name)
    return "".join(kept)[:_LONGEST_NAME].strip() or "spring"
