"""Measuring meshes and solids from outside, knowing nothing of how they were made."""

import math

import manifold3d
import numpy as np
import trimesh
from scipy.sparse import csr_array


def read_step(path):
    import cadquery

    return cadquery.importers.importStep(str(path)).val()


def mesh_of(solid, deviation):
    """The kernel's own triangles."""
    from OCP.BRepMesh import BRepMesh_IncrementalMesh

    solid = solid.copy()
    BRepMesh_IncrementalMesh(solid.wrapped, deviation, False, 0.5, False)
    points, triangles = solid.tessellate(deviation, 0.5)
    return trimesh.Trimesh([point.toTuple() for point in points], triangles)


def passes_strict_check(solid):
    """Open CASCADE's slow check for self-intersection."""
    from OCP.BRepAlgoAPI import BRepAlgoAPI_Check

    return BRepAlgoAPI_Check(solid.wrapped).IsValid()


def surface_radii(solid):
    """The least and greatest distance from the axis, on a grid over every curved face."""
    from OCP.BRep import BRep_Tool

    radii = []
    for face in solid.Faces():
        if face.geomType() != "PLANE":
            surface = BRep_Tool.Surface_s(face.wrapped)
            along = np.linspace(*surface.Bounds()[:2], 13)
            points = (surface.Value(u, v / 4) for u in along for v in range(5))
            radii += [math.hypot(point.X(), point.Y()) for point in points]
    return min(radii), max(radii)


def radii(mesh):
    return np.hypot(*mesh.vertices[:, :2].T)


class Slicer:
    """Cuts a mesh with half planes through the axis. Sections that overlap come out as one."""

    def __init__(self, mesh):
        self.body = manifold3d.Manifold(
            manifold3d.Mesh64(np.array(mesh.vertices), np.array(mesh.faces, np.uint64))
        )

    def sections(self, degrees):
        """Outlines as (radius, z), lowest first."""
        cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        cut = self.body.transform([[cos, sin, 0, 0], [0, 0, 1, 0], [sin, -cos, 0, 0]]).slice(0)
        outlines = [outline for outline in cut.to_polygons() if outline[:, 0].mean() > 0]
        return sorted(outlines, key=lambda outline: outline[:, 1].min() + outline[:, 1].max())

    def coils(self, slices=90):
        return np.mean([len(self.sections(360 * (i + 0.4) / slices)) for i in range(slices)])

    def hand(self):
        before, after = (self.sections(degrees) for degrees in (100, 104))
        return "right" if middle(after[len(after) // 2])[1] > middle(before[len(before) // 2])[1] else "left"


def middle(outline):
    return (outline.min(axis=0) + outline.max(axis=0)) / 2


def distance(first, second):
    """Between two outlines that do not cross."""

    def one_way(points, outline):
        sides = np.roll(outline, -1, axis=0) - outline
        offsets = points[:, None] - outline
        along = np.clip((offsets * sides).sum(2) / np.maximum((sides**2).sum(1), 1e-30), 0, 1)
        return np.linalg.norm(offsets - along[..., None] * sides, axis=2).min()

    return min(one_way(first, second), one_way(second, first))


def flat_triangles(mesh, level):
    return mesh.triangles[(abs(mesh.triangles[:, :, 2] - level) < 1e-6 * mesh.extents[2]).all(axis=1)]


def bearing_degrees(mesh, level):
    """The arc over which the mesh lies flat in a plane."""
    corners = flat_triangles(mesh, level).reshape(-1, 3)
    if not len(corners):
        return 0.0
    angles = np.sort(np.degrees(np.arctan2(corners[:, 1], corners[:, 0])))
    return 360 - np.diff(np.append(angles, angles[0] + 360)).max()


def crossings(mesh):
    """How many times an edge passes through a triangle with which it shares no vertex."""
    vertices, edges, faces = map(np.asarray, (mesh.vertices, mesh.edges_unique, mesh.faces))
    ends, corners = vertices[edges], vertices[faces]
    size = np.median(np.ptp(corners, axis=1).max(axis=1))
    edge, face = _near_pairs(ends / size, corners / size)
    apart = (edges[edge][:, :, None] != faces[face][:, None]).all(axis=(1, 2))
    (p, q), (a, b, c) = ends[edge[apart]].swapaxes(0, 1), corners[face[apart]].swapaxes(0, 1)
    noise = 1e-9 * size**3
    above, below = _volume(a, b, c, p), _volume(a, b, c, q)
    through = (above * below < 0) & (np.minimum(abs(above), abs(below)) > noise)
    p, q, a, b, c = (points[through] for points in (p, q, a, b, c))
    sides = np.array([_volume(p, q, u, v) for u, v in ((a, b), (b, c), (c, a))])
    return int(((sides > noise).all(axis=0) | (sides < -noise).all(axis=0)).sum())


def _near_pairs(first, second):
    """The pairs of shapes (n, corners, 3) whose boxes meet. Only those in one unit cube are compared."""
    boxes = [(shapes.min(axis=1), shapes.max(axis=1)) for shapes in (first, second)]
    (one, one_cube), (other, other_cube) = (_cubes(*np.floor(box).astype(int)) for box in boxes)
    cubes, number = np.unique(np.r_[one_cube, other_cube], return_inverse=True)
    rows = csr_array((np.ones(len(one), bool), (one, number[: len(one)])), (len(first), len(cubes)))
    columns = csr_array((np.ones(len(other), bool), (number[len(one) :], other)), (len(cubes), len(second)))
    one, other = (rows @ columns).nonzero()
    for axis in (2, 0, 1):
        (low, high), (other_low, other_high) = ([side[:, axis].copy() for side in box] for box in boxes)
        meet = (low[one] <= other_high[other]) & (high[one] >= other_low[other])
        one, other = one[meet], other[meet]
    return one, other


def _cubes(low, high):
    """Each box with each unit cube that it reaches into."""
    counts = (sides := high - low + 1).prod(axis=1)
    box = np.repeat(np.arange(len(low)), counts)
    step, (across, along, _) = np.arange(len(box)) - (np.cumsum(counts) - counts)[box], sides[box].T
    cube = low[box] + np.stack([step % across, step // across % along, step // (across * along)], axis=1)
    return box, cube @ [1, 1 << 20, 1 << 40]


def _volume(a, b, c, d):
    return (np.cross(b - a, c - a) * (d - a)).sum(axis=1)
