"""Finding springs that meet requirements."""

from springcad.calc.design.errors import NoDesignError

__all__ = ["NoDesignError"]
