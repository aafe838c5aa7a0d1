"""Critical kh against delta / phi for two quay walls, after Smith & Cubrinovski's figure 18.

The paper's dimensions are not known, so its values are shown beside ours and are not targets.
The target is the behaviour that it reports: kh rises with the friction, the wide Maya wall is the
stronger at two thirds, and it gains more from friction because it slides.
"""

from itertools import pairwise

from matplotlib.figure import Figure

import dlo
from benchmarks.charts import OUTPUT, save
from benchmarks.models import example

RATIOS = (0.4, 0.5, 0.66, 0.8, 1.0)
PUBLISHED = {"kobe-port-island": 0.12, "kobe-maya": 0.23}
"""At delta / phi = 0.66."""
NOISE = 0.002
"""Two searches that end on the same mechanism can differ by this much."""


def _solve(wall: dlo.Wall, ratio: float, accuracy: str) -> dlo.Result:
    assert wall.rubble
    delta = ratio * wall.rubble.friction_angle
    shape = wall.wall.replace(back_friction=delta, base_friction=delta)
    return dlo.solve(wall.replace(wall=shape), accuracy=accuracy)


def run(accuracy: str = "normal") -> bool:
    OUTPUT.mkdir(exist_ok=True)
    figure = Figure(figsize=(6, 4), layout="constrained")
    ax, curves, at = figure.add_subplot(), [], RATIOS.index(0.66)
    print(f"{'delta / phi':<18}" + "".join(f"{r:>8.2f}" for r in RATIOS) + "  paper, at 0.66")
    for name, published in PUBLISHED.items():
        results = [_solve(example(name), ratio, accuracy) for ratio in RATIOS]
        curves.append([result.value or 0.0 for result in results])
        results[at].plot(OUTPUT / f"{name}.png")
        print(f"{name:<18}" + "".join(f"{kh:>8.3f}" for kh in curves[-1]) + f"{published:>16.2f}")
        (line,) = ax.plot(RATIOS, curves[-1], "o-", label=f"{name}, illustrative dimensions")
        ax.plot(0.66, published, "*", ms=11, color=line.get_color(), label="the paper's value")
    ax.set(xlabel="δ / φ of the rubble", ylabel="Critical kh by DLO", ylim=(0, None))
    ax.legend(frameon=False, fontsize=8, loc="lower right")
    ax.grid(alpha=0.3)
    save(figure, "kobe")
    narrow, wide = curves
    rises = all(b > a - NOISE for curve in curves for a, b in pairwise(curve))
    return rises and wide[at] > narrow[at] and wide[-1] - wide[0] > narrow[-1] - narrow[0]
