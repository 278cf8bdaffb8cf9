"""Set up a fresh clone, and then build an example or run the tests.

    python3 scripts/quickstart.py example
    python3 scripts/quickstart.py test [pytest arguments]

springcad is installed into .venv in the clone. On Debian and Ubuntu, apt first installs what is missing.
"""

# An old Python must get as far as the check of its version: so no f-strings or annotations here.
import ctypes.util
import os
import subprocess
import sys

OLDEST, NEWEST = 11, 14  # of Python 3; cadquery's kernel is built for none newer
ROOT = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
PROGRAMS = os.path.join(ROOT, ".venv", "Scripts" if os.name == "nt" else "bin")


def refusal(version, arguments):
    """Why this Python will not do, and one that will; or None."""
    if (3, OLDEST) <= version <= (3, NEWEST):
        return None
    cause = (
        "too old for springcad" if version < (3, OLDEST) else "too new for cadquery, which makes the solids"
    )
    installed = next((minor for minor in range(NEWEST, OLDEST - 1, -1) if runs(python(minor))), None)
    return "Python {}.{} is {}. Python 3.{} to 3.{} work. {}:\n    {}".format(
        version[0], version[1], cause, OLDEST, NEWEST,
        "One is installed, so run" if installed else "Install Python 3.{}, then run".format(NEWEST),
        " ".join(python(installed or NEWEST) + ["scripts/quickstart.py"] + (arguments or ["example"])),
    )  # fmt: skip


def python(minor):
    return ["py", "-3.{}".format(minor)] if os.name == "nt" else ["python3.{}".format(minor)]


def runs(command):
    try:
        subprocess.check_output(command + ["--version"], stderr=subprocess.STDOUT)
    except (OSError, subprocess.CalledProcessError):
        return False
    return True


def run(*command):
    print("+ " + " ".join(command))
    sys.stdout.flush()
    status = subprocess.call(command, cwd=ROOT)
    if status:
        sys.exit(status)


def install_system_packages():
    from importlib.util import find_spec
    from shutil import which

    present = {"python3-venv": find_spec("ensurepip"), "libgl1": ctypes.util.find_library("GL")}
    missing = [package for package, found in present.items() if not found]
    if missing and sys.platform == "linux" and which("apt-get"):
        as_root = ["sudo"] if os.geteuid() else []
        if as_root and not which("sudo"):
            sys.exit("As root, run: apt-get install " + " ".join(missing))
        run(*as_root + ["apt-get", "update"])
        run(*as_root + ["apt-get", "install", "-y", "--no-install-recommends"] + missing)


def install(extra):
    import venv

    install_system_packages()
    if not runs([os.path.join(PROGRAMS, "pip")]):
        venv.create(os.path.dirname(PROGRAMS), with_pip=True)
    run(os.path.join(PROGRAMS, "python"), "-m", "pip", "install", "--quiet", "--editable", "." + extra)


def main(arguments):
    problem = refusal(sys.version_info[:2], arguments)
    if problem:
        sys.exit(problem)
    if arguments == ["example"]:
        install("")
        outputs = ["-o", "spring.step", "-o", "spring.stl"]
        run(os.path.join(PROGRAMS, "springcad"), "build", "examples/handbook-1.toml", *outputs)
    elif arguments[:1] == ["test"]:
        install("[test]")
        options = ["--numprocesses=auto", "--dist=loadfile"] + arguments[1:]
        run(os.path.join(PROGRAMS, "python"), "-m", "pytest", *options)
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
