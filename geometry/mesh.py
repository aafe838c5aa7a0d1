"""A mesh of triangles, and its refinement by bisection."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geometry.plane import Floats, Indices, Mask, Points, cross


@dataclass(frozen=True)
class Mesh:
    """Triangles run anticlockwise. Side 3 t + k goes from corner k of triangle t to the next."""

    points: Points
    triangles: Indices
    cell: Indices
    """The part of the domain that each triangle lies in."""

    def __len__(self) -> int:
        return len(self.triangles)

    @cached_property
    def corners(self) -> Points:
        return self.points[self.triangles]

    @cached_property
    def centroids(self) -> Points:
        return self.corners.mean(axis=1)

    @cached_property
    def areas(self) -> Floats:
        a, b, c = self.corners.T
        return cross(b - a, c - a) / 2

    @cached_property
    def gradients(self) -> Points:
        """Of the three barycentric coordinates."""
        return 0.5j * np.roll(self.vectors.reshape(-1, 3), -1, axis=1) / self.areas[:, None]

    @cached_property
    def angles(self) -> Floats:
        leaving = self.vectors.reshape(-1, 3)
        return np.angle(-np.roll(leaving, 1, axis=1) / leaving)

    @property
    def tail(self) -> Indices:
        return self.triangles.ravel()

    @cached_property
    def head(self) -> Indices:
        return np.roll(self.triangles, -1, axis=1).ravel()

    @cached_property
    def vectors(self) -> Points:
        return self.points[self.head] - self.points[self.tail]

    @cached_property
    def lengths(self) -> Floats:
        return np.abs(self.vectors)

    @cached_property
    def outward(self) -> Points:
        return -1j * self.vectors / self.lengths

    @cached_property
    def twin(self) -> Indices:
        """The neighbour's side that each side lies against, or -1."""
        forward = self.tail * len(self.points) + self.head
        backward = self.head * len(self.points) + self.tail
        order = np.argsort(forward)
        found = order[np.searchsorted(forward, backward, sorter=order) % max(len(order), 1)]
        return np.where(forward[found] == backward, found, -1)

    @cached_property
    def first(self) -> Indices:
        """The lower number of each side and its twin, which stands for both."""
        own = np.arange(len(self.twin))
        return np.where(self.twin < 0, own, np.minimum(own, self.twin))

    def along(self, sides: Indices, t: Floats) -> Points:
        """Return points at t, from 0 to 1, along some sides."""
        return self.points[self.tail[sides], None] + self.vectors[sides, None] * t

    def coordinates(self, triangles: Indices, points: Points) -> Floats:
        """Return the barycentric coordinates of one point in each of some triangles."""
        offset = (points - self.centroids[triangles])[:, None]
        return 1 / 3 + (self.gradients[triangles].conj() * offset).real

    def bisected(self, marked: Indices | Mask, side: Indices) -> tuple["Mesh", Indices]:
        """Halve the marked triangles, and as many more as keep the mesh joined.

        Each is cut through the middle of its `side`, from 0 to 2. Returns the mesh, whose new
        points come last, and the triangle that each of its own came from.
        """
        edges = self.first[self._from(side)]
        is_cut = np.zeros(len(self.twin), dtype=bool)
        pending = edges[marked, 0]
        while len(pending):
            is_cut[pending] = True
            pending = edges[is_cut[edges].any(axis=1) & ~is_cut[edges[:, 0]], 0]
        return self._cut(is_cut, side)

    def split(self, sides: Indices) -> "Mesh":
        """Halve some sides, with the triangles on them, and no others."""
        is_cut = np.isin(np.arange(len(self.twin)), self.first[sides])
        longest = (self.lengths * is_cut[self.first]).reshape(-1, 3).argmax(axis=1)
        return self._cut(is_cut, longest)[0]

    def _from(self, side: Indices) -> Indices:
        """Return each triangle's three sides, starting from one of them."""
        return 3 * np.arange(len(self))[:, None] + (side[:, None] + np.arange(3)) % 3

    def _cut(self, is_cut: Mask, side: Indices) -> tuple["Mesh", Indices]:
        """Halve the `first` sides that are marked. A triangle with any must have its `side` so."""
        turned = self._from(side)
        edges = self.first[turned]
        middle = np.where(is_cut, len(self.points) + np.cumsum(is_cut) - 1, -1)[edges]
        points = np.append(self.points, self.along(np.flatnonzero(is_cut), np.array([0.5])))
        split = middle[:, 0] >= 0
        triangles, parent = _halved(self.tail[turned], middle[:, 0])
        again = np.concatenate([middle[~split, 0], middle[split, 2], middle[split, 1]])
        triangles, child = _halved(triangles, again)
        return Mesh(points, triangles, self.cell[parent[child]]), parent[child]


def _halved(triangles: Indices, middle: Indices) -> tuple[Indices, Indices]:
    """Cut triangles at a point on their first side, if any. Returns the parts and their parents.

    The first side of each half is one that its parent had.
    """
    split = np.flatnonzero(middle >= 0)
    (a, b, c), m, whole = triangles[split].T, middle[split], np.flatnonzero(middle < 0)
    parts = [triangles[whole], np.column_stack([c, a, m]), np.column_stack([b, c, m])]
    return np.concatenate(parts), np.concatenate([whole, split, split])
