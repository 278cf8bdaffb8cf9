"""Design and check compression springs, and export true solids of them. All else is private."""

from springcad._version import __version__
from springcad.calc.figures import Figures, analyze
from springcad.files.export import export
from springcad.files.spring_file import SpringFile, read_spring_file, write_spring_file
from springcad.geometry.models import to_mesh, to_solid
from springcad.model.errors import SpringError, SpringWarning
from springcad.model.spring import Spring

__all__ = [
    "Figures",
    "Spring",
    "SpringError",
    "SpringFile",
    "SpringWarning",
    "__version__",
    "analyze",
    "export",
    "read_spring_file",
    "to_mesh",
    "to_solid",
    "write_spring_file",
]
