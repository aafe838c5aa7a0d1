"""Both bounds of one load case, from mesh to mesh."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf, isfinite

import numpy as np

from dlo.bounds.adaptation import Locking, adapted, plastic_flow
from dlo.bounds.audit import TOLERANCE, audit
from dlo.bounds.cone_solver import ConeScales
from dlo.bounds.lower import lower_statics
from dlo.bounds.sampling import SampledLoads
from dlo.bounds.single_bound import BoundSolution, load_bound, safety_bound
from dlo.bounds.statics import Statics
from dlo.bounds.stress_field import StaticField
from dlo.bounds.upper import upper_statics
from dlo.clock import Clock
from dlo.errors import SolverError
from dlo.mechanics.problem import HIGHEST_FACTOR, Problem
from dlo.mechanics.shear_zones import ShearZones
from dlo.results.bounds import relative_gap

_LARGE_FIRST = 1100
"""A first mesh of more triangles than this gives only a lower bound."""
_WIDE_GAP, _SLOWEST_ORDER = 0.3, 0.6
"""A gap has stalled if it is that wide, or falls by a lower power of the count of triangles."""


class CaseBounds:
    """`lower` and `upper` are the best that any level has shown."""

    def __init__(self, problem: Problem, tolerance: float, clock: Clock) -> None:
        self.problem, self._clock = problem, clock
        self._loads = SampledLoads.first(problem)
        self.first_size = self.triangles
        self._sizes = load_sizes(problem)
        is_natural = problem.section.model.analysis.find in ("kh", "safety_factor")
        dead, live = self._sizes
        self._scales = ConeScales(
            1.0 if is_natural or not dead * live else dead / live, 0, tolerance
        )
        self._is_natural = is_natural
        self.lower, self.upper = -inf, inf
        self.estimates = [-inf, inf]
        """The lower and the upper bound that the present mesh would give, with more trials."""
        self.most = inf
        """No stress field is sought for more than this."""
        self.mechanism: BoundSolution | None = None
        """The program that gave the upper bound."""
        self.field: StaticField | None = None
        self.audit: float | None = None
        self.failures: list[str] = []
        self.levels, self._unlimited, self._gap_expected = 0, False, inf
        self.has_locked = False
        """Whether the gap has stalled on any mesh but the first."""
        self.latest: list[BoundSolution | None] = [None, None]
        """The lower and the upper bound's programs on the present mesh."""

    @property
    def triangles(self) -> int:
        return len(self._loads.soil)

    @property
    def is_unlimited(self) -> bool:
        """Whether a stress field has been found for as much as is ever sought."""
        return self.lower >= HIGHEST_FACTOR if self.problem.seeks_safety_factor else self._unlimited

    @property
    def shear_zones(self) -> ShearZones | None:
        upper, mesh = self.latest[1], self._loads.soil.mesh
        if (
            upper is None
            or upper.bound == inf == upper.optimum.kinematic_objective
            or not len(mesh)
        ):
            return None
        return ShearZones(mesh.corners, plastic_flow(upper))

    def tasks(self, growth: float) -> list[Callable[[], None]]:
        """Return the next level's two solves, which may run side by side.

        With a `growth` of 1 the mesh is kept, and a safety factor is found more closely on it.
        """
        refine = growth > 1
        if refine and self.levels:
            self._refine(growth)
        reached = [abs(value) for value in (self.lower, self.upper) if isfinite(value) and value]
        factor = self._scales.factor if self._is_natural or not reached else max(reached)
        stress = max(self._sizes[0], factor * self._sizes[1]) or 1.0
        self._scales = replace(self._scales, factor=factor, stress=stress)
        self.levels, self.latest = self.levels + 1, [None, None]
        near = 0.1 if refine else 10 * self._scales.tolerance
        # Shapely's prepared shapes cannot be shared between threads, so they are used here alone.
        builders = (
            (lower_statics,) if self._needs_lower_bound_only else (lower_statics, upper_statics)
        )
        statics = [build(self.problem, self._loads) for build in builders]
        return [partial(self._solve, side, one, near) for side, one in enumerate(statics)]

    def _refine(self, growth: float) -> None:
        (lower, upper), find = self.latest, self.problem.section.model.analysis.find
        gap = relative_gap(self.estimates[0], self.estimates[1], find)
        has_stalled = not gap < min(self._gap_expected, _WIDE_GAP)
        self.has_locked |= has_stalled and self.levels > 1
        locking = (
            Locking.PRESENT if has_stalled else Locking.PAST if self.has_locked else Locking.NONE
        )
        soil = adapted(self._loads.soil, lower, upper, growth, locking)
        self._gap_expected = gap * (self.triangles / len(soil)) ** _SLOWEST_ORDER
        self._loads = SampledLoads.on(soil, self.problem)

    @property
    def _needs_lower_bound_only(self) -> bool:
        """The first stress field of a static stability check nearly always settles it.

        On finely surveyed ground it often closes the gap to DLO's value.
        """
        is_large = self.triangles > _LARGE_FIRST
        return self.levels == 1 and (self.problem.case.is_stability_check or is_large)

    def conclude(self) -> None:
        """Take what the level has shown. A stress field counts only if it passes the audit."""
        lower, upper = self.latest
        if upper:
            self.estimates[1] = upper.estimate
        if upper and upper.bound < self.upper:
            self.upper, self.mechanism = upper.bound, upper
        if lower:
            self.estimates[0] = lower.estimate
        if lower and self.lower < lower.bound < inf:
            field = StaticField.of(lower)
            error = audit(field).error
            if error < TOLERANCE:
                self.lower, self.field, self.audit = lower.bound, field, error
                self._unlimited = lower.estimate == inf
            else:
                self.failures.append(f"a stress field failed its audit, by {error:.1e}")

    def _solve(self, side: int, statics: Statics, near: float) -> None:
        problem, scales, clock = self.problem, self._scales, self._clock
        most = self.most if statics.is_field else inf
        try:
            if problem.seeks_safety_factor:
                start = problem.at(self.estimates[side] if isfinite(self.estimates[side]) else 1.0)
                self.latest[side] = safety_bound(start, statics, scales, clock, near, most)
            else:
                self.latest[side] = load_bound(problem, statics, scales, clock, most)
        except SolverError as error:
            self.failures.append(str(error))


def load_sizes(problem: Problem) -> tuple[float, float]:
    """Return a typical stress from the dead load or the cohesion, and one from the live load."""
    plan = problem.section.plan
    weight = np.abs([body.above for body in problem.bodies]).max(axis=0)
    middles = ((plan.start + plan.end) / 2)[:, None]
    on_edges = np.abs(problem.tractions(np.arange(len(middles)), middles)).max(axis=(1, 2))
    sizes = [weight * np.ptp(plan.vertices.imag) / 3, on_edges / 2]
    for cell, _, force in problem.tractions.line_loads:
        sizes.append(np.abs(force) / plan.cells[cell].length)
    for member in problem.members:
        sizes += [np.abs(force) / member.placed.length for _, force in member.point_loads]
        sizes.append(np.abs(member.spread_load(member.placed.stations)).max(axis=1))
    dead, live = np.max(sizes, axis=0)
    cohesions = [s.strength.cohesion_at(plan.vertices).mean() for s in problem.full_strength]
    return max(float(dead), 3 * min(filter(None, cohesions), default=0.0)), float(live)
