"""Where lines and log-spirals cross straight segments."""

from dataclasses import dataclass

import numpy as np

from geometry.curves import trace
from geometry.plane import Floats, Indices, Points

_HALVINGS = 16


@dataclass(frozen=True)
class Crossings:
    curve: Indices
    segment: Indices
    t: Floats
    """Along the curve, from 0 to 1."""
    distance: Floats
    """Along the segment."""
    sign: Indices
    """1 where the segment passes from the curve's right to its left, and -1 the other way."""

    def __add__(self, other: "Crossings") -> "Crossings":
        return Crossings(*map(np.append, vars(self).values(), vars(other).values()))


def crossings(
    start: Points, end: Points, growth: Points, tails: Points, heads: Points
) -> Crossings:
    """Find every crossing of curves, as in `geometry.curves`, with segments.

    An end that lies on a segment counts as being to its right, so a chain of curves counts once.
    """
    length = np.abs(heads - tails)
    turn = (heads - tails).conj() / length
    a, b = (start[:, None] - tails) * turn, (end[:, None] - tails) * turn
    # No arc of ours strays from its chord by as much as half its length.
    stray = (np.abs(end - start) * (growth != 0) / 2)[:, None]
    near = (np.minimum(a.imag, b.imag) <= stray) & (np.maximum(a.imag, b.imag) > -stray)
    near &= (np.minimum(a.real, b.real) <= length + stray) & (np.maximum(a.real, b.real) >= -stray)
    curve, segment = np.nonzero(near)
    a, b, g = a[near], b[near], growth[curve].astype(complex)

    # An arc turns by less than half a circle, so it is parallel to a segment once at the most.
    heading = np.angle((b - a) * trace(g, 0.0)[1])
    turning = np.minimum((-heading * np.sign(g.imag)) % np.pi / np.where(g, np.abs(g.imag), 1), 1)
    turning[g == 0] = 1
    middle = np.where(turning < 1, a + (b - a) * trace(g, turning)[0], b)
    pair = np.tile(np.arange(len(a)), 2)
    low, high = np.append(0 * turning, turning), np.append(turning, 0 * turning + 1)
    before, after = np.append(a, middle), np.append(middle, b)
    sign = (before.imag > 0).astype(np.intp) - (after.imag > 0)
    pair, low, high, before, after, sign = (
        values[sign != 0] for values in (pair, low, high, before, after, sign)
    )
    arcs = np.flatnonzero(g[pair])
    for _ in range(_HALVINGS if len(arcs) else 0):
        t, own = (low[arcs] + high[arcs]) / 2, pair[arcs]
        point = a[own] + (b - a)[own] * trace(g[own], t)[0]
        is_early = (point.imag > 0) == (sign[arcs] > 0)
        low[arcs[is_early]], before[arcs[is_early]] = t[is_early], point[is_early]
        high[arcs[~is_early]], after[arcs[~is_early]] = t[~is_early], point[~is_early]
    share = before.imag / (before - after).imag
    distance = (before + share * (after - before)).real
    on = (distance >= 0) & (distance < length[segment[pair]])
    t = low + share * (high - low)
    return Crossings(curve[pair[on]], segment[pair[on]], t[on], distance[on], sign[on])
