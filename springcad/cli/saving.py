"""What the commands with `--save` share."""

from pathlib import Path

from springcad.core.errors import SpringError
from springcad.files.atomic import check_writable


def check_spring_path(path: Path | None) -> None:
    """Before the work. The extension keeps a slip such as `--save spring.stl` from replacing a model."""
    if path and check_writable(path).suffix.lower() != ".toml":
        raise SpringError(f"{path} is no name for a spring file. End it in .toml, and build from that file.")
