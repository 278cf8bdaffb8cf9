"""Set up a fresh clone, and then build an example or run the tests.

    python3 scripts/quickstart.py example
    python3 scripts/quickstart.py test [pytest arguments]

springcad is installed into .venv in the clone. On Debian and Ubuntu, apt first installs what is missing.
"""

import ctypes.util
import importlib.util
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROGRAMS = ROOT / ".venv" / ("Scripts" if os.name == "nt" else "bin")


def run(*command: str | Path) -> None:
    print("+", *command, flush=True)
    if status := subprocess.run(command, cwd=ROOT).returncode:
        sys.exit(status)


def install_system_packages() -> None:
    present = {
        "python3-venv": importlib.util.find_spec("ensurepip"),
        "libgl1": ctypes.util.find_library("GL"),
    }
    missing = [package for package, found in present.items() if not found]
    if missing and sys.platform == "linux" and shutil.which("apt-get"):
        as_root = ["sudo"] if os.geteuid() else []
        if as_root and not shutil.which("sudo"):
            sys.exit(f"As root, run: apt-get install {' '.join(missing)}")
        run(*as_root, "apt-get", "update")
        run(*as_root, "apt-get", "install", "-y", "--no-install-recommends", *missing)


def install(extra: str) -> None:
    install_system_packages()
    if not shutil.which("pip", path=PROGRAMS):
        venv.create(PROGRAMS.parent, with_pip=True)
    run(PROGRAMS / "python", "-m", "pip", "install", "--quiet", "--editable", f".{extra}")


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("springcad needs Python 3.11 or later.")
    if arguments == ["example"]:
        install("")
        run(
            PROGRAMS / "springcad",
            "build",
            "examples/handbook-1.toml",
            "-o",
            "spring.step",
            "-o",
            "spring.stl",
        )
    elif arguments[:1] == ["test"]:
        install("[test]")
        run(PROGRAMS / "python", "-m", "pytest", "--numprocesses=auto", "--dist=loadfile", *arguments[1:])
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
