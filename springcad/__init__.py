"""Design and check compression springs, and export true solids of them.

The names in `__all__` are public, and all else is private. They load on first use, so that the command line
can start quickly, and set up numpy before it is imported.
"""

import importlib
import sys
from types import ModuleType
from typing import TYPE_CHECKING

from springcad._version import __version__ as __version__

if TYPE_CHECKING:
    from springcad._api import *  # noqa: F403
else:

    class _Package(ModuleType):
        def __getattr__(self, name: str) -> object:
            if name == "__all__" or not name.startswith("_"):
                api = importlib.import_module("springcad._api")
                vars(self).update({public: getattr(api, public) for public in ("__all__", *api.__all__)})
            if name not in vars(self):
                raise AttributeError(name)
            return vars(self)[name]

        def __setattr__(self, name: str, value: object) -> None:
            # Importing the folder `design` would otherwise put it in the place of the function.
            if not (name == "design" and isinstance(value, ModuleType)):
                super().__setattr__(name, value)

        def __dir__(self) -> list[str]:
            return sorted({*self.__all__, *super().__dir__()})

    sys.modules[__name__].__class__ = _Package
