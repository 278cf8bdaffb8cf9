"""What the spring's proxy and its view provider share."""


class Stateless:
    """A proxy that keeps all in properties. FreeCAD 0.20 asks with one pair of names, 1.0 with the other."""

    def dumps(self) -> None:
        return None

    def loads(self, state: object) -> None:
        return None

    __getstate__, __setstate__ = dumps, loads
