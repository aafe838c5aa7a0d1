"""Our times beside xslope's Bishop search for the yield coefficient of the 1 in 3 slope.

xslope is not a dependency: `pip install xslope==1.1.1` first.
"""

import contextlib
import io
import shutil
import tempfile
import time
import warnings
from importlib.util import find_spec
from math import inf
from pathlib import Path
from statistics import median

import numpy as np

import dlo
from benchmarks.gap import gaps
from benchmarks.measures import Measure, report
from benchmarks.models import case

_ROUNDS = 3
"""The programs take turns, and the medians count, because a shared machine's speed drifts."""


def bishop_search(slope: dlo.Model) -> tuple[float, float]:
    """Return xslope's coefficient, and the seconds that its search alone took."""
    from xslope import fileio, seismic

    soil = slope.materials["soil"]
    ground = sorted(point for point in slope.regions[0].polygon if point[1] > 0)
    profile = {
        f"{column}{9 + row}": point[axis]
        for row, point in enumerate(ground)
        for axis, column in enumerate("AB")
    }
    strength = {"C11": soil.unit_weight, "F11": soil.cohesion, "G11": soil.friction_angle}
    sheets = {
        "main": {"D8": "SI", "D10": slope.water_unit_weight},
        "mat": {"B11": "soil", "E11": "mc", "O11": "none"} | strength,
        "profile": profile | {"B2": 0},
        "circles": {"B3": 72, "C3": 90, "D3": "Depth", "E3": 20},
    }
    quiet = contextlib.redirect_stdout(io.StringIO())
    with tempfile.TemporaryDirectory() as folder, quiet, warnings.catch_warnings(action="ignore"):
        workbook = str(shutil.copy(fileio.default_template_path(), Path(folder) / "slope.xlsx"))
        fileio.write_cells_to_xlsx(workbook, sheets)
        data = fileio.load_slope_data(workbook)
        began = time.perf_counter()
        value = seismic.yield_coefficient(data, "bishop")["yield"]["k_y"]
        return value, time.perf_counter() - began


def run() -> bool:
    if find_spec("xslope") is None:
        print("Not run: this benchmark needs `pip install xslope==1.1.1`.")
        return False
    slope = case("slope-dry")
    dlo.solve(slope)  # The first solve of a process also pays for loading the solvers.
    searches, drafts, brackets = [], [], []
    for _ in range(_ROUNDS):
        searches.append(bishop_search(slope))
        for _ in range(_ROUNDS):
            drafts.append(dlo.solve(slope, accuracy="draft"))
            brackets.append(dlo.solve(slope, accuracy="normal"))
    value, peer = np.median(searches, axis=0)
    draft, whole = (median(one.seconds for one in results) for results in (drafts, brackets))
    bracket = median(map(_seconds_to_bracket, brackets))
    n_gamma = dlo.solve(case("n-gamma-bounds"), gap=0.01)
    assert n_gamma.bounds
    measures = (
        Measure(f"Bishop's search, which gives {value:.4f}, s", peer),
        Measure(f"Its time over draft ({draft:.2f} s)", peer / draft, 60),
        Measure("  draft's kh", drafts[0].value or 1, most=0.434),
        Measure(f"Its time over a 1% bracket ({bracket:.2f} s)", peer / bracket, 8),
        Measure(f"  over the whole solve at normal ({whole:.2f} s)", peer / whole, 15),
        Measure(
            f"N-gamma's time ({n_gamma.seconds:.1f} s) over it", n_gamma.seconds / peer, most=4
        ),
        Measure("  its gap", n_gamma.bounds.gap or 1, most=0.01),
    )
    return report(measures)


def _seconds_to_bracket(result: dlo.Result) -> float:
    seconds, gap = gaps(result).T
    return float(seconds[gap <= 0.01].min(initial=inf))
