"""Writing an evaluation into a spring object."""

from FreeCAD import DocumentObject

from springcad.core.units import FORCE, MASS, STRESS
from springcad_freecad.description import designation, relabel, texts
from springcad_freecad.evaluation import Evaluation
from springcad_freecad.keys import show_coil_sources
from springcad_freecad.seats import stand_in_tree
from springcad_freecad.shape_material import set_shape_material
from springcad_freecad.units import in_freecad, to_quantity


def apply_result(obj: DocumentObject, result: Evaluation, representation: str) -> None:
    """Give the object its shape, its place, its figures and its name."""
    shape = obj.Proxy.shape_for(result, representation)
    with obj.Proxy.adjustment():
        if result.placement is None:
            obj.positionBySupport()
        else:
            for placed in {obj, stand_in_tree(obj)}:
                placed.Placement = result.placement
        shape.Placement = obj.Placement
        obj.Shape = shape
        _write_figures(obj, result)
        set_shape_material(obj, result.report.spring.material)
        with in_freecad():
            obj.Designation = obj.StockPart or designation(result.report.spring)
            for name, text in texts(result.report).items():
                setattr(obj, name, text)
        if obj.AutoLabel:
            relabel(obj)


def _write_figures(obj: DocumentObject, result: Evaluation) -> None:
    figures, room = result.report.figures, result.room
    density = result.report.spring.material.density or 0.0  # kg/m3, and the volume is in mm3
    show_coil_sources(obj, figures)
    obj.Length, obj.Mass = result.sweep.length, to_quantity(density * result.sweep.volume / 1e9, MASS)
    obj.Load, obj.Stress = to_quantity(result.load, FORCE), to_quantity(result.stress, STRESS)
    obj.Gap = room.gap if room else 0.0
    obj.Bore, obj.Rod = ((room and room.diameter(outer)) or 0.0 for outer in (True, False))
    obj.Status = result.status
