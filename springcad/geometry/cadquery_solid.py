"""The CadQuery adapter. Importing it takes seconds, so only `to_solid` does."""

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.assembly import Assembly, Model
from springcad.geometry.kernel import checked_solid
from springcad.geometry.topology import boundary

try:
    import cadquery
except ImportError as error:
    raise SpringError(Message("solid.no-kernel", error=str(error))) from error


def make_solid(sweep: Model) -> "cadquery.Shape":
    if isinstance(sweep, Assembly):
        solids = [make_solid(part.sweep).translate((0, 0, part.height)) for part in sweep.parts]
        return cadquery.Compound.makeCompound(solids)
    return cadquery.Solid(checked_solid(sweep, boundary(sweep)))
