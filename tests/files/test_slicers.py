"""ADMesh and PrusaSlicer take each example, exported for printing, with nothing to repair."""

import re

import lib3mf
import pytest
import trimesh
from support.paths import EXAMPLES
from support.slicers import admesh_faults, prusa_faults, prusa_info, run

from springcad import Spring, SpringSet, export, read_spring_file

SOURCES = {path.stem: read_spring_file(path) for path in sorted(EXAMPLES.glob("*.toml"))}
SPRINGS = {name: source.spring() for name, source in SOURCES.items() if source.complete}
SPRINGS = {name: spring for name, spring in SPRINGS.items() if not isinstance(spring, SpringSet)}


pytestmark = pytest.mark.filterwarnings("ignore:.*(printed as a tube|coils stand apart)")


@pytest.fixture(scope="module", params=SPRINGS)
def example(request, tmp_path_factory):
    spring, folder = SPRINGS[request.param], tmp_path_factory.mktemp(request.param)
    for extension in ("stl", "3mf"):
        export(spring, folder / f"spring.{extension}", for_print=True)
    return spring, folder


def test_admesh_repairs_nothing(example):
    assert admesh_faults(example[1] / "spring.stl") == {}


@pytest.mark.parametrize("extension", ["stl", "3mf"])
def test_prusaslicer_repairs_nothing_and_finds_it_on_the_bed(example, extension):
    spring, folder = example
    info = prusa_info(folder / f"spring.{extension}")
    assert (info["manifold"], prusa_faults(info)) == ("yes", {})
    assert float(info["min_z"]) == pytest.approx(0, abs=0.01)
    if isinstance(spring, Spring):  # the print of another kind has its coils drawn apart
        assert float(info["max_z"]) == pytest.approx(spring.free_length, abs=0.01)


def test_prusaslicer_slices_the_printed_example_to_its_full_height(tmp_path):
    export(SPRINGS["printed"], model := tmp_path / "spring.3mf", for_print=True, tolerance=0.05)
    layers = ["--layer-height", "0.3", "--first-layer-height", "0.3"]
    run("prusa-slicer", "--export-gcode", *layers, "--center", "100,100", "-o", tmp_path / "out.gcode", model)
    heights = re.findall(r"^;Z:([\d.]+)", (tmp_path / "out.gcode").read_text(), re.MULTILINE)
    assert (len(heights), float(heights[-1])) == (180, 54)


def test_both_programs_would_report_a_hole(tmp_path):
    ball = trimesh.creation.icosphere()
    trimesh.Trimesh(ball.vertices, ball.faces[1:]).export(path := tmp_path / "holed.stl")
    assert admesh_faults(path)
    assert prusa_faults(prusa_info(path))


@pytest.mark.parametrize(
    "name", ["world", "camera-shutter", "geometry_0", "ressort d'appui", '"><!-- &amp; %s {0}\x07\n弹簧 🌀']
)
def test_a_name_never_changes_what_a_3mf_file_holds(tmp_path, name):
    for file, title in (("named.3mf", name), ("plain.3mf", "plain")):
        export(SPRINGS["printed"], tmp_path / file, name=title, tolerance=0.5)
    named, plain = (read_strictly(tmp_path / file) for file in ("named.3mf", "plain.3mf"))
    assert named == (name.replace("\x07\n", "  "), *plain[1:])
    info = prusa_info(tmp_path / "named.3mf")
    assert (prusa_faults(info), int(info["number_of_facets"])) == ({}, plain[1])


def read_strictly(path):
    """The name and the number of triangles of the one part that is built, by the 3MF Consortium's library."""
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(str(path))
    items = model.GetBuildItems()
    assert (reader.GetWarningCount(), items.Count(), items.MoveNext()) == (0, 1, True)
    part = model.GetMeshObjectByID(items.GetCurrent().GetObjectResourceID())
    assert part.IsManifoldAndOriented()
    return part.GetName(), part.GetTriangleCount()
