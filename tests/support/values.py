"""What the value tests share: formulas written out from their sources, apart from the product's."""

import math

import springcad

INCH = 25.4
KSI = 6.894757293
STEEL_G, STEEL_E, STEEL_DENSITY = 11_500 * KSI, 30_000 * KSI, 7860


def spring(**keys):
    """Music wire of 2 mm, on a mean diameter of 20: 8 active coils, 50 mm long and solid at 20."""
    size = {"wire_diameter": 2, "mean_diameter": 20, "active_coils": 8, "free_length": 50}
    return springcad.Spring(**{key: value for key, value in (size | keys).items() if value is not None})


def checked(keys=None, **requirements):
    return springcad.check(spring(**keys or {}), {"method": "smi"} | requirements)


def finding(report, code):
    """The gravest finding with this code, or None."""
    return next((found for found in report.findings if found.code == code), None)


def level(report, code):
    found = finding(report, code)
    return found.level if found else "info"


def straight_stress(load, wire=2, mean=20):
    return 8 * load * mean / (math.pi * wire**3)


def wahl(index):
    return (4 * index - 1) / (4 * index - 4) + 0.615 / index


def bergstraesser(index):
    return (4 * index + 2) / (4 * index - 3)
