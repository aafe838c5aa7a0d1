"""Refining level by level, for each load case that can still govern."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import inf, isfinite

from numpy.typing import ArrayLike

from dlo.clock import Clock
from dlo.errors import TimeLimitError
from dlo.mechanics.load_cases import cases_of
from dlo.model.model import Model
from dlo.results.result import Level
from dlo.search.lp.column_generation import Solution
from dlo.search.lp.line_problem import LineProblem
from dlo.search.refinement.case_search import KH_FLOOR, CaseSearch
from dlo.search.refinement.schedule import Schedule, schedule_for
from dlo.section import build_section

BARELY_STABLE = 0.03
"""A model that fails under a smaller kh the other way may not stand at rest."""
_FAR_BEHIND = 1.5


@dataclass(frozen=True)
class SearchOutcome:
    best: Solution
    fails_at_rest: bool
    history: list[Level]
    failed_steps: int = 0
    reserve_at_rest: float = inf
    """The kh against the shaking that would cause collapse, if a stability check sought it."""


def relative_fall(before: float, after: float, find: str) -> float:
    """Return the relative fall from one level to the next."""
    return (before - after) / max(after, KH_FLOOR * (find == "kh"))


class NodeRefinement:
    """Refines until the schedule ends or the value settles. Given `nodes` are not refined."""

    def __init__(self, model: Model, nodes: int | ArrayLike | None, clock: Clock) -> None:
        self._schedule, self._nodes = schedule_for(model.analysis), nodes
        self._clock = clock
        # Shapely's prepared shapes cannot be shared between threads, so each case has its own.
        problems = [LineProblem.of(build_section(model), case) for case in cases_of(model)]
        self.cases = [CaseSearch(problem, self._schedule, clock) for problem in problems]
        self._open, self._leader, self._best = self.cases, self.cases[0], self.cases[0].best
        self._fallen: Solution | None = None
        once = nodes is not None or not problems[0].section.interiors
        self._most = 1 if once else len(self._schedule.counts)
        self.is_guided = self._schedule.guided and not once
        self.count, self._has_chosen = 0, False
        self.history: list[Level] = []

    @property
    def value(self) -> float:
        """The lowest so far; zero for collapse at rest."""
        if self._fallen:
            return 0.0
        return self.history[-1].value if self.history else inf

    @property
    def values(self) -> list[float]:
        """The lowest after each level."""
        return [level.value for level in self.history]

    def drop(self, search: CaseSearch) -> None:
        """Leave out a case that is known not to govern."""
        if any(
            other is not search and not other.problem.case.is_stability_check
            for other in self._open
        ):
            self._open = [other for other in self._open if other is not search]

    def tasks(self) -> list[Callable[[], None]]:
        """Return the next level's solves, which may run side by side."""
        if self.count >= self._most:
            return []
        nodes = self._nodes
        if self._is_choosing:
            return [search.begin for search in self._open]
        return [t.advance if nodes is None else partial(t.solve_on, nodes) for t in self._open]

    def conclude(self, is_whole: bool = True) -> None:
        """Take the level's result. One that time cut short counts only for collapse at rest."""
        if self._is_choosing:
            self._drop_non_governing()
            return
        self.count += 1
        for search in self._open:
            if search.best and search.fails_at_rest:
                self._fallen, self._most = search.best, 0
                return
        if not is_whole and any(len(search.values) < self.count for search in self._open):
            return
        leader = min(
            (t for t in self._open if not t.problem.case.is_stability_check), key=lambda t: t.value
        )
        self._leader, self._best = leader, leader.best
        if not isfinite(leader.value):
            # One denser set of nodes confirms that nothing can move.
            self._most = min(self._most, 2)
            return
        self.history.append(Level(leader.node_count, leader.value, self._clock.elapsed))
        self._open = [t for t in self._open if t is leader or t.may_reach(leader.value)]
        if all(_has_settled(search, self._schedule) for search in self._open):
            self._most = 0

    @property
    def _is_choosing(self) -> bool:
        """Whether several cases have yet to be compared on their first nodes."""
        is_first = self._nodes is None and not self.count and not self._has_chosen
        return is_first and len(self._open) > 1

    def _drop_non_governing(self) -> None:
        self._has_chosen = True
        begun = {search: search.begun.value for search in self._open if search.begun}
        lowest = min(
            (v for t, v in begun.items() if not t.problem.case.is_stability_check), default=inf
        )
        for search, value in begun.items():
            target = BARELY_STABLE if search.problem.case.is_stability_check else max(lowest, 0)
            if (
                _FAR_BEHIND * (target + KH_FLOOR) < value < inf
                and search.problem.section.model.analysis.find == "kh"
            ):
                self.drop(search)

    def outcome(self, out_of_time: bool) -> SearchOutcome:
        if self._fallen:
            return SearchOutcome(self._fallen, True, [])
        out_of_time &= bool(self.tasks()) or len(self.history) < self.count
        if self._best is None or (out_of_time and not self.history):
            raise TimeLimitError(f"{self._clock.cause} ended the solve before its first level")
        reserve = min(
            (t.value for t in self.cases if t.problem.case.is_stability_check), default=inf
        )
        return SearchOutcome(self._best, False, self.history, self._leader.failed_steps, reserve)


def _has_settled(search: CaseSearch, schedule: Schedule) -> bool:
    find = search.problem.section.model.analysis.find
    return (
        len(search.values) > 2
        and relative_fall(search.values[-3], search.value, find) < schedule.settled
    )
