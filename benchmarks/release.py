"""Our commands' times over those of release 0.1.0, which had no bounds. It needs git."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

from benchmarks.measures import Measure, report
from benchmarks.models import CASES

COMMIT, ROOT = "f5bd844", Path(__file__).parent.parent
_CASES = (
    "sliding-bearing-overturning", "slope-dry", "slope-three-layers", "overturning-smooth-back",
    "slope-ru", "slope-safety-factor", "submerged-slope-75", "vertical-cut", "toppling-block",
    "slope-untidy", "prandtl-bounds", "n-gamma-bounds", "thin-wall", "wall-2", "wall-7", "wall-16",
)  # fmt: skip


def _seconds(source: Path, *words: object) -> float:
    command, began = [sys.executable, "-m", "dlo", *map(str, words)], time.perf_counter()
    environment = os.environ | {"PYTHONPATH": str(source)}
    subprocess.run(command, cwd=source, env=environment, check=True, capture_output=True)
    return time.perf_counter() - began


def run() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        old = Path(folder)
        archive = subprocess.check_output(["git", "archive", COMMIT], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
            tar.extractall(old, filter="data")

        def ratio(label: str, *words: object, repeats: int = 1) -> float:
            then, now = (
                min(_seconds(tree, *words) for _ in range(repeats)) for tree in (old, ROOT)
            )
            print(f"  {label:<32}{then:>7.2f} s then,{now:>7.2f} s now", flush=True)
            return now / then

        start_up = ratio("dlo --help", "--help", repeats=3)
        solves = [ratio(n, "solve", CASES / f"{n}.toml", "--accuracy", "normal") for n in _CASES]
        assess = ratio("dlo assess", "assess", old / "dlo" / "examples" / "gravity.toml")
    measures = (
        Measure("dlo --help", start_up, most=1 / 3),
        Measure("dlo solve, with bounds: geometric mean", geometric_mean(solves), most=1),
        Measure("dlo assess on the default wall", assess, most=1),
    )
    return report(measures)
