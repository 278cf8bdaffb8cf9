"""How a posed spring is meshed: plainly, for printing, or with its supports."""

from dataclasses import dataclass

import numpy as np

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.assembly import Assembly, Model
from springcad.geometry.mesh import Triangles, triangulate
from springcad.geometry.supports.build import supported_mesh
from springcad.geometry.sweep import Sweep

Value = float | str | None


@dataclass(frozen=True)
class MeshOptions:
    """The options of `to_mesh` that every kind of spring has."""

    tolerance: Value = None
    for_print: bool = False
    supports: bool = False
    nozzle: Value = None

    def __post_init__(self) -> None:
        for name in ("supports", "nozzle"):
            if getattr(self, name) and not self.for_print:
                raise SpringError(Message("export.needs-for-print", name=name), name)

    def mesh(self, sweep: Model) -> Triangles:
        """Returns the mesh of a sweep that was posed with the same `for_print`, or of all in an assembly."""
        if isinstance(sweep, Assembly):
            return self._joined(sweep)
        if self.supports:
            return supported_mesh(sweep, self.tolerance, self.nozzle)
        mesh = triangulate(sweep, self.tolerance, self.for_print)
        return _on_the_bed(mesh) if self.for_print else mesh

    def _joined(self, assembly: Assembly) -> Triangles:
        vertices = []
        faces = []
        count = 0
        for part in assembly.parts:
            mesh = self.mesh(part.sweep)
            vertices.append(mesh.vertices + np.array([0.0, 0.0, part.height]))
            faces.append(mesh.faces + count)
            count += len(mesh.vertices)
        return Triangles(np.concatenate(vertices), np.concatenate(faces))


def _on_the_bed(mesh: Triangles) -> Triangles:
    """Returns the mesh with its lowest point at z = 0. A loop or a leg may reach below the origin."""
    lowest = mesh.vertices[:, 2].min()
    if lowest == 0:
        return mesh
    return Triangles(mesh.vertices - np.array([0.0, 0.0, lowest]), mesh.faces)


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
    return MeshOptions(tolerance, for_print, supports, nozzle).mesh(sweep)
