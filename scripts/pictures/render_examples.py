"""Draw the README's picture of the examples, side by side and to one scale.

python scripts/pictures/render_examples.py [OUT.png]
"""

import sys
from pathlib import Path

import numpy as np
import trimesh
from matplotlib.figure import Figure

import springcad

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = {
    "handbook-1": "Round wire",
    "square-wire": "Square, left hand",
    "die-spring": "Die spring",
    "conical": "Conical",
    "barrel": "Barrel",
    "hourglass": "Hourglass",
    "progressive": "Dual rate",
}
PIXELS_A_MM = 20
TILT = np.radians(18)
SPIN = np.radians(-60)  # brings the tips to the front
GAP = 6.0


def shade(normals: np.ndarray) -> np.ndarray:
    """Steel under a key light, a fill light and a bright sky. The eye looks down -z."""
    key, fill = (np.array(light) / np.linalg.norm(light) for light in ([-0.5, 0.7, 0.6], [0.7, 0.1, 0.5]))
    halfway = (key + np.eye(3)[2]) / np.linalg.norm(key + np.eye(3)[2])
    diffuse = 0.2 + 0.55 * (normals @ key).clip(0) + 0.2 * (normals @ fill).clip(0) + 0.08 * normals[:, 1]
    gloss = 0.45 * (normals @ halfway).clip(0) ** 40
    return (diffuse[:, None] * np.array([0.74, 0.82, 0.93]) + gloss[:, None]).clip(0, 1)


def render(mesh: trimesh.Trimesh, height: float) -> np.ndarray:
    """An RGB image, by scattering points over each triangle into a depth buffer."""
    view = np.array([[1, 0, 0], [0, np.sin(TILT), np.cos(TILT)], [0, -np.cos(TILT), np.sin(TILT)]])
    view = view @ trimesh.transformations.rotation_matrix(SPIN, [0, 0, 1])[:3, :3]
    normals = mesh.face_normals @ view.T
    front = normals[:, 2] > 0
    width = mesh.extents[0] + GAP
    corners = (mesh.triangles[front] @ view.T + [width / 2, 7, 0]) * PIXELS_A_MM
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    steps = 2 ** np.ceil(np.log2(1.5 * longest + 1)).astype(int)
    depth = np.full((round(height * PIXELS_A_MM), round(width * PIXELS_A_MM)), -np.inf)
    image, colours = np.ones((*depth.shape, 3)), shade(normals[front])
    for n in np.unique(steps):
        weights = np.array([(i, j, n - i - j) for i in range(n + 1) for j in range(n + 1 - i)]) / n
        chosen = np.flatnonzero(steps == n)
        for faces in np.array_split(chosen, 1 + len(chosen) * len(weights) // 2_000_000):
            x, y, z = (weights @ corners[faces]).reshape(-1, 3).T
            row, column = y.astype(int), x.astype(int)
            np.maximum.at(depth, (row, column), z)
            seen = z >= depth[row, column]
            image[row[seen], column[seen]] = colours[np.repeat(faces, len(weights))[seen]]
    return image


def main(output: Path) -> None:
    springs = [springcad.read_spring_file(ROOT / "examples" / f"{name}.toml").spring() for name in EXAMPLES]
    height = max(spring.free_length for spring in springs) + 10
    images = [render(springcad.to_mesh(spring), height) for spring in springs]
    edges = np.cumsum([0] + [image.shape[1] for image in images])
    figure = Figure(figsize=(16, 16 * height * PIXELS_A_MM / edges[-1] + 0.45), dpi=100)
    axes = figure.add_axes((0, 0.1, 1, 0.9))
    axes.imshow(np.hstack(images), origin="lower", interpolation="antialiased")
    axes.set_axis_off()
    for label, middle in zip(EXAMPLES.values(), (edges[1:] + edges[:-1]) / 2, strict=True):
        axes.text(middle, -20, label, ha="center", va="top", fontsize=15, color="#333")
    figure.savefig(output)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "docs" / "images" / "springs.png")
