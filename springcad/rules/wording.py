"""Short ways to word findings."""

from typing import Any, Literal

from springcad.core.findings import Finding, Level
from springcad.core.units import FORCE, LENGTH, STRESS, show, show_number


def info(code: str, message: str, **figures: Any) -> Finding:
    return Finding(code, Level.INFO, message, figures)


def warning(code: str, message: str, **figures: Any) -> Finding:
    return Finding(code, Level.WARNING, message, figures)


def error(code: str, message: str, **figures: Any) -> Finding:
    return Finding(code, Level.ERROR, message, figures)


def length(value: float, rounding: Literal["nearest", "up", "down"] = "nearest") -> str:
    return show(value, LENGTH, rounding=rounding)


def force(value: float) -> str:
    return show(value, FORCE)


def stress(value: float) -> str:
    return show(value, STRESS)


def percent(fraction: float) -> str:
    return f"{show_number(round(100 * fraction, 1))} %"
