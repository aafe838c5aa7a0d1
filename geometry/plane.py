"""Points and vectors as complex numbers, x + iy, so that a rotation is a product."""

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

Points = NDArray[np.complex128]
Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def from_xy(xy: ArrayLike) -> Points:
    pairs = np.asarray(xy, dtype=float).reshape(-1, 2)
    return pairs[:, 0] + 1j * pairs[:, 1]


def to_xy(points: ArrayLike) -> Floats:
    z = np.asarray(points)
    return np.stack([z.real, z.imag], axis=-1)


def dot(a: Points, b: Points) -> Floats:
    return a.real * b.real + a.imag * b.imag


def cross(a: Points, b: Points) -> Floats:
    return a.real * b.imag - a.imag * b.real


def segments(start: Points, end: Points) -> np.ndarray:
    """Return one shapely line for each pair of points."""
    return shapely.linestrings(to_xy(np.stack([start, end], axis=1)))


def foot(points: Points, start: Points, end: Points) -> Points:
    """Return the nearest point of each segment to the matching point."""
    along = end - start
    return start + along * np.clip(dot(points - start, along) / np.abs(along) ** 2, 0, 1)


def intercepts(start: Points, end: Points) -> Floats:
    """Return the x at which each segment meets y = 0, or NaN if it misses or runs along it."""
    meets = (start.imag * end.imag <= 0) & (start.imag != end.imag)
    return cross(start, end) / np.where(meets, (end - start).imag, np.nan)


def edges_of(lines: np.ndarray) -> tuple[Points, Points, Indices]:
    """Return the start and end of every straight edge, and the index of its line."""
    xy, line = shapely.get_coordinates(lines, return_index=True)
    edge = np.flatnonzero(np.diff(line) == 0)
    return from_xy(xy[edge]), from_xy(xy[edge + 1]), line[edge]


def ring_of(ring: shapely.LinearRing) -> Points:
    """Return a ring's vertices without the closing one."""
    return from_xy(shapely.get_coordinates(ring))[:-1]


def rings_of(shape: shapely.Geometry) -> list[Points]:
    """Return every ring of a shape's polygons, with the inside on the left."""
    oriented = shapely.orient_polygons(polygons_of(shape))
    return [ring_of(ring) for ring in shapely.get_rings(oriented)]


def polygons_of(shape: shapely.Geometry) -> np.ndarray:
    """Return the parts of a shape that have an area."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return parts[shapely.area(parts) > 0]


def area_and_centroid(shapes: np.ndarray) -> tuple[Floats, Points]:
    """Return each shape's area and centroid. An empty shape has both at zero."""
    area = shapely.area(shapes)
    centroid = np.zeros(len(shapes), dtype=complex)
    centroid[area > 0] = from_xy(shapely.get_coordinates(shapely.centroid(shapes[area > 0])))
    return area, centroid


def rank_in_group(groups: Indices) -> Indices:
    """Return how many earlier entries belong to the same group as each entry."""
    order = np.argsort(groups, kind="stable")
    ordered = groups[order]
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order)) - np.searchsorted(ordered, ordered)
    return rank
