"""Speed of the sliding block, against pyslammer and against the length of the record.

Run with `python -m benchmarks newmark`. The comparison needs `pip install pyslammer`.
"""

import timeit
from collections.abc import Callable, Iterator

import numpy as np

from benchmarks.measures import Measure, report
from benchmarks.synthetic import synthetic_record
from seismic.displacement.newmark import newmark_displacement
from seismic.records.record import Record

POINTS = 10_000
LEVELS = np.linspace(0.02, 0.4, 100)
LEAST_SPEED_UP = 5.0
# Linear growth is 10 and quadratic 100. The margin is for arrays that outgrow the cache.
MOST_GROWTH = 15.0
# The peer steps once a sample, so it is close but not equal.
MOST_DIFFERENCE = 0.02


def run() -> bool:
    """Print the table, and return whether every target that could be measured holds."""
    print(f"Sliding block: {LEVELS.size} values of ky, both polarities, synthetic record")
    return report(_measures())


def _measures() -> Iterator[Measure]:
    record, longer = synthetic_record(points=POINTS), synthetic_record(points=10 * POINTS)
    ours = _seconds(lambda: newmark_displacement(record, ky=LEVELS))
    ours_longer = _seconds(lambda: newmark_displacement(longer, ky=LEVELS))
    yield Measure(f"{POINTS:,} points, s", ours)
    yield Measure("  growth at ten times the length", ours_longer / ours, most=MOST_GROWTH)
    peer = _peer(record)
    if peer is None:
        print("Skipped the comparison: pyslammer is not installed (pip install pyslammer).")
        return
    yield Measure("pyslammer's time over ours", _seconds(peer, repeat=2) / ours, LEAST_SPEED_UP)
    result = newmark_displacement(record, ky=LEVELS)
    exact = np.array([result.normal, result.inverse])
    difference = float(np.abs(peer() - exact).sum() / exact.sum())
    yield Measure("  relative difference", difference, most=MOST_DIFFERENCE)


def _peer(record: Record) -> Callable[[], np.ndarray] | None:
    try:
        import pyslammer
    except ImportError:
        return None
    motion = pyslammer.GroundMotion(record.acceleration.copy(), record.dt, record.name)
    return lambda: np.array(
        [
            [pyslammer.RigidAnalysis(ky, motion, inverse=inverse).max_sliding_disp for ky in LEVELS]
            for inverse in (False, True)
        ]
    )


def _seconds(work: Callable[[], object], repeat: int = 3) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeat))
