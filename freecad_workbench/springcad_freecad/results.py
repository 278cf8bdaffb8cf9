"""Writing an evaluation into a spring object."""

from FreeCAD import DocumentObject

from springcad.core.units import FORCE, MASS, RATE, STRESS
from springcad_freecad.evaluation import Evaluation
from springcad_freecad.units import to_quantity


def apply_result(obj: DocumentObject, result: Evaluation, representation: str) -> None:
    """Give the object its shape, its place and its figures."""
    shape = obj.Proxy.shape_for(result, representation)
    if result.placement is None:
        obj.positionBySupport()
    else:
        obj.Placement = result.placement
    shape.Placement = obj.Placement
    obj.Shape = shape
    figures = result.report.figures
    obj.Rate, obj.Mass = to_quantity(figures.rate, RATE), to_quantity(figures.mass or 0, MASS)
    obj.SolidLength, obj.Length = figures.solid_length, result.sweep.length
    obj.Load, obj.Stress = to_quantity(result.load, FORCE), to_quantity(result.stress, STRESS)
    obj.Status = result.status
