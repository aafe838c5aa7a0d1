"""What bars cost: in time, beside a gravity wall on the same ground, and in DLO's accuracy."""

import dlo
from benchmarks.measures import Measure, report
from benchmarks.models import example

SHEETS, MOST = 20, 3


def walls() -> tuple[dlo.Wall, dlo.Wall]:
    """Return a gravity wall, and a reinforced one of the same height and embedment."""
    gravity, given = example("gravity"), example("reinforced")
    assert given.reinforcement
    shape = gravity.wall
    reinforced = gravity.replace(
        wall=given.wall.replace(height=shape.height, embedment=shape.embedment),
        reinforcement=given.reinforcement.replace(
            vertical_spacing=shape.height / SHEETS, tensile_strength=20, head_strength=None
        ),
    )
    return gravity, reinforced


def run() -> bool:
    dlo.solve(example("gravity"), accuracy="draft")  # A first solve also loads the solvers.
    gravity, sheets = map(dlo.solve, walls())
    label = (
        f"{SHEETS} sheets ({sheets.seconds:.1f} s) over a gravity wall ({gravity.seconds:.1f} s)"
    )
    measures = [Measure(label, sheets.seconds / gravity.seconds, most=MOST)]
    results = {name: dlo.solve(example(name)) for name in ("reinforced", "nailed")}
    for name, result in (results | {f"{SHEETS} sheets": sheets}).items():
        assert result.value and result.bounds and result.bounds.upper
        excess = result.value / result.bounds.upper - 1
        measures.append(Measure(f"DLO's excess over the upper bound: {name}", excess, most=0.1))
    return report(measures)
