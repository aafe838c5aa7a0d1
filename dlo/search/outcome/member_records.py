"""Each member's failure in the mechanism, and its forces from the LP's duals."""

import numpy as np

from dlo.mechanics.member_failure import PlasticRate, with_failures
from dlo.mechanics.rigid_motion import resultant, velocity
from dlo.results.mechanism import vector
from dlo.results.members import Diagram, Failure, MemberResult
from dlo.search.lp.bars import BREAK, TO_END
from dlo.search.lp.master import Prices
from dlo.search.outcome.motion import Motion
from geometry.plane import Floats, Points, dot


def describe_members(
    motion: Motion, prices: Prices | None, factor: float
) -> tuple[MemberResult, ...]:
    """With no `prices`, the mechanism is one of collapse at rest, and has no forces."""
    return tuple(_member(motion, k, prices, factor) for k in range(len(motion.problem.members)))


def _member(motion: Motion, number: int, prices: Prices | None, factor: float) -> MemberResult:
    member, chain = motion.problem.members[number], motion.structure.chains[number]
    placed, mix = member.placed, np.array([1, factor])
    rates, forces = _at_crossings(motion, number, mix)
    variables = motion.structure.variables
    rates += [
        unit._replace(rate=unit.rate * motion.moves[variable])
        for variable, unit in chain.failures.items()
        if variables.resists[variable] or variables.cost[variable]
    ]
    diagram, moment = None, np.zeros(0)
    if prices and chain.joints:
        at = np.array([distance for distance, _ in chain.joints])
        wrenches = np.array(
            [motion.structure.wrench(prices.members, rows) for _, rows in chain.joints]
        )
        passed, moment = resultant(wrenches, placed.at(at))
        forces = np.append(forces, (passed / placed.axis).real)
        if placed.bends:
            diagram = _diagram(motion, number, prices, mix, passed / placed.axis, moment)
    spans = [(placed.at(np.array(ends)), own) for *ends, own in chain.segments if ends[0] < ends[1]]
    origin = motion.problem.section.frame.origin
    record = MemberResult(
        name=member.name,
        kind=placed.member.kind,
        force=float(max(forces, key=abs, default=0.0)) + 0.0,
        moment=float(np.abs(moment).max(initial=0)) * placed.bends,
        failure=None,
        is_brittle=False,
        points=tuple(vector(point + origin) for ends, _ in spans for point in ends),
        velocities=tuple(
            vector(v) for ends, own in spans for v in velocity(own.at(motion.moves), ends)
        ),
        diagram=diagram,
    )
    return with_failures(record, placed, origin, rates, _usual_speed(motion))


def _usual_speed(motion: Motion) -> float:
    """The fastest point may be on a speck, so this is weighted by length and by slip."""
    middles = (motion.lines.start + motion.lines.end) / 2
    slip = np.abs(velocity(motion.jump, middles))
    weights = slip * motion.lines.length
    return max(float(slip @ weights / (weights.sum() or 1)), 0.01)


def _at_crossings(motion: Motion, number: int, mix: Floats) -> tuple[list[PlasticRate], Floats]:
    """Return how a bar gives way where slip lines cross it, and its force there."""
    bars, member = motion.problem.bars, motion.problem.members[number]
    met, jump, moves_bars = motion.on_bars
    stretch = bars.stretch(met, jump)
    own = (bars.member[met.segment] == number) & ~moves_bars[met.curve]
    rates, forces, distance = [], np.zeros(0), bars.distance(met)
    first, last = member.placed.member.free_length, member.placed.length
    for sense, broken in ((1, Failure.BREAKS), (-1, Failure.CRUSHES)):
        pair, way = bars.strength(met, sense > 0)
        on = own & (sense * stretch > 1e-6) & (mix @ pair > 0)
        forces = np.append(forces, sense * (mix @ pair)[on])
        is_held = member.placed.ends[0] or any(at == 0 for at, _ in member.point_loads)
        for code, rate, at in zip(way[on], np.abs(stretch[on]), distance[on], strict=True):
            if code == BREAK:
                rates.append(PlasticRate(broken, rate, at, at))
            elif code == TO_END:
                rates.append(PlasticRate(Failure.PULLS_OUT_END, rate, at, last))
            elif is_held:
                rates.append(PlasticRate(Failure.LOSES_HEAD, rate, 0.0, 0.0))
            else:
                rates.append(PlasticRate(Failure.PULLS_OUT_START, rate, first, at))
    return rates, forces


def _diagram(
    motion: Motion, number: int, prices: Prices, mix: Floats, local: Points, moment: Floats
) -> Diagram:
    """Each segment's two ends have the forces of its joints, and its mean pressures."""
    member, chain = motion.problem.members[number], motion.structure.chains[number]
    own = [k for k, (low, high, _) in enumerate(chain.segments) if low < high]
    distance = np.array([chain.segments[k][:2] for k in own])
    joint, normal = (np.array(own)[:, None] + [-1, 0]).ravel(), np.array(1j * member.placed.axis)
    pressures = []
    for side in (0, 1):
        within = distance + np.diff(distance) * [1e-6, -1e-6]
        water = np.tensordot(mix, member.water[side](within), 1) if member.water else 0j * within
        pressure = dot(water, normal) * (2 * side - 1)
        for row, k in enumerate(own):
            if (k, side) in chain.faces:
                fx, fy, _ = motion.structure.wrench(prices.members, chain.faces[k, side])
                pressure[row] -= dot(np.array(fx + 1j * fy), normal) / np.ptp(distance[row])
        pressures.append(pressure)
    if member.placed.is_pile:
        pressures = [pressures[0].clip(0), (-pressures[0]).clip(0)]
    columns = distance, local.real[joint], -local.imag[joint], moment[joint], *pressures
    return Diagram(*(tuple(values.ravel().tolist()) for values in columns))
