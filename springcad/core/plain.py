"""Values in the types of JSON and TOML."""

from collections.abc import Mapping
from typing import Any

# What `to_dict` returns. Its values are JSON's, which a caller indexes as the manual describes them.
Json = dict[str, Any]


def plain_value(value: object) -> Any:
    """Returns the value in JSON's types.

    Records become tables, and floats lose the noise of binary arithmetic.
    """
    as_key = getattr(value, "as_key", None)
    if as_key:
        return plain_value(as_key())
    as_dict = getattr(value, "_asdict", None)
    if as_dict:
        return plain_value(as_dict())
    if isinstance(value, Mapping):
        return {name: plain_value(entry) for name, entry in value.items() if entry is not None}
    if isinstance(value, tuple | list):
        return [plain_value(entry) for entry in value]
    if isinstance(value, float):
        return float(f"{value:.13g}")
    if isinstance(value, str):
        return str(value)
    return value
