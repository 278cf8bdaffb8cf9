"""Dimension lines, as on an engineering drawing."""

from collections.abc import Sequence

from springcad.report.sheet.canvas import CAPITALS, INK, Canvas

_ARROW = 2.2
_OVERRUN = 1.0


def horizontal(
    canvas: Canvas,
    left: float,
    right: float,
    y: float,
    since: tuple[float, float],
    label: str,
    crossing: Sequence[float] = (),
) -> None:
    """Extension lines start at the heights `since`.

    A label that is too wide goes to the right, on the line, between the extension lines `crossing` it.
    """
    past = y + (_OVERRUN if y > since[0] else -_OVERRUN)
    canvas.lines([(left, since[0]), (left, past)], [(right, since[1]), (right, past)])
    _arrows(canvas, complex(left, y), complex(right, y))
    width = canvas.measure(label)
    if width < right - left - 2:
        canvas.text((left + right) / 2, y - 0.9, label, anchor="middle")
        return
    start = right + _ARROW + 1
    for x in sorted(crossing):
        if start - 1 < x < start + width + 1:
            start = x + 1.5
    canvas.lines([(right, y), (start + width, y)])
    canvas.text(start, y - 0.9, label)


def vertical(canvas: Canvas, top: float, bottom: float, x: float, since: float, label: str) -> None:
    """The label is on the side away from the part, whose edge is at `since`."""
    past = x + (_OVERRUN if x > since else -_OVERRUN)
    canvas.lines([(since, top), (past, top)], [(since, bottom), (past, bottom)])
    _arrows(canvas, complex(x, top), complex(x, bottom))
    baseline = x + 1.3 + CAPITALS * canvas.size if x > since else x - 1.3
    canvas.text(baseline, (top + bottom) / 2, label, anchor="middle", upright=True)


def _arrows(canvas: Canvas, start: complex, end: complex) -> None:
    """They point inwards from outside where there is no room between."""
    along = (end - start) / abs(end - start)
    roomy = abs(end - start) > 2.6 * _ARROW
    tail = 0 if roomy else (_ARROW + 1) * along
    shapes = [[start - tail, end + tail]]
    for tip, back in ((start, along), (end, -along)):
        back *= _ARROW if roomy else -_ARROW
        shapes.append([tip, tip + back * (1 + 0.17j), tip + back * (1 - 0.17j), tip])
    line, *heads = ([(point.real, point.imag) for point in shape] for shape in shapes)
    canvas.lines(line)
    canvas.lines(*heads, width=0, fill=INK)
