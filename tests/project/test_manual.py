"""The manual names everything, its links lead somewhere, and its examples run."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support.paths import ROOT

import springcad
from springcad.compression.keys.spring_keys import SPRING_KEYS
from springcad.wire.materials import MATERIAL_KEYS, builtin_materials

PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/*.md")])


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("python-api.md", springcad.__all__),
        ("spring-file.md", SPRING_KEYS),
        ("materials.md", [*MATERIAL_KEYS, *builtin_materials()]),
    ],
)
def test_the_manual_names_everything(page, names):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    assert [name for name in names if not re.search(rf"`{re.escape(name)}[`(]", text)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]


def examples(page):
    """Blocks marked `sh`, `python` or `toml`. Those that cannot run here are marked otherwise."""
    return re.findall(r"^```(sh|python|toml)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


@pytest.mark.skipif(not shutil.which("sh"), reason="the examples need a POSIX shell")
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_the_examples_run(tmp_path, page):
    for folder in ("examples", "templates", "benchmarks", "scripts"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    blocks = examples(page)
    environment = os.environ | {
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    }
    for kind, program in (("sh", ["sh", "-ec"]), ("python", [sys.executable, "-c"])):
        code = "\n".join(text for language, text in blocks if language == kind)
        done = subprocess.run([*program, code], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr[-2000:]
    for language, text in blocks:
        if language == "toml" and re.search(r"^\[(spring|requirements)\]", text, re.MULTILINE):
            (tmp_path / "example.toml").write_text(text, encoding="utf-8")
            found = springcad.read_spring_file(tmp_path / "example.toml")
            assert not found.complete or springcad.analyze(found.spring()).rate > 0
