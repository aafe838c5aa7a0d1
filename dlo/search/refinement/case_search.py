"""One load case, followed from level to level."""

from dataclasses import replace
from math import inf, isfinite

from numpy.typing import ArrayLike

from dlo.clock import Clock
from dlo.errors import SolverError
from dlo.mechanics.shear_zones import ShearZones
from dlo.search.lp.column_generation import Solution, StoppingRule, optimise
from dlo.search.lp.layout import Layout
from dlo.search.lp.line_problem import LineProblem
from dlo.search.lp.safety_factor import find_factor
from dlo.search.outcome.audit import falls_at_rest
from dlo.search.outcome.motion import Motion
from dlo.search.refinement.geometry_optimisation import optimise_geometry
from dlo.search.refinement.node_placement import NodePlacer
from dlo.search.refinement.schedule import EXACT, SIGN_ONLY, Schedule
from geometry.nodes import Nodes

KH_FLOOR = 0.1
"""Changes in a smaller kh are measured against this, because kh has a natural scale."""
_ZERO = 1e-9
_SPENT = 0.25
"""A share of the schedule's gap."""


class CaseSearch:
    def __init__(self, problem: LineProblem, schedule: Schedule, clock: Clock) -> None:
        self.problem, self._schedule, self._clock = problem, schedule, clock
        self._placer = NodePlacer(problem.section, problem.bars.on_sheets)
        self._floor = KH_FLOOR * (problem.section.model.analysis.find == "kh")
        self._latest: Solution | None = None
        self.best: Solution | None = None
        self.values: list[float] = []
        """The best value after each level."""
        self.node_count = 0
        """At the last level."""
        self.failed_steps = 0
        """The refinements whose LP failed."""
        self.zones: ShearZones | None = None
        """Where another method finds that the soil shears. They draw nodes at every level."""
        self.begun: Solution | None = None

    @property
    def value(self) -> float:
        return self.values[-1] if self.values else inf

    @property
    def fails_at_rest(self) -> bool:
        return self._is_failure(self.value)

    def _is_failure(self, value: float) -> bool:
        return value < (-_ZERO if self.problem.case.is_stability_check else _ZERO)

    def solve_on(self, nodes: int | ArrayLike) -> None:
        """Solve once on the caller's nodes, until no curve is violated."""
        given = self._placer.given(nodes)
        effort = SIGN_ONLY if self.problem.case.is_stability_check else EXACT
        self._record(self._solve(given, None, effort), given)

    def begin(self) -> None:
        """Solve the first level, but leave its nodes to be moved by `advance`."""
        count = self._schedule.counts[len(self.values)]
        if self.zones is None:
            nodes = self._placer.spread(count * 2 ** len(self.values))
        else:
            nodes = self._placer.guided(self.zones, count)
        self.begun = self._solve(nodes, None, self._schedule.first)

    def advance(self) -> None:
        """Solve the next level: add nodes, then optimise the mechanism's geometry."""
        level, schedule, latest = len(self.values), self._schedule, self._latest
        if latest is None:
            if self.begun is None:
                self.begin()
            found, self.begun = self.begun, None
            assert found
            nodes = found.layout.nodes
        else:
            nodes = self._placer.around(latest, level, schedule.counts[level], self.zones)
            found = self._attempt(nodes, latest, schedule.later) or latest
        self._record(found if self._has_converged(found) else self._improve(found), nodes)

    def may_reach(self, target: float) -> bool:
        """Whether more refinement could plausibly bring the value below the target."""
        if not isfinite(self.value):
            return False
        margin = 0.1 * self.value + 0.3 * self._floor
        earlier = self.values[-2] if len(self.values) > 1 else inf
        margin += 3 * (earlier - self.value if isfinite(earlier) else margin)
        return self.value - margin < (0 if self.problem.case.is_stability_check else target)

    def _has_converged(self, found: Solution) -> bool:
        """Whether the last level's new nodes gained so little that moving them would not pay."""
        if len(self.values) < len(self._schedule.counts) - 1:
            return False
        return self.value - found.value < _SPENT * self._schedule.gap * max(self.value, self._floor)

    def _improve(self, solution: Solution) -> Solution:
        if not (self._schedule.geometry_steps and solution.scales) or self._is_failure(
            solution.value
        ):
            return solution
        points, lines = optimise_geometry(solution, self._schedule.geometry_steps, self._clock)
        start = replace(solution, pool=lines)
        found = self._attempt(
            self._placer.nodes(points), start, self._schedule.after_geometry_optimisation
        )
        return found if found and found.value < solution.value else solution

    def _attempt(self, nodes: Nodes, start: Solution, effort: StoppingRule) -> Solution | None:
        """Try for a better mechanism. The one in hand stays valid if this finds none."""
        try:
            found = self._solve(nodes, start, effort)
        except SolverError:
            self.failed_steps += 1
            return None
        return found if found.value < inf else None

    def _solve(self, nodes: Nodes, start: Solution | None, effort: StoppingRule) -> Solution:
        layout = Layout(self.problem, nodes)
        if self.problem.seeks_safety_factor:
            found = find_factor(layout, start, effort, self._clock)
        else:
            found = optimise(layout, start, effort, self._clock, self._floor)
        if self._is_failure(found.value) and not falls_at_rest(Motion.of(found)):
            raise SolverError("the LP reports collapse at rest, but its mechanism does not show it")
        return found

    def _record(self, solution: Solution, nodes: Nodes) -> None:
        self._latest = solution if isfinite(solution.value) else None
        if self.best is None or solution.value <= self.best.value:
            self.best = solution
        self.values.append(self.best.value)
        self.node_count = nodes.count
