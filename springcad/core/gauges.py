"""Wire gauges. One number is another wire in each system, so the system must be named."""

from springcad.core.units import INCH

# Diameters in units of 0.0001 in, from gauge 0 up, as tabulated in the `fluids` package (fluids.piping).
# Its SWG 28 is 0.0149 in; both that and 0.0148 are in print.
_TABLES = {
    # British Standard (Imperial) Wire Gauge
    "swg": "3240 3000 2760 2520 2320 2120 1920 1760 1600 1440 1280 1160 1040 920 800 720 640 560 480 400 360 "
    "320 280 240 220 200 180 164 149 136 124 116 108 100 92 84 76 68 60 52 48",
    # Washburn & Moen, or US Steel Wire Gauge
    "w&m": "3065 2830 2625 2437 2253 2070 1920 1770 1620 1483 1350 1205 1055 915 800 720 625 540 475 410 348 "
    "318 286 258 230 204 181 173 162 150 140 132 128 118 104 95 90 85 80 75 70",
    # Music Wire Gauge
    "mwg": "90 100 110 120 130 140 160 180 200 220 240 260 290 310 330 350 370 390 410 430 450 470 490 510 "
    "550 590 630 670 710 750 800 850 900 950 1000 1060 1120 1180 1240 1300 1380",
}
GAUGES = (*_TABLES, "awg")
FINEST_GAUGE = 40


def gauge_diameter(number: int, system: str) -> float:
    """Returns the diameter in mm, for gauges 0 to 40.

    AWG is defined as 39 equal ratios from 0.46 in (0000) to 0.005 in (36).

    >>> round(gauge_diameter(16, "swg"), 4), round(gauge_diameter(16, "awg"), 3)
    (1.6256, 1.291)
    """
    if system == "awg":
        return 0.005 * INCH * 92 ** ((36 - number) / 39)
    return int(_TABLES[system].split()[number]) * INCH / 10_000
