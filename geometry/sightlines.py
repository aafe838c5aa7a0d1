"""Straight paths inside a shape that join some points to any of some others."""

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

from geometry.plane import Indices, Points, from_xy, segments


def sightlines(shape: shapely.Geometry, targets: Points, roots: Points) -> tuple[Points, Indices]:
    """Return the targets followed by any points on the way, and the point before each.

    That is -1 - k for root k, which is itself listed. The paths together are about the shortest.
    """
    shapely.prepare(shape)
    points = np.concatenate([targets, roots])
    before = _tree(shape, points, len(targets), len(roots))
    if (before[: len(targets)] < 0).any():
        points = np.append(points, _waypoints(shape))
        before = _tree(shape, points, len(targets), len(roots))
    used = np.arange(len(points) + 1) < len(targets)
    while not used[earlier := before[np.flatnonzero(used[:-1])]].all():
        used[earlier] = True
    kept = np.flatnonzero(used[:-1])
    number = np.cumsum(used) - 1
    return points[kept], np.where(
        before[kept] == len(points), len(targets) - 1 - kept, number[before[kept]]
    )


def _tree(shape: shapely.Geometry, points: Points, first_root: int, roots: int) -> Indices:
    """Return the point before each. For a root, that is one past the last."""
    count = len(points)
    a, b = np.triu_indices(count, 1)
    is_apart = points[a] != points[b]
    sees = ~is_apart
    sees[is_apart] = shapely.contains(shape, segments(points[a[is_apart]], points[b[is_apart]]))
    own = first_root + np.arange(roots)
    weights = np.append(np.abs(points[a] - points[b])[sees] + 2e-7, np.full(roots, 1e-7))
    # SciPy 1.15 takes only 32-bit indices here.
    ends = np.hstack([[a[sees], b[sees]], [own, np.full(roots, count)]]).astype(np.int32)
    tree = minimum_spanning_tree(sparse.csr_array((weights, ends), shape=(count + 1, count + 1)))
    return breadth_first_order(tree, count, directed=False)[1][:-1].astype(np.intp)


def _waypoints(shape: shapely.Geometry) -> Points:
    """Return points from which all of a shape can be seen, and each of them from another."""
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(shape))
    corners = from_xy(shapely.get_coordinates(triangles)).reshape(-1, 4)
    middles = np.unique((corners[:, :3] + corners[:, 1:]) / 2)
    inner = shapely.distance(shape.boundary, shapely.points(middles.real, middles.imag))
    return np.append(middles[inner > 1e-9 * shape.length], corners[:, :3].mean(axis=1))
