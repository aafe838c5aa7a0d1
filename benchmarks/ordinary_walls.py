"""The bracket on seeded ordinary walls: its width, DLO's excess over the mesh, and the cost."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np

import dlo
from benchmarks.measures import Measure, peak_gigabytes, report

WALLS = 20


def ordinary_wall(seed: int) -> dlo.Wall:
    """A gravity or cantilever wall on sand or, one time in five, on clay. Some are wet."""
    rng = np.random.default_rng(seed)
    height, fill, ground = rng.uniform(3, 9), rng.uniform(32, 38), rng.uniform(32, 38)
    wall: dict[str, Any] = {
        "height": height,
        "width": height * rng.uniform(0.62, 0.85),
        "unit_weight": 24,
        "back_friction": fill * rng.uniform(0.5, 0.67),
        "base_friction": ground * rng.uniform(0.67, 1),
        "embedment": height * rng.choice([0, 0.1]),
    }
    if seed % 2:
        sizes = {"stem_thickness": 0.1, "base_thickness": 0.1, "toe": 0.15}
        wall |= {"kind": "cantilever"} | {key: share * height for key, share in sizes.items()}
    else:
        wall["front_batter"] = rng.choice([0, 8.0])
    tables: dict[str, Any] = {
        "wall": wall,
        "backfill": {"unit_weight": 19, "friction_angle": fill, "surcharge": rng.choice([0, 10.0])},
        "foundation": {"unit_weight": 19, "friction_angle": ground},
    }
    if seed % 5 == 4:
        tables["foundation"] = {"unit_weight": 19, "cohesion": 14 * height, "thickness": height}
        wall |= {"base_friction": 0, "base_adhesion": 10 * height}
    if seed % 7 == 3:
        tables["water"] = {"front": 0.2 * height}
    return dlo.Wall.from_dict(tables)


def _fine() -> tuple[float, float, float]:
    result = dlo.solve(ordinary_wall(1), accuracy="fine")
    assert result.bounds and result.bounds.gap
    return peak_gigabytes(), result.bounds.gap, result.seconds


def run() -> bool:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        gigabytes, gap, seconds = fresh.submit(_fine).result()
    print(
        f"{'Wall':<6}{'Lower':>8}{'Upper':>8}{'Mesh':>8}{'DLO':>8}{'Triangles':>11}{'Seconds':>9}"
    )
    rows = []
    for seed in range(WALLS):
        wall = ordinary_wall(seed)
        result = dlo.solve(wall)
        bounds = result.bounds
        assert bounds and wall.foundation
        values = np.array(
            [bounds.lower, bounds.upper, bounds.history[-1].upper, result.value], float
        )
        cells = "".join(f"{value:>8.4f}" for value in values)
        print(f"{seed:<6}{cells}{bounds.elements:>11}{result.seconds:>9.1f}", flush=True)
        rows.append([*values, result.seconds, wall.foundation.friction_angle])
    lower, upper, mesh, value, times, friction = np.transpose(rows)
    gaps, excess = upper - lower, np.maximum(value - mesh, 0)[friction > 0]
    print(f"Median gap {np.median(gaps):.4f}; DLO's largest excess on sand {excess.max():.4f}")
    print(f"Seconds: median {np.median(times):.1f}, longest {times.max():.1f}")
    measures = (
        Measure("Widest gap in kh", gaps.max(), most=0.006),
        Measure(
            "DLO's mean excess over the mesh on sand, none counting as 0", excess.mean(), most=0.004
        ),
        Measure(f"Peak memory at fine, GB (gap {gap:.2%} in {seconds:.0f} s)", gigabytes, most=2),
    )
    return report(measures)
