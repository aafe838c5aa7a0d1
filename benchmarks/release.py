"""`dlo solve` at `normal`, over its time in the release before this one. It needs git."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import dlo
from benchmarks.gallery import KINDS
from benchmarks.measures import Measure, report
from benchmarks.models import CASES, example

COMMIT, ROOT = "c375155", Path(__file__).parent.parent
_BRIEF = 2.0
"""A command of fewer seconds is run twice, and the shorter time counts."""


class Timing(NamedTuple):
    command: float
    solve: float
    """Without starting Python and loading the libraries."""


def _timed(source: Path, file: Path) -> Timing:
    command = [sys.executable, "-m", "dlo", "solve", str(file), "--accuracy", "normal", "--json"]
    environment, began = os.environ | {"PYTHONPATH": str(source)}, time.perf_counter()
    done = subprocess.run(command, cwd=source, env=environment, check=True, capture_output=True)
    return Timing(time.perf_counter() - began, json.loads(done.stdout)["seconds"])


def _then_and_now(old: Path, file: Path) -> tuple[Timing, Timing]:
    """The two take turns, since a machine's speed drifts."""
    then, now = _timed(old, file), _timed(ROOT, file)
    if then.command < _BRIEF:
        then, now = min(then, _timed(old, file)), min(now, _timed(ROOT, file))
    figures = f"{then.command:>6.1f} s then,{now.command:>6.1f} s now"
    print(f"  {file.stem:<32}{figures}{now.command / then.command:>7.2f}", flush=True)
    return then, now


def _first_bracket(wall: dlo.Wall) -> float:
    bounds = dlo.solve(wall).bounds
    assert bounds
    return next(level.seconds for level in bounds.history if level.lower and level.upper)


def run() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        old = Path(folder)
        archive = subprocess.check_output(["git", "archive", COMMIT], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
            tar.extractall(old, filter="data")
        subprocess.run([sys.executable, "-m", "compileall", "-q", old], check=True)
        gallery = [old / "dlo" / "examples" / f"{name}.toml" for name in KINDS]
        files = [file for file in (*gallery, *sorted(CASES.glob("*.toml"))) if file.exists()]
        pairs = [_then_and_now(old, file) for file in files]
    commands = [now.command / then.command for then, now in pairs]
    solves = [now.solve / then.solve for then, now in pairs if then.solve > 1]
    tipping = pairs[list(KINDS).index("tipping")][0]
    first = _first_bracket(example("tipping")) / tipping.solve
    measures = (
        Measure("The whole command: geometric mean", geometric_mean(commands), most=0.5),
        Measure("  the worst case", max(commands), most=1.2),
        Measure("The solve alone, where it took over 1 s: geometric mean", geometric_mean(solves)),
        Measure("The tipping wall's first bracket, over its whole solve then", first, most=0.1),
    )
    return report(measures)
