"""Canvases as the bytes of a file."""

from collections.abc import Sequence

from springcad.report.sheet.canvas import Canvas
from springcad.report.sheet.svg import svg_bytes


def render(pages: Sequence[Canvas], title: str, file_format: str) -> bytes:
    """Return a file in "svg", "pdf" or "png". The last has only the first page."""
    if file_format == "svg":
        return svg_bytes(pages[0], title, pages[1:])
    # matplotlib's figures load slowly, and SVG does without them.
    from springcad.report.sheet.pdf import figure_bytes

    return figure_bytes(pages, title, file_format)
