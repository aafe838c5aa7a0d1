"""Every curve inside one cell, held as dense arrays so that pricing is a matrix product."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from dlo.mechanics.rigid_motion import resultant
from dlo.search.lp.columns import Lines
from dlo.search.lp.integration_paths import IntegrationPaths
from dlo.search.lp.line_problem import LineProblem
from dlo.search.lp.load_path import Potential
from dlo.search.lp.master import Prices
from dlo.search.lp.plates import clear_of_plates
from geometry.chords import Chords
from geometry.curves import subtended, trace
from geometry.plane import Floats, Indices, Mask, Points, rank_in_group
from geometry.quadrature import gauss

_BATCH = 100_000
"""Entries at a time: few enough to stay in the cache."""
_ROUGH_ORDER = 8
"""Gauss points for ranking where the loads vary. Columns that enter the LP are integrated fully."""


class Candidates:
    """Arrays are (modes, chords), per unit length of chord. An infinite cost rules a curve out."""

    def __init__(
        self,
        problem: LineProblem,
        surface: int,
        chords: Chords,
        path: Potential,
        paths: IntegrationPaths,
    ) -> None:
        self._problem, self._surface, self.chords, self._path = problem, surface, chords, path
        self._paths, modes = paths, problem.modes
        self._mode = np.flatnonzero(modes.surface == surface)
        self._growth = modes.growth[self._mode]
        self._moves_bars, at_start = modes.moves_bars[self._mode], modes.at_start[self._mode]
        self._jump = np.column_stack([at_start.real, at_start.imag, modes.spin[self._mode]])
        self._cost, self._live = np.empty((2, len(self._mode), len(chords)))
        self._taken = np.zeros(self._cost.shape, dtype=bool)
        for part in self._batches():
            self._fill(part)
        self._path_crossings = np.zeros((len(chords), 0), np.int8)
        self._stretch: list[sparse.csr_array] = []
        """(chords, stations): what each component of a jump passes to the bars."""
        if problem.section.lines:
            self._add_members()

    def _add_members(self) -> None:
        """Each arc is ranked as if it met the members where its chord does."""
        problem, chords = self._problem, self.chords
        start, end, straight = chords.start, chords.start + chords.vector, 0 * chords.start
        self._path_crossings = self._paths.counts(start, end, straight)
        self._cost[:, ~clear_of_plates(problem.section, start, end, straight)] = np.inf
        bars = problem.bars
        met = bars.crossed(start, end, straight)
        along = (
            bars.axes[met.segment] * (chords.vector.conj() / chords.length**2)[met.curve] * met.sign
        )
        pulled, pushed = bars.strength(met, True)[0], bars.strength(met, False)[0]
        per_jump, drag = np.array([along.real, along.imag, met.t * along.imag]), bars.drag(met)
        if self._moves_bars.any():
            places, shape = (met.curve, np.arange(len(met.t))), (len(chords), len(met.t))
            by_chord = (sparse.csr_array((part, places), shape=shape) for part in per_jump)
            at_stations = bars.at_stations(met)
            self._stretch = [part @ at_stations for part in by_chord]
            is_clear = np.bincount(met.curve, minlength=len(chords)) == 0
            self._cost[np.ix_(self._moves_bars, is_clear)] = np.inf
        for row, jump in enumerate(self._jump):
            stretch = jump @ per_jump
            most, least = (drag, drag) if self._moves_bars[row] else (pulled, pushed)
            dead, live = np.where(stretch > 0, most, -least) * stretch
            self._cost[row] += np.bincount(met.curve, dead, len(chords))
            if live.any():
                self._live[row] -= np.bincount(met.curve, live, len(chords))

    def _batches(self) -> Iterator[slice]:
        step = _BATCH // len(self._mode)
        return (slice(k, k + step) for k in range(0, len(self.chords), step))

    def _fill(self, part: slice) -> None:
        problem, chords = self._problem, self.chords
        surface = problem.surfaces[self._surface]
        plausible = chords.plausible(self._growth, part)
        force = problem.bodies[surface.cell].effective
        if force is None or surface.strength.varies:
            cost, live = self._by_quadrature(part, plausible)
        else:
            cost, live = self._in_uniform_soil(part, force)
        for hole, load in zip(self._path.holes, self._path.per_radian, strict=True):
            viewpoint = (hole - chords.start[part]) / chords.vector[part]
            angle = subtended(self._growth[:, None], viewpoint)
            cost -= angle * (self._jump @ self._in_chord_frame(load[0], part))
            live += angle * (self._jump @ self._in_chord_frame(load[1], part))
        self._cost[:, part] = np.where(plausible, cost, np.inf)
        self._live[:, part] = (
            problem.modes.resists[self._mode, None] if problem.seeks_safety_factor else live
        )

    def _by_quadrature(self, part: slice, plausible: Mask) -> Floats:
        t, weights = gauss(_ROUGH_ORDER)
        start, vector = self.chords.start[part], self.chords.vector[part]
        totals = np.zeros((2, *plausible.shape))
        for row, mode in enumerate(self._mode[:, None]):
            on = np.flatnonzero(plausible[row])
            values = self._problem.densities(self._surface, mode, start[on], vector[on], t)
            totals[:, row, on] = values @ weights
        return totals

    def _in_uniform_soil(self, part: slice, force: Points) -> Floats:
        """A curve's work is its chord's, less that of the lens on the chord's left."""
        problem, surface = self._problem, self._problem.surfaces[self._surface]
        start, vector = self.chords.start[part], self.chords.vector[part]
        t, weights = gauss(16)
        unit, tangent = trace(self._growth[:, None], t)
        at_start, spin = self._jump[:, [0]] + 1j * self._jump[:, [1]], self._jump[:, [2]]
        on_curve = (at_start + 1j * spin * unit) * tangent.conj()
        dissipation = surface.strength.dissipation(unit, on_curve) @ weights
        mid_strip = at_start + 1j * spin * (unit - 0.5j * unit.imag)
        lens = (mid_strip * unit.imag * tangent.real) @ weights
        table = np.column_stack([self._jump, -lens.real, -lens.imag])
        on_chord = problem.chord_wrenches(self._surface, start, vector)
        in_lens = np.multiply.outer(force, vector.conj())[:, None]
        work = table @ np.concatenate([on_chord, in_lens.real, in_lens.imag], axis=1)
        work[0] = dissipation[:, None] - work[0]
        return work

    def _in_chord_frame(self, wrenches: Floats, part: slice | Indices) -> Floats:
        """Return (3, chords): the power per unit length on each component of a mode's jump."""
        chords = self.chords
        force, moment = resultant(wrenches, chords.start[part])
        force = force * chords.vector[part].conj()
        return np.array([force.real, force.imag, moment]) / chords.length[part] ** 2

    def violated(self, prices: Prices, tolerance: float, per_node: float) -> Lines:
        """Take the worst curves at each node, at most one on a chord."""
        chords, corners = self.chords, self.chords.corners
        dead, live = np.moveaxis(self._path.on_rim[corners.position], 1, 0)
        field = prices.potentials[corners.node] - prices.cost * dead + prices.live * live
        path_crossings = self._path_crossings @ prices.paths
        limit = -tolerance * prices.scale - prices.length
        on_bars = np.array([part @ prices.stations for part in self._stretch])

        def reduced(part: slice | Indices) -> Floats:
            passed = field.take(chords.first[part], axis=0) - field.take(
                chords.second[part], axis=0
            )
            passed += path_crossings[part]
            # A weight of zero must still leave ruled-out curves infinite.
            costs = self._cost[:, part] * (prices.cost or 1e-300)
            costs += prices.live * self._live[:, part]
            costs -= self._jump @ self._in_chord_frame(passed, part)
            if self._stretch:
                costs[self._moves_bars] -= self._jump[self._moves_bars] @ on_bars[:, part]
            costs[self._taken[:, part]] = np.inf
            return costs

        worst = np.concatenate([reduced(part).min(axis=0) for part in self._batches()])
        wanted = quota = int(np.ceil(per_node * len(corners.node)))
        found = [self.take(np.zeros((2, 0), dtype=int))]
        while wanted > quota // 4 and len(chord := np.flatnonzero(worst < limit)):
            # Short lines come first among equals, because long ones fill in the LP's factors.
            chord = chord[np.argsort(worst[chord] / chords.length[chord])]
            ends = np.column_stack([chords.first[chord], chords.second[chord]])
            rank = rank_in_group(ends.ravel()).reshape(-1, 2).min(axis=1)
            # Curves that leave the cell are struck off in ever larger batches.
            chord = chord[np.argsort(rank, kind="stable")[: wanted * len(found)]]
            found.append(self.take(np.array([reduced(chord).argmin(axis=0), chord])))
            wanted -= len(found[-1])
            worst[chord] = reduced(chord).min(axis=0)
            worst[found[-1].chord] = np.inf
        return Lines.join(found)

    def straight(self, chords: Mask) -> Lines:
        """Take the straight jumps on some chords."""
        return self.take(np.argwhere(((self._growth == 0) & ~self._moves_bars)[:, None] & chords).T)

    def everything(self) -> Lines:
        return self.take(np.argwhere(~self._taken).T)

    def matching(self, lines: Lines, node_count: int) -> Lines:
        """Take the curves that join the same nodes in the same way as `lines`."""
        node = self.chords.corners.node
        pairs = node[self.chords.first] * node_count + node[self.chords.second]
        mine = np.isin(lines.mode, self._mode)
        wanted = lines.first[mine] * node_count + lines.second[mine]
        chord = np.flatnonzero(np.isin(pairs, wanted))
        count = len(self._problem.modes.growth)
        keys = pairs[chord] * count + self._mode[:, None]
        row, column = np.nonzero(np.isin(keys, wanted * count + lines.mode[mine]))
        return self.take(np.array([row, chord[column]]))

    def take(self, entries: Indices) -> Lines:
        """Hand out those (mode, chord) entries that stay inside the cell and are not yet out."""
        row, chord = entries
        row, chord = entries[:, np.isfinite(self._cost[row, chord]) & ~self._taken[row, chord]]
        inside = self.chords.inside(chord, self._growth[row])
        start, growth = self.chords.start[chord], self._growth[row]
        inside &= clear_of_plates(
            self._problem.section, start, start + self.chords.vector[chord], growth
        )
        self._cost[row[~inside], chord[~inside]] = np.inf
        row, chord = row[inside], chord[inside]
        self._taken[row, chord] = True
        return self.on_chords(chord, self._mode[row])

    def on_chords(self, chord: Indices, mode: Indices) -> Lines:
        corners, path, growth = self.chords.corners, self._path, self._problem.modes.growth[mode]
        first, second = self.chords.first[chord], self.chords.second[chord]
        start, end = corners.points[first], corners.points[second]
        wrench = path.on_rim[corners.position[second]] - path.on_rim[corners.position[first]]
        wrench += path.around_holes(start, end - start, growth)
        path_crossings = self._paths.counts(start, end, growth)
        return Lines(
            corners.node[first],
            corners.node[second],
            start,
            end,
            mode,
            chord,
            wrench,
            path_crossings,
        )

    def return_to_pool(self, lines: Lines) -> None:
        mine = np.isin(lines.mode, self._mode)
        self._taken[lines.mode[mine] - self._mode[0], lines.chord[mine]] = False
