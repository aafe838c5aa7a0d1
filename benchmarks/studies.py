"""How `dlo sweep` scales: its speed on two jobs, and its memory at ten times the cases.

Run with `python -m benchmarks studies`, on a machine with two idle cores.
"""

import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import dlo
from benchmarks.measures import Measure, report
from dlo.studies.pool import usable_cores

WALL_CASES, BLOCK_CASES = 64, 100
LEAST_SPEED_UP = 1.6
MOST_MEMORY_GROWTH = 1.05

_COMMAND = """
import sys
from benchmarks.measures import peak_gigabytes
from dlo.cli.app import app
app(sys.argv[1:], standalone_mode=False)
print(peak_gigabytes())
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    gigabytes: float


def run() -> bool:
    """Print the table, and return whether both targets hold."""
    wall = dlo.Wall.from_dict(
        {
            "wall": {
                "kind": "gravity",
                "height": 6,
                "width": 3.5,
                "unit_weight": 24,
                "back_friction": 20,
                "base_friction": 30,
            },
            "backfill": {"unit_weight": 19, "friction_angle": 35},
            "foundation": {"unit_weight": 19, "friction_angle": 38},
            "analysis": {"accuracy": "draft"},
        }
    )
    block = dlo.Model.from_dict(
        {
            "materials": {"concrete": {"rigid": True, "unit_weight": 24}},
            "regions": [{"material": "concrete", "polygon": [[0, 0], [4, 0], [4, 1], [0, 1]]}],
            "supports": [{"along": [[0, 0], [4, 0]], "friction_angle": 30}],
            "seismic": {"direction": "left"},
            "analysis": {"mechanism": "single_wedge", "accuracy": "draft"},
        }
    )
    print(f"Sweeps: the whole command, start-up included, on {usable_cores()} cores")
    one, two = (_cost(wall, "backfill.friction_angle", WALL_CASES, jobs) for jobs in (1, 2))
    counts = BLOCK_CASES, 10 * BLOCK_CASES
    few, many = (_cost(block, "supports[1].friction_angle", count, 2) for count in counts)
    growth = many.gigabytes / few.gigabytes
    measures = (
        Measure(f"{WALL_CASES} walls on one job, s", one.seconds),
        Measure("  speed-up on two", one.seconds / two.seconds, LEAST_SPEED_UP),
        Measure(f"The parent's peak memory for {BLOCK_CASES} blocks, GB", few.gigabytes),
        Measure("  growth at ten times the cases", growth, most=MOST_MEMORY_GROWTH),
    )
    return report(measures)


def _cost(model: dlo.Model | dlo.Wall, angle: str, cases: int, jobs: int) -> Cost:
    values = ",".join(f"{32 + 8 * k / cases:g}" for k in range(cases))
    with tempfile.TemporaryDirectory() as folder:
        file, out = Path(folder, "model.toml"), Path(folder, "out.csv")
        model.save(file)
        options = [f"--vary={angle}={values}", f"--out={out}", f"--jobs={jobs}"]
        began = time.perf_counter()
        printed = subprocess.check_output(
            [sys.executable, "-c", _COMMAND, "sweep", str(file), *options], text=True
        )
        seconds = time.perf_counter() - began
    if f"{cases:,} collapse" not in printed:
        raise RuntimeError(f"not every case was solved:\n{printed}")
    return Cost(seconds, float(printed.split()[-1]))
