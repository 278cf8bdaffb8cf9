"""A canvas as SVG, with its text as text."""

import base64
import io
from collections.abc import Sequence
from xml.sax.saxutils import escape, quoteattr

from springcad.report.sheet.canvas import Canvas, Picture, Stroke, Words


def svg_bytes(canvas: Canvas, title: str, below: Sequence[Canvas] = ()) -> bytes:
    """Return the file of a page, with any further pages of the same width below it."""
    # Verdana is on Windows and macOS, and is as wide as DejaVu Sans.
    names = dict.fromkeys(family for page in (canvas, *below) for family in page.fonts.families)
    families = ", ".join(f"'{family}'" for family in (*names, "Verdana")) + ", sans-serif"
    elements = list(map(_element, canvas.items))
    top = canvas.height
    for page in below:
        elements += [f'<g transform="translate(0 {top:g})">', *map(_element, page.items), "</g>"]
        top += page.height
    width = f"{canvas.width:g}"
    height = f"{top:g}"
    parts = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" '
        f'font-family={quoteattr(families)} stroke-linejoin="round" text-rendering="geometricPrecision">',
        f"<title>{escape(title)}</title>",
        f'<rect width="{width}" height="{height}" fill="#ffffff"/>',
        *elements,
        "</svg>\n",
    ]
    return "\n".join(parts).encode()


def _element(item: Stroke | Words | Picture) -> str:
    if isinstance(item, Stroke):
        return _path(item)
    return _text(item) if isinstance(item, Words) else _image(item)


def _path(stroke: Stroke) -> str:
    steps = "".join("M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in line) for line in stroke.lines)
    pen = f' stroke="{stroke.colour}" stroke-width="{stroke.width:g}"' if stroke.width else ""
    dashes = f' stroke-dasharray="{" ".join(map(str, stroke.dashes))}"' if stroke.dashes else ""
    return f'<path d="{steps}" fill="{stroke.fill or "none"}"{pen}{dashes}/>'


def _text(words: Words) -> str:
    at = f"{words.x:.2f} {words.y:.2f}"
    place = (
        f'transform="translate({at}) rotate(-90)"'
        if words.upright
        else f'x="{words.x:.2f}" y="{words.y:.2f}"'
    )
    weight = ' font-weight="bold"' if words.bold else ""
    return (
        f'<text {place} font-size="{words.size:.3f}"{weight} fill="{words.colour}" '
        f'text-anchor="{words.anchor}" xml:space="preserve">{escape(words.text)}</text>'
    )


def _image(picture: Picture) -> str:
    from matplotlib.image import imsave

    png = io.BytesIO()
    imsave(png, picture.pixels, format="png", origin="upper", metadata={"Software": "springcad"})
    box = picture.box
    return (
        f'<image x="{box.left:.2f}" y="{box.top:.2f}" width="{box.width:.2f}" height="{box.height:.2f}" '
        f'xlink:href="data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"/>'
    )
