"""An estimate for contacts that dilate by less than their friction angle. It is no bound.

It follows Gilbert, Casapulla & Ahmed (2006): solve, turn each contact's friction into the cohesion
that its normal force gave, and repeat. The forces come from an interior point, because a vertex
of a linear program makes the iteration cycle.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import inf, isfinite, radians, tan

import numpy as np
from scipy.spatial import KDTree

from dlo.bounds.adaptation import adapted
from dlo.bounds.case_bounds import load_sizes
from dlo.bounds.cone_solver import ConeScales
from dlo.bounds.linear import FACTOR
from dlo.bounds.sampling import SampledLoads
from dlo.bounds.single_bound import BoundSolution, load_bound, safety_bound
from dlo.bounds.statics import Statics
from dlo.bounds.upper import upper_statics
from dlo.clock import Clock
from dlo.mechanics.problem import HIGHEST_FACTOR, LOWEST_FACTOR, Problem
from dlo.mechanics.strength import Surface
from geometry import bernstein
from geometry.plane import Floats, Points, to_xy

_CONTRACTION = 0.02
"""In tan(phi). With it, a normal force that only helps is let go, as it is by a real joint."""
_RELAXATION, _SETTLED = 0.7, 4e-3
_MOST_ITERATIONS = {True: 25, False: 60}
"""By whether there is soil, with which each takes a mesh."""
_LAST = 4
"""How many iterations the estimate is read from."""
_TRIANGLES, _GROWTH = 220, 1.5


@dataclass(frozen=True)
class Iterated:
    """On one mesh: the value with associated flow, and the last few without."""

    associated: float
    last: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class _Pressures:
    """The mean effective pressure on each piece of a contact."""

    middles: Points
    values: Floats

    def __call__(self, points: Points) -> Floats:
        return self.values[KDTree(to_xy(self.middles)).query(to_xy(points))[1]]


def iterate(problem: Problem, dilation: Mapping[int, float], clock: Clock) -> Iterated:
    """`dilation` has the angle of each surface, by its number, that is not associated."""
    has_soil, (dead, live) = bool(problem.section.interiors), load_sizes(problem)
    is_natural = problem.section.model.analysis.find in ("kh", "safety_factor")
    factor = 1.0 if is_natural or not dead * live else dead / live
    scales = ConeScales(factor, max(dead, factor * live) or 1.0, 2e-4 if has_soil else 1e-7)

    def solve(one: Problem, statics: Statics, near: BoundSolution | None) -> BoundSolution:
        if not one.seeks_safety_factor:
            return load_bound(one, statics, scales, clock)
        start = one.at(near.estimate if near else 1.0)
        return safety_bound(start, statics, scales, clock, 0.02 if has_soil else 1e-4)

    loads = SampledLoads.first(problem)
    solved = solve(problem, upper_statics(problem, loads), None)
    while has_soil and len(loads.soil) < _TRIANGLES and isfinite(_value(solved)):
        loads = SampledLoads.on(adapted(loads.soil, None, solved, _GROWTH), problem)
        solved = solve(problem, upper_statics(problem, loads), solved)
    associated, values = _value(solved), list[float]()
    pressures = {k: _pressures(solved, problem.full_strength[k]) for k in dilation}
    if associated == inf:
        ample = 10 * scales.stress
        pressures = {k: replace(p, values=0 * p.middles.real + ample) for k, p in pressures.items()}
    near = solved if isfinite(associated) else None
    for _ in range(_MOST_ITERATIONS[has_soil]):
        surfaces = list(_frozen(problem.full_strength, dilation, pressures))
        solved = solve(replace(problem, full_strength=surfaces), solved.statics, near)
        values.append(_value(solved))
        if not isfinite(values[-1]) or _has_settled(values, _SETTLED if has_soil else 1e-6):
            break
        near = solved
        for k, before in pressures.items():
            change = _pressures(solved, problem.full_strength[k]).values - before.values
            pressures[k] = replace(before, values=before.values + _RELAXATION * change)
    last = values[-1:] if not isfinite(values[-1]) else values[-_LAST:]
    return Iterated(associated, tuple(max(value, 0.0) for value in last))


def _value(solved: BoundSolution) -> float:
    if not solved.problem.seeks_safety_factor:
        return solved.estimate
    return {HIGHEST_FACTOR: inf, LOWEST_FACTOR: -inf}.get(solved.estimate, solved.estimate)


def _has_settled(values: list[float], share: float) -> bool:
    return len(values) >= _LAST and np.ptp(values[-_LAST:]) <= share * max(abs(values[-1]), 0.1)


def _frozen(
    surfaces: list[Surface], dilation: Mapping[int, float], pressures: Mapping[int, _Pressures]
) -> Iterator[Surface]:
    """At the earlier pressure, each has the strength that it had."""
    for number, surface in enumerate(surfaces):
        if number not in dilation:
            yield surface
            continue
        given = surface.strength
        slope = tan(radians(dilation[number])) - _CONTRACTION * given.tan_phi
        strength = replace(
            given,
            tan_phi=slope,
            cutoff=given.cohesion / given.tan_phi,
            frozen_friction=given.tan_phi - slope,
            earlier_pressure=pressures[number],
        )
        yield replace(surface, strength=strength)


def _pressures(solved: BoundSolution, surface: Surface) -> _Pressures:
    statics, x, plan = solved.statics, solved.optimum.x, solved.problem.section.plan
    assert surface.edges is not None
    if surface.cell not in solved.problem.soils:
        on = np.isin(statics.rigid.contacts, surface.edges)
        middles = (plan.start + plan.end)[statics.rigid.contacts[on]] / 2
        return _Pressures(middles, (-statics.rigid.traction[on].at(x).real.mean(axis=1)).clip(0))
    mesh = statics.soil.mesh
    is_own = mesh.cell.repeat(3) == surface.cell
    sides = np.flatnonzero(is_own & np.isin(statics.soil.edge, surface.edges))
    pore = statics.pore[:, sides[:, None] // 3, bernstein.on_sides(2)[sides % 3]].mean(axis=2)
    normal = statics.traction[sides].at(x).real.mean(axis=1) + pore[0]
    normal += 0 if solved.problem.seeks_safety_factor else x[FACTOR] * pore[1]
    return _Pressures(mesh.along(sides, np.array([0.5]))[:, 0], (-normal).clip(0))
