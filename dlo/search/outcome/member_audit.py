"""What the members must dissipate in a mechanism, worked out from its blocks alone."""

from math import inf

import numpy as np
import shapely
from scipy import sparse

from dlo.mechanics.members import LoadedMember
from dlo.mechanics.rigid_motion import velocity
from dlo.mechanics.strength import Strength
from dlo.search.lp.bars import ASIDE
from dlo.search.outcome.motion import Motion
from dlo.section.members import Anchorage
from geometry.blocks import Paths
from geometry.plane import Floats, Indices, Points, dot, from_xy, to_xy
from geometry.quadrature import integrate

LEAST_WORK = 0.05
"""Errors are measured against at least this share of the moving weight times its speed. In sand
nothing is dissipated, so at kh = 0 every net term is zero."""
_FASTEST_BAR = 10.0
_ARC_POINTS = 3000


def charged(motion: Motion) -> tuple[Floats, float]:
    """Return the (dead, live) work that the LP spent on the members, and its gross amount."""
    own = motion.structure.variables
    crossing = motion.problem.bars.work(*motion.on_bars).sum(axis=1)
    live = 0.0 if motion.problem.seeks_safety_factor else -own.live @ motion.moves
    gross = crossing[0] + np.abs(own.cost) @ motion.moves
    gross = max(gross, LEAST_WORK * _gross_on_plates(motion))
    return crossing + np.array([own.cost @ motion.moves, live]), float(gross)


def _gross_on_plates(motion: Motion) -> float:
    """Return the work of the plates' dead load with no regard to its direction.

    A plate that slides alone on friction does no net work, against which to measure an error.
    """
    total = 0.0
    for member, chain in zip(motion.problem.members, motion.structure.chains, strict=True):
        for low, high, own in chain.segments:
            middle = np.array([(low + high) / 2])
            moving = velocity(own.at(motion.moves), member.placed.at(middle))
            total += (high - low) * float(np.abs(member.spread_load(middle)[0] * moving)[0])
    return total


def needed(motion: Motion, factor: float) -> tuple[float, float]:
    """Return the members' least dissipation less the work of their loads.

    With it comes the greatest velocity that they would need and that their strengths do not allow.
    """
    mix, total, misfit = np.array([1, factor]), 0.0, 0.0
    for number, member in enumerate(motion.problem.members):
        if member.placed.bends:
            spent, fault = _plate(motion, number, mix)
        else:
            spent, fault = _bar(motion, number, mix), 0.0
        total, misfit = total + spent, max(misfit, fault)
    return total, misfit


def _anchor_twist(motion: Motion, anchorage: Anchorage, point: complex) -> Floats:
    if anchorage.to == "rigid":
        own = np.flatnonzero(motion.cell == anchorage.index)
        return motion.twist[own[np.argmax(shapely.area(motion.blocks[own]))]]
    if anchorage.to == "plate":
        distance = motion.problem.section.members[anchorage.index].local(np.array(point)).real
        return _key_twist(motion, anchorage.index, float(distance))
    return np.zeros(3)


def _key_twist(motion: Motion, plate: int, distance: float) -> Floats:
    segments = motion.structure.chains[plate].segments
    nearest = min(segments, key=lambda s: abs(s[0] - distance) + abs(s[1] - distance))
    return nearest[2].at(motion.moves)


def _bar(motion: Motion, number: int, mix: Floats) -> float:
    """Choose the bar's velocity between each two slip lines, and at each end and load, by an LP."""
    from scipy.optimize import linprog  # Slow to load, and most models have no bars.

    member = motion.problem.members[number]
    placed, grips = member.placed, [g for g in motion.problem.bars.grips if g.member == number]
    tracks = shapely.MultiLineString([to_xy([grip.tail, grip.head]) for grip in grips])
    aside = 1j * placed.axis * placed.local(np.array(grips[0].tail)).imag if grips else 0j
    arcs, drawn, true = _arcs_near(motion, tracks)
    lines = [*shapely.boundary(motion.blocks), *(shapely.LineString(to_xy(arc)) for arc in true)]
    met = from_xy(shapely.get_coordinates(shapely.intersection(lines, tracks)))
    under = np.flatnonzero(motion.problem.sheet_above(motion.lines.mode) == number)
    start, end = placed.local(np.array([motion.lines.start, motion.lines.end])[:, under]).real
    undercut = np.append(start, end).clip(0, placed.length)
    cuts = np.concatenate([placed.keys, placed.stations, placed.local(met).real, undercut])
    cuts = np.sort(np.append(np.unique(cuts), placed.keys))
    middles, count = (cuts[1:] + cuts[:-1]) / 2, len(cuts) - 1
    is_key, beside = np.diff(cuts) == 0, placed.at(middles) + aside
    twists = motion.twist_at(beside)
    if len(arcs):
        # Ground between an arc and the polyline that stands for it belongs to the other block.
        far = beside - 2j * motion.problem.section.plan.size
        jumps = np.vstack([motion.jump[arcs], -motion.jump[arcs]])
        twists += Paths.of(true + drawn).crossed(far, beside, jumps)
    # Over a line that slips on its underside, a sheet goes with the soil above.
    is_over = (start - middles[:, None]) * (end - middles[:, None]) < 0
    upward = np.sign(end - start) * (1 if placed.axis.real > 0 else -1)
    twists += (is_over * upward) @ motion.jump[under]
    soil = dot(np.array(placed.axis), velocity(twists, placed.at(middles)))
    hold = mix @ np.diff(member.pull_out_up_to(cuts))
    pull = np.zeros(count)
    for at, force in member.point_loads:
        pull[np.flatnonzero(is_key & (middles == at))] += dot(np.array(placed.axis), mix @ force)
    limits = np.tile([-_FASTEST_BAR, _FASTEST_BAR], (count, 1))
    for end, point, anchorage in zip((0, -1), (placed.start, placed.end), placed.ends, strict=True):
        if anchorage:
            moving = velocity(_anchor_twist(motion, anchorage, point), np.array(point))
            limits[end] = dot(np.array(placed.axis), moving)
    tension, compression = _axial_strengths(member, count - 1)
    one, step = sparse.eye_array(count), sparse.eye_array(count - 1)
    steps = sparse.eye_array(count - 1, count, k=1) - sparse.eye_array(count - 1, count)
    rows = sparse.block_array([[one, -one, one, None, None], [steps, None, None, -step, step]])
    cost = np.concatenate([-pull, hold, hold, tension, compression])
    bounds = np.vstack([limits, np.tile([0, inf], (len(cost) - count, 1))])
    least = linprog(cost, A_eq=rows, b_eq=np.append(soil, np.zeros(count - 1)), bounds=bounds)
    return float(least.fun) if least.success else inf


def _axial_strengths(member: LoadedMember, count: int) -> Floats:
    """Return the (2, count) strengths of its joints, in tension and in compression."""
    strengths = np.outer([member.tension, member.compression], np.ones(count))
    strengths[0, 0] = member.head
    strengths[:, -1] = np.minimum(strengths[:, -1], member.tail)
    return strengths


def _past_pile(
    motion: Motion, member: LoadedMember, distance: Floats, own: Points, mix: Floats
) -> Floats:
    """Return the work per unit length of the soil that moves past a pile."""
    placed = member.placed
    aside = 1j * placed.axis * ASIDE * motion.problem.section.plan.size
    middles = placed.at(np.clip(distance.mean(axis=1), 0, placed.length))
    soil = velocity(motion.twist_at(middles + aside)[:, None], placed.at(distance))
    slip = (soil - own) / placed.axis
    work = member.pull_out_at(distance) * np.abs(slip.real)
    return np.tensordot(mix, work + member.lateral_at(distance) * np.abs(slip.imag), 1)


def _arcs_near(
    motion: Motion, tracks: shapely.Geometry
) -> tuple[Indices, list[Points], list[Points]]:
    """Return the arcs that may cross a bar, their polylines, and far finer ones.

    An arc that grazes a bar crosses it well away from where its polyline does.
    """
    arcs = np.flatnonzero(motion.growth)
    drawn = np.array([shapely.LineString(to_xy(motion.polylines[k])) for k in arcs], object)
    arcs = arcs[shapely.dwithin(drawn, tracks, 1e-3 * motion.lines.length[arcs])]
    true = motion.along(arcs, np.linspace(0, 1, _ARC_POINTS))[0]
    return arcs, [motion.polylines[k] for k in arcs], list(true)


def _plate(motion: Motion, number: int, mix: Floats) -> tuple[float, float]:
    member, segments = motion.problem.members[number], motion.structure.chains[number].segments
    placed = member.placed
    low, high = np.array([segment[:2] for segment in segments]).T
    twists = np.array([segment[2].at(motion.moves) for segment in segments])
    steps = np.diff(twists, axis=0)
    gap = velocity(steps, placed.at(high[:-1])) / placed.axis
    rates = np.abs([gap.real.clip(0), gap.real.clip(None, 0), steps[:, 2], gap.imag])
    rest = np.outer([member.moment, member.shear], np.ones(len(steps)))
    strengths = np.vstack([*_axial_strengths(member, len(steps)), rest])
    spent = float((np.where(strengths < inf, strengths, 0) * rates).sum())
    faults = [(rates * [[1], [1], [placed.length], [1]])[strengths == inf]]
    for twist, point, anchorage in zip(
        twists[[0, -1]], (placed.start, placed.end), placed.ends, strict=True
    ):
        if anchorage:
            apart = twist - _anchor_twist(motion, anchorage, point)
            turn = apart[2] * placed.length * anchorage.is_fixed
            faults.append(np.abs([velocity(apart, np.array(point)), turn]))
    for at, force in member.point_loads:
        moving = velocity(_key_twist(motion, number, at), placed.at(np.array(at)))
        spent -= float(dot(mix @ force, moving))

    def power(k: Indices, t: Floats) -> Floats:
        distance = low[k, None] + (high - low)[k, None] * t
        own = velocity(twists[k, None], placed.at(distance))
        total = -dot(np.tensordot(mix, member.spread_load(distance), 1), own)
        if member.lateral:
            return total + _past_pile(motion, member, distance, own, mix)
        for side in (0, 1):
            on_face, fault = _face(motion, member, side, distance, own, mix)
            total += on_face
            faults.append(fault[high[k] > low[k]])
        return total

    spent += integrate(power, len(low), 1e-6) @ (high - low)
    return spent, max(float(fault.max(initial=0)) for fault in faults)


def _face(
    motion: Motion, member: LoadedMember, side: int, distance: Floats, own: Points, mix: Floats
) -> tuple[Floats, Floats]:
    """Return the work per unit length on one face, and how far its jump breaks the flow rule."""
    problem, placed = motion.problem, member.placed
    outward, points = 1j * placed.axis * (1 - 2 * side), placed.at(distance)
    aside = ASIDE * problem.section.plan.size * outward
    middles = np.clip(distance.mean(axis=1), 0, placed.length)
    soil = velocity(motion.twist_at(placed.at(middles) + aside)[:, None], points)
    jump, cells = (soil - own) / outward, placed.cells[placed.piece(middles), side]
    spent, fault = np.zeros((2, *distance.shape))
    for cell in np.setdiff1d(cells, -1).tolist():
        on = cells == cell
        both = member.faces[side], problem.soils[cell]
        spent[on], fault[on] = _most_work(both, points[on], jump[on])
        pore = problem.bodies[cell].pore_pressure(points[on] + 1e-3 * aside)
        spent[on] -= np.tensordot(mix, pore, 1) * jump[on].real
    return spent, fault


def _most_work(
    both: tuple[Strength, Strength], points: Points, jump: Points
) -> tuple[Floats, Floats]:
    """Return the most work of a traction within two strengths, on an opening + i shear."""
    opening, shear = jump.real, np.abs(jump.imag)
    (c1, c2), (t1, t2) = (s.cohesion_at(points) for s in both), (s.tan_phi for s in both)
    top = np.full(points.shape, inf)
    for strength, cohesion in zip(both, (c1, c2), strict=True):
        apex = (
            cohesion / strength.tan_phi if strength.tan_phi else inf if strength.is_cohesive else 0
        )
        top = np.minimum(top, np.minimum(apex, strength.cutoff))
    fault = np.where(top < inf, shear * min(t1, t2) - opening, np.abs(opening))
    top = np.where(top < inf, top, 0)
    corners = np.array([top, np.minimum((c1 - c2) / (t1 - t2), top) if t1 != t2 else top])
    work = np.minimum(c1 - corners * t1, c2 - corners * t2) * shear + corners * opening
    return work.max(axis=0), np.maximum(fault, 0)
