"""The lower bound's stress field: how near it is to yield, and its pressure on structures."""

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm, to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from dlo.model.model import rigid_names
from dlo.model.units import UNITS
from dlo.plots.canvas import INK
from dlo.plots.scene import Scene
from dlo.results.bounds import StressField
from geometry.plane import from_xy, to_xy

_QUARTERS = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]])
_STEPS = (0, 0.4, 0.6, 0.8, 0.9, 0.95, 0.99, 1.001)
_PRESSURE = "#14467d"


def draw_stress(scene: Scene, field: StressField) -> None:
    ax, model = scene.ax, scene.model
    rigid = rigid_names(model)
    for region, shape in zip(model.regions, scene.section.regions, strict=True):
        colour = scene.colour_of(region.name) if region.name in rigid else "none"
        scene.fill(shape, facecolor=colour, edgecolor="#555555", lw=0.7, zorder=2)
    if field.triangles:
        corners = from_xy(field.triangles).reshape(-1, 3)
        nodes = np.hstack([corners, (corners + np.roll(corners, -1, axis=1)) / 2])
        shades = PolyCollection(
            list(to_xy(nodes[:, _QUARTERS].reshape(-1, 3))),
            array=np.array(field.utilisation)[:, _QUARTERS].mean(axis=2).ravel(),
            cmap="YlOrRd",
            norm=BoundaryNorm(_STEPS, 200),
            lw=0,
            antialiased=False,
        )
        ax.add_collection(shades)
        ax.add_collection(PolyCollection(list(to_xy(corners)), fc="none", ec="#00000025", lw=0.15))
        bar = ax.figure.colorbar(shades, cax=ax.inset_axes((1.02, 0, 0.02, 1)), format="%.2g")
        bar.set_label("Share of strength in use", fontsize=8)
        bar.ax.tick_params(labelsize=8)
    _pressures(scene, field, rigid)


def _pressures(scene: Scene, field: StressField, structures: set[str]) -> None:
    """Draw each pressure out from the face that it acts on, and each bare force as an arrow."""
    both = [*field.contacts, *(contact.reversed() for contact in field.contacts)]
    contacts, units = [c for c in both if c.force.on in structures], UNITS[scene.model.units]
    most = max((abs(value) for contact in contacts for value in contact.normal), default=0)
    for contact in contacts:
        if contact.points and most:
            points = from_xy(contact.points).reshape(-1, 3)
            along = points[:, 2:] - points[:, :1]
            height = np.reshape(contact.normal, (-1, 3)) * 0.09 * scene.size / most
            tips = points - 1j * along / np.abs(along) * height
            bars = list(to_xy(np.hstack([points, tips[:, ::-1]])))
            scene.ax.add_collection(
                PolyCollection(bars, fc=to_rgba(_PRESSURE, 0.45), lw=0, antialiased=False, zorder=4)
            )
            scene.ax.plot(*np.transpose(to_xy(tips), (2, 1, 0)), color=_PRESSURE, lw=0.8, zorder=4)
        elif (force := contact.force).at and force.magnitude:
            tail = (
                np.array(force.at)
                - 0.07 * scene.size * np.array([force.x, force.y]) / force.magnitude
            )
            style = {"arrowstyle": "-|>", "color": INK, "shrinkA": 0, "shrinkB": 0}
            scene.ax.annotate("", force.at, tuple(tail), arrowprops=style, zorder=5)
            scene.ax.update_datalim([tail])
            label = f"on {force.on} from {force.by}: {force.magnitude:.4g} {units.force}"
            scene.entries.append((Line2D([], [], color=INK, marker="^", ms=4), label))
    if most:
        label = f"normal pressure on structures, up to {most:.4g} {units.stress}"
        scene.entries.append((Patch(color=to_rgba(_PRESSURE, 0.45), lw=0), label))
