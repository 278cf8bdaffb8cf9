"""A canvas as the bytes of a file."""

from springcad.report.sheet.canvas import Canvas
from springcad.report.sheet.svg import svg_bytes


def render(canvas: Canvas, title: str, kind: str) -> bytes:
    """`kind` is "svg", "pdf" or "png". Only the last two need matplotlib's figures, which load slowly."""
    if kind == "svg":
        return svg_bytes(canvas, title)
    from springcad.report.sheet.pdf import figure_bytes

    return figure_bytes(canvas, title, kind)
