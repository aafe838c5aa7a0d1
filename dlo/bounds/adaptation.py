"""The next mesh, from where the two bounds disagree on this one.

Triangles are only bisected. Remeshing, by flipping edges and coarsening, gains 5 to 15%, which is
within the scatter between meshes.
"""

from math import isfinite

import numpy as np

from dlo.bounds.linear import FACTOR
from dlo.bounds.sampling import SampledLoads
from dlo.bounds.single_bound import BoundSolution
from dlo.bounds.soil_mesh import SoilMesh
from dlo.bounds.upper import projected
from dlo.bounds.yield_limits import yield_limits
from geometry import bernstein
from geometry.plane import Floats, Indices, Points, dot

_ADDED_BY_A_CUT = 2.05
"""Triangles, with those that keep the mesh joined. Leaving those out gives a wider gap."""
_DEEPEST, _CHILD_SHARE = 4, 3.5
"""The most halvings of one triangle in a level, and what each divides its share by."""
_STRETCH = 0.35
"""How strongly the sides along which the velocity bends are preferred. More locks the stresses."""
_RESISTANCE = 0.2
_LOCKING = 0.5
"""The weight of `locking_shares`, beside the gap's own."""


def adapted(
    loads: SampledLoads,
    lower: BoundSolution | None,
    upper: BoundSolution | None,
    growth: float,
    has_stalled: bool = False,
) -> SoilMesh:
    """Move the points down the gap's gradient, then halve the triangles with most of the gap.

    The new mesh has about `growth` times as many. If the gap `has_stalled`, the lower bound's own
    flow steers too. That frees stresses that are locked, but widens any other gap by a fifth.
    """
    soil, mesh = loads.soil, loads.soil.mesh
    solved = [one for one in (lower, upper) if one and isfinite(one.optimum.static_objective)]
    weights = _bending(upper) if upper and any(one is upper for one in solved) else 1.0
    if lower and upper and len(solved) == 2:
        shares = np.maximum(gap_shares(lower, upper)[:-1], 0)
        if has_stalled:
            shares += _LOCKING * locking_shares(lower, upper)
            flow = plastic_flow(lower)
            shares += shares.sum() * flow / (flow.sum() or 1)
        near = np.bincount(mesh.tail, shares.repeat(3) / 3)
        slope = _upper_gradient(upper, loads) - _lower_gradient(lower, loads)
        soil = soil.moved(slope, _RESISTANCE * (near + 0.1 * near.mean()))
    else:
        # A program with no solution has a mechanism too, which shows where the mesh is at fault.
        flows = [
            plastic_flow(one)
            for one in (lower, upper)
            if one and one.optimum.static_objective < np.inf
        ]
        shares = sum((flow / (flow.sum() or 1) for flow in flows), 1e-9 * mesh.areas)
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


def _lower_gradient(lower: BoundSolution, loads: SampledLoads) -> Points:
    statics, mesh = lower.statics, loads.soil.mesh
    mean, deviator, force = _effective(lower, loads)
    inner = _duals(lower, statics.inner_rows) / mesh.areas[:, None]
    sides = (_duals(lower, statics.side_rows) / mesh.lengths[:, None]).reshape(-1, 3, 3)
    raised, on_sides = bernstein.raised(1), bernstein.on_sides(2)
    inside = 2 * _times(mean[:, raised], deviator[:, raised], inner[..., None]).sum(axis=1)
    across = _times(mean[:, on_sides], deviator[:, on_sides], sides).sum(axis=2)
    return _at_points(loads, inside, across, dot(force, inner.sum(axis=1)))


def _upper_gradient(upper: BoundSolution, loads: SampledLoads) -> Points:
    statics = upper.statics
    mean, deviator, force = _effective(upper, loads)
    inner = _duals(upper, statics.inner_rows)
    inside = -_times(mean[..., None], deviator[..., None], inner[:, bernstein.raised(2)]) / 2
    pore = _pore(upper)[:, bernstein.on_sides(2)].reshape(-1, 3) @ statics.on_sides
    traction = statics.traction.at(upper.optimum.x) + pore * statics.may_slip[:, None]
    across = (traction.conj() * _duals(upper, statics.side_rows)).mean(axis=1).reshape(-1, 3)
    return _at_points(loads, inside.sum(axis=1), across, dot(force, inner.mean(axis=1)))


def _at_points(loads: SampledLoads, inside: Points, across: Points, per_area: Floats) -> Points:
    """Return the gradient of the virtual work with respect to each point's position.

    The work is `inside` . (area x gradient of each coordinate), plus `across` . (length x normal
    of each side), plus `per_area` x area. Stresses and velocities are held as they are.
    """
    mesh = loads.soil.mesh
    by_side = (1j * across - 0.5j * np.roll(inside, 1, axis=1)).ravel()
    gradient = np.zeros(len(mesh.points), complex)
    by_area = (per_area * mesh.areas)[:, None] * mesh.gradients
    np.add.at(gradient, mesh.head, by_side)
    np.add.at(gradient, mesh.tail, by_area.ravel() - by_side)
    return gradient


def _effective(solved: BoundSolution, loads: SampledLoads) -> tuple[Floats, Points, Points]:
    """Return the effective mean stress, the deviator, and the effective body force."""
    statics, x, pore = solved.statics, solved.optimum.x, _pore(solved)
    seepage = (pore[:, bernstein.on_sides(2)[:, 0]] * loads.soil.mesh.gradients).sum(axis=1)
    mean = statics.stress.mean.at(x) + pore @ statics.in_triangles
    return (
        mean,
        statics.stress.deviator.at(x),
        x[: FACTOR + 1] @ loads.body_force.mean(axis=-1) - seepage,
    )


def _pore(solved: BoundSolution) -> Floats:
    return np.tensordot(solved.optimum.x[: FACTOR + 1], solved.statics.pore, 1)


def _duals(solved: BoundSolution, rows: Indices) -> Points:
    return solved.optimum.duals[rows] @ np.array([1, 1j])


def _times(mean: Floats, deviator: Points, vector: Points) -> Points:
    return mean * vector + deviator * vector.conj()
