"""The value at each level: DLO's, and the mesh's bounds closing in from both sides."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from dlo.plots.canvas import BLUE, INK, RED, legend_below
from dlo.results.bounds import Bounds
from dlo.results.result import QUANTITIES, Result


def draw_convergence(result: Result, ax: Axes) -> None:
    if result.bounds and result.bounds.history:
        _both_sides(result, result.bounds, ax)
    else:
        _by_level(result, ax)
    quantity = QUANTITIES[result.find]
    ax.set_ylabel(quantity[0].upper() + quantity[1:])
    ax.yaxis.set_major_locator(MaxNLocator(5))
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.grid(alpha=0.3)
    ax.spines[["top", "right"]].set_visible(False)


def _by_level(result: Result, ax: Axes) -> None:
    levels = np.arange(1, len(result.history) + 1)
    ax.plot(levels, [level.value for level in result.history], "o-", color=BLUE)
    ax.set_xticks(
        levels, [f"{k}\n{level.nodes}" for k, level in zip(levels, result.history, strict=True)]
    )
    ax.set_xlabel("Level, and its nodes")
    if result.value is not None:
        # A settled value should look flat, so the axis spans at least 2% of it.
        top = max(result.history[0].value, 1.02 * result.value)
        ax.set_ylim(result.value - 0.15 * (top - result.value), top + 0.1 * (top - result.value))


def _both_sides(result: Result, bounds: Bounds, ax: Axes) -> None:
    seconds = [level.seconds for level in bounds.history]
    lower, upper = np.array([(level.lower, level.upper) for level in bounds.history], float).T
    searched = [level.seconds for level in result.history], [lv.value for lv in result.history]
    entries: list[tuple[Artist, str]] = [
        (ax.plot(seconds, upper, "v-", color=RED, ms=4, lw=1)[0], "upper bound, by the mesh"),
        (ax.plot(*searched, "o-", color=INK, ms=4, lw=1)[0], "upper bound, by DLO"),
        (ax.plot(seconds, lower, "^-", color=BLUE, ms=4, lw=1)[0], "lower bound"),
    ]
    if bounds.lower and bounds.upper:
        band = ax.axhspan(bounds.lower, bounds.upper, color=BLUE, alpha=0.15, lw=0)
        entries.append((band, "bracket"))
        # The first meshes are far out, and would flatten the rest.
        highest = max([bounds.upper, *searched[1]])
        room = max(3 * (highest - bounds.lower), 0.04 * bounds.upper)
        ax.set_ylim(max(bounds.lower - 0.7 * room, 0), highest + room)
    ax.set(xlabel="Seconds", xlim=(0, None))
    legend_below(ax, entries)
