"""The spring that an object's properties describe, and its shapes. Equal springs share all of it."""

import json
from functools import lru_cache
from typing import NamedTuple

import Part
from FreeCAD import DocumentObject

from springcad.compression.mechanics.figures import Figures
from springcad.compression.path.posing import pose
from springcad.compression.spring import Spring
from springcad.geometry.sweep import Sweep
from springcad_freecad.notes import Notes, collecting_notes
from springcad_freecad.objects import keys
from springcad_freecad.objects.shapes import make_shape


class Definition(NamedTuple):
    """`notes` are the warnings that the keys gave."""

    spring: Spring
    figures: Figures
    notes: Notes

    def reachable(self, length: float) -> float:
        """Return the length between solid and free that is nearest to this one."""
        return min(max(length, self.figures.solid_length), self.spring.free_length)


def definition_of(obj: DocumentObject) -> Definition:
    """Return the definition as the properties are now. Bad ones raise SpringError."""
    proxy = obj.Proxy
    if proxy.defined is None or proxy.defined[0] != proxy.edits:
        definition = _defined(json.dumps(keys.read_keys(obj)), obj.GivenCoils, obj.Requirements)
        proxy.defined = (proxy.edits, definition)
    return proxy.defined[1]


@lru_cache(maxsize=64)
def posed(spring: Spring, length: float, **bend: float) -> tuple[Sweep, Notes]:
    """Return a spring's surface at a length, and the warnings about it."""
    with collecting_notes() as notes:
        return pose(spring, length=length, **bend), notes


@lru_cache(maxsize=16)
def shape_of(sweep: Sweep, representation: str) -> Part.Shape:
    """Return the shape of a surface that came from `posed`. Its Placement is the caller's to set."""
    return make_shape(sweep, representation)


@lru_cache(maxsize=64)
def _defined(given: str, given_coils: str, requirements: str) -> Definition:
    typed = json.loads(requirements or "{}")
    with collecting_notes() as notes:
        spring = keys.spring_from(json.loads(given), given_coils, typed)
        return Definition(spring, keys.figures_of(spring, typed), notes)
