"""The workbench, in the real FreeCAD. The cases are in tests/freecad; one FreeCAD runs all of a kind."""

import json
import os
import re
from pathlib import Path

import pytest
from freecad.launch import CHECKOUT, complaints, has_assemblies, missing_programs, run_freecad

import springcad
from springcad.kinds import KINDS

SOURCE = Path(__file__).resolve().parent / "freecad"
EXAMPLES = {path.stem: springcad.read_spring_file(path) for path in sorted(CHECKOUT.glob("examples/*.toml"))}
COMPLETE = [name for name, content in EXAMPLES.items() if content.complete and content.kind in KINDS]
HAS_ASSEMBLIES = has_assemblies()
WRITING = "file_cases.test_write_every_example"


def cases(window):
    """A module that drives the window is run in it."""
    texts = {path.stem: path.read_text(encoding="utf-8") for path in sorted(SOURCE.glob("*_cases.py"))}
    return [
        f"{module}.{name}"
        for module, text in texts.items()
        if window == bool(re.search(r"^(from|import) driving", text, re.M))
        for only_new, name in re.findall(r"^(@since_1_0\n)?def (test_\w+)", text, re.M)
        if HAS_ASSEMBLIES or not only_new
    ]


CONSOLE_CASES, WINDOW_CASES = cases(window=False), cases(window=True)


def require_programs(window):
    missing = missing_programs(window)
    if not missing:
        return
    reason = f"The workbench is not tested: {' and '.join(missing)} not installed."
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


class Run:
    def __init__(self, folder, chosen, window):
        require_programs(window)
        self.folder, outcomes = folder, folder / "outcomes.jsonl"
        (folder / "cases.json").write_text(json.dumps(chosen))
        outcomes.touch()
        self.output = run_freecad(
            SOURCE / "run_cases.py",
            folder,
            window=window,
            timeout=1200,
            CASES_FOLDER=folder,
            CASES_SOURCE=SOURCE,
        )
        self.outcomes = {case: rest for case, *rest in map(json.loads, outcomes.read_text().splitlines())}

    def require(self, case):
        outcome, text = self.outcomes.get(
            case, ("failed", f"FreeCAD ended before it:\n{self.output[-3000:]}")
        )
        if outcome == "skipped" and not os.environ.get("CI"):
            pytest.skip(text)
        if outcome != "passed":
            pytest.fail(text, pytrace=False)
        printed = self.printed_by(case)
        if complaints(printed):
            pytest.fail(f"FreeCAD complained:{printed}", pytrace=False)

    def printed_by(self, case):
        """Return FreeCAD's output and its Report view. The first case also answers for FreeCAD's start."""
        until_end = self.output.partition(f"{case} took")[0]
        if case == next(iter(self.outcomes)):
            return until_end
        return until_end.partition(f"{case} begins")[2]


def selected(request, known):
    """The cases that this session will ask about, so that -k saves time."""
    parameters = [item.callspec.params for item in request.session.items if hasattr(item, "callspec")]
    asked = [WRITING if "freecad_example" in given else given.get("freecad_case") for given in parameters]
    return [case for case in known if case in asked]


@pytest.fixture(scope="module")
def console(request, tmp_path_factory):
    return Run(tmp_path_factory.mktemp("console"), selected(request, CONSOLE_CASES), window=False)


@pytest.fixture(scope="module")
def window(request, tmp_path_factory):
    return Run(tmp_path_factory.mktemp("window"), selected(request, WINDOW_CASES), window=True)


@pytest.fixture
def written(console):
    console.require(WRITING)
    return next(console.folder.glob("test_write_every_example/*"))


@pytest.mark.parametrize("freecad_case", CONSOLE_CASES)
def test_without_a_window(console, freecad_case):
    console.require(freecad_case)


@pytest.mark.parametrize("freecad_case", WINDOW_CASES)
def test_in_the_window(window, freecad_case):
    window.require(freecad_case)


def test_a_session_in_freecads_own_event_loop_prints_no_fault(tmp_path):
    require_programs(window=True)
    output = run_freecad(SOURCE / "session.py", tmp_path, window=True, timeout=300)
    assert "The session has ended with 2 springs." in output
    assert not complaints(output), output


def test_a_fault_that_freecad_only_prints_fails_the_case_that_caused_it(tmp_path):
    faults = ["in_a_slot", "in_a_recompute", "in_the_report_view_alone", "as_a_widget_is_deleted"]
    run = Run(tmp_path, [f"faults.{name}" for name in (*faults, "none")], window=True)
    for name in faults:
        with pytest.raises(pytest.fail.Exception, match="planted"):
            run.require(f"faults.{name}")
    run.require("faults.none")


@pytest.mark.parametrize("freecad_example", COMPLETE)
def test_both_kernels_agree(written, freecad_example):
    from support.measuring import read_step

    volume, *size = json.loads((written / "measured.json").read_text())[freecad_example]
    spring = EXAMPLES[freecad_example].spring()
    for solid in (springcad.to_solid(spring), read_step(written / f"{freecad_example}.step")):
        corners = [
            point.toTuple() for edge in solid.Edges() for point in edge.positions([i / 59 for i in range(60)])
        ]
        assert solid.isValid()
        assert solid.Volume() == pytest.approx(volume, rel=1e-4)
        reach = [max(axis) - min(axis) for axis in zip(*corners, strict=True)]
        assert reach == pytest.approx(size, abs=0.01)


@pytest.mark.parametrize("freecad_example", COMPLETE)
def test_freecads_meshes_are_watertight(written, freecad_example):
    import trimesh

    volume, *_, length = json.loads((written / "measured.json").read_text())[freecad_example]
    for suffix, tolerance in (("stl", 0.01), ("3mf", 0.06)):  # the 3MF is for print, with fused coils
        mesh = trimesh.load(written / f"{freecad_example}.{suffix}", force="mesh")
        assert mesh.is_watertight and mesh.body_count == 1
        assert mesh.volume == pytest.approx(volume, rel=tolerance)
        if EXAMPLES[freecad_example].kind == "compression":  # the others have no seats
            assert mesh.bounds[:, 2] == pytest.approx([0, length], abs=1e-3)
