"""A result's pictures, and the mechanism among them."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from dlo.errors import InputError
from dlo.model.schema import suggest
from dlo.output import FilePath
from dlo.plots.blocks import MovingBlocks, brisk_speed
from dlo.plots.canvas import RED, canvas, set_title
from dlo.plots.convergence import draw_convergence
from dlo.plots.flow_net import draw_flow_net
from dlo.plots.members import diagram_rows, draw_diagrams, draw_members
from dlo.plots.model import plot_model
from dlo.plots.scene import Scene, figure_size
from dlo.plots.stress import draw_stress
from dlo.results.mechanism import Mechanism
from dlo.results.notice import title_line
from dlo.results.result import Result

_KINDS = ("mechanism", "displaced", "convergence", "stress", "members", "flow_net", "model")


def plot_result(result: Result, kind: str, path: FilePath | None, ax: Axes | None) -> Axes:
    if kind not in _KINDS:
        raise InputError(f"unknown kind of plot {kind!r}{suggest(str(kind), _KINDS)}")
    if kind == "model":
        return plot_model(result.model, path, ax)
    if kind == "convergence":
        with canvas(path, ax, (6.0, 3.4)) as ax:
            draw_convergence(result, ax)
            _set_title(ax, result)
        return ax
    if kind == "members":
        if not (rows := diagram_rows(result)):
            raise InputError(
                "there are no diagrams to draw: they need a plate, or a bar and bounds"
            )
        with canvas(path, ax, (8.0, 0.5 + 3.0 * rows)) as ax:
            draw_diagrams(result, ax)
            _set_title(ax, result)
        return ax
    if kind == "stress" and result.stress_field is None:
        raise InputError("there is no stress field to draw, because the result has no lower bound")
    if kind == "flow_net" and result.seepage is None:
        raise InputError("there is no flow net to draw, because the model has no water.seepage")
    with canvas(path, ax, figure_size(result.model)) as ax:
        if kind == "displaced" and result.mechanism:
            draw_displaced(result, result.mechanism, ax)
        elif kind == "stress" and result.stress_field:
            scene = Scene(result.model, ax)
            draw_stress(scene, result.stress_field)
            draw_members(scene, result.members)
            _finish(scene, result)
        else:
            scene = Scene(result.model, ax)
            scene.ground()
            if kind == "flow_net" and result.seepage:
                draw_flow_net(scene, result.seepage)
            elif result.mechanism:
                _slip_lines(scene, result.mechanism)
            draw_members(scene, result.members)
            _finish(scene, result)
    return ax


def draw_displaced(result: Result, mechanism: Mechanism, ax: Axes) -> MovingBlocks:
    scene = Scene(result.model, ax)
    blocks = MovingBlocks(scene, mechanism, result.members)
    draw_members(scene, result.members, faint=True)
    scene.ground(filled=False)
    scene.entries.append((Line2D([], [], color="#555555", lw=0.7, ls="--"), "before it moves"))
    _finish(scene, result)
    return blocks


def _finish(scene: Scene, result: Result) -> None:
    scene.water()
    scene.supports()
    scene.loads()
    scene.finish()
    _set_title(scene.ax, result)


def _set_title(ax: Axes, result: Result) -> None:
    set_title(ax, result.model.title, result.headline, title_line(result.warnings))


def _slip_lines(scene: Scene, mechanism: Mechanism) -> None:
    if not mechanism.slip_lines:
        return
    blocks = [block for block in mechanism.blocks if not block.holes]
    speed = np.array([np.hypot(*block.velocity) for block in blocks])
    shades = [to_rgba(RED, 0.2 * min(share, 1)) for share in speed / brisk_speed(mechanism)]
    outlines = [block.polygon for block in blocks]
    scene.ax.add_collection(PolyCollection(outlines, facecolors=shades, lw=0, antialiased=False))
    jump = np.array([np.hypot(line.slip, line.opening) for line in mechanism.slip_lines])
    # The strongest jumps may be on specks, so the scale comes from the lines that can be seen.
    length = np.array([np.hypot(*np.ptp(line.points, axis=0)) for line in mechanism.slip_lines])
    strong = np.quantile(jump, 0.85, weights=jump * length, method="inverted_cdf")
    share = np.minimum(jump / strong, 1)
    scene.ax.add_collection(
        LineCollection(
            [line.points for line in mechanism.slip_lines],
            linewidths=0.2 + 2.3 * share,
            colors=[
                to_rgba(RED, min(0.15 + 4 * part**0.5, 1) if part > 1e-3 else 0.1) for part in share
            ],
            capstyle="round",
            zorder=5,
        )
    )
    scene.entries.append((Line2D([], [], color=RED, lw=2), "slip line, wider for more slip"))
    scene.entries.append((Patch(color=to_rgba(RED, 0.2), lw=0), "moving, darker for faster"))
