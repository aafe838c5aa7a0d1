"""Geometry optimisation: moving a mechanism's nodes, by sequential linear programming.

This only proposes where the next level's nodes should be. That level's LP is exact, so nothing
here can spoil the upper bound.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from dlo.clock import Clock
from dlo.mechanics.rigid_motion import wrench
from dlo.search.lp.column_generation import Solution
from dlo.search.lp.columns import Columns, Lines
from dlo.search.lp.compatibility import Compatibility
from dlo.search.lp.highs import LinearProgram, interior_methods, minimise
from dlo.search.lp.master import TYPICAL_JUMP, joined
from dlo.search.lp.plates import clear_of_plates
from dlo.search.lp.strips import strip_wrench
from dlo.search.refinement.node_constraints import NodeConstraints, as_inner
from geometry.plane import Floats, Indices, Mask, Points, dot
from geometry.quadrature import gauss

_FIRST_REACH = 0.03
"""A node's first move, as a share of the length of its lines."""
_MOST_DRIFT = 3
"""In reaches."""
_MOST_REACH = 0.4
"""As a share of its shortest line."""
_ONWARD, _REVERSED, _DECAY = 1.2, 0.6, 0.93
"""What the reach is multiplied by: after two moves the same way, opposite ways, and always."""
_TOLERANCE = 1e-4
_NEGLIGIBLE = 1e-6
_FAINT = 1e-4
"""Lines that slip less than this share of the strongest hold no node back."""


def optimise_geometry(solution: Solution, steps: int, clock: Clock) -> tuple[Points, Lines]:
    """Return the mechanism's nodes and lines after they have moved."""
    optimiser = _GeometryOptimiser(solution)
    for _ in range(steps):
        if not optimiser.step(clock):
            break
    inner = optimiser.lines[(optimiser.lines.chord >= 0) & optimiser.carrying(_NEGLIGIBLE)]
    lines = replace(optimiser.lines, mode=as_inner(solution.layout.problem, optimiser.lines))
    return optimiser.points[np.union1d(inner.first, inner.second)], lines


class _GeometryOptimiser:
    def __init__(self, solution: Solution) -> None:
        self._solution, self._problem = solution, solution.layout.problem
        nodes, active, pool = solution.layout.nodes, solution.active.lines, solution.pool
        freedom = NodeConstraints.of(self._problem, nodes, active)
        used = np.union1d(active.first, active.second)
        among = np.isin(pool.first, used) & np.isin(pool.second, used)
        among &= freedom.allows(self._problem, pool)
        keys = [
            (p.first * len(nodes.points) + p.second) * len(self._problem.modes.spin) + p.mode
            for p in (pool, active)
        ]
        self.lines = Lines.join([active, pool[among & ~np.isin(keys[0], keys[1])]])
        self.x = np.concatenate([solution.x, np.zeros(len(self.lines) - len(active))])
        self.points = nodes.points.copy()

        self._edge, self._axes = freedom.edge, freedom.axes
        self._lifts = freedom.lifts_into >= 0
        self._height = np.zeros(len(self.points))
        """How far each node has lifted off its edge."""
        self._trust = np.full(self._axes.shape, _FIRST_REACH)
        self._last = np.zeros(self._axes.shape)
        self._drift = np.zeros(self._axes.shape)

    def step(self, clock: Clock) -> bool:
        """Move the nodes once. Returns False if the linearised LP has no answer."""
        reach = self._reach()
        unit = np.maximum(reach, 1e-300)
        # Each node's range is centred on its recent drift, so that a slow common move gathers pace.
        centre = np.clip(self._drift, -_MOST_DRIFT * reach, _MOST_DRIFT * reach) / unit
        least, most = np.minimum(centre - 1, 0), np.maximum(centre + 1, 0)
        ground = -np.minimum(self._height, 10 * reach[:, 1]) / unit[:, 1]
        least[self._lifts, 1] = np.maximum(least[:, 1], ground)[self._lifts]
        share = self._best_moves(reach, least, most, clock)
        if share is None:
            return False
        agreement = np.clip(share, -1, 1) * self._last
        change = np.select([agreement > 0.5, agreement < -0.1], [_ONWARD, _REVERSED], 1)
        self._trust *= _DECAY * change
        self._last = np.clip(share, -1, 1)
        # A node that barely lifts is better left on its edge.
        landing = self._lifts & (share[:, 1] < ground + 0.05)
        share[landing, 1] = ground[landing]
        self._drift = (self._drift + share * reach) / 2
        self._move((share * reach * self._axes).sum(axis=1))
        return True

    def _best_moves(
        self, reach: Floats, least: Floats, most: Floats, clock: Clock
    ) -> Floats | None:
        """Solve the linearised LP, in the master's units, for new jumps and moves in reaches."""
        scales, lines, free = self._solution.scales, self.lines, np.flatnonzero(reach.ravel())
        if scales is None or not len(free):
            return None
        rows = Compatibility(self._problem, self._solution.layout.nodes, lines)
        columns, cost, live, moves = self._linearised(rows, reach)
        structure = self._solution.layout.structure
        own, count = structure.variables, len(lines) + len(structure)
        work = np.append(np.append(columns.live, own.live) / scales.live, TYPICAL_JUMP * live[free])
        fit = sparse.hstack(
            [joined(rows, structure, columns), TYPICAL_JUMP * scales.live * moves[:, free]]
        )
        matrix = sparse.vstack([fit, sparse.csc_array(work[None])], format="csc")
        target = np.append(np.zeros(fit.shape[0]), TYPICAL_JUMP)
        objective = np.append(
            np.append(columns.cost, own.cost) / scales.live, TYPICAL_JUMP * cost[free]
        )
        objective /= scales.value
        objective[:count] += _TOLERANCE * np.append(lines.length, own.length) / scales.length
        low = np.append(np.zeros(count), least.ravel()[free])
        high = np.append(np.full(count, np.inf), most.ravel()[free])
        program = LinearProgram(objective, matrix, target, target, (low, high))
        found = minimise(program, interior_methods()[0], _TOLERANCE, clock)
        if found is None:
            return None
        self.x = np.maximum(found.x[: len(lines)], 0) / (TYPICAL_JUMP * scales.live)
        share = np.zeros(reach.size)
        share[free] = found.x[count:]
        return share.reshape(reach.shape)

    def carrying(self, share: float) -> Mask:
        """Return which lines slip more than that share of the strongest."""
        slip = self.x * self.lines.length
        return slip > share * slip.max(initial=0)

    def _reach(self) -> Floats:
        """Return how far each node may move along each axis."""
        carrying = self.carrying(_FAINT)
        lines, x, count = self.lines[carrying], np.tile(self.x[carrying], 2), len(self.points)
        ends, length = np.concatenate([lines.first, lines.second]), np.tile(lines.length, 2)
        # A line turns by the move over its length, so the short ones set the pace.
        typical = np.bincount(ends, x, count) / np.maximum(
            np.bincount(ends, x / length, count), 1e-300
        )
        shortest = np.full(count, np.inf)
        np.minimum.at(shortest, ends, length)
        plan, is_on_edge = self._problem.section.plan, self._edge >= 0
        for corner in (plan.start, plan.end):
            room = np.abs(self.points - corner[self._edge])
            shortest[is_on_edge] = np.minimum(shortest, 2 * room)[is_on_edge]
        return np.minimum(self._trust * typical[:, None], _MOST_REACH * shortest[:, None]) * (
            self._axes != 0
        )

    def _linearised(
        self, rows: Compatibility, reach: Floats
    ) -> tuple[Columns, Floats, Floats, sparse.csc_array]:
        """Return the columns, and the change in cost, live work and rows as each node moves."""
        carrying, small = np.flatnonzero(self.carrying(_NEGLIGIBLE)), 1e-4
        # Each line four times: for each of its ends, and each axis of that end's node.
        probed, is_second = np.tile(carrying, 4), np.repeat([False, True], 2 * len(carrying))
        lines, x = self.lines[probed], self.x[probed] / small
        node = np.where(is_second, lines.second, lines.first)
        freedom = 2 * node + np.repeat([0, 1, 0, 1], len(carrying))
        shift = small * (reach * self._axes).ravel()[freedom]
        shifted = self._shifted(lines, shift * ~is_second, shift * is_second)
        both = Columns.of(self._problem, Lines.join([self.lines, shifted]))
        columns, moved = (both[k] for k in np.split(np.arange(len(both)), [len(self.lines)]))
        base = columns[probed]
        amounts = sparse.csc_array((x, (np.arange(len(x)), freedom)), shape=(len(x), reach.size))
        change, structure = moved.jump - base.jump, self._solution.layout.structure
        entries = rows.of_twists(lines, change)
        if len(structure):
            stretch = None if base.stretch is None else moved.stretch - base.stretch
            read = structure.readings(lines.path_crossings, change, stretch)
            entries = sparse.vstack([entries, read])
        return (
            columns,
            (moved.cost - base.cost) @ amounts,
            (moved.live - base.live) @ amounts,
            sparse.csc_array(entries @ amounts),
        )

    def _move(self, shift: Points) -> None:
        """Move the nodes, but for those of any line in use that would leave its cell."""
        for _ in range(3):
            moved = self._shifted(self.lines, shift[self.lines.first], shift[self.lines.second])
            held = self._stays_inside(moved)
            stuck = ~held & self.carrying(_FAINT)
            if not stuck.any():
                break
            for node in (moved.first[stuck], moved.second[stuck]):
                shift[node] = 0
                self._trust[node] *= _REVERSED
        self.points += shift
        self._height += dot(shift, self._axes[:, 1])
        self.lines, self.x = moved[held], self.x[held]

    def _stays_inside(self, lines: Lines) -> Mask:
        problem = self._problem
        held = lines.length > 1e-6 * problem.section.plan.size
        for number, surface in enumerate(problem.surfaces):
            own = held & (problem.modes.surface[lines.mode] == number)
            if surface.edges is None and own.any():
                held[own] = problem.section.interiors[surface.cell].holds(
                    lines.start[own],
                    (lines.end - lines.start)[own],
                    problem.modes.growth[lines.mode[own]],
                )
        growth = problem.modes.growth[lines.mode]
        return held & (
            clear_of_plates(problem.section, lines.start, lines.end, growth) | (lines.chord < 0)
        )

    def _shifted(self, lines: Lines, a: Points, b: Points) -> Lines:
        """Return lines whose starts have moved by `a`, and their ends by `b`."""
        path = lines.path_wrench + self._passed(lines, lines.first, lines.start, a)
        path -= self._passed(lines, lines.second, lines.end, b)
        return replace(lines, start=lines.start + a, end=lines.end + b, path_wrench=path)

    def _passed(self, lines: Lines, node: Indices, point: Points, shift: Points) -> Floats:
        """Return the strips and surface loads that ends pass as they move along edges."""
        problem, (t, weights) = self._problem, gauss(2)
        total = np.zeros((len(lines), 2, 3))
        is_on_edge = (self._edge[node] >= 0) & (shift != 0)
        surface = problem.modes.surface[lines.mode]
        for number in np.unique(surface[is_on_edge]):
            own = is_on_edge & (surface == number)
            points, edge = point[own, None] + shift[own, None] * t, self._edge[node[own]]
            body = problem.bodies[problem.surfaces[number].cell]
            passed = np.moveaxis(strip_wrench(body, points, shift[own, None].real) @ weights, -1, 0)
            if problem.surfaces[number].edges is None:
                distance = dot(shift[own], self._axes[node[own], 0])[:, None]
                loads = wrench(problem.tractions(edge, points) * distance, points)
                passed += np.einsum("knmc,m->nkc", loads, weights)
            total[own] = passed
        return total
