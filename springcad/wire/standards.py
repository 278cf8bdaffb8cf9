"""Whose limits, tolerances and wire sizes apply."""

from enum import StrEnum


class Method(StrEnum):
    """Whose stress factor and limits apply."""

    SMI = "smi"
    EN = "en13906"


class ToleranceGrade(StrEnum):
    COMMERCIAL = "commercial"
    FINE = "1"
    MEDIUM = "2"
    COARSE = "3"


class WireSeries(StrEnum):
    US = "us"
    METRIC = "metric"
