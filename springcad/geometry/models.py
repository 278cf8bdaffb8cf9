"""A spring as a CadQuery solid or a trimesh mesh. Each library is imported on first use."""

from typing import TYPE_CHECKING

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.mesh import Triangles, triangulate
from springcad.geometry.posing import pose
from springcad.geometry.supports.build import supported_mesh
from springcad.geometry.sweep import Sweep
from springcad.model.spring import Spring

if TYPE_CHECKING:
    import cadquery
    import trimesh

Value = float | str | None


def check_print_options(for_print: bool, **options: object) -> None:
    for name, value in options.items():
        if value and not for_print:
            raise SpringError(Message("export.needs-for-print", name=name), name)


def mesh_of(
    sweep: Sweep,
    tolerance: Value = None,
    for_print: bool = False,
    supports: bool = False,
    nozzle: Value = None,
) -> Triangles:
    """The options are those of `to_mesh`. `sweep` must have been posed with the same `for_print`."""
    check_print_options(for_print, supports=supports)
    if supports:
        return supported_mesh(sweep, tolerance, nozzle)
    return triangulate(sweep, tolerance, for_print)


def to_solid(
    spring: Spring, *, length: Value = None, load: Value = None, solid: bool = False, closed_gap: Value = None
) -> "cadquery.Solid":
    """The spring on the Z axis from z = 0: free, or at a `length`, under a `load`, or `solid`.

    `closed_gap` is the air left between closed coils, 1 % of the wire by default.
    """
    sweep = pose(spring, length=length, load=load, solid=solid, closed_gap=closed_gap)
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
    supports: bool = False,
    nozzle: Value = None,
) -> "trimesh.Trimesh":
    """The same as a watertight mesh within `tolerance` (mm; by default 1/400 of the wire).

    `for_print` fuses closed coils to their neighbours and blunts the ground tips. With it, `supports` adds
    breakaway walls and a brim for a filament printer with this `nozzle` (0.4 mm by default).
    """
    check_print_options(for_print, supports=supports, nozzle=nozzle)
    sweep = pose(
        spring,
        length=length,
        load=load,
        solid=solid,
        closed_gap=closed_gap,
        for_print=for_print,
    )
    vertices, faces = mesh_of(sweep, tolerance, for_print, supports, nozzle)
    import trimesh

    return trimesh.Trimesh(vertices, faces, process=False, metadata={"units": "mm"})
