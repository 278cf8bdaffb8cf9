"""The layers, the public names, and that the manual's examples run."""

import graphlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from sources import ROOT, imports, modules

import springcad
from springcad.compression.keys.spring_keys import SPRING_KEYS
from springcad.wire.materials import MATERIAL_KEYS, builtin_materials

LAYERS = "core wire geometry checks search report files compression kinds api printing stock cli".split()  # noqa: SIM905
OPTIONAL = {"threadpoolctl"}
PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/*.md")])


def layer_of(module):
    """The workbench and the package's front door come last. Neither may use the command line."""
    package, _, rest = module.partition(".")
    inner = rest.split(".")[0]
    if package == "springcad" and inner in ("_version", *LAYERS):
        return ("_version", *LAYERS).index(inner)
    return len(LAYERS) - 0.5 if module != "springcad.__main__" else len(LAYERS)


def test_imports_point_one_way():
    upwards = [
        f"{module} imports {name}"
        for module in modules()
        for name in imports(module)
        if name in modules()
        and (
            layer_of(name) > layer_of(module)
            or (name.startswith("springcad_") > module.startswith("springcad_"))
        )
    ]
    assert upwards == []


def test_no_files_import_each_other_in_a_circle():
    graph = {module: set(imports(module)) - {module} for module in modules()}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) >= len(graph)


@pytest.mark.parametrize("layer", ["core", "wire", "checks", "search", "stock", "printing"])
def test_the_calculation_needs_only_numpy(layer):
    inside = [module for module in modules() if module.split(".")[:2] == ["springcad", layer]]
    packages = {name.split(".")[0] for module in inside for name in imports(module)}
    assert packages - sys.stdlib_module_names - OPTIONAL <= {"springcad", "numpy"}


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
