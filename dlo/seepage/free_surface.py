"""The line of zero pressure, as a few straight pieces, and the saturated ground that it bounds."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from dlo.seepage.flow_mesh import FlowMesh
from dlo.seepage.ground import LEVEL
from dlo.seepage.heads import Network
from geometry.plane import Floats, Points, edges_of, foot, from_xy, segments, to_xy

_SMOOTHINGS = 10
_SPECK = 30
"""A closed line shorter than this many tolerances is noise."""


def pressure_heads(flow_mesh: FlowMesh, network: Network, head: Floats, film: float) -> Floats:
    """Return the (triangles, 3) pressure heads, which are negative in dry ground.

    Where water seeps out of one soil and trickles down another, the first is wet up to the border.
    Water that runs along a border in a thinner `film` than that given is left out.
    """
    mesh, y = network.mesh, network.mesh.points.imag
    pressure, cell = head - y, mesh.cell.repeat(3)
    pressure[np.abs(pressure) < LEVEL * flow_mesh.ground.plan.size] = 0
    deepest = np.zeros(len(y))
    np.maximum.at(deepest, mesh.tail, pressure[mesh.triangles].max(axis=1).repeat(3))
    is_lined = np.isin(np.arange(len(y)), mesh.tail[flow_mesh.on_lines])
    pressure[is_lined & (pressure > 0) & (deepest < film)] = 0
    border = mesh.tail[(mesh.twin >= 0) & (cell != cell[mesh.twin])]
    raised = np.isin(np.arange(len(y)), border) & (pressure < 0)
    flows = network.flows(np.where(raised, y, head)) * (raised[mesh.tail] != raised[mesh.head])
    tail, tip = (cell * len(y) + end for end in (mesh.tail, mesh.head))
    count = (cell.max() + 1) * len(y)
    gain = np.bincount(tip, flows, count) - np.bincount(tail, flows, count)
    beside_wet = np.bincount(tail, (pressure[mesh.triangles] > 0).any(axis=1).repeat(3), count) > 0
    seeps = raised[mesh.tail] & (gain[tail] > 0) & beside_wet[tail]
    return np.where(seeps, 0, pressure[mesh.tail]).reshape(-1, 3)


def zero_lines(
    flow_mesh: FlowMesh, pressure: Floats, lines: tuple[Points, Points], tolerance: float
) -> np.ndarray:
    """Return the free surface to within a `tolerance`. It may end on the other `lines`."""
    mesh = flow_mesh.mesh
    at_tail, at_head = pressure.ravel(), np.roll(pressure, -1, axis=1).ravel()
    sides = np.flatnonzero((at_tail >= 0) != (at_head >= 0))
    # Both triangles of a side must find the very same point, so both start from its wet end.
    ends, values = mesh.points[[mesh.tail[sides], mesh.head[sides]]], [at_tail, at_head]
    wet, dry = np.where(at_tail[sides] >= 0, ends, ends[::-1])
    high, low = np.max(values, axis=0)[sides], np.min(values, axis=0)[sides]
    start, end = (wet + (dry - wet) * (high / (high - low))).reshape(-1, 2).T
    along_line = (flow_mesh.on_lines & (at_tail == 0) & (at_head == 0)).reshape(-1, 3).any(axis=1)
    kept = (start != end) & ~along_line[sides[::2] // 3]
    cell, pieces = mesh.cell[sides[::2] // 3], segments(start, end)
    smooth = [
        _smoothed(line) for k in np.unique(cell) for line in _merged(pieces[kept & (cell == k)])
    ]
    simple = shapely.simplify(_merged(np.array(smooth, object)), tolerance)
    is_speck = shapely.is_closed(simple) & (shapely.length(simple) < _SPECK * tolerance)
    start, end, _ = edges_of(simple[~is_speck])
    start, end = _snapped(start, lines, tolerance), _snapped(end, lines, tolerance)
    middle = (start + end) / 2
    is_apart = np.abs(_feet(middle, lines) - middle) > tolerance / 100
    return _merged(segments(start, end)[is_apart])


def _merged(pieces: np.ndarray) -> np.ndarray:
    return shapely.get_parts(shapely.line_merge(shapely.MultiLineString(list(pieces))))


def _smoothed(line: shapely.LineString) -> shapely.LineString:
    """Even out the zigzag from one triangle to the next."""
    xy = shapely.get_coordinates(line)
    for _ in range(_SMOOTHINGS):
        xy[1:-1] += (xy[:-2] + xy[2:] - 2 * xy[1:-1]) / 4
    return shapely.LineString(xy)


def _feet(points: Points, lines: tuple[Points, Points]) -> Points:
    tree = shapely.STRtree(segments(*lines))
    nearest = tree.query_nearest(shapely.points(to_xy(points)), all_matches=False)[1]
    return foot(points, lines[0][nearest], lines[1][nearest])


def _snapped(points: Points, lines: tuple[Points, Points], tolerance: float) -> Points:
    """Move the points that are near a line onto it, or onto its end."""
    feet, corners = _feet(points, lines), np.unique(lines)
    distance, nearest = KDTree(to_xy(corners)).query(to_xy(points))
    on_lines = np.where(np.abs(feet - points) < tolerance, feet, points)
    return np.where(distance < tolerance, corners[nearest], on_lines)


def saturated(
    flow_mesh: FlowMesh, pressure: Floats, lines: tuple[Points, Points]
) -> shapely.Geometry:
    """Return those faces between the `lines` that are mostly wet."""
    mesh, plan = flow_mesh.mesh, flow_mesh.ground.plan
    faces = shapely.get_parts(shapely.polygonize(segments(*lines)))
    inside = from_xy(shapely.get_coordinates(shapely.point_on_surface(faces)))
    cell, votes = plan.cell_at(inside), np.where(pressure.mean(axis=1) >= 0, 1, -1) * mesh.areas
    wet = []
    for k in np.flatnonzero((cell >= 0) & flow_mesh.ground.pervious[cell]):
        own = np.flatnonzero(mesh.cell == cell[k])
        shares = mesh.coordinates(own, np.full(len(own), inside[k]))
        holder = shares.min(axis=1).argmax()
        held = own[shapely.contains_xy(faces[k], *to_xy(mesh.centroids[own]).T)]
        if (votes[held].sum() if len(held) > 20 else shares[holder] @ pressure[own[holder]]) >= 0:
            wet.append(faces[k])
    return shapely.union_all(wet) if wet else shapely.Polygon()
