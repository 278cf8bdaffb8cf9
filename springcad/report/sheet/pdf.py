"""A canvas as PDF, with its fonts embedded and its text selectable; or as PNG."""

import io
import logging
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import matplotlib
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from springcad._version import __version__
from springcad.core.errors import SpringWarning
from springcad.core.messages import Message
from springcad.core.units import INCH
from springcad.report.sheet.canvas import POINT, Canvas, Stroke, Words

_SETTINGS = {"lines.scale_dashes": False, "path.simplify": False, "text.hinting": "none"}
# matplotlib labels any font of type 42 as TrueType, whatever it holds. Type 3 redraws the letters' outlines.
_TRUETYPE = 42
_REDRAWN = 3
_PNG_DPI = 200
_ALIGNMENT = {"start": "left", "middle": "center", "end": "right"}
_SHAPES_TEXT = matplotlib.__version_info__ >= (3, 11)
_SHAPED_SCRIPTS = range(0x0590, 0x0E00)  # Hebrew and Arabic to the scripts of India


def figure_bytes(pages: Sequence[Canvas], title: str, file_format: str) -> bytes:
    """Return a PDF of all the pages, or a PNG of the first."""
    for page in pages:
        _warn_of_letters(page)
    font_type = _TRUETYPE if all(page.fonts.all_truetype for page in pages) else _REDRAWN
    maker = f"springcad {__version__}"
    file = io.BytesIO()
    with style.context(["default", _SETTINGS, {"pdf.fonttype": font_type}]), _quiet():
        if file_format == "png":
            metadata = {"Title": title, "Software": maker}
            _figure(pages[0]).savefig(file, format="png", dpi=_PNG_DPI, metadata=metadata)
        else:
            with PdfPages(file, metadata={"Title": title, "Creator": maker, "Producer": None}) as pdf:
                for page in pages:
                    pdf.savefig(_figure(page))
    return file.getvalue()


def _figure(canvas: Canvas) -> Figure:
    figure = Figure(figsize=(canvas.width / INCH, canvas.height / INCH))
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    for order, item in enumerate(canvas.items):
        if isinstance(item, Stroke):
            _add_stroke(axes, item, order)
        elif isinstance(item, Words):
            _add_words(axes, item, canvas.fonts.families, order)
        else:
            extent = (item.box.left, item.box.right, item.box.bottom, item.box.top)
            axes.imshow(item.pixels, extent=extent, aspect="auto", interpolation="none", zorder=order)
    axes.set(xlim=(0, canvas.width), ylim=(canvas.height, 0))
    return figure


def _add_stroke(axes: Axes, stroke: Stroke, order: int) -> None:
    patch = PathPatch(
        Path.make_compound_path(*map(Path, stroke.lines)),
        facecolor=stroke.fill or "none",
        edgecolor=stroke.colour if stroke.width else "none",
        linewidth=stroke.width / POINT,
        linestyle=(0, [dash / POINT for dash in stroke.dashes]) if stroke.dashes else "-",
        joinstyle="round",
        zorder=order,
        clip_on=False,
    )
    axes.add_artist(patch)


def _add_words(axes: Axes, words: Words, families: list[str], order: int) -> None:
    axes.text(
        words.x,
        words.y,
        unicodedata.normalize("NFC", words.text),
        family=families,
        size=words.size / POINT,
        weight="bold" if words.bold else "normal",
        color=words.colour,
        horizontalalignment=_ALIGNMENT[words.anchor],
        rotation=90 if words.upright else 0,
        rotation_mode="anchor",
        parse_math=False,
        zorder=order,
    )


def _warn_of_letters(canvas: Canvas) -> None:
    missing = sorted(canvas.fonts.missing)
    if missing:
        codes = [f"U+{ord(letter):04X}" for letter in missing[:5]] + (["..."] if len(missing) > 5 else [])
        warnings.warn(SpringWarning(Message("sheet.missing-letters", letters=codes)), stacklevel=4)
    text = "".join(item.text for item in canvas.items if isinstance(item, Words))
    if not _SHAPES_TEXT and any(ord(letter) in _SHAPED_SCRIPTS for letter in text):
        warnings.warn(
            SpringWarning(Message("sheet.unjoined-letters", version=matplotlib.__version__)), stacklevel=4
        )


@contextmanager
def _quiet() -> Iterator[None]:
    """Silences the libraries.

    Missing letters have had our warning; the libraries' notes on font tables mean nothing to users.
    """
    loggers = [logging.getLogger(name) for name in ("fontTools", "matplotlib.font_manager")]
    levels = [logger.level for logger in loggers]
    try:
        for logger in loggers:
            logger.setLevel(logging.ERROR)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
            yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
