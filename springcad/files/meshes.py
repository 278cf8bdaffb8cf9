"""Binary STL and 3MF, written by trimesh, which is imported on first use."""

from springcad.files.atomic import replacing
from springcad.files.text import AnyPath
from springcad.geometry.mesh import Triangles

_STL_HEADER = 84
_FACES_AT_ONCE = 16_000  # trimesh takes 400 bytes a face; in pieces it is also faster


def write_mesh(path: AnyPath, kind: str, mesh: Triangles, name: str) -> None:
    import trimesh

    with replacing(path) as temporary, temporary.open("wb") as file:
        if kind == "3mf":
            body = trimesh.Trimesh(*mesh, process=False, metadata={"units": "mm"})
            file.write(trimesh.Scene({name: body}).export(file_type="3mf"))
            return
        file.write(b"springcad, in mm".ljust(_STL_HEADER - 4, b"\0") + len(mesh.faces).to_bytes(4, "little"))
        for start in range(0, len(mesh.faces), _FACES_AT_ONCE):
            faces = mesh.faces[start : start + _FACES_AT_ONCE]
            first = faces.min()
            piece = trimesh.Trimesh(mesh.vertices[first : faces.max() + 1], faces - first, process=False)
            file.write(trimesh.exchange.stl.export_stl(piece)[_STL_HEADER:])
