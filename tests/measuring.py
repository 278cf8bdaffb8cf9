"""Measuring meshes and solids from outside, knowing nothing of how they were made."""

import math

import manifold3d
import numpy as np
import trimesh
from scipy.spatial import cKDTree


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
    edges, corners = mesh.edges_unique, mesh.triangles
    ends = mesh.vertices[edges]
    middles, low, high = ends.mean(axis=1), corners.min(axis=1), corners.max(axis=1)
    reach = ((high - low).max(axis=0) + abs(ends[:, 0] - ends[:, 1]).max(axis=0)) / 2
    triangles = cKDTree((low + high) / 2 / reach)
    count = 0
    for start in range(0, len(edges), 2000):
        some = cKDTree(middles[start : start + 2000] / reach)
        near = some.sparse_distance_matrix(triangles, 1, p=np.inf, output_type="ndarray")
        edge, face = near["i"] + start, near["j"]
        for axis in (2, 0, 1):
            span = ends[edge, :, axis]
            boxes_meet = (span.min(axis=1) <= high[face, axis]) & (span.max(axis=1) >= low[face, axis])
            edge, face = edge[boxes_meet], face[boxes_meet]
        apart = (edges[edge][:, :, None] != mesh.faces[face][:, None]).all(axis=(1, 2))
        (p, q), (a, b, c) = ends[edge[apart]].swapaxes(0, 1), corners[face[apart]].swapaxes(0, 1)
        noise = 1e-10 * reach.max() ** 3
        sides = np.array([_volume(p, q, u, v) for u, v in ((a, b), (b, c), (c, a))])
        above, below = _volume(a, b, c, p), _volume(a, b, c, q)
        through = (above * below < 0) & (np.minimum(abs(above), abs(below)) > noise)
        count += int((through & ((sides > noise).all(axis=0) | (sides < -noise).all(axis=0))).sum())
    return count


def _volume(a, b, c, d):
    return (np.cross(b - a, c - a) * (d - a)).sum(axis=1)
