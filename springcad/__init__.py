"""Design and check compression springs, and export true solids of them. All else is private."""

from springcad._version import __version__
from springcad.calc.figures import Figures, analyze
from springcad.files.export import export
from springcad.geometry.models import to_mesh, to_solid
from springcad.model.errors import SpringError, SpringWarning
from springcad.model.spring import Spring

__all__ = [
    "Figures",
    "Spring",
    "SpringError",
    "SpringWarning",
    "__version__",
    "analyze",
    "export",
    "to_mesh",
    "to_solid",
]
