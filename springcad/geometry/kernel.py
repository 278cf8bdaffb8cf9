"""The solid in Open CASCADE, through its bare bindings. They load in half the time that CadQuery does."""

import gc
import io
from typing import TYPE_CHECKING

from springcad.core.errors import SpringError
from springcad.core.messages import Message
from springcad.geometry.brep import to_brep
from springcad.geometry.elements import Face, Plane
from springcad.geometry.sweep import Sweep
from springcad.geometry.verify import verify_solid, volume_agrees

if TYPE_CHECKING:
    from OCP.TopoDS import TopoDS_Shape


def checked_solid(sweep: Sweep, faces: list[Face]) -> "TopoDS_Shape":
    """The solid that these faces bound. It raises SpringError unless it measures as the sweep does."""
    # The import makes so many objects that collecting meanwhile takes a sixth of its time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        import OCP
    except ImportError as error:
        raise SpringError(Message("solid.no-kernel", error=str(error))) from error
    finally:
        if collecting:
            gc.enable()

    def parts(kind: "OCP.TopAbs.TopAbs_ShapeEnum") -> "OCP.TopTools.TopTools_IndexedMapOfShape":
        found = OCP.TopTools.TopTools_IndexedMapOfShape()
        OCP.TopExp.TopExp.MapShapes_s(solid, kind, found)
        return found

    def measured_volume(precision: float) -> float:
        properties = OCP.GProp.GProp_GProps()
        OCP.BRepGProp.BRepGProp.VolumeProperties_s(solid, properties, precision)
        return float(properties.Mass())

    solid, box = OCP.TopoDS.TopoDS_Shape(), OCP.Bnd.Bnd_Box()
    OCP.BRepTools.BRepTools.Read_s(solid, io.BytesIO(to_brep(faces).encode()), OCP.BRep.BRep_Builder())
    # A rough integration takes a third of the time of the kernel's default, and nearly always settles it.
    volume = measured_volume(2e-3)
    if not volume_agrees(sweep, volume):
        volume = measured_volume(1e-6)
    built = parts(OCP.TopAbs.TopAbs_FACE)
    for number, face in enumerate(faces, 1):
        if isinstance(face.surface, Plane):
            OCP.BRepBndLib.BRepBndLib.AddOptimal_s(built.FindKey(number), box, False, False)
    solids = parts(OCP.TopAbs.TopAbs_SOLID).Extent()
    verify_solid(sweep, solids=solids, volume=volume, bottom=box.CornerMin().Z(), top=box.CornerMax().Z())
    return solid
