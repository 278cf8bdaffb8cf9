"""The error for requirements that no spring meets."""

from springcad.model.errors import SpringError


class NoDesignError(SpringError):
    """No spring meets the requirements. The message says which conflict, and how far one must move."""
