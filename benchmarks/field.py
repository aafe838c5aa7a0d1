"""The bracket on seeded sections as a site investigation gives them, at `normal`."""

from math import inf

import numpy as np

import dlo
from benchmarks.field_sections import field_section
from benchmarks.measures import Measure, report
from benchmarks.random_walls import random_blocks, random_soldier_piles

SECTIONS, WALLS = 60, 4
"""The second is for each of two kinds: stacked blocks, and soldier piles."""


def run(seeds: range = range(SECTIONS)) -> bool:
    print(
        f"{'Section':<22}{'Find':<15}{'Lower':>8}{'Upper':>8}{'Gap':>8}{'Source':>8}{'Seconds':>9}"
    )
    rows = []
    walls = [make(seed) for make in (random_blocks, random_soldier_piles) for seed in seeds[:WALLS]]
    titled = [wall.replace(title=f"{wall.wall.kind} {k % WALLS}") for k, wall in enumerate(walls)]
    sections: list[dlo.Model | dlo.Wall] = [*map(field_section, seeds), *titled]
    for one in sections:
        result = dlo.solve(one, accuracy="normal")
        assert result.bounds and result.critical
        lower, upper, gap = np.array(
            [result.bounds.lower, result.bounds.upper, result.bounds.gap], float
        )
        print(
            f"{result.model.title:<22}{result.find:<15}{lower:>8.4f}{upper:>8.4f}{gap:>8.2%}"
            f"{result.critical.source:>8}{result.seconds:>9.1f}",
            *(notice.code for notice in result.warnings),
            flush=True,
        )
        rows.append((np.nan_to_num(gap, nan=inf), result.seconds))
    gaps, seconds = np.transpose(rows)
    measures = (
        Measure("Sections with no lower bound", (gaps == inf).sum(), most=0),
        Measure("Sections whose bounds cross", (gaps < -1e-6).sum(), most=0),
        Measure("Share within 1%", (gaps <= 0.01).mean()),
        Measure("Share within 2%", (gaps <= 0.02).mean(), least=0.95),
        Measure("Median time, s", float(np.median(seconds))),
        Measure("Longest time, s", seconds.max()),
        Measure("  over the median", float(seconds.max() / np.median(seconds)), most=5),
    )
    return report(measures)
