"""The pairs of nodes in one cell, and which curves between them stay inside it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from geometry import curves
from geometry.nodes import Nodes
from geometry.plane import Floats, Indices, Mask, Points, from_xy, to_xy
from geometry.subdivision import Loop

_GRAZING = 1e-5
"""A curve must leave the boundary at more than this angle, in radians."""
_PIXELS = 128


class Interior:
    """The inside of a cell, with a quick rough test and a slower exact one."""

    def __init__(self, cell: shapely.Polygon) -> None:
        west, south, east, north = cell.bounds
        self._corner, self._pixel = complex(west, south), (east - west, north - south)
        self._shrunk = cell.buffer(-1e-11 * cell.length, join_style="mitre")
        shapely.prepare(self._shrunk)
        self.is_convex = cell.convex_hull.area - cell.area < 1e-12 * cell.area
        self.boundary = cell.boundary

    @cached_property
    def _near(self) -> Mask:
        """The pixels that the cell touches, inside an empty frame."""
        unit = shapely.transform(self._shrunk, lambda xy: to_xy(self._to_pixels(from_xy(xy))))
        centres = np.arange(_PIXELS + 6) + 0.5
        near = shapely.contains_xy(unit, centres[:, None], centres)
        edge = shapely.get_coordinates(shapely.segmentize(unit.boundary, 0.5)).astype(int)
        near[edge[:, 0], edge[:, 1]] = True
        return near | np.any([np.roll(near, k, axis) for k in (1, -1) for axis in (0, 1)], axis=0)

    def _to_pixels(self, points: Points) -> Points:
        offset = points - self._corner
        width, height = self._pixel
        return (offset.real / width + 1j * offset.imag / height) * _PIXELS + (3 + 3j)

    def may_hold(self, start: Points, chord: Points, unit_points: Points) -> Mask:
        """Screen curves by a few of their points, (curves, points), for every chord.

        Returns (curves, chords): False where the curve certainly leaves the cell.
        """
        origin = self._to_pixels(start)
        along = self._to_pixels(start + chord) - origin
        across = self._to_pixels(start + 1j * chord) - origin
        frame = np.stack([origin, along, across])
        x, y = frame.real.astype(np.float32), frame.imag.astype(np.float32)
        held = np.ones((len(unit_points), len(start)), dtype=bool)
        side = len(self._near)
        for point in unit_points.T:
            mix = np.column_stack([np.ones(len(point)), point.real, point.imag]).astype(np.float32)
            column = (mix @ x).clip(0, side - 1).astype(np.int32)
            row = (mix @ y).clip(0, side - 1).astype(np.int32)
            held &= self._near.ravel().take(column * side + row)
        return held

    def holds(self, start: Points, chord: Points, growth: Points) -> Mask:
        """Return which curves lie strictly inside, but for their ends."""
        held = np.ones(len(start), dtype=bool)
        arcs = growth != 0
        kinds, kind = np.unique(growth[arcs], return_inverse=True)
        paths = (~arcs, np.array([1e-4, 1 - 1e-4])), (arcs, curves.envelope(kinds)[kind])
        for which, path in paths:
            if which.any():
                lines = shapely.linestrings(to_xy(start[which, None] + chord[which, None] * path))
                held[which] = shapely.contains_properly(self._shrunk, lines)
        return held


@dataclass(frozen=True)
class Corners:
    """A cell's nodes. One that the boundary passes twice is listed twice."""

    node: Indices
    points: Points
    position: Indices
    """Where each comes in the cell's loops, laid end to end; -1 for inner nodes."""
    leaving: Floats
    """The direction in which the boundary leaves."""
    opening: Floats
    """The angle inside the cell, anticlockwise from there; infinite at inner nodes."""

    @classmethod
    def of(cls, nodes: Nodes, cell: int, loops: list[Loop]) -> "Corners":
        outline = nodes.outline
        rim = [np.where(p.forward, outline.tail[p.edges], outline.head[p.edges]) for p in loops]
        rings = [nodes.points[ring] for ring in rim]
        ahead = np.concatenate([np.roll(ring, -1) - ring for ring in rings])
        behind = np.concatenate([np.roll(ring, 1) - ring for ring in rings])
        inner = np.flatnonzero(nodes.cell == cell)
        node = np.concatenate([*rim, inner])
        position = np.concatenate([np.arange(len(ahead)), np.full(len(inner), -1)])
        leaving = np.concatenate([np.angle(ahead), np.zeros(len(inner))])
        opening = np.angle(behind / ahead) % (2 * np.pi)
        opening = np.concatenate([opening, np.full(len(inner), np.inf)])
        order = nodes.is_node[node]
        node = node[order]
        return cls(node, nodes.points[node], position[order], leaving[order], opening[order])


class Chords:
    """Every pair of a cell's nodes."""

    def __init__(self, corners: Corners, interior: Interior) -> None:
        self.corners, self._interior = corners, interior
        pairs = np.flatnonzero(corners.node[:, None] < corners.node)
        self.first, self.second = np.divmod(pairs.astype(np.int32), len(corners.node))
        self.start = corners.points.take(self.first)
        self.vector = corners.points.take(self.second)
        self.vector -= self.start
        self.length = np.abs(self.vector)
        self._clearance = shapely.distance(interior.boundary, shapely.points(to_xy(corners.points)))

    def __len__(self) -> int:
        return len(self.first)

    def neighbours(self, count: int) -> Mask:
        """Return which chords join a node to one of its `count` nearest."""
        xy = to_xy(self.corners.points)
        reach = KDTree(xy).query(xy, k=[min(count + 1, len(xy))])[0][:, 0] * (1 + 1e-9)
        return self.length <= np.maximum(reach[self.first], reach[self.second])

    def plausible(self, growth: Points, part: slice | Indices) -> Mask:
        """Screen each curve on some of the chords. Returns (curves, chords)."""
        start, vector = self.start[part], self.vector[part]
        inner = curves.trace(growth[:, None], [0.25, 0.5, 0.75])[0]
        if self._interior.is_convex and not growth.any():
            held = np.ones((len(growth), len(start)), dtype=bool)
        else:
            held = self._interior.may_hold(start, vector, inner)
        turns = np.angle(curves.trace(growth[:, None], [0, 1])[1])
        for corner, away, turn in zip(
            (self.first[part], self.second[part]), (vector, -vector), turns.T, strict=True
        ):
            rim = np.flatnonzero(self.corners.position[corner] >= 0)
            angle = np.angle(away[rim]) - self.corners.leaving[corner[rim]] + turn[:, None]
            angle -= 2 * np.pi * np.floor(angle / (2 * np.pi))
            opening = self.corners.opening[corner[rim]]
            held[:, rim] &= (angle > _GRAZING) & (angle < opening - _GRAZING)
        return held

    def inside(self, chord: Indices, growth: Points) -> Mask:
        """Test plausible curves exactly."""
        room = self._clearance[self.first[chord]] + self._clearance[self.second[chord]]
        # No arc of ours is as much as 1.5 times as long as its chord.
        held = room > self.length[chord] * np.where(growth == 0, 1 + 1e-6, 1.5)
        held |= self._interior.is_convex & (growth == 0)
        doubtful = chord[~held]
        held[~held] = self._interior.holds(
            self.start[doubtful], self.vector[doubtful], growth[~held]
        )
        return held
