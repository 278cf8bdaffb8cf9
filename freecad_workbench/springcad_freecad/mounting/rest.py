"""What a fitted spring remembers of its rest.

It keeps where the top seat's part lies relative to the bottom seat's, and not a gap. So a drag leaves the gap
at rest as it is, and an edit of either part changes it.
"""

import json
from typing import NamedTuple

from FreeCAD import DocumentObject, Placement, Rotation, Vector


class Rest(NamedTuple):
    """Saved documents hold these fields as JSON, in the property `Rest`: never rename one."""

    top: list[float]  # the top seat's part in the system of the bottom seat's: x, y, z and a quaternion
    gap: float  # at rest, when it was last measured
    lengths: list[float]  # those that the requirements held then
    typed_at: float  # the gap at rest when those lengths were typed
    origins: dict[str, list[float]]  # three points of each part nearby, in the system of the top seat's part

    @property
    def placement(self) -> Placement:
        return Placement(Vector(*self.top[:3]), Rotation(*self.top[3:]))

    def gap_when_typed(self, lengths: list[float]) -> float:
        """Return the gap at rest that the user had in mind with these lengths."""
        return self.typed_at if lengths == self.lengths else self.gap


def as_numbers(placement: Placement) -> list[float]:
    """Return a placement as `Rest.top` holds it."""
    return [*placement.Base, *placement.Rotation.Q]


def read_rest(spring: DocumentObject) -> Rest | None:
    """Return None for a spring that has not been measured between its seats."""
    return Rest(**json.loads(spring.Rest)) if spring.Rest else None


def write_rest(spring: DocumentObject, rest: Rest) -> None:
    text = json.dumps(rest._asdict(), sort_keys=True)
    if spring.Rest != text:
        spring.Rest = text
