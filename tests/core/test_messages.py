"""The source and the catalogue of messages agree, as far as reading the source can tell."""

import ast
import re
import tomllib
from functools import cache
from string import Formatter

from support.paths import ROOT
from support.sources import calls, modules

from springcad.kinds import KINDS

FILES = sorted(ROOT.glob("springcad/**/messages/*.toml"))
ENTRIES = {
    f"{path.stem}.{name}": sentence
    for path in FILES
    for name, sentence in tomllib.loads(path.read_text(encoding="utf-8")).items()
}
TOPICS = {code.split(".")[0] for code in ENTRIES}
TWIN = "-freecad"


def placeholders(code):
    names = {name for _, name, _, _ in Formatter().parse(ENTRIES[code]) if name}
    return {name for name in names if not name.startswith("@")}


def codes_of(node):
    """The entries that an expression may name: a text, a text with gaps, or a choice between such."""
    if isinstance(node, ast.IfExp):
        return codes_of(node.body) | codes_of(node.orelse)
    if isinstance(node, ast.Constant) and re.fullmatch(r"[a-z_-]+\.[a-z0-9-]+", str(node.value)):
        return {node.value}
    if isinstance(node, ast.JoinedStr):
        parts = [re.escape(part.value) if isinstance(part, ast.Constant) else ".+" for part in node.values]
        if parts and parts[0].split("\\.")[0].replace("\\", "") in TOPICS:
            return {
                code for code in ENTRIES if re.fullmatch("".join(parts), code) and not code.endswith(TWIN)
            }
    return set()


@cache
def users():
    """The modules that name each entry."""
    found = {}
    for module, tree in modules().items():
        for node in ast.walk(tree):
            for code in codes_of(node):
                found.setdefault(code, set()).add(module)
    return found


def test_every_message_is_in_the_catalogue_and_gets_exactly_its_figures():
    faults = []
    for module, call in calls("Message"):
        codes, given = codes_of(call.args[0]), {keyword.arg for keyword in call.keywords}
        if isinstance(call.args[0], ast.Constant):
            codes = {call.args[0].value}
        if unknown := codes - ENTRIES.keys():
            faults.append(f"{module}: no entry {unknown}")
        elif codes and None not in given:
            needed = set().union(
                *(placeholders(c + end) for c in codes for end in ("", TWIN) if c + end in ENTRIES)
            )
            # A code with a gap may also fit entries that are meant for other places.
            if isinstance(call.args[0], ast.JoinedStr):
                wrong = not any(placeholders(code) <= given for code in codes)
            else:
                wrong = needed != given
            if wrong:
                faults.append(
                    f"{module}:{call.lineno}: {sorted(codes)} needs {sorted(needed)}, gets {sorted(given)}"
                )
    assert faults == []


def test_no_entry_is_unused():
    data = "".join(
        path.read_text(encoding="utf-8")
        for path in ROOT.glob("springcad/*/**/*.toml")
        if path.parent.name != "messages"
    )
    used = {*users(), *re.findall(r'"([\w-]+\.[\w-]+)"', data)}
    assert [code for code in ENTRIES if code.removesuffix(TWIN) not in used] == []


def folders_that_use(code):
    """The folders of springcad/ that name an entry. The workbench is none of them."""
    named_in = users().get(code.removesuffix(TWIN), ())
    return {module.split(".")[1] for module in named_in if module.startswith("springcad.")}


def entries_of(folder):
    topics = {path.stem for path in FILES if path.parent.parent == folder}
    return [code for code in ENTRIES if code.split(".")[0] in topics]


def test_no_two_files_have_one_name():
    assert len({path.stem for path in FILES}) == len(FILES)


def test_only_a_kind_and_the_workbench_use_its_messages():
    borrowed = [
        f"{folder} uses {code}"
        for kind in KINDS
        for code in entries_of(ROOT / "springcad" / kind)
        for folder in folders_that_use(code) - {kind}
    ]
    assert borrowed == []


def test_no_shared_message_is_for_one_kind_alone():
    one_kind = [{kind} for kind in KINDS]
    assert [code for code in entries_of(ROOT / "springcad") if folders_that_use(code) in one_kind] == []


def test_freecad_users_are_sent_to_no_shell():
    used = users()
    in_shell = re.compile(r"(?<![\w-])--[a-z]|`springcad |springcad (check|design|build|new|materials)\b")
    assert [
        code
        for code, modules_of in used.items()
        if code in ENTRIES
        and any(not module.startswith("springcad.cli") for module in modules_of)
        and in_shell.search(ENTRIES.get(code + TWIN, ENTRIES[code]))
    ] == []


def test_no_error_warning_or_finding_is_worded_in_the_source():
    makers = (
        "SpringError",
        "NoDesignError",
        "SpringWarning",
        "warnings.warn",
        "Finding",
        "Finding.of",
        "Message",
        "sentences",
        "click.UsageError",
        "click.BadParameter",
    )
    worded = {
        f"{module}:{node.lineno}"
        for module, call in calls(*makers)
        for node in ast.walk(call)
        if isinstance(node, ast.Constant) and re.search(r"[A-Za-z]{2,} [a-z]{2,} [a-z]{2,}", str(node.value))
    }
    assert sorted(worded) == []
