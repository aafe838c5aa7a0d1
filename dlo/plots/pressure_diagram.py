"""The horizontal pressure on a wall's back, by each method."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from dlo.model.units import UNITS
from dlo.output import FilePath
from dlo.plots.canvas import BLUE, INK, RED, canvas, legend_below, set_title
from dlo.results.notice import title_line
from dlo.thrusts.result import BANDS, NAMES, Thrust

_STYLES = {
    "mononobe_okabe": (RED, "-", 2.6),
    "trial_wedge": (INK, "--", 1.3),
    "seed_whitman": ("#d98a00", "-", 1.3),
    "wood": ("#7b4fa3", "-.", 1.3),
    "limit_analysis": ("#2a8a4a", "-", 1.6),
}


def plot_pressures(found: Thrust, path: FilePath | None, ax: Axes | None) -> Axes:
    units, levels = UNITS[found.units], (np.arange(BANDS) + 0.5) * found.back_height / BANDS
    entries: list[tuple[Artist, str]] = []
    with canvas(path, ax, (7.0, 5.6)) as axes:
        wedge = found.methods["trial_wedge"]
        if wedge.static is not None:
            area = axes.fill_betweenx(levels, wedge.static_pressures, color="#e4dcc8", lw=0)
            entries.append((area, f"Static, trial wedge: {wedge.static:.1f} {units.force}"))
        for key, one in found.methods.items():
            if one.total is not None:
                colour, dashes, width = _STYLES[key]
                (line,) = axes.plot(one.pressures, levels, color=colour, ls=dashes, lw=width)
                if one.height is not None:
                    at = np.interp(one.height, levels, one.pressures)
                    axes.plot(at, one.height, "<", color=colour)
                entries.append((line, f"{NAMES[key]}: {one.total:.1f} {units.force}"))
        if any(found.water_pressures):
            (line,) = axes.plot(found.water_pressures, levels, color=BLUE, ls=":", lw=1.8)
            entries.append((line, "Water behind, to add"))
        axes.axvline(0, color=INK, lw=2)
        axes.set(
            xlabel=f"Horizontal effective pressure ({units.stress})",
            ylabel=f"Height above the base ({units.length})",
            ylim=(0, found.back_height),
        )
        axes.grid(alpha=0.3)
        heading = f"At kh {found.kh:g} and kv {found.kv:g}. Triangles mark the resultants"
        set_title(axes, found.title, heading, title_line(found.warnings))
        legend_below(axes, entries)
    return axes
