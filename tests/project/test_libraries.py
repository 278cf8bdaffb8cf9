"""What springcad asks of the libraries that it uses, and what they make of its files."""

import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import pypdf
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from matplotlib import font_manager
from support.paths import ROOT
from support.sources import imports, modules

from springcad import Spring, write_sheet
from springcad.report.sheet import fonts

PRIVATE_LETTER = "\U000f0abc"  # which no installed font has


def test_every_library_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {re.match(r"[\w-]+", entry)[0].lower() for entry in project["dependencies"]}
    own = [module for module in modules() if module.split(".")[0] == "springcad"]
    imported = {name.split(".")[0] for module in own for name in imports(module)}
    providers = packages_distributions()
    undeclared = [
        package
        for package in imported - sys.stdlib_module_names - {"springcad", "_typeshed"}
        if not declared & {name.lower().replace("_", "-") for name in providers.get(package, [])}
    ]
    assert undeclared == []


@pytest.fixture
def postscript_font(tmp_path, monkeypatch):
    """Installs an OpenType font with PostScript outlines, as Noto Sans CJK has, and one letter."""
    pen = T2CharStringPen(600, None)
    pen.moveTo((100, 0))
    pen.lineTo((500, 0))
    pen.lineTo((300, 700))
    pen.closePath()
    glyphs = {".notdef": pen.getCharString(), "triangle": pen.getCharString()}
    builder = FontBuilder(1000, isTTF=False)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({ord(PRIVATE_LETTER): "triangle"})
    builder.setupCFF("Triangle", {}, glyphs, {})
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (600, 100)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Triangle", "styleName": "Regular", "psName": "Triangle"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(tmp_path / "triangle.otf")
    monkeypatch.setattr(font_manager.fontManager, "ttflist", list(font_manager.fontManager.ttflist))
    font_manager.fontManager.addfont(tmp_path / "triangle.otf")
    fonts._installed.cache_clear()
    yield
    fonts._installed.cache_clear()


@pytest.mark.filterwarnings("error::springcad.SpringWarning")
def test_postscript_outlines_are_not_embedded_as_truetype(postscript_font, tmp_path):
    spring = Spring(wire_diameter=2, mean_diameter=16, active_coils=8, free_length=50)
    write_sheet(spring, tmp_path / "sheet.pdf", name=f"Valve {PRIVATE_LETTER}")
    (page,) = pypdf.PdfReader(tmp_path / "sheet.pdf").pages
    used = [font.get_object() for font in page["/Resources"]["/Font"].values()]
    assert [font["/Subtype"] for font in used if "Triangle" in font["/BaseFont"]] == ["/Type3"]
    assert "Valve" in page.extract_text()
