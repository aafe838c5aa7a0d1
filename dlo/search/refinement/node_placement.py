"""Where the nodes go: first by the model's features, then around the mechanism."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from dlo.errors import InputError
from dlo.mechanics.shear_zones import ShearZones
from dlo.model import input_limits
from dlo.search.lp.column_generation import Solution
from dlo.search.refinement.stencils import MechanismOutline, in_zones
from dlo.section import Section
from geometry.nodes import Nodes, borders, place
from geometry.plane import Floats, Points, foot, to_xy
from geometry.scatter import scatter
from geometry.seeding import Seeder

_BACKGROUND = 0.2
"""The share of the first level's nodes that stay everywhere, so that a rival can appear."""
_ON_A_PLATE = 11
_IN_ZONES = (0.7, 0.2)
"""The share of the second level, and of each later one, that goes to the mesh's shear zones."""


class NodePlacer:
    """A node that is close to one of the sheets' `stations`, or on a sheet, moves to a station."""

    def __init__(self, section: Section, stations: ArrayLike = ()) -> None:
        self._section, self._stations = section, np.asarray(stations, complex)
        plan, labels = section.plan, section.labels
        self._one_wedge = section.model.analysis.mechanism == "single_wedge"
        soil = borders(plan, section.deformable)
        self._spacing, self._on_members = section.spacing, _member_nodes(section)
        lined = soil & (labels.free | (not self._one_wedge))
        filled = section.deformable & (not self._one_wedge)
        self._seeder = Seeder(plan, filled, lined, section.required)
        self._first_count = 0
        self._far_apart: Points | None = np.zeros(0, complex)

    def nodes(self, points: Points) -> Nodes:
        section = self._section
        points = np.append(self._on_members, points)
        return place(section.plan, points, section.required, section.deformable)

    def given(self, nodes: int | ArrayLike) -> Nodes:
        """Return about that many nodes, or nodes at those points and at the model's vertices."""
        if isinstance(nodes, int | np.integer):
            if not 2 <= nodes <= input_limits.NODES:
                raise InputError(
                    f"nodes: {nodes:,} is outside the limits of 2 to {input_limits.NODES:,}"
                )
            return self.spread(int(nodes))
        try:
            xy = np.asarray(nodes, dtype=float)
        except (TypeError, ValueError):
            xy = np.zeros(0)
        if xy.ndim != 2 or xy.shape[1] != 2 or not np.isfinite(xy).all():
            raise InputError("nodes must be a count, or a list of finite [x, y] points")
        if len(xy) > input_limits.NODES:
            raise InputError(
                f"nodes: {len(xy):,} are more than the limit of {input_limits.NODES:,}"
            )
        section = self._section
        return self.nodes(np.concatenate([section.frame.local(xy), section.plan.vertices]))

    def spread(self, count: int) -> Nodes:
        """Return a first level of about `count` nodes."""
        seeder = self._seeder
        if not seeder.lined.any():
            return self.nodes(np.zeros(0, complex))
        self._fit(count)
        points = seeder.points(self._spacing)
        return self.nodes(
            self._scattered(np.zeros(0, complex), points, 0.7 * self._spacing(points), len(points))
            if self._section.lines
            else points
        )

    def guided(self, zones: ShearZones, count: int) -> Nodes:
        """Return about `count` nodes in the shear zones."""
        section = self._section
        self._fit(count)
        kept = section.plan.vertices[section.required]
        kept = self._scattered(kept, *in_zones(zones, count, 0), count)
        return self._with_background(kept)

    def around(self, solution: Solution, level: int, count: int, zones: ShearZones | None) -> Nodes:
        """Keep the mechanism's nodes, and add nodes near them and beside its lines."""
        section, background = self._section, self._background
        sketch = MechanismOutline.of(solution)
        if self._one_wedge:
            wanted = sketch.closing_in(self._spacing, level)
        else:
            wanted = sketch.enriching(self._spacing, level, count)
        more = 0 if zones is None else int(count * _IN_ZONES[level > 1])
        spare = max(count - len(sketch.nodes) - len(background) - more // 2, count // 4)
        kept = np.append(sketch.nodes, section.plan.vertices[section.required])
        kept = self._scattered(kept, wanted.points, wanted.room, spare)
        if zones is not None:
            kept = self._scattered(kept, *in_zones(zones, more, level), more)
        return self._with_background(kept)

    def _fit(self, count: int) -> None:
        self._spacing, self._first_count = self._seeder.fitted(self._spacing, count), count
        self._far_apart = None

    @property
    def _background(self) -> Points:
        """Found on first use, because a hopeless direction is dropped before it needs them."""
        if self._far_apart is None:
            count = int(self._first_count * _BACKGROUND) + 1
            self._far_apart = self._seeder.points(self._seeder.fitted(self._spacing, count))
        return self._far_apart

    def _with_background(self, kept: Points) -> Nodes:
        points = self._background
        return self.nodes(self._scattered(kept, points, 0.7 * self._spacing(points), len(points)))

    def _scattered(self, kept: Points, wanted: Points, room: Floats, count: int) -> Points:
        """Add up to `count` points to those kept. One that is close to a plate moves onto it."""
        for plate in self._section.dividers:
            nearest = foot(wanted, np.array(plate.start), np.array(plate.end))
            wanted = np.where(np.abs(wanted - nearest) < 0.5 * room, nearest, wanted)
        if len(self._stations):
            distance, near = KDTree(to_xy(self._stations)).query(to_xy(wanted))
            sheets = [
                one for one in self._section.members if one.capacities.faces and not one.bends
            ]
            is_drawn = (distance < 0.5 * room) | self._section.lie_on(sheets, wanted)
            wanted = np.where(is_drawn, self._stations[near], wanted)
        taken = np.append(self._on_members, kept)
        return np.append(kept, scatter(self._seeder, taken, wanted, room, count))


def _member_nodes(section: Section) -> Points:
    """Return the points that are always nodes: stations, and some more along plates."""
    points = [np.zeros(0, complex)]
    for one in (one for one in section.lines if one.bends or one.capacities.faces):
        even = np.linspace(0, one.length, _ON_A_PLATE * one.bends)
        is_apart = np.abs(even[:, None] - one.stations).min(axis=1) > 0.4 * one.length / _ON_A_PLATE
        points.append(one.at(np.append(one.stations, even[is_apart])))
    return np.concatenate(points)
