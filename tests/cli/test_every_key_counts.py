"""Every key that a command accepts changes its result for some spring, or is named as unused.

The keys and their trial values come from the key tables, so a new key is tested without being listed here.
"""

import json
import re
import warnings
from contextlib import chdir, suppress
from functools import cache
from pathlib import Path

import pytest
from click.testing import CliRunner

from springcad import SpringError
from springcad.cli.main import springcad
from springcad.compression.keys.requirements import REQUIREMENT_KEYS
from springcad.compression.keys.spring_keys import SPRING_KEYS
from springcad.compression.sheet.fields import BUILT_IN
from springcad.core.storage.templates import template_path

KEYS = SPRING_KEYS | REQUIREMENT_KEYS
# Each key is tried with those of these that it can read.
NUMBERS = {
    "length": ["0.05", "1.8", "14", "22", "45", "6", "45:35"],
    "force": ["30"],
    "rate": ["2.2", "0.01"],
    "stress": ["1500", "75000", "150000"],
    "number": ["2", "1.5", "7", "1e7"],
    "frequency": ["200"],
    "temperature": ["110"],
    "angle": ["1"],
}
NAMING_FINDINGS = ("not-checked", "stand-in-unused")
TEXTS = ["25 @ 35", "2@3.5:4", "stainless-302", "zinc plated"]

ROUND = {"wire_diameter": 2, "mean_diameter": 20, "free_length": 50, "active_coils": 6}
SQUARE = {"wire_width": 2, "wire_thickness": 2, "mean_diameter": 20, "free_length": 50, "active_coils": 6}
CONE = ROUND | {"mean_diameter": "22:18", "active_coils": 4}
LOADS = {"loads": "33 @ 40; 66 @ 30"}
# What else some keys need before they can have any effect, or be given at all.
SETTINGS = [{}, {"cycles": "1e6"}, {"rate": 3.3}, {"loads": "33; 66"}, {"hole_diameter": 24}]


def trial_values(key):
    if key.choices:
        return key.choices
    readable = []
    for text in NUMBERS[key.dimension.name] if key.dimension else TEXTS:
        with suppress(SpringError), warnings.catch_warnings(action="ignore"):
            key.parse(text, key.name, "mm")
            readable.append(text)
    return readable


def flag_of(name, value):
    flag = name.replace("_", "-")
    return {"true": f"--{flag}", "false": f"--no-{flag}"}.get(value, f"--{flag}={value}")


def file_of(keys):
    """Returns the name of a spring file with these keys, so that a flag can displace one of them."""
    tables = [
        f"[{table}]\n" + "".join(f'{name} = "{keys[name]}"\n' for name in keys if name in names)
        for table, names in (("spring", SPRING_KEYS), ("requirements", REQUIREMENT_KEYS))
    ]
    text = "".join(tables)
    path = Path(f"{hash(text):x}.toml".lstrip("-"))
    path.write_text(text, encoding="utf-8")
    return str(path)


@cache
def run(*arguments):
    """Returns the result, or None if the input is refused, and the keys that are named as unused."""
    done = CliRunner().invoke(springcad, arguments, catch_exceptions=False)
    if done.exit_code == 2:
        return None, set()
    notes = " ".join(re.findall(r"does not use (.*)", done.stderr))
    named = set(re.findall(r"\w+", notes.replace("--", "").replace("-", "_")))
    if "--json" not in arguments:
        return (Path("out.svg").read_text(encoding="utf-8"), done.stderr), named
    reports = json.loads(done.stdout or "[]")  # a search that finds nothing
    for report in reports if isinstance(reports, list) else [reports]:
        report.pop("requirements", None)  # they are only repeated
        naming = [finding for finding in report["findings"] if finding["code"] in NAMING_FINDINGS]
        report["findings"] = [finding for finding in report["findings"] if finding not in naming]
        if "-o" not in arguments:  # `build` shows its notes only in JSON
            named.update(name for finding in naming for name in finding["figures"]["keys"])
    return reports, named


def counts(command, starts, name):
    """A refusal counts only if `check` takes the same value, since otherwise the value may be at fault."""
    for start in starts:
        file = file_of(start)
        for value in trial_values(KEYS[name]):
            after, named = run(*command, file, flag_of(name, value))
            if name in named:
                return True
            if after is None:
                if (
                    start is starts[0]
                    and run("check", "--json", file_of(SPRINGS[0]), flag_of(name, value))[0]
                ):
                    return True
            elif after != run(*command, file)[0]:
                return True
    return False


def write_layout_of_words():
    """Writes a layout with every field of the built-in sheet, but none of its slow pictures."""
    fields = dict.fromkeys(
        re.findall(r'"[^"\n]*?({\w+})', template_path(BUILT_IN).read_text(encoding="utf-8"))
    )
    Path("words.toml").write_text(
        f'[[rows]]\ncolumns = [["all"]]\n[blocks.all]\nkind = "text"\ntext = "{" ".join(fields)}"'
    )


SPRINGS = [*(ROUND | LOADS | setting for setting in SETTINGS), SQUARE | LOADS, CONE | LOADS]
# The wire is fixed, which keeps the search short.
WIRES = [
    {"wire_diameter": 2},
    {},
    {"wire_width": 2, "wire_thickness": 1.5},
    {"wire_diameter": 2, "taper": 0.8},
]
PROBLEMS = [{"material": "music-wire"} | LOADS | wire for wire in WIRES]
PROBLEMS[1:1] = [PROBLEMS[0] | setting for setting in SETTINGS[1:]]
COMMANDS = {
    "check": (["check", "--json"], SPRINGS),
    "build": (["build", "--json", "--tolerance=0.5", "-o", "out.stl"], SPRINGS),
    "sheet": (["sheet", "--template=words.toml", "-o", "out.svg"], SPRINGS),
    "design": (["design", "--json"], PROBLEMS),
    "stand-in": (["stand-in", "--json", "--polymer=pa12", "--wire-shape=round"], SPRINGS),
    "calibrate": (["calibrate", "--json", "--measured=60@38; 90@30"], SPRINGS),
}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_key_changes_the_result_or_is_named(command, tmp_path):
    with chdir(tmp_path):
        write_layout_of_words()
        dropped = [name for name in KEYS if not counts(*COMMANDS[command], name)]
    assert not dropped, " ".join(dropped)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("-o a.step --tolerance 0.1", "--tolerance is not used"),
        ("-o a.stl --for-print --process sls --nozzle 0.6", "--nozzle is not used"),
        ("-o a.stl --notes none --rank-by mass", "does not use --notes"),
        ("-o a.stl --taper 0.5", "own dimensions make it 1"),
    ],
)
def test_a_flag_without_effect_is_named_and_is_no_failure(flags, words, tmp_path):
    with chdir(tmp_path):
        done = CliRunner().invoke(springcad, ["build", file_of(ROUND), *flags.split()])
    assert (done.exit_code, words in done.stderr) == (0, True)
