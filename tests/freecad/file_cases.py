"""Files that the workbench writes. test_freecad.py measures some of them again from outside."""

import json
import zipfile
from xml.etree import ElementTree

import FreeCAD
import Mesh
import Part
from springcad_freecad import make_spring
from springcad_freecad.objects.export import export_model, export_sheet, to_spring_file
from springcad_freecad.spring_object import spring_from_file
from support import INCHES, PLAIN, Skipped, box, near, refused, same, says, spring_examples

from springcad import read_spring_file, write_spring_file
from springcad.kinds import KINDS


def test_write_every_example(doc, files):
    measured = {}
    for name, content in spring_examples(KINDS).items():
        spring = spring_from_file(doc, content, name)
        size = box(spring.Shape)
        measured[name] = [spring.Shape.Volume, size.XLength, size.YLength, size.ZLength]
        export_model(spring, files / f"{name}.step")
        export_model(spring, files / f"{name}.stl")
        export_model(spring, files / f"{name}.3mf", for_print=True)
    (files / "measured.json").write_text(json.dumps(measured))
    same(len(list(files.iterdir())), 3 * len(measured) + 1)


def test_an_export_is_the_detailed_spring_at_the_origin(doc, files):
    spring = make_spring(doc, **PLAIN, length=40, name="Rückholfeder d'été")
    volume = spring.Shape.Volume
    spring.Representation, spring.Placement.Base.z = "envelope", 100
    doc.recompute()
    export_model(spring, files / "ressort à boudin.step")
    shape = Part.read(str(files / "ressort à boudin.step"))
    shape.check(True)
    near(shape.Volume, volume, rel=1e-4)
    near(box(shape).ZMax, 40, within=1e-4)
    same((list(FreeCAD.listDocuments()), FreeCAD.ActiveDocument), ([doc.Name], doc))
    for for_print, length in ((False, 40), (True, 50)):
        export_model(spring, files / "ressort à boudin.STL", for_print)
        mesh = Mesh.Mesh(str(files / "ressort à boudin.STL"))
        assert mesh.isSolid()
        near(mesh.BoundBox.ZMax, length, within=1e-4)


def test_a_name_is_only_text(doc, files):
    spring = make_spring(doc, **PLAIN)
    for number, name in enumerate(("Spring", "world", "1", "a'); #1=X('<b>&\\ 春")):
        spring.Label = name
        for suffix in ("step", "3mf"):
            export_model(spring, files / f"{number}.{suffix}")
        (files / f"{number}.step").read_text(encoding="ascii")
        near(Part.read(str(files / f"{number}.step")).Volume, spring.Shape.Volume, rel=1e-4)
        model = ElementTree.fromstring(zipfile.ZipFile(files / f"{number}.3mf").read("3D/3dmodel.model"))
        same([body.get("name") for body in model.iterfind(".//{*}object")], [name])
        same(len(model.findall(".//{*}item")), 1)


def test_supports_are_built_into_a_model_for_print(doc, files):
    spring = spring_from_file(doc, spring_examples()["printed"], "")
    export_model(spring, files / "bare.stl", for_print=True)
    export_model(spring, files / "supported.stl", for_print=True, supports=True)
    bare, supported = (Mesh.Mesh(str(files / f"{name}.stl")).Volume for name in ("bare", "supported"))
    assert 1.02 * bare < supported < 1.5 * bare
    with refused("cannot be prepared for printing"):
        export_model(spring, files / "supported.step", supports=True)


def test_a_failed_export_keeps_the_old_file(doc, files):
    spring, path = make_spring(doc, **PLAIN), files / "old.stl"
    path.write_text("old")
    with refused("tolerance"):
        export_model(spring, path, tolerance=1e-9)
    with refused("does not exist"):
        export_model(spring, files / "missing" / "new.step")
    spring.FreeLength = 5
    with refused("free_length"):
        export_model(spring, path)
    same([file.read_text() for file in files.iterdir()], ["old"])


def test_a_full_disk_keeps_the_old_file(doc, files):
    import resource
    import signal

    spring = make_spring(doc, **PLAIN)
    paths = [files / f"old.{suffix}" for suffix in ("step", "stl", "3mf")]
    limits, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    try:
        for path in paths:
            path.write_text("old")
            resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, limits[1]))
            with refused(path.name):
                export_model(spring, path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    same([file.read_text() for file in files.iterdir()], ["old"] * 3)


def test_a_spring_file_keeps_its_digits_and_requirements(doc, files):
    FreeCAD.Units.setSchema(INCHES)
    original = spring_examples()["handbook-1"]
    write_spring_file(files / "é ü.toml", to_spring_file(spring_from_file(doc, original, "")))
    says((files / "é ü.toml").read_text(encoding="utf-8"), "wire_diameter = 0.125\n", "free_length = 1.713\n")
    same(read_spring_file(files / "é ü.toml").requirements.to_dict(), original.requirements.to_dict())


def test_requirements_alone_are_designed(doc, files):
    spring = make_spring(doc, requirements={"loads": "60 N @ 30 mm", "hole_diameter": 20}, length=30)
    near(spring.Load, 60, "N", rel=0.02)
    assert box(spring.Shape).XLength < 20


def test_the_sheet_is_written(doc, files):
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise Skipped("This FreeCAD has no matplotlib.") from None
    export_sheet(make_spring(doc, **PLAIN, name="Rückholfeder"), files / "fiche é.svg")
    says((files / "fiche é.svg").read_text(encoding="utf-8"), "Rückholfeder", "2.5 N/mm")
