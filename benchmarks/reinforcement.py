"""The cost of solving a wall with 20 sheets, against that of a gravity wall on the same ground."""

from time import perf_counter

import dlo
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


def run(accuracy: str = "normal") -> bool:
    seconds = []
    print(f"{accuracy.capitalize():<12}{'members':>8}{'seconds':>9}{'ratio':>7}")
    for wall in walls():
        start = perf_counter()
        result = dlo.solve(wall, accuracy=accuracy)
        seconds.append(perf_counter() - start)
        figures = f"{len(result.members):>8}{seconds[-1]:>9.1f}{seconds[-1] / seconds[0]:>7.1f}"
        print(f"{wall.wall.kind:<12}{figures}  {result.headline}")
    print(f"Target: at most {MOST} times the gravity wall's time.")
    return seconds[1] <= MOST * seconds[0]
