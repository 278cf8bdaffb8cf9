"""Values in the types of JSON and TOML."""

from collections.abc import Mapping
from typing import Any

# What `to_dict` returns. Its values are JSON's, which a caller indexes as the manual describes them.
Json = dict[str, Any]


def plain_value(value: object) -> Any:
    """Records become tables, and floats lose the noise of binary arithmetic."""
    if as_key := getattr(value, "as_key", None):
        return plain_value(as_key())
    if as_dict := getattr(value, "_asdict", None):
        return plain_value(as_dict())
    if isinstance(value, Mapping):
        return {name: plain_value(entry) for name, entry in value.items() if entry is not None}
    if isinstance(value, tuple | list):
        return [plain_value(entry) for entry in value]
    if isinstance(value, float):
        return float(f"{value:.13g}")
    return str(value) if isinstance(value, str) else value
