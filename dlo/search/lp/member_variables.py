"""The members' own motion, as more variables and rows of the LP.

A beam is a chain of rigid segments, with a joint at each node. A bar has a velocity at each end
and at each load, and slips through the soil from each station to the next. Integration paths give
the twist of the soil or the rigid region beside them.

Every variable is non-negative, as the slip lines' are, so a free one is the difference of two.
"""

from dataclasses import dataclass, field
from itertools import pairwise
from math import inf

import numpy as np
import shapely
from scipy import sparse

from dlo.mechanics.free_water import NUDGE
from dlo.mechanics.member_failure import PlasticRate
from dlo.mechanics.members import LoadedMember
from dlo.mechanics.rigid_motion import twist, wrench
from dlo.mechanics.strength import Strength, Surface
from dlo.results.members import Failure
from dlo.search.lp.bars import ASIDE
from dlo.search.lp.integration_paths import IntegrationPaths
from dlo.search.lp.jump_families import Modes
from dlo.search.lp.line_problem import LineProblem
from dlo.search.lp.plates import nodes_along
from dlo.search.lp.twists import RowBuilder, Twist
from dlo.section.members import ON_LINE, Anchorage
from geometry.nodes import Nodes
from geometry.plane import Floats, Indices, Points
from geometry.quadrature import gauss, integrate


@dataclass
class MemberChain:
    """Where one member's variables and rows are."""

    variables: slice = field(default_factory=lambda: slice(0))
    failures: dict[int, PlasticRate] = field(default_factory=dict)
    """What one unit of each of its plastic variables does."""
    joints: list[tuple[float, Indices]] = field(default_factory=list)
    """The distance to each, and its rows."""
    segments: list[tuple[float, float, Twist]] = field(default_factory=list)
    """A plate's, from one distance to another. At a key station there is one of no length."""
    faces: dict[tuple[int, int], Indices] = field(default_factory=dict)
    """The rows of each segment's contact, on its left (0) or right (1)."""


class MemberVariables:
    """Pass the `paths` of the same nodes at another strength, to save finding them again."""

    def __init__(
        self, problem: LineProblem, nodes: Nodes, paths: IntegrationPaths | None = None
    ) -> None:
        self._problem, self._size = problem, problem.section.plan.size
        self._builder = builder = RowBuilder(
            problem.rotates, self._size, problem.seeks_safety_factor
        )
        self._read: dict[complex, Twist] = {}
        self._at_stations: list[tuple[int, int]] = []
        self.chains = [MemberChain() for _ in problem.members]
        ends = []
        for number, (member, chain) in enumerate(zip(problem.members, self.chains, strict=True)):
            first = builder.count
            bends = member.placed.bends
            ends.append(self._plate(member, chain, nodes) if bends else self._bar(number, chain))
            chain.variables = slice(first, builder.count)
        for member, both in zip(problem.members, ends, strict=True):
            for side, anchorage in enumerate(member.placed.ends):
                if anchorage:
                    self._anchor(member, side, anchorage, both[side])
        targets = np.array(list(self._read), complex)
        self.paths = IntegrationPaths.to(problem.section, targets) if paths is None else paths
        twists = [self._reading(point) for point in self.paths.points.tolist()] + [Twist()]
        rows = [
            builder.equate(twists[before] - twists[k], point)
            for k, (point, before) in enumerate(
                zip(self.paths.points, self.paths.before, strict=True)
            )
        ]
        self._path_rows = np.array(rows, int).reshape(len(rows), problem.freedoms)
        self.variables, self.matrix, self._tests = builder.finished()
        entries = (
            -np.ones(len(self._at_stations)),
            np.array(self._at_stations, int).reshape(-1, 2).T,
        )
        shape = self.matrix.shape[0], problem.bars.first_station[-1]
        self.stations = sparse.csc_array(entries, shape=shape)
        """What a unit of stretch at each station of the bars puts into the rows."""

    def __len__(self) -> int:
        return self.matrix.shape[1]

    def readings(
        self, counts: np.ndarray, jumps: Floats, stretch: sparse.csr_array | None
    ) -> sparse.csc_array:
        """Return what curves put into the rows, from their path crossings, twists and stretch."""
        curve, path = np.nonzero(counts)
        rows = self._path_rows[path]
        values = (
            np.einsum("nrc,nc->nr", self._tests[rows], jumps[curve]) * counts[curve, path, None]
        )
        entries = values.ravel(), (rows.ravel(), curve.repeat(rows.shape[1]))
        read = sparse.csc_array(entries, shape=(self.matrix.shape[0], len(counts)))
        return read if stretch is None else sparse.csc_array(read + self.stations @ stretch.T)

    def wrench(self, duals: Floats, rows: Indices) -> Floats:
        """Return the wrench whose power the duals of some rows, on the last axis, stand for."""
        return np.einsum("...r,...rc->...c", duals[rows], self._tests[rows])

    def path_wrenches(self, duals: Floats) -> Floats:
        return self.wrench(duals, self._path_rows)

    def _reading(self, point: complex) -> Twist:
        if point not in self._read:
            self._read[point] = self._builder.free(point)
        return self._read[point]

    def _bar(self, number: int, chain: MemberChain) -> tuple[Twist, Twist]:
        """Return the velocities of its two ends. An end that holds nothing needs none."""
        builder, member, bars = self._builder, self._problem.members[number], self._problem.bars
        grips = {grip.low: k for k, grip in enumerate(bars.grips) if grip.member == number}
        placed, highs = member.placed, [bars.grips[k].high for k in grips.values()]
        cuts = np.union1d(placed.keys, [*grips, *highs])
        is_idle = dict.fromkeys(cuts, False) | {
            0.0: not placed.ends[0],
            cuts[-1]: not placed.ends[1],
        }
        is_idle |= {at: False for at, _ in member.point_loads}
        at_cut = {at: Twist() if is_idle[at] else builder.along(placed.axis) for at in cuts}
        for at, force in member.point_loads:
            builder.load(at_cut[at], wrench(force, complex(placed.at(np.array(at)))))
        for low, high in pairwise(cuts):
            if is_idle[low] and is_idle[high] and not (low in grips and bars.cells):
                continue
            if (k := grips.get(low)) is None:
                near = far = builder.along(placed.axis)
                first = last = None
            else:
                near, far = self._slips(member, chain, k)
                first, last = bars.first_station[k], bars.first_station[k + 1] - 1
                near += Twist() if is_idle[low] else self._reading(bars.grips[k].tail)
                far += Twist() if is_idle[high] else self._reading(bars.grips[k].head)
            if not is_idle[low]:
                self._joint(member, chain, low, near - at_cut[low], not low, False, first)
            if not is_idle[high]:
                self._joint(member, chain, high, at_cut[high] - far, False, high == cuts[-1], last)
        return at_cut[0.0], at_cut[cuts[-1]]

    def _slips(self, member: LoadedMember, chain: MemberChain, grip: int) -> tuple[Twist, Twist]:
        """Let each segment of a grip slip. Returns the slips of the first and the last."""
        builder, bars, slips = self._builder, self._problem.bars, []
        stations, first = bars.stations[grip], bars.first_station[grip]
        holds = np.diff(member.pull_out_up_to(stations)).T
        for k, (low, high) in enumerate(pairwise(stations.tolist())):
            slips.append(Twist())
            for sense, way in ((-1, Failure.PULLS_OUT_END), (1, Failure.PULLS_OUT_START)):
                chain.failures[builder.count] = PlasticRate(way, 1 / len(holds), low, high)
                along = _sliding(sense * member.placed.axis)
                slips[k] += builder.mode(along, holds[k], high - low, holds[k].max() > 0)
            if k:
                self._joint(member, chain, low, slips[k] - slips[k - 1], False, False, first + k)
        return slips[0], slips[-1]

    def _plate(self, member: LoadedMember, chain: MemberChain, nodes: Nodes) -> tuple[Twist, Twist]:
        builder, placed = self._builder, member.placed
        more = np.append(nodes_along(placed, nodes)[1], member.bare_stations)
        more = more[
            np.abs(more[:, None] - placed.stations).min(axis=1) > 100 * ON_LINE * self._size
        ]
        stations = np.sort(np.concatenate([placed.stations, placed.keys, more]))
        for low, high in pairwise(stations.tolist()):
            own = builder.free(complex(placed.at(np.array((low + high) / 2))))
            if chain.segments:
                is_head, is_tail = len(chain.segments) == 1, low == stations[-1]
                self._joint(member, chain, low, own - chain.segments[-1][2], is_head, is_tail)
            chain.segments.append((low, high, own))
        low, span = stations[:-1], np.diff(stations)

        def spread(k: Indices, t: Floats) -> Floats:
            distance = low[k, None] + span[k, None] * t
            return np.moveaxis(wrench(member.spread_load(distance), placed.at(distance)), -1, 1)

        loads = np.moveaxis(integrate(spread, len(low)) * span, -1, 0)
        for (_, _, own), load in zip(chain.segments, loads, strict=True):
            builder.load(own, load)
        for at, force in member.point_loads:
            point = complex(placed.at(np.array(at)))
            builder.load(_at_key(chain, at), wrench(force, point))
        cells = np.where(span[:, None] > 0, placed.cells[placed.piece(low + span / 2)], -1)
        for k in np.flatnonzero((cells >= 0).all(axis=1) & placed.is_pile).tolist():
            self._flow_past(member, chain, k)
        for side in (0, 1) if placed.is_barrier else ():
            for cell in np.setdiff1d(cells[:, side], -1).tolist():
                self._face(member, chain, side, cell, np.flatnonzero(cells[:, side] == cell))
        return chain.segments[0][2], chain.segments[-1][2]

    def _flow_past(self, member: LoadedMember, chain: MemberChain, segment: int) -> None:
        """Let the soil move past a segment of pile. No line crosses it, so that soil is rigid.

        The slip across it is linear, and is charged as the sum of a part for each end.
        """
        placed, builder = member.placed, self._builder
        low, high, pile = chain.segments[segment]
        start, span, across = placed.at(np.array(low)), high - low, 1j * placed.axis
        cuts = np.union1d([low, high], member.knots[(member.knots > low) & (member.knots < high)])
        t, weights = gauss(2)
        at, weights = cuts[:-1, None] + np.outer(np.diff(cuts), t), np.outer(np.diff(cuts), weights)
        hold = np.diff(member.pull_out_up_to(np.array([low, high])))[:, 0]
        ways = [(_sliding(placed.axis), hold, (Failure.PULLS_OUT_END, Failure.PULLS_OUT_START))]
        for first, last in ((1, 0), (0, 1)) if self._problem.rotates else ((1, 1),):
            shape = first + (last - first) * (at - low) / span
            jump = twist(np.array(first * across), np.array((last - first) / span), start)
            spent = (member.lateral_at(at) * shape * weights).sum(axis=(1, 2))
            ways.append((jump, spent, (Failure.SOIL_FLOWS,) * 2))
        slip = Twist()
        for jump, spent, failures in ways:
            for sense, way in zip((1, -1), failures, strict=True):
                chain.failures[builder.count] = PlasticRate(way, span / placed.length, low, high)
                slip += builder.mode(sense * jump, spent, span, spent.max() > 0)
        middle = complex(start + placed.axis * span / 2)
        soil = self._reading(middle + ASIDE * self._size * across)
        chain.faces[segment, 0] = builder.equate(slip - (soil - pile), middle)

    def _face(
        self, member: LoadedMember, chain: MemberChain, side: int, cell: int, own: Indices
    ) -> None:
        """The soil may slip on the plate, or just beside it."""
        problem, placed, builder = self._problem, member.placed, self._builder
        low, high = np.array([chain.segments[k][:2] for k in own]).T
        start, chord = placed.at(low), placed.axis * (high - low)
        outward = 1j * placed.axis * (1 - 2 * side)
        slips = [Twist() for _ in own]
        for strength in dict.fromkeys((member.faces[side], problem.soils[cell])):
            modes = Modes.of(
                [Surface(cell, strength, "", own)], problem.section.model.analysis.mechanism
            )
            works = _face_work(problem, cell, strength, start, chord, outward, modes)
            for at_start, spin, resists, work in zip(
                modes.at_start, modes.spin, modes.resists, works, strict=True
            ):
                jumps = twist(at_start * placed.axis + 0 * start, spin / (high - low), start)
                for k, jump in enumerate(jumps):
                    slips[k] += builder.mode(jump, work[:, k], high[k] - low[k], resists)
        for k, slip, middle in zip(own.tolist(), slips, start + chord / 2, strict=True):
            soil, plate = self._reading(middle + ASIDE * self._size * outward), chain.segments[k][2]
            jump = plate - soil if side else soil - plate
            chain.faces[k, side] = builder.equate(slip - jump, middle)

    def _joint(
        self,
        member: LoadedMember,
        chain: MemberChain,
        at: float,
        step: Twist,
        is_head: bool,
        is_tail: bool,
        station: int | None = None,
    ) -> None:
        """Let the `step` in twist at a distance be only what the member's failure there allows.

        At a bar's `station`, the stretch that lines pass to it adds to the step.
        """
        builder, placed = self._builder, member.placed
        point, length = complex(placed.at(np.array(at))), self._size / 50
        loses_head = is_head and member.head < member.tension
        ways = [
            (
                _sliding(placed.axis),
                member.head if is_head else member.tension,
                Failure.LOSES_HEAD if loses_head else Failure.BREAKS,
            ),
            (_sliding(-placed.axis), member.compression, Failure.CRUSHES),
        ]
        if placed.bends and self._problem.rotates:
            hinge = twist(np.array(0j), np.array(1 / length), np.array(point))
            ways += [(sense * hinge, member.moment / length, Failure.HINGES) for sense in (1, -1)]
        for sense in (1, -1) if placed.bends else ():
            ways.append((_sliding(sense * 1j * placed.axis), member.shear, Failure.SHEARS))
        if is_tail:
            ways.append((_sliding(placed.axis), member.tail[0], Failure.PULLS_OUT_END))
            ways.append((_sliding(-placed.axis), member.tail[1], Failure.SINKS))
        reduces_own, allowed = self._problem.section.model.analysis.reduce_members, Twist()
        for jump, strength, failure in ways:
            is_reduced = reduces_own or failure in (Failure.PULLS_OUT_END, Failure.SINKS)
            if strength < inf:
                rate = member.hinge_arm / length if failure == Failure.HINGES else 1.0
                if strength:
                    chain.failures[builder.count] = PlasticRate(failure, rate, at, at)
                allowed += builder.mode(
                    jump, np.array([strength, 0]), length, is_reduced and strength > 0
                )
        axis = None if placed.bends else placed.axis
        rows = builder.equate(allowed - step, point, axis)
        chain.joints.append((at, rows))
        if station is not None:
            self._at_stations.append((rows[0], station))

    def _anchor(self, member: LoadedMember, side: int, to: Anchorage, end: Twist) -> None:
        placed, section = member.placed, self._problem.section
        point, other = placed.end if side else placed.start, Twist()
        if to.to == "rigid":
            inside = shapely.get_coordinates(section.plan.cells[to.index].point_on_surface())[0]
            other = self._reading(complex(*inside) + ASIDE * self._size * (0.6 + 0.8j))
        elif to.to == "plate":
            distance = section.members[to.index].local(np.array(point)).real
            other = _at_key(self.chains[to.index], float(distance))
        axis = None if placed.bends else placed.axis
        self._builder.equate(end - other, point, axis, turns=not to.is_fixed)


def _sliding(direction: complex) -> Floats:
    return np.array([direction.real, direction.imag, 0.0])


def _at_key(chain: MemberChain, distance: float) -> Twist:
    keys = [segment for segment in chain.segments if segment[0] == segment[1]]
    return min(keys, key=lambda segment: abs(segment[0] - distance))[2]


def _face_work(
    problem: LineProblem,
    cell: int,
    strength: Strength,
    start: Points,
    chord: Points,
    outward: complex,
    modes: Modes,
) -> Floats:
    """Return the (modes, 2, segments) dissipation, less the work of the pore pressure."""
    nudge = NUDGE * problem.section.plan.size * outward

    def density(k: Indices, t: Floats) -> Floats:
        points = start[k, None] + chord[k, None] * t
        jumps = modes.at_start[:, None, None] + 1j * modes.spin[:, None, None] * t
        spent = -problem.bodies[cell].pore_pressure(points + nudge) * jumps.imag[:, None]
        spent[:, 0] += strength.dissipation(points, jumps)
        return spent

    return integrate(density, len(start)) * np.abs(chord)
