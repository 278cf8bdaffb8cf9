"""Writing files so that an existing one is only ever replaced by a complete one."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from springcad.core.errors import SpringError
from springcad.files.text import AnyPath

_WAYS_OUT = {
    errno.ENOSPC: "Free some space, or choose another disk.",
    errno.EFBIG: "Choose another disk.",
    errno.ENAMETOOLONG: "Choose a shorter name.",
    errno.EACCES: "Close it in other programs, or choose another folder.",
}


def check_writable(path: AnyPath) -> Path:
    """The file that a path leads to, if it can be written. Call it before long work."""
    with _explained(path):
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            raise SpringError(
                f"{path} cannot be written: the folder {Path(path).parent} does not exist. Create it."
            )
        if target.exists() and not target.is_file():
            raise SpringError(f"{path} cannot be written: it is a folder or a device. Name a file.")
        if target.exists() and not os.access(target, os.W_OK):
            raise SpringError(f"{path} is read-only. Make it writable, or choose another name.")
    return target


@contextmanager
def replacing(path: AnyPath) -> Iterator[Path]:
    """A temporary file to write, which becomes `path` only if the block ends without error."""
    target = check_writable(path)
    temporary = target.with_name(f".springcad-{secrets.token_hex(6)}{target.suffix[:10]}")
    try:
        with _explained(path):
            temporary.touch(exist_ok=False)
            yield temporary
            with temporary.open("rb+") as file:  # a full disk may only show now
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
            temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_bytes(path: AnyPath, data: bytes) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(data)


@contextmanager
def _explained(path: AnyPath) -> Iterator[None]:
    if "\0" in os.fspath(path):
        raise SpringError(f"{path!r} cannot be written: a name cannot hold a null character. Choose another.")
    try:
        yield
    except OSError as error:
        way_out = _WAYS_OUT.get(error.errno or 0, "Choose another name or folder.")
        raise SpringError(f"{path} cannot be written: {error.strerror or error}. {way_out}") from None
