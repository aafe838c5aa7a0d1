"""What ten times the surveyed points cost, with both bounds."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import dlo
from benchmarks.measures import Measure, peak_gigabytes, report
from benchmarks.models import surveyed_slope

POINTS = (20, 60, 200)


def _cost(points: int) -> tuple[float, float]:
    seconds = min(dlo.solve(surveyed_slope(points)).seconds for _ in range(2))
    return seconds, peak_gigabytes()


def _in_fresh_process(points: int) -> tuple[float, float]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        return fresh.submit(_cost, points).result()


def run() -> bool:
    measures = []
    for points in POINTS:
        (seconds, memory), (longer, more) = map(_in_fresh_process, (points, 10 * points))
        label = f"{10 * points} points ({longer:.1f} s) over {points}"
        measures.append(Measure(f"{label}: time", longer / seconds, most=2))
        measures.append(Measure("  peak memory", more / memory, most=2))
    return report(measures)
