"""Draws the edges of a mesh's outside in grey, and its bad elements in red over them."""

import io

import numpy as np

from ..files.faces import canonical, corner_faces, row_labels
from ..files.judging import Judgement
from .outputs import Unwritable
from .report import BAD

SIZE, MARGIN, MOST_FACES = 1200, 40, 200_000
# A view from above, in front and to the right.
OBLIQUE = np.array([[0.866, 0.5, 0.0], [-0.211, 0.366, 0.906]]).T


def outlines(judgement: Judgement) -> tuple[np.ndarray, np.ndarray]:
    """Four points for each face that has one element, and for each face of a bad one."""
    outer, bad = [np.zeros((0, 4, 3))], [np.zeros((0, 4, 3))]
    for checked in judgement.parts:
        for group in checked.groups:
            whole = (group.cells >= 0).all(axis=1)
            faces = group.cells[whole][:, corner_faces(group.block.kind)]
            bad.append(checked.points[faces[np.isin(group.verdicts[whole], BAD)].reshape(-1, 4)])
            keys = canonical(faces.reshape(-1, 4))[0]
            labels = row_labels(keys)
            is_edge = keys[:, 1] == keys[:, 2]
            outer.append(checked.points[faces.reshape(-1, 4)[is_edge | (np.bincount(labels)[labels] == 1)]])
    first, second = (each[np.isfinite(each).all(axis=(1, 2))] for each in map(np.concatenate, (outer, bad)))
    return first, second


def png(judgement: Judgement) -> bytes:
    try:
        from PIL import Image, ImageDraw
    except ImportError as error:
        raise Unwritable("a picture needs pillow: pip install 'isopar[files]'") from error
    image, (outer, bad) = Image.new("RGB", (SIZE, SIZE), "white"), outlines(judgement)
    if len(points := np.concatenate([outer, bad]).reshape(-1, 3)):
        sides, pen = np.ptp(points, axis=0), ImageDraw.Draw(image)
        view = OBLIQUE if sides.min() > 1e-9 * sides.max() else np.delete(np.eye(3), sides.argmin(), axis=1)
        low, high = (points @ view).min(axis=0), (points @ view).max(axis=0)
        scale = np.array([1, -1]) * (SIZE - 2 * MARGIN) / ((high - low).max() or 1)
        for faces, colour, width in (outer, "#9aa4ad", 1), (bad, "#d7191c", 3):
            for loop in (faces[:: len(faces) // MOST_FACES + 1] @ view - (low + high) / 2) * scale + SIZE / 2:
                pen.line(loop[[0, 1, 2, 3, 0]].ravel().tolist(), colour, width)
    image.save(out := io.BytesIO(), "PNG")
    return out.getvalue()
