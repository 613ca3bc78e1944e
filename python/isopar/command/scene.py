"""A view of facets and lines, in which the nearer hide the farther."""

from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba

from .patches import Patches

# The rows are right, up and toward the eye: from above, in front and to the right.
OBLIQUE = np.array([[0.866, 0.5, 0.0], [-0.211, 0.366, 0.906], [0.453, -0.785, 0.423]])
# Toward the light, in the view's own axes.
LIGHT = np.array([-0.35, 0.55, 0.76])


def view_of(points: np.ndarray) -> np.ndarray:
    """A model that lies in a coordinate plane is seen square on."""
    sides = np.ptp(points, axis=0)
    flat = 2 - int(sides[::-1].argmin())
    return np.eye(3)[[*(c for c in range(3) if c != flat), flat]] if sides[flat] <= 1e-5 * sides.max() else OBLIQUE


class Scene:
    """It draws from the back to the front. Each face's outline comes just after its nearest facet."""

    def __init__(self, view: np.ndarray, origin: np.ndarray, unit: float) -> None:
        self.view, self.origin, self.unit = view, origin, unit
        self.loops, self.depths = [np.zeros((0, 4, 2))], [np.zeros(0)]
        self.fills, self.strokes, self.widths = [np.zeros((0, 4))], [np.zeros((0, 4))], [np.zeros(0)]

    def seen(self, points: np.ndarray) -> np.ndarray:
        return np.asarray((points - self.origin) / self.unit @ self.view.T)

    def _add(self, loops: np.ndarray, depths: np.ndarray, fill: Any, stroke: Any, width: float) -> None:
        count = depths.size
        self.loops.append(loops[..., :2].reshape(count, 4, 2))
        self.depths.append(depths.ravel())
        self.fills.append(np.broadcast_to(fill, (count, 4)))
        self.strokes.append(np.broadcast_to(stroke, (count, 4)))
        self.widths.append(np.full(count, width))

    def add(self, faces: Patches, fill: str, line: str, width: float, opacity: float = 1, culls: bool = False) -> None:
        """With `culls`, a face that is wholly turned away is left out, as the back of a solid may be."""
        facets, outlines = self.seen(faces.facets), self.seen(faces.outlines)
        normals = np.cross(facets[:, :, 2] - facets[:, :, 0], facets[:, :, 3] - facets[:, :, 1])
        normals /= np.maximum(np.linalg.norm(normals, axis=2, keepdims=True), 1e-300)
        is_shown = (normals[:, :, 2] > 0).any(axis=1) | (not culls)
        facets, outlines, normals = facets[is_shown], outlines[is_shown], normals[is_shown]
        depths = facets[..., 2].mean(axis=2)
        if opacity:
            brightness = 0.55 + 0.45 * abs(normals @ LIGHT).reshape(-1, 1)
            colours = np.c_[brightness * to_rgba(fill)[:3], np.full(len(brightness), opacity)]
            # A stroke of its own colour closes the seams between opaque facets.
            self._add(facets, depths, colours, colours * [1, 1, 1, opacity == 1], 0.3)
        if width:
            # A little nearer still, so that the next face's stroke does not cover it.
            lead = 0.3 * np.ptp(outlines[:, :, 0], axis=1).max(axis=1)
            nearest = np.broadcast_to((depths.max(axis=1) + lead)[:, None], outlines.shape[:2])
            self._add(outlines[:, :, [0, 1, 1, 1]], nearest, [0, 0, 0, 0], to_rgba(line), width)

    def draw(self, axes: Any) -> None:
        order = np.argsort(np.concatenate(self.depths), kind="stable")
        loops, fills, strokes, widths = (
            np.concatenate(e)[order] for e in (self.loops, self.fills, self.strokes, self.widths)
        )
        axes.add_collection(PolyCollection(loops, facecolors=fills, edgecolors=strokes, linewidths=widths))
        axes.autoscale_view()
        axes.set_aspect("equal", adjustable="datalim")
        axes.set_axis_off()
