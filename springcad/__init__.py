"""Design and check compression, extension and torsion springs, and export true solids of them.

The names in `__all__` are public, and all else is private. They load on first use, so that the command line
can start quickly, and set up numpy before it is imported.
"""

import importlib
from typing import TYPE_CHECKING

from springcad._version import __version__ as __version__

if TYPE_CHECKING:
    from springcad._api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            api = importlib.import_module("springcad._api")
            globals().update({public: getattr(api, public) for public in ("__all__", *api.__all__)})
        if name not in globals():
            raise AttributeError(name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*__getattr__("__all__"), *globals()})
