"""What can be checked of the workbench without FreeCAD."""

import ast
from pathlib import Path
from xml.etree import ElementTree

import springcad

CHECKOUT = Path(__file__).resolve().parents[1]
WORKBENCH = CHECKOUT / "freecad_workbench"


def test_the_addon_has_the_packages_version_and_its_icon():
    package = ElementTree.parse(CHECKOUT / "package.xml")
    assert package.findtext("{*}version") == springcad.__version__
    assert (CHECKOUT / package.findtext("{*}icon")).is_file()


def test_lupdate_can_read_every_text():
    """It takes only literal arguments. Tooltips of properties are marked where they are defined."""
    calls = [
        node
        for path in WORKBENCH.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("translate", "QT_TRANSLATE_NOOP")
    ]
    computed = [
        call for call in calls if not all(isinstance(argument, ast.Constant) for argument in call.args)
    ]
    assert len(calls) > 100
    assert [ast.unparse(call.args[0]) for call in computed] == ["'App::Property'"]
