"""Writing the specification sheet, with a page for each spring. matplotlib is imported on first use."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.core.quantities import parse_units
from springcad.core.storage.atomic import check_writable, write_bytes
from springcad.core.storage.text import AnyPath
from springcad.core.units import showing_units
from springcad.report.checked import AnyReport
from springcad.report.sheet.kind import SheetKind
from springcad.report.sheet.numbers import plain_text


def sheet_format(path: AnyPath) -> str:
    """Return the format that a file's extension asks for."""
    suffix = Path(path).suffix.lower()
    if not suffix:
        raise SpringError(Message("sheet.no-extension", path=path))
    if suffix not in (".pdf", ".svg"):
        raise SpringError(Message("sheet.unknown-format", path=path, suffix=suffix))
    return suffix[1:]


@contextmanager
def needing_matplotlib() -> Iterator[None]:
    """Put this round an import of the drawing code. Not every FreeCAD comes with matplotlib."""
    try:
        yield
    except ImportError as error:
        if (error.name or "").startswith("springcad"):
            raise
        raise SpringError(Message("sheet.no-matplotlib", error=str(error))) from None


def write_pages(
    kind: SheetKind[AnyReport],
    pages: Sequence[tuple[AnyReport, str | None]],
    path: AnyPath,
    units: str,
    paper: str | None = None,
    template: AnyPath | None = None,
) -> None:
    """Write a page for each report and its name, which defaults to the file's. SVG stacks the pages."""
    file_format = sheet_format(path)
    system = parse_units(units)
    check_writable(path)
    layout = kind.layout(template)
    size = layout.page_size(paper, system)
    with needing_matplotlib():
        from springcad.report.sheet.page import compose
        from springcad.report.sheet.rendering import render
    titles = [plain_text(name or Path(path).stem) for _, name in pages]
    canvases = []
    with showing_units(system):
        for (report, _), title in zip(pages, titles, strict=True):
            canvases.append(compose(kind, layout, size, report, title))
    write_bytes(path, render(canvases, titles[0], file_format))
