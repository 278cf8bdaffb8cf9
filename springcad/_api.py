"""The public names, which `springcad` hands out."""

from springcad._version import __version__
from springcad.core.errors import SpringError, SpringWarning
from springcad.core.findings import Finding
from springcad.design import NoDesignError, design
from springcad.files.export import export
from springcad.files.spring_file import SpringFile, read_spring_file, write_spring_file
from springcad.geometry.models import to_mesh, to_solid
from springcad.mechanics.figures import Figures, analyze
from springcad.model.requirements import Requirements
from springcad.model.spring import Spring
from springcad.report.sheet import write_sheet
from springcad.rules import Report, check

__all__ = [
    "Figures",
    "Finding",
    "NoDesignError",
    "Report",
    "Requirements",
    "Spring",
    "SpringError",
    "SpringFile",
    "SpringWarning",
    "__version__",
    "analyze",
    "check",
    "design",
    "export",
    "read_spring_file",
    "to_mesh",
    "to_solid",
    "write_sheet",
    "write_spring_file",
]
