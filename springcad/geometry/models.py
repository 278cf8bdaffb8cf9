"""A spring as a CadQuery solid or a trimesh mesh. Each library is imported on first use."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from springcad.compression.path.posing import Posable, pose
from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.mesh import Triangles, triangulate
from springcad.geometry.supports.build import supported_mesh
from springcad.geometry.sweep import Sweep

if TYPE_CHECKING:
    import cadquery
    import trimesh

Value = float | str | None


@dataclass(frozen=True)
class ModelOptions:
    """The state in which a spring is modelled, and how it is meshed. `to_mesh` explains each."""

    length: Value = None
    load: Value = None
    solid: bool = False
    closed_gap: Value = None
    tolerance: Value = None
    for_print: bool = False
    supports: bool = False
    nozzle: Value = None

    def __post_init__(self) -> None:
        for name in ("supports", "nozzle"):
            if getattr(self, name) and not self.for_print:
                raise SpringError(Message("export.needs-for-print", name=name), name)

    def sweep(self, spring: Posable, for_print: bool = False) -> Sweep:
        """Returns the spring's surface in this state: as wound, unless it is `for_print`."""
        return pose(
            spring,
            length=self.length,
            load=self.load,
            solid=self.solid,
            closed_gap=self.closed_gap,
            for_print=for_print,
        )

    def mesh(self, sweep: Sweep) -> Triangles:
        """Returns the mesh of a sweep that was posed with the same `for_print`."""
        if self.supports:
            return supported_mesh(sweep, self.tolerance, self.nozzle)
        return triangulate(sweep, self.tolerance, self.for_print)


def mesh_of(
    sweep: Sweep,
    tolerance: Value = None,
    for_print: bool = False,
    supports: bool = False,
    nozzle: Value = None,
) -> Triangles:
    """Returns the mesh of a sweep that is posed already. A nozzle counts only for supports."""
    if not supports:
        nozzle = None
    return ModelOptions(tolerance=tolerance, for_print=for_print, supports=supports, nozzle=nozzle).mesh(
        sweep
    )


def to_solid(
    spring: Posable,
    *,
    length: Value = None,
    load: Value = None,
    solid: bool = False,
    closed_gap: Value = None,
) -> "cadquery.Solid":
    """Returns the spring on the Z axis from z = 0: free, or at a `length`, under a `load`, or `solid`.

    `closed_gap` is the air left between closed coils, 1 % of the wire by default. Given a report or figures
    in place of the spring, the load acts at their temperature.
    """
    sweep = pose(spring, length=length, load=load, solid=solid, closed_gap=closed_gap)
    from springcad.geometry.cadquery_solid import make_solid

    return make_solid(sweep)


def to_mesh(
    spring: Posable,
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
    """Returns what `to_solid` does as a watertight mesh, within `tolerance` (by default 1/400 of the wire).

    `for_print` fuses closed coils to their neighbours and blunts the ground tips. With it, `supports` adds
    breakaway walls and a brim for a filament printer with this `nozzle` (0.4 mm by default).
    """
    options = ModelOptions(length, load, solid, closed_gap, tolerance, for_print, supports, nozzle)
    vertices, faces = options.mesh(options.sweep(spring, for_print))
    import trimesh

    return trimesh.Trimesh(vertices, faces, process=False, metadata={"units": "mm"})
