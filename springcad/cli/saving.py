"""What the commands with `--save` share."""

import filecmp
from pathlib import Path

from springcad.api.spring_file import SpringFile, write_spring_file
from springcad.cli.output import print_note
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.storage.atomic import check_writable, keep_copy


def check_spring_path(path: Path | None) -> None:
    """Refuses a bad path before the work.

    The extension keeps a slip such as `--save spring.stl` from replacing a model.
    """
    if path and check_writable(path).suffix.lower() != ".toml":
        raise SpringError(Message("cli.not-a-spring-file", path=path))


def save_spring(path: Path, spring_file: SpringFile) -> None:
    """Writes a spring file. One that it changes is kept beside it, since it may hold comments and work."""
    kept = keep_copy(path) if path.exists() else None
    try:
        write_spring_file(path, spring_file)
    finally:
        if kept and filecmp.cmp(path, kept, shallow=False):
            kept.unlink()
        elif kept:
            print_note(Message("cli.kept", path=path, kept=kept))
