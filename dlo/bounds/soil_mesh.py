"""The mesh of a section's soil: where it starts, and how it is refined."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import radians

import numpy as np
import shapely
from scipy.spatial import KDTree

from dlo.mechanics.at_rest import steps
from dlo.mechanics.problem import Problem
from dlo.mechanics.strength import Surface
from dlo.section import Section
from dlo.section.members import ON_LINE
from geometry.mesh import Mesh
from geometry.nodes import borders
from geometry.plane import Floats, Indices, Mask, Points, segments, to_xy
from geometry.profile import Profile
from geometry.seeding import Seeder
from geometry.spacing import bends, polylines
from geometry.triangulation import skeleton, triangulate_graded

_FIRST_POINTS = 80
_WIDEST_FAN = radians(18)
"""A triangle at a corner is cut by angle while it is wider than this, and then by radius."""
_SHARP = radians(8)
"""A vertex at which the outline turns by less than this is no corner."""
_MOST_CORNERS = 40
_MOST_STEPS = 20
_SURVEYED, _SURVEY_NOISE = 20, 0.002
"""On a line of more vertices than this, a bump below that share of the size is no corner."""


@dataclass(frozen=True)
class SoilMesh:
    section: Section
    mesh: Mesh
    corners: Indices
    """The points at which stress and velocity may take many values, so that they need a fan."""
    curved: Mask
    """The edges on which the traction is no polynomial, and so steps from side to side."""

    @classmethod
    def first(cls, problem: Problem) -> "SoilMesh":
        section, none = problem.section, np.zeros(0, int)
        plan = section.plan
        if not section.interiors:
            empty = Mesh(none.astype(complex), none.reshape(0, 3), none)
            return cls(section, empty, none, problem.tractions.curved)
        soil = borders(plan, section.deformable)
        seeder = Seeder(plan, section.deformable, soil, section.required)
        spacing = seeder.fitted(section.spacing, _FIRST_POINTS)
        hubs = np.append(_corners(section), _member_corners(section))
        lines = skeleton(plan, section.deformable, _cuts(problem))
        mesh = triangulate_graded(plan, section.deformable, lines, spacing, hubs, section.bare)
        corners = KDTree(to_xy(mesh.points)).query(to_xy(hubs))[1]
        made = cls(section, mesh, corners, problem.tractions.curved)
        for _ in range(2):
            made = made.refined(1 * ((made._fans.max(axis=1) > 3 * _WIDEST_FAN) | made._ears))
        return made.unlocked()

    def __len__(self) -> int:
        return len(self.mesh)

    @cached_property
    def edge(self) -> Indices:
        """The edge of the section that each side lies on, or -1."""
        mesh, cell = self.mesh, self.mesh.cell.repeat(3)
        on_edge = np.flatnonzero((mesh.twin < 0) | (cell != cell[mesh.twin]))
        edge = np.full(len(cell), -1)
        edge[on_edge] = self.section.plan.nearest_edge(mesh.along(on_edge, np.array([0.5]))[:, 0])[
            0
        ]
        return edge

    @cached_property
    def free(self) -> Mask:
        return (self.edge >= 0) & self.section.bare[self.edge]

    @cached_property
    def at_surface(self) -> Mask:
        """The triangles that have a corner on a free side."""
        mesh = self.mesh
        on_free = np.isin(mesh.triangles, [mesh.tail[self.free], mesh.head[self.free]])
        return np.asarray(on_free.any(axis=1))

    @cached_property
    def member(self) -> Indices:
        """The member or the crack along each side, by its place in the section's lines, or -1."""
        mesh, reach = self.mesh, 20 * ON_LINE * self.section.plan.size
        found = np.full(len(mesh.tail), -1)
        for number, one in enumerate(self.section.lines):
            on = one.carries(mesh.points, reach)
            sides = np.flatnonzero(on[mesh.tail] & on[mesh.head])
            distance = one.local(mesh.along(sides, np.array([0.5]))[:, 0]).real
            found[sides[one.in_soil[one.piece(distance)]]] = number
        return found

    @cached_property
    def on_plate(self) -> Mask:
        return np.array([*(one.is_barrier for one in self.section.lines), False])[self.member]

    @cached_property
    def on_bar_between_soils(self) -> Mask:
        cell = self.mesh.cell.repeat(3)
        return (self.member >= 0) & ~self.on_plate & (cell != cell[self.mesh.twin])

    @cached_property
    def stands_for(self) -> Indices:
        """As `Mesh.first`, but the two sides of a member stand each for itself."""
        return np.where(self.member < 0, self.mesh.first, np.arange(len(self.member)))

    def shared(self, sides: Mask, count: int) -> tuple[Indices, Indices]:
        """Number some sides, alike for twins, and give the order of `count` places along each.

        The two broadcast to (sides, count). The sides that are left out get some other's number.
        """
        is_first, places = self.stands_for == np.arange(len(sides)), np.arange(count)
        number = (np.cumsum(sides & is_first) - 1)[self.stands_for]
        return number[:, None], np.where(is_first[:, None], places, places[::-1])

    @cached_property
    def beyond(self) -> Indices:
        """The cell across each side, or a negative number."""
        plan, cell = self.section.plan, self.mesh.cell.repeat(3)
        across = np.where(plan.left[self.edge] == cell, plan.right[self.edge], plan.left[self.edge])
        return np.where(self.edge < 0, cell, across)

    @cached_property
    def is_corner(self) -> Mask:
        return np.isin(np.arange(len(self.mesh.points)), self.corners)

    def refined(self, times: Indices, weights: Floats | float = 1.0) -> "SoilMesh":
        """Halve each triangle some `times`: fans by angle, the rest by longest weighted side."""
        longest = (self.mesh.lengths * weights).reshape(-1, 3).argmax(axis=1)
        side = np.where(self._ears, self.free.reshape(-1, 3).argmin(axis=1), longest)
        is_wide = self._fans.max(axis=1) > _WIDEST_FAN
        side = np.where(is_wide, (self._fans.argmax(axis=1) + 1) % 3, side)
        mesh, parent = self.mesh.bisected(times > 0, side)
        made, left = replace(self, mesh=mesh), times[parent] - 1
        return made.refined(left) if left.max(initial=0) > 0 else made

    def unlocked(self) -> "SoilMesh":
        """Give three triangles to each point of the free surface that needs them.

        With two, the tractions on both sides leave the stress at a kink no freedom, however slight
        the kink is, and they cannot be met at all where the traction steps.
        """
        mesh, free = self.mesh, np.flatnonzero(self.free)
        count = len(mesh.points)
        turn = np.zeros(count, complex)
        np.add.at(turn, mesh.tail[free], mesh.outward[free])
        np.subtract.at(turn, mesh.head[free], mesh.outward[free])
        ends = np.append(mesh.tail[free], mesh.head[free])
        is_stepped = np.bincount(ends, np.tile(self.curved[self.edge[free]], 2), count) > 0
        is_locked = (np.bincount(ends, minlength=count) == 2) & ((np.abs(turn) > 1e-9) | is_stepped)
        is_locked &= np.bincount(mesh.tail, minlength=count) < 3
        if not is_locked.any():
            return self
        at = np.flatnonzero(is_locked[mesh.tail])
        at = at[np.argsort(-mesh.angles.ravel()[at], kind="stable")]
        widest = at[np.unique(mesh.tail[at], return_index=True)[1]]
        return replace(self, mesh=mesh.split(3 * (widest // 3) + (widest + 1) % 3)).unlocked()

    @cached_property
    def _fans(self) -> Floats:
        return self.mesh.angles * self.is_corner[self.mesh.triangles]

    @cached_property
    def _ears(self) -> Mask:
        """One stress field cannot in general meet the tractions on two sides of a triangle."""
        return self.free.reshape(-1, 3).sum(axis=1) > 1


def _corners(section: Section) -> Points:
    """Return the soil's vertices at which its edges change or turn, but for the far supports."""
    plan, labels = section.plan, section.labels
    soil = np.flatnonzero(borders(plan, section.deformable))
    ends = np.concatenate([plan.tail[soil], plan.head[soil]])

    def count(edges: Mask) -> Indices:
        return np.bincount(ends, np.tile(edges[soil], 2), len(plan.vertices))

    leaving = np.zeros(len(plan.vertices), complex)
    np.add.at(leaving, ends, np.concatenate([plan.outward[soil], -plan.outward[soil]]))
    kinds = np.unique([ends, np.tile(labels.kind[soil], 2)], axis=1)[0]
    turn = np.abs(leaving) + 2 * (np.bincount(kinds, minlength=len(plan.vertices)) > 1)
    plain = [k for k, s in enumerate(section.model.supports) if not s.has_strength]
    structure = borders(plan, ~section.deformable) | labels.loads.any(axis=1)
    on_rigid = np.isin(np.arange(len(turn)), [plan.tail[structure], plan.head[structure]])
    steep = np.isin(labels.support, plain) & (np.abs(plan.outward.real) > 0.7)
    is_far = ((count(steep) > 0) & ~on_rigid) | (count(labels.support < 0) == 0)
    for line in polylines(plan, borders(plan, section.deformable)):
        if len(line) > _SURVEYED:
            is_noise = ~bends(line, _SURVEY_NOISE * plan.size)
            turn[np.isin(plan.vertices, line[is_noise]) & (turn < 2)] = 0
    sharpest = np.argsort(-np.where(is_far, 0, turn), kind="stable")[:_MOST_CORNERS]
    return plan.vertices[sharpest[(turn[sharpest] > _SHARP) & ~is_far[sharpest]]]


def _member_corners(section: Section) -> Points:
    """Return where plates begin to touch soil on either side, unless that is a corner already."""
    found = [np.zeros(0, complex)]
    for plate in (one for one in section.lines if one.is_barrier):
        touching = np.pad(plate.cells >= 0, ((1, 1), (0, 0)))
        found.append(plate.at(plate.stations[np.diff(touching, axis=0).any(axis=1)]))
    points = np.concatenate(found)
    distance = np.abs(points[:, None] - np.append(points, _corners(section)))
    distance[:, : len(points)][np.triu_indices(len(points))] = np.inf
    return points[distance.min(axis=1, initial=np.inf) > section.frame.tolerance]


def _along_tables(problem: Problem) -> list[shapely.Geometry]:
    """Return the water table. Pressures at points have a table of their own, close to it.

    Cuts along both would leave slivers, so each is then kept only where it changes something.
    """
    section, plan, given = problem.section, problem.section.plan, problem.section.given_pressures
    west, _, east, _ = shapely.total_bounds(plan.cells)

    def line(table: Profile) -> shapely.Geometry:
        points = table.between(west - plan.size, east + plan.size)
        return shapely.simplify(shapely.LineString(to_xy(points)), 1e-13 * plan.size)

    lines = [line(section.table)] if section.table else []
    if given is None:
        return lines
    bodies = ((k, problem.bodies[k]) for k in problem.soils if section.is_interpolated(k))
    cut = [k for k, one in bodies if one.table or (one.pore_terms and problem.soils[k].can_open)]
    lines = [one - shapely.union_all(plan.cells) for one in lines]
    lines.append(line(given.table_in(section.wet)) & shapely.union_all(plan.cells[cut]))
    return [part for part in shapely.get_parts(lines) if part is not None and part.length]


def _steps(problem: Problem, surface: Surface) -> Floats:
    """Return the x of the uprights at which the pore pressure or the cohesion jumps the most."""
    body, stress = problem.bodies[surface.cell], surface.strength.stress
    shape = problem.section.plan.cells[surface.cell]
    x = steps(body.pore_pressure, body.creases, shape)[:_MOST_STEPS]
    return np.union1d(x, steps(stress, stress.creases, shape)[:_MOST_STEPS]) if stress else x


def _under_table_vertices(section: Section) -> np.ndarray:
    """Return stubs out from the free surface, wherever the free water's pressure on it bends."""
    plan, table = section.plan, section.table
    if table is None:
        return np.zeros(0, object)
    x, edges = np.unique(table.points.real), np.flatnonzero(section.bare)
    start, end = plan.start[edges, None], plan.end[edges, None]
    edge, k = np.nonzero((start.real - x) * (end.real - x) < 0)
    start, along = start[edge, 0], (end - start)[edge, 0]
    points = start + along * (x[k] - start.real) / along.real
    aside = 1e-9 * plan.size
    is_wet = table.depth(points - aside) + table.depth(points + aside) > 0
    return segments(points, points + 1e-6 * plan.size * plan.outward[edges[edge]])[is_wet]


def _cuts(problem: Problem) -> shapely.Geometry:
    """Return the lines across which the weight, the cohesion or the pore pressure changes form.

    The members are among them.
    """
    section = problem.section
    lines = section.flow.cuts if section.flow else []
    west, south, east, north = shapely.total_bounds(section.plan.cells)
    lines += [] if section.flow else _along_tables(problem)
    lines += list(_under_table_vertices(section))
    for surface in problem.full_strength:
        if surface.edges is None:
            cell, level = section.plan.cells[surface.cell], surface.strength.datum
            x = _steps(problem, surface)
            lines += list(segments(x + 1j * (south - 1), x + 1j * (north + 1)))
            own = section.tables[surface.cell]
            if own and section.material(surface.cell).piezometric_line is not None:
                lines.append(shapely.LineString(to_xy(own.between(west - 1, east + 1))))
            elif own and section.flow and problem.bodies[surface.cell].table:
                lines += section.flow.overhangs(own, cell)
            if surface.strength.gradient:
                lines.append(shapely.LineString([(west - 1, level), (east + 1, level)]))
    if np.ptp(section.amplification.factors) and problem.case.weights.kh.any():
        levels = 1j * section.amplification.levels
        lines += list(segments(west - 1 + levels, east + 1 + levels))
    for one in section.lines:
        ends = one.at(one.stations)
        lines += list(segments(ends[:-1], ends[1:])[one.in_soil])
    return shapely.MultiLineString(lines)
