"""The CadQuery adapter. Importing it takes seconds, so only `to_solid` does."""

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.kernel import checked_solid
from springcad.geometry.sweep import Sweep
from springcad.geometry.topology import boundary

try:
    import cadquery
except ImportError as error:
    raise SpringError(Message("solid.no-kernel", error=str(error))) from error


def make_solid(sweep: Sweep) -> "cadquery.Solid":
    return cadquery.Solid(checked_solid(sweep, boundary(sweep)))
