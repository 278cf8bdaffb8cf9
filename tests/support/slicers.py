"""Running ADMesh and PrusaSlicer, and reading what they would repair."""

import os
import re
import shutil
import subprocess

import pytest

ADMESH_REPAIRS = (
    "Total disconnected facets",
    "Degenerate facets",
    "Edges fixed",
    "Facets removed",
    "Facets added",
    "Facets reversed",
    "Backwards edges",
    "Normals fixed",
)


def run(program, *arguments):
    found = shutil.which(program) or shutil.which(f"{program}-console")
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")
    done = subprocess.run([found, *arguments], capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def admesh_faults(path):
    report = run("admesh", path)
    sound = dict.fromkeys(ADMESH_REPAIRS, "0") | {"Number of parts": "1"}
    found = {label: re.search(rf"{label} *: *(\d+)", report)[1] for label in sound}
    return dict(found.items() - sound.items())


def prusa_info(path):
    return dict(re.findall(r"^(\w+) = +(\S+)", run("prusa-slicer", "--info", path), re.MULTILINE))


def prusa_faults(info):
    """It lists a repair only if it made one."""
    figures = re.compile(r"(size|min|max)_[xyz]|number_of_facets|volume")
    sound = {"manifold": "yes", "number_of_parts": "1"}
    return {
        name: value for name, value in info.items() if not figures.match(name) and sound.get(name) != value
    }
