"""The diameters in which spring wire is sold."""

import tomllib
from bisect import bisect_left
from functools import cache
from pathlib import Path

from springcad.core.units import INCH
from springcad.model.requirements import WireSeries

_SAME_SIZES_AS = {
    "hard-drawn-2": "hard-drawn",
    "oil-tempered-2": "oil-tempered",
    "stainless-316": "stainless-302",
}
_SAME_SIZE = 0.002  # so that 3.18 mm counts as 0.125 in


@cache
def _tables() -> dict[str, dict[str, list[float]]]:
    return tomllib.loads((Path(__file__).parent / "data" / "wire_sizes.toml").read_text(encoding="utf-8"))


@cache
def standard_sizes(series: WireSeries, material: str | None = None) -> tuple[float, ...]:
    """In mm, rising. US sizes are those of the built-in `material`, continued by the general list."""
    if series is WireSeries.METRIC:
        return tuple(map(float, _tables()["metric"]["preferred"]))
    us = _tables()["us"]
    own = us.get(_SAME_SIZES_AS.get(material or "", material or ""), us["general"])
    beyond = [size for size in us["general"] if not own[0] <= size <= own[-1] * 1.02]
    return tuple(round(size * INCH, 9) for size in sorted(own + beyond))


@cache
def every_size(series: WireSeries | None = None) -> tuple[float, ...]:
    """The preferred sizes and the rarer ones, for any material; of both series unless one is named."""
    return tuple(
        sorted(
            {
                round(size * unit, 9)
                for name, unit in ((WireSeries.METRIC, 1.0), (WireSeries.US, INCH))
                if series in (None, name)
                for sizes in _tables()[name].values()
                for size in sizes
            }
        )
    )


def is_standard_size(diameter: float) -> bool:
    """Whether wire of this diameter is sold in either series."""
    sizes = every_size()
    above = bisect_left(sizes, diameter * (1 - _SAME_SIZE))
    return above < len(sizes) and sizes[above] <= diameter * (1 + _SAME_SIZE)


def neighbouring_sizes(diameter: float, series: WireSeries, material: str | None) -> tuple[float, ...]:
    """The next standard size below and above, where there is one."""
    sizes = standard_sizes(series, material)
    above = bisect_left(sizes, diameter)
    return sizes[max(above - 1, 0) : above + 1]
