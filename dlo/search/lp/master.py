"""The LP on the columns chosen so far, with an answer for each way that it can end."""

from dataclasses import dataclass
from math import inf

import numpy as np
from scipy import sparse

from dlo.clock import Clock
from dlo.errors import SolverError
from dlo.search.lp.columns import Columns, Lines
from dlo.search.lp.compatibility import Compatibility
from dlo.search.lp.highs import LinearProgram, LpSolution, interior_methods, minimise
from dlo.search.lp.line_problem import LineProblem
from dlo.search.lp.member_variables import MemberVariables
from geometry.nodes import Nodes
from geometry.plane import Floats

TYPICAL_JUMP = 100.0
"""In the LP's units. HiPO takes a quarter fewer iterations than with jumps near 1."""
_NOTHING = 1e-7
"""Work below this share of the typical work per unit length of line is no work."""
_FAINT = 1e-4
"""If less than this share of the slip meets any strength, all of it sets the scales."""
_EXACT = 1e-9

_Row = tuple[Floats, float, float]


@dataclass(frozen=True)
class Prices:
    """A column's reduced cost is a weighted sum of its cost, live work and length, less the
    power of the wrench that the potentials pass between its ends."""

    potentials: Floats
    members: Floats
    """The duals of the members' rows."""
    paths: Floats
    """The wrench that those pass across each path."""
    stations: Floats
    """And the power that they give to a unit of stretch at each station of the bars."""
    cost: float
    live: float
    length: float
    scale: float
    """The reduced cost per unit length that, on every line, would change the value by itself."""

    def passed(self, lines: Lines) -> Floats:
        """Return the wrench across each line, less that of the loads."""
        between = self.potentials[lines.first] - self.potentials[lines.second]
        return between + lines.path_crossings @ self.paths

    def of_members(self, structure: MemberVariables) -> Floats:
        """Return the reduced costs of the members' variables."""
        own = self.cost * structure.variables.cost + self.live * structure.variables.live
        return own - self.members @ structure.matrix

    def reduced(self, columns: Columns) -> Floats:
        """Return reduced costs per unit length."""
        lines = columns.lines
        passed = self.passed(lines)
        own = self.cost * columns.cost + self.live * columns.live
        if columns.stretch is not None:
            own -= columns.stretch @ self.stations
        return (own - (passed * columns.jump).sum(axis=1)) / lines.length + self.length


@dataclass(frozen=True)
class LpScales:
    """The sizes to expect, so that the LP can be scaled."""

    value: float
    live: float
    """The live work when a typical jump is 1."""
    length: float
    """The length of line that would do all the slipping at that jump."""


@dataclass(frozen=True)
class MasterSolution:
    value: float
    """-inf if the dead load alone causes collapse, and inf if the live load moves nothing."""
    x: Floats
    moves: Floats
    """The amount of each of the members' variables."""
    prices: tuple[Prices, ...]
    scales: LpScales | None = None


def joined(rows: Compatibility, structure: MemberVariables, columns: Columns) -> sparse.csc_array:
    """Return the nodes' rows and the members', for the lines' variables and the members'."""
    if not len(structure):
        return rows.matrix()
    readings = structure.readings(columns.lines.path_crossings, columns.jump, columns.stretch)
    return sparse.block_array([[rows.matrix(), None], [readings, structure.matrix]], format="csc")


class RestrictedMaster:
    """Minimise the cost of a compatible mechanism on which the live load does unit work.

    Tolerances are relative to the value, or to `floor` where that is larger.
    """

    def __init__(
        self,
        problem: LineProblem,
        nodes: Nodes,
        structure: MemberVariables,
        columns: Columns,
        clock: Clock,
        floor: float,
    ) -> None:
        self._structure, self._clock, self._floor = structure, clock, floor
        self._rows, own = Compatibility(problem, nodes, columns.lines), structure.variables
        self._matrix = joined(self._rows, structure, columns)
        self._cost, self._live = (
            np.append(columns.cost, own.cost),
            np.append(columns.live, own.live),
        )
        self._length, self._count = np.append(columns.lines.length, own.length), len(columns)
        # A negative margin is an ordinary answer; only one without limit holds at every factor.
        self._most_live_at_rest = 0.0 if problem.seeks_safety_factor else inf
        self._resists = np.append(
            problem.modes.resists[columns.lines.mode], own.resists | (own.cost > 0)
        )

    def central(self, tolerance: float, scales: LpScales | None) -> MasterSolution:
        """Solve by interior point, for duals that are good for pricing."""
        first, *others = interior_methods()
        answer = self._direct(first, tolerance, scales) or self._without_optimum()
        for method in (*others, "crossover", "simplex"):
            answer = answer or self._direct(method, tolerance, scales)
        if answer is None:
            raise SolverError("HiGHS could not solve the LP by any of its methods")
        return answer

    def vertex(self, scales: LpScales | None, method: str = "simplex") -> MasterSolution | None:
        """Solve for a crisp mechanism."""
        return self._direct(method, _EXACT, scales)

    def _direct(
        self, method: str, tolerance: float, scales: LpScales | None
    ) -> MasterSolution | None:
        cost, live, length = self._cost, self._live, self._length
        if scales is None:
            work, span = self._typical(live), length.mean() * np.sqrt(len(cost))
            scales = LpScales(self._typical(cost) / work, work * span, span)
        unit = scales.live * scales.value
        # A slight cost on every line stops opposite slips on a smooth surface growing together.
        slight = min(10 * tolerance, 1e-3) / scales.length
        unit_work = (live / scales.live, TYPICAL_JUMP, TYPICAL_JUMP)
        found = self._run(cost / unit + slight * length, [unit_work], method, tolerance)
        if found is None:
            return None
        x = np.maximum(found.x, 0)
        x /= live @ x
        value = float(cost @ x)
        size = max(abs(value), self._floor, 1e-3 * scales.value)
        slip = length * x * self._resists
        if slip.sum() <= _FAINT * (length @ x):
            slip = length * x
        jump = slip @ x / slip.sum()
        multiplier = found.duals[-1] * scales.value
        prices = Prices(
            *self._duals(found.duals * unit), 1, -multiplier, slight * unit, size / slip.sum()
        )
        return MasterSolution(
            value, *self._split(x), (prices,), LpScales(size, 1 / jump, slip.sum() / jump)
        )

    def _without_optimum(self) -> MasterSolution | None:
        """Tell unbounded from infeasible by two LPs that always have an optimum.

        Returns None if it is neither, so that the method itself failed.
        """
        span = self._length.sum() / np.sqrt(len(self._length))
        cost_unit = self._typical(self._cost) * span
        live_unit = self._typical(self._live) * span
        cost, live = self._cost / cost_unit, self._live / live_unit
        bounded = (self._length / span, -inf, 1.0)
        no_help = [(live, 0.0, self._most_live_at_rest), bounded]
        at_rest = self._surely(cost, no_help)
        if cost @ at_rest.x < -_NOTHING:
            vertex = self._run(cost, no_help, "crossover", _EXACT)
            return MasterSolution(-inf, *self._split(np.maximum((vertex or at_rest).x, 0)), ())
        moving = self._surely(-live, [bounded])
        if live @ moving.x > _NOTHING:
            return None

        def prices(duals: Floats, of_cost: float, of_live: float) -> Prices:
            weights = of_cost / cost_unit, of_live / live_unit, -duals[-1] / span
            return Prices(*self._duals(duals), *weights, 1e-3 / span)

        both = prices(moving.duals, 0, -1), prices(at_rest.duals, 1, -at_rest.duals[-2])
        return MasterSolution(inf, *self._split(0 * cost), both)

    def _surely(self, cost: Floats, rows: list[_Row]) -> LpSolution:
        for method in (*interior_methods(), "crossover", "simplex"):
            if (found := self._run(cost, rows, method, 10 * _EXACT)) is not None:
                return found
        raise SolverError("HiGHS could not tell whether the model can move")

    def _run(
        self, cost: Floats, rows: list[_Row], method: str, tolerance: float
    ) -> LpSolution | None:
        dense, lower, upper = zip(*rows, strict=True)
        matrix = sparse.vstack([self._matrix, sparse.csc_array(np.array(dense))], format="csc")
        zeros = np.zeros(self._matrix.shape[0])
        program = LinearProgram(cost, matrix, np.append(zeros, lower), np.append(zeros, upper))
        return minimise(program, method, tolerance, self._clock)

    def _split(self, x: Floats) -> tuple[Floats, Floats]:
        return x[: self._count], x[self._count :]

    def _duals(self, duals: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        count = self._rows.row_count
        own = duals[count : self._matrix.shape[0]]
        paths, stations = self._structure.path_wrenches(own), own @ self._structure.stations
        return self._rows.potentials(duals[:count]), own, paths, stations

    def _typical(self, work: Floats) -> float:
        return float(np.abs(work).sum() / self._length.sum()) or 1.0
