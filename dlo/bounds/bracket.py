"""The bounds of a model: those of each load case, refined while they can narrow the gap."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import ceil, inf, isfinite, log

from dlo.bounds.case_bounds import CaseBounds
from dlo.bounds.single_bound import BoundSolution
from dlo.clock import Clock
from dlo.mechanics.load_cases import cases_of
from dlo.mechanics.problem import LOWEST_FACTOR, Problem
from dlo.model.analysis import Analysis
from dlo.model.model import Model
from dlo.results.bounds import BoundsLevel, relative_gap
from dlo.section import build_section

_MOST_FAILURES = 4
_LARGEST_FIRST = 25_000
"""A first mesh of more triangles than this is not solved."""
_USUAL_FIRST, _LEAST_OF_ALL = 400, 1.2
"""The most triangles in a first mesh of plain ground, and the least growth of a larger one."""
_LARGEST_GUIDE = 700
"""A first mesh that has this many more triangles than were asked for is not solved."""
_AT_REST = 1e-6
"""A mechanism shows collapse at rest if its factor is this far below zero."""
_CAUTIOUS_GROWTH = 1.55
"""Of a mesh that has locked. It ends large, and then well placed triangles count for most."""
_ORDER = 1.25
"""The gap falls about as this power of the count of triangles."""
_AIM, _LEAST_GROWTH, _WORTH_REACHING = 0.9, 1.3, 1.25
"""The last mesh is sized for that share of the gap sought, unless it would then have more than
the last figure times `enough` triangles."""


@dataclass(frozen=True)
class MeshLimits:
    gap: float
    enough: int
    """Past this many triangles, a gap of twice the target will do."""
    most: int
    """No mesh is refined once it has gained this many triangles."""
    levels: int = 22
    growth: float = 2.0
    """The most that one level multiplies the triangles by. Each mesh is solved from nothing, so
    smaller steps cost more than their better placed triangles save."""


MESH_LIMITS = {
    "draft": MeshLimits(0.05, 300, 400, growth=1.5),
    "normal": MeshLimits(0.01, 1300, 6000),
    "fine": MeshLimits(0.002, 5000, 8000),
}

COARSE = MeshLimits(0.005, 1500, 1500, levels=3, growth=1.5)
"""Of a mesh that is wanted for its mechanism alone. It ends on its count of levels, because a
level more or less would make the value jump between one model and the next."""


def mesh_limits_for(analysis: Analysis) -> MeshLimits:
    limits = MESH_LIMITS[analysis.accuracy]
    return replace(limits, gap=analysis.gap or limits.gap)


class Bracket:
    def __init__(self, model: Model, clock: Clock, limits: MeshLimits) -> None:
        self._find, self._clock = model.analysis.find, clock
        self._limits, self.target = limits, limits.gap
        section, tolerance = build_section(model), min(self.target / 20, 1e-3)
        self.cases = [CaseBounds(Problem.of(section, c), tolerance, clock) for c in cases_of(model)]
        self._stability_checks = [
            case for case in self.cases if case.problem.case.is_stability_check
        ]
        self._loaded_cases = [
            case for case in self.cases if not case.problem.case.is_stability_check
        ]
        self._running: list[CaseBounds] = []
        self._polished: dict[CaseBounds, int] = {}
        self.known = inf
        """The lowest value of any mechanism that was found by other means."""
        self.history: list[BoundsLevel] = []

    def seek_at_most(self, value: float) -> None:
        """Seek no stress field for more than the value at which a skin of soil is known to slide.

        A flow can move a patch so small that a field's errors of rounding would hold it.
        """
        for case in self._loaded_cases if value > LOWEST_FACTOR else ():
            case.most = value

    @property
    def governing(self) -> CaseBounds:
        return min(self._loaded_cases, key=lambda case: (case.lower, case.upper))

    @property
    def lower(self) -> float | None:
        """The loads that can be carried form a convex set, so fields on both sides of rest show
        that every smaller shaking is safe too."""
        stands = self.governing.lower > 0 and all(
            check.lower >= 0 for check in self._stability_checks
        )
        return self.governing.lower if stands else None

    @property
    def mesh_upper(self) -> float:
        return min(case.upper for case in self._loaded_cases)

    @property
    def mechanism(self) -> BoundSolution | None:
        """The program that gave the mesh's upper bound, or that shows collapse at rest."""
        cases = self.cases if self.falls_at_rest else self._loaded_cases
        return min(cases, key=lambda case: case.upper).mechanism

    @property
    def upper(self) -> float:
        return min(self.mesh_upper, self.known)

    @property
    def falls_at_rest(self) -> bool:
        return any(case.upper < -_AT_REST for case in self.cases)

    @property
    def is_finished(self) -> bool:
        return not any(self._plan(case, inf) for case in self.cases)

    @property
    def triangles(self) -> int:
        return max(case.triangles for case in self._loaded_cases)

    def is_within(self, gap: float) -> bool:
        return self.lower is not None and self._within(self.lower, self.upper, gap)

    def tasks(self, most_triangles: float = inf) -> list[Callable[[], None]]:
        """Return the solves of the next level, or none if there is nothing more to gain."""
        plans = {case: self._plan(case, most_triangles) for case in self.cases}
        self._running = [case for case, plan in plans.items() if plan]
        self._polished |= {c: c.triangles for c in self._running if plans[c] == "polish"}
        growths = {c: self._growth(c) if plans[c] == "refine" else 1.0 for c in self._running}
        return [task for case, growth in growths.items() for task in case.tasks(growth)]

    def conclude(self) -> None:
        for case in self._running:
            case.conclude()
        if any(case in self._loaded_cases for case in self._running):
            upper = self.mesh_upper if isfinite(self.mesh_upper) else None
            self.history.append(BoundsLevel(self.triangles, self.lower, upper, self._clock.elapsed))
        self._running = []

    def _plan(self, case: CaseBounds, most_triangles: float) -> str | None:
        """Whether to refine, to polish a safety factor on the same mesh, or neither."""
        if not case.levels:
            return (
                "refine"
                if case.triangles < min(_LARGEST_FIRST, most_triangles + _LARGEST_GUIDE)
                else None
            )
        if self.falls_at_rest or self.upper <= 0 or len(case.failures) >= _MOST_FAILURES:
            return None
        has_room = 0 < case.triangles < min(case.first_size + self._limits.most, most_triangles)
        has_room &= case.levels < self._limits.levels
        if case in self._stability_checks:
            return "refine" if has_room and case.lower < 0 else None
        target = self.target * (2 if case.triangles > self._limits.enough else 1)
        if self._within(case.lower, self.upper, target) or case.is_unlimited:
            return None
        lower, upper = case.estimates[0], min(self.upper, case.estimates[1])
        if has_room and not self._within(lower, upper, 0.9 * target):
            return "refine"
        is_rough = case.problem.seeks_safety_factor and self._polished.get(case) != case.triangles
        if is_rough and most_triangles == inf:
            return "polish"
        return "refine" if has_room else None

    def _growth(self, case: CaseBounds) -> float:
        """Return the first of the equal steps that should just close the gap.

        Triangles that only follow a surveyed line do nothing for it, and so are not counted.
        """
        limits, idle = self._limits, max(case.first_size - _USUAL_FIRST, 0)
        count = case.triangles - idle
        step = min(limits.growth, _CAUTIOUS_GROWTH) if case.has_locked else limits.growth
        lower, upper = max(case.lower, case.estimates[0]), min(self.upper, case.estimates[1])
        if case not in self._stability_checks and 0 < lower < upper < inf:
            excess = relative_gap(lower, upper, self._find) / (_AIM * self.target)
            needed = count * excess ** (1 / _ORDER)
            if needed + idle > _WORTH_REACHING * limits.enough:
                needed = max(needed / 2 ** (1 / _ORDER), 1.1 * limits.enough - idle)
            whole = max(min(needed, case.first_size + limits.most - idle) / count, _LEAST_GROWTH)
            step = whole ** (1 / ceil(log(whole) / log(step)))
        return max((idle + step * count) / case.triangles, _LEAST_OF_ALL) if idle else step

    def _within(self, lower: float, upper: float, gap: float) -> bool:
        return lower > 0 and isfinite(upper) and relative_gap(lower, upper, self._find) <= gap
