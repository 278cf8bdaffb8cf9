"""The CadQuery adapter. Importing it takes seconds, so only `to_solid` and STEP export do."""

import io

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.brep import to_brep
from springcad.geometry.sweep import Sweep
from springcad.geometry.topology import boundary
from springcad.geometry.verify import verify_solid, volume_agrees

try:
    import cadquery
    from OCP.Bnd import Bnd_Box
    from OCP.BRepBndLib import BRepBndLib
    from OCP.BRepGProp import BRepGProp
    from OCP.GProp import GProp_GProps
except ImportError as error:
    raise SpringError(Message("solid.no-kernel", error=str(error))) from error


def make_solid(sweep: Sweep) -> "cadquery.Solid":
    solid = cadquery.Shape.importBrep(io.BytesIO(to_brep(boundary(sweep)).encode()))
    # A rough integration takes half the time of the kernel's default, and nearly always settles it.
    volume = _volume(solid, 1e-3)
    if not volume_agrees(sweep, volume):
        volume = _volume(solid, 1e-6)
    faces, box = solid.Faces(), Bnd_Box()
    for face in faces[:2] + faces[-2:]:
        if face.geomType() == "PLANE":
            BRepBndLib.AddOptimal_s(face.wrapped, box, False, False)
    bottom, top = box.CornerMin().Z(), box.CornerMax().Z()
    verify_solid(sweep, solids=len(solid.Solids()), volume=volume, bottom=bottom, top=top)
    return solid


def _volume(solid: "cadquery.Solid", precision: float) -> float:
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(solid.wrapped, properties, precision)
    return float(properties.Mass())
