"""What a slip line pays for crossing a sheet or a nail, which it may do in two ways.

The bar may meet the crossing by itself, as cheaply as it can: it breaks there, or the part to one
side is dragged through the soil. That is exact when every crossing stretches the bar.

In a shear zone, lines stretch and shorten a bar by turns, and it need do neither. So a line may
instead pass its stretch to the bar's two nearest stations, and pay only for the slip between them.
At the stations the stretches cancel, and the bar's own motion takes up the rest, much as in Clarke,
Smith & Gilbert (2013). All these motions add up to an admissible one, so the bound holds.
"""

from dataclasses import dataclass
from math import ceil, inf

import numpy as np
from scipy import sparse

from dlo.mechanics.members import LoadedMember
from dlo.mechanics.problem import Problem
from dlo.mechanics.rigid_motion import velocity
from geometry.crossings import Crossings, crossings
from geometry.plane import Floats, Indices, Mask, Points, dot

ASIDE = 1e-6
"""How far beside a member the soil's velocity is read, as a share of the model's size."""
_INSET = 30 * ASIDE
BREAK, TO_START, TO_END = range(3)
_SEGMENTS, _MOST_IN_A_BAR = 120, 12
"""Between stations: over all the bars, and in each."""


@dataclass(frozen=True)
class PullOut:
    """A stretch of a bar that holds the soil, and the track just beside it."""

    member: int
    low: float
    high: float
    tail: complex
    head: complex


class Bars:
    def __init__(self, problem: Problem, has_stations: bool) -> None:
        self._members, self._size = problem.members, problem.section.plan.size
        self.grips = [
            grip
            for number, member in enumerate(problem.members)
            if not member.placed.bends
            for grip in _pull_outs(number, member, self._size)
        ]
        self._tails = np.array([grip.tail for grip in self.grips], complex)
        self._heads = np.array([grip.head for grip in self.grips], complex)
        self._lows = np.array([grip.low for grip in self.grips])
        self._on_bars = np.array([self._members[grip.member].placed.start for grip in self.grips])
        self.axes = (self._heads - self._tails) / np.abs(self._heads - self._tails)
        self.member = np.array([grip.member for grip in self.grips], int)
        lengths = np.array([grip.high - grip.low for grip in self.grips])
        shares = (_SEGMENTS * has_stations * lengths / lengths.sum()).clip(1, _MOST_IN_A_BAR)
        self.stations = [
            _stations(grip, self._members[grip.member].placed.stations, ceil(share))
            for grip, share in zip(self.grips, shares, strict=True)
        ]
        """The distances along each grip's bar, from one end of the grip to the other."""
        self.first_station = np.cumsum([0, *map(len, self.stations)])
        """Of each grip, among all the stations. The last entry is their count."""
        bars = [self._members[number].placed for number in set(self.member.tolist())]
        self.cells = {cell for bar in bars if has_stations for cell in bar.cells.ravel().tolist()}
        """Those in which lines may pass their stretch to stations."""

    @property
    def on_sheets(self) -> Points:
        """The stations between which soil may slide on a sheet."""
        each = zip(self.member.tolist(), self.stations, strict=True)
        points = [self._members[k].placed.at(own) for k, own in each if self._members[k].faces]
        return (
            np.concatenate([np.zeros(0, complex), *points]) if self.cells else np.zeros(0, complex)
        )

    def crossed(self, start: Points, end: Points, growth: Points) -> Crossings:
        return crossings(start, end, growth, self._tails, self._heads)

    def undercut(self, start: Points, end: Points, sheet: Indices) -> Crossings:
        """Return the ends of the lines that run just under some `sheet`, where that is not -1.

        Such a line crosses the sheet's track at its start, and crosses back at its end.
        """
        under = np.flatnonzero(sheet >= 0)
        ends = ((np.array([start, end])[:, under, None] - self._tails) / self.axes).real
        middle, lengths = ends.mean(axis=0), np.abs(self._heads - self._tails)
        line, grip = np.nonzero(
            (self.member == sheet[under, None]) & (middle > 0) & (middle < lengths)
        )
        sign, t = np.where(self.axes[grip].real > 0, 1, -1), np.repeat([0.0, 1.0], len(line))
        places = np.tile(under[line], 2), np.tile(grip, 2), t, ends[:, line, grip].ravel()
        return Crossings(*places, np.append(sign, -sign))

    def stretch(self, met: Crossings, jump: Floats) -> Floats:
        """Return how fast each crossing lengthens its bar, given each curve's twist."""
        at = self._on_bars[met.segment]  # Not on the track, which a spin moves at another speed.
        return met.sign * dot(self.axes[met.segment], velocity(jump[met.curve], at))

    def distance(self, met: Crossings) -> Floats:
        """Return how far each crossing is from the start of its bar."""
        return self._lows[met.segment] + _INSET * self._size + met.distance

    def strength(self, met: Crossings, in_tension: bool) -> tuple[Floats, Indices]:
        """Return the (2, crossings) dead and live force of the bar there, and how it gives way."""
        force, way = np.zeros((2, len(met.t))), np.zeros(len(met.t), int)
        distance = self.distance(met)
        for number in np.unique(met.segment):
            grip, own = self.grips[number], met.segment == number
            options = _options(self._members[grip.member], distance[own], in_tension)
            way[own] = options.sum(axis=1).argmin(axis=0)
            force[:, own] = options[way[own], :, np.arange(own.sum())].T
        return force, way

    def drag(self, met: Crossings) -> Floats:
        """Return the (2, crossings) dead and live force that resists the slip to the stations."""
        force, distance = np.zeros((2, len(met.t))), self.distance(met)
        station, share = self._between(met)
        for number in np.unique(met.segment):
            member, own = self._members[self.grips[number].member], met.segment == number
            before = station[own] - self.first_station[number]
            places = [
                self.stations[number][before],
                distance[own],
                self.stations[number][before + 1],
            ]
            holds = np.diff(member.pull_out_up_to(np.array(places)), axis=1)
            force[:, own] = (1 - share[own]) * holds[:, 0] + share[own] * holds[:, 1]
        return force

    def at_stations(self, met: Crossings) -> sparse.csr_array:
        """Return (crossings, stations): where a unit of stretch is passed to."""
        (station, share), count = self._between(met), len(met.t)
        places = np.tile(np.arange(count), 2), np.append(station, station + 1)
        shape = count, self.first_station[-1]
        return sparse.csr_array((np.append(1 - share, share), places), shape=shape)

    def work(self, met: Crossings, jump: Floats, moves_bars: Mask) -> Floats:
        """Return the (2, crossings) dissipation: dead, and per unit of the factor."""
        stretch = self.stretch(met, jump)
        pulled, pushed = self.strength(met, True)[0], self.strength(met, False)[0]
        alone = np.where(stretch > 0, pulled, -pushed) * stretch
        if not moves_bars.any():
            return alone
        return np.where(moves_bars[met.curve], self.drag(met) * np.abs(stretch), alone)

    def passed(self, met: Crossings, jump: Floats, moves_bars: Mask) -> sparse.csr_array:
        """Return (curves, stations): the stretch that each passes to each."""
        stretch = self.stretch(met, jump) * moves_bars[met.curve]
        places, shape = (met.curve, np.arange(len(met.t))), (len(jump), len(met.t))
        return sparse.csr_array((stretch, places), shape=shape) @ self.at_stations(met)

    def _between(self, met: Crossings) -> tuple[Indices, Floats]:
        """Return the station before each crossing, and its share of the way to the next."""
        # Grips are laid end to end, and apart, so that one search serves them all.
        offsets = 3 * self._size * np.arange(len(self.grips))
        distances = np.concatenate([np.zeros(0), *self.stations])
        distances += offsets.repeat(np.diff(self.first_station))
        at = self.distance(met) + offsets[met.segment]
        first, last = self.first_station[[met.segment, met.segment + 1]]
        before = np.clip(np.searchsorted(distances, at) - 1, first, last - 2)
        share = (at - distances[before]) / (distances[before + 1] - distances[before])
        return before, share.clip(0, 1)


def _stations(grip: PullOut, borders: Floats, segments: int) -> Floats:
    """Return even stations. Where a bar leaves a region, the nearest inner one moves there."""
    stations = np.linspace(grip.low, grip.high, segments + 1)
    if segments > 1:
        within = borders[(borders > stations[:2].mean()) & (borders < stations[-2:].mean())]
        stations[np.abs(stations - within[:, None]).argmin(axis=1).clip(1, segments - 1)] = within
    return stations


def _options(member: LoadedMember, distance: Floats, in_tension: bool) -> Floats:
    """Return (3, 2, n). A part with a load on it is not dragged, or the load would do work."""
    placed, loads = member.placed, np.array([at for at, _ in member.point_loads])
    own = member.tension if in_tension else member.compression
    near, whole = member.pull_out_up_to(distance), member.pull_out_up_to(np.array([placed.length]))
    options = np.array([0 * near, near, whole - near])
    options[BREAK, 0] = own
    if placed.ends[0] or 0 in loads:
        options[TO_START, 0] += member.head if in_tension else own
    options[TO_START, 0, distance > loads[loads > 0].min(initial=inf)] = inf
    if placed.ends[1]:
        options[TO_END, 0] += member.tail[not in_tension]
    options[TO_END, 0, distance < loads.max(initial=-inf)] = inf
    return options


def _pull_outs(number: int, member: LoadedMember, size: float) -> list[PullOut]:
    """The track is on the lower side, so a line along a sheet is above it unless it undercuts."""
    placed = member.placed
    changes = placed.stations[1:-1][np.diff(placed.in_soil)]
    cuts = np.union1d(placed.keys, changes)
    aside = 1j * placed.axis * ASIDE * size * (-1 if placed.axis.real > 0 else 1)
    inset = _INSET * size
    return [
        PullOut(number, low, high, *(placed.at(np.array([low + inset, high - inset])) + aside))
        for low, high in zip(cuts[:-1].tolist(), cuts[1:].tolist(), strict=True)
        if placed.in_soil[placed.piece(np.array((low + high) / 2))] and high - low > 3 * inset
    ]
