"""A spring as a CadQuery solid or a trimesh mesh. Each library is imported on first use."""

from typing import TYPE_CHECKING

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.mesh import triangulate
from springcad.geometry.posing import pose
from springcad.model.spring import Spring

if TYPE_CHECKING:
    import cadquery
    import trimesh

Value = float | str | None


def require_spring(value: object) -> Spring:
    if not isinstance(value, Spring):
        raise SpringError(Message("export.no-spring", kind=type(value).__name__), "spring")
    return value


def to_solid(
    spring: Spring, *, length: Value = None, load: Value = None, solid: bool = False, closed_gap: Value = None
) -> "cadquery.Solid":
    """The spring on the Z axis from z = 0: free, or at a `length`, under a `load`, or `solid`.

    `closed_gap` is the air left between closed coils, 1 % of the wire by default.
    """
    sweep = pose(require_spring(spring), length=length, load=load, solid=solid, closed_gap=closed_gap)
    from springcad.geometry.cadquery_solid import make_solid

    return make_solid(sweep)


def to_mesh(
    spring: Spring,
    *,
    length: Value = None,
    load: Value = None,
    solid: bool = False,
    closed_gap: Value = None,
    tolerance: Value = None,
    for_print: bool = False,
) -> "trimesh.Trimesh":
    """The same as a watertight mesh within `tolerance` (mm; by default 1/400 of the wire).

    `for_print` fuses closed coils to their neighbours and blunts the ground tips.
    """
    sweep = pose(
        require_spring(spring),
        length=length,
        load=load,
        solid=solid,
        closed_gap=closed_gap,
        for_print=for_print,
    )
    vertices, faces = triangulate(sweep, tolerance, for_print)
    import trimesh

    return trimesh.Trimesh(vertices, faces, process=False, metadata={"units": "mm"})
