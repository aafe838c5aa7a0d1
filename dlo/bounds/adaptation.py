"""The next mesh, from where the two bounds disagree on this one.

Triangles are only bisected, so each mesh holds the fields of the one before. Remeshing, by flipping
edges and coarsening, gains 5 to 15%, which is within the scatter between meshes. Moving the points
down the gap's gradient gains less, and can lose a stress field that was already found.
"""

from enum import IntEnum
from math import isfinite

import numpy as np

from dlo.bounds.linear import FACTOR
from dlo.bounds.single_bound import BoundSolution
from dlo.bounds.soil_mesh import SoilMesh
from dlo.bounds.upper import projected
from dlo.bounds.yield_limits import yield_limits
from geometry.plane import Floats, Indices, Points

_ADDED_BY_A_CUT = 2.05
"""Triangles, with those that keep the mesh joined. Leaving those out gives a wider gap."""
_DEEPEST, _CHILD_SHARE = 4, 3.5
"""The most halvings of one triangle in a level, and what each divides its share by."""
_STRETCH = 0.35
"""How strongly the sides along which the velocity bends are preferred. More locks the stresses."""
_LOCKING = 0.5
"""The weight of `locking_shares`, beside the gap's own."""


class Locking(IntEnum):
    """Whether the stresses have locked. If so, the lower bound's own flow steers the mesh too.

    That frees them, but would widen any other gap by a fifth.
    """

    NONE, PAST, PRESENT = range(3)


def adapted(
    soil: SoilMesh,
    lower: BoundSolution | None,
    upper: BoundSolution | None,
    growth: float,
    locking: Locking = Locking.NONE,
) -> SoilMesh:
    """Halve the triangles with most of the gap.

    The new mesh has about `growth` times as many.
    """
    solved = [one for one in (lower, upper) if one and isfinite(one.optimum.static_objective)]
    weights = _bending(upper) if upper and any(one is upper for one in solved) else 1.0
    if lower and upper and len(solved) == 2:
        shares = np.maximum(gap_shares(lower, upper)[:-1], 0)
        if locking >= Locking.PAST:
            shares += _LOCKING * locking_shares(lower, upper)
        if locking == Locking.PRESENT:
            flow = plastic_flow(lower)
            shares += shares.sum() * flow / (flow.sum() or 1)
    else:
        # A program with no solution has a mechanism too, which shows where the mesh is at fault.
        flows = [
            plastic_flow(one)
            for one in (lower, upper)
            if one and one.optimum.static_objective < np.inf
        ]
        shares = sum((flow / (flow.sum() or 1) for flow in flows), 1e-9 * soil.mesh.areas)
    return soil.refined(_halvings(shares, growth), weights).unlocked()


def _halvings(shares: Floats, growth: float) -> Indices:
    """Spend the level's cuts where they gain most, which may be several in one triangle."""
    depth = np.arange(_DEEPEST)
    gains = shares[:, None] / _CHILD_SHARE**depth
    order = np.argsort(-gains, axis=None, kind="stable")
    cuts = np.cumsum(2 ** (order % _DEEPEST))
    chosen = order[: 1 + np.searchsorted(cuts, (growth - 1) / _ADDED_BY_A_CUT * len(shares))]
    return np.bincount(chosen // _DEEPEST, minlength=len(shares))


def gap_shares(lower: BoundSolution, upper: BoundSolution) -> Floats:
    """Return the mechanism's dissipation less the stress field's work on it, in each triangle.

    The last entry is for rigid contacts. For a load they add up to the gap, by virtual work.
    """
    x = projected(lower.statics, lower.optimum.x, upper.statics)
    limits, flow = upper.limits, upper.optimum.flow
    if lower.pressure is not None:
        limits = yield_limits(lower.problem, upper.statics, lower.pressure)
    return limits.by_triangle(flow * (limits.matrix(len(x)) @ x), len(upper.statics.soil))


def locking_shares(lower: BoundSolution, upper: BoundSolution) -> Floats:
    """Return the same with the bounds exchanged: for the flow that limits the stress field.

    That flow is the lower bound's dual. It is elsewhere than the mechanism if the mesh is too
    coarse for the stresses in some place that does not really fail.
    """
    x, limits = lower.optimum.x.copy(), lower.limits
    x[FACTOR] *= lower.pressure is None
    own, other = lower.statics.stress, upper.statics.stress
    x[own.mean.columns] = upper.optimum.x[other.mean.columns]
    x[own.deviator.columns] = upper.optimum.x[other.deviator.columns]
    work = lower.optimum.flow * (limits.matrix(len(x)) @ x)
    return np.maximum(limits.by_triangle(work, len(lower.statics.soil))[:-1], 0)


def plastic_flow(solved: BoundSolution) -> Floats:
    """Return the mechanism's shear strain rate times area, with its slip, in each triangle."""
    limits, flow = solved.limits, solved.optimum.flow.copy()
    flow[limits.zero.count + limits.positive.count :].reshape(-1, 3)[:, 1:] = 0
    return limits.by_triangle(np.abs(flow), len(solved.statics.soil))[:-1]


def _bending(upper: BoundSolution) -> Floats:
    velocity, lengths = _duals(upper, upper.statics.side_rows), upper.statics.soil.mesh.lengths
    bend = (np.abs(np.diff(velocity, 2)).sum(axis=1) / lengths**2).reshape(-1, 3)
    return (bend / (bend.max(axis=1, keepdims=True) + 1e-300) + 0.01).ravel() ** _STRETCH


def _duals(solved: BoundSolution, rows: Indices) -> Points:
    return solved.optimum.duals[rows] @ np.array([1, 1j])
