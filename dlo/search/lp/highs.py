"""The one place that calls HiGHS."""

import ctypes
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from math import inf
from pathlib import Path

import highspy
import numpy as np
from scipy import sparse

from dlo.clock import Clock
from dlo.errors import SolverError
from geometry.plane import Floats

_WIDE, _PRIMAL = 3, 4
"""Past so many columns for each row, the dual simplex method takes several times the steps."""
_BRIEF = 40_000
"""An LP with fewer entries ends too soon to need interrupting. Each call back to Python waits for
the interpreter, which can take longer than an iteration while another thread holds it."""
_FIRST_USE = threading.Lock()
_Options = dict[str, bool | int | float | str]


@dataclass(frozen=True)
class LinearProgram:
    """Minimise cost.x for lower <= matrix.x <= upper, with x >= 0 unless it has bounds."""

    cost: Floats
    matrix: sparse.csc_array
    lower: Floats
    upper: Floats
    bounds: tuple[Floats, Floats] | None = None


@dataclass(frozen=True)
class LpSolution:
    x: Floats
    duals: Floats


def interior_methods() -> tuple[str, ...]:
    """Return the interior-point methods that this HiGHS has, the fastest first."""
    with _FIRST_USE:
        return _available()


def minimise(
    program: LinearProgram, method: str, tolerance: float, clock: Clock
) -> LpSolution | None:
    """Return an optimum, or None if the LP is infeasible, unbounded or too hard for the method.

    The methods are those of `interior_methods`, and "simplex" and "crossover" for a vertex.
    """
    matrix, count = program.matrix, len(program.cost)
    if not (np.isfinite(program.cost).all() and np.isfinite(matrix.data).all()):
        raise SolverError("the LP holds a number that is not finite")
    interior_methods()
    highs = highspy.Highs()
    clock.check()
    for interrupt in (
        (highs.cbIpmInterrupt, highs.cbSimplexInterrupt) if matrix.nnz > _BRIEF else ()
    ):
        interrupt.subscribe(lambda event: event.interrupt(clock.has_run_out))
    options = _options(method, tolerance, *matrix.shape)
    statuses = [highs.setOptionValue(name, value) for name, value in options.items()]
    least, most = program.bounds or (np.zeros(count), np.full(count, inf))
    by_column, lowest = int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize)
    statuses.append(
        highs.passModel(
            count, len(program.lower), matrix.nnz, by_column, lowest, 0.0,
            program.cost, least, most, program.lower, program.upper,
            matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data,
            np.zeros(count, dtype=np.int32),
        )
    )  # fmt: skip
    if highspy.HighsStatus.kError in statuses:
        raise SolverError("HiGHS refused the LP or one of its options")
    began = time.perf_counter()
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kNotset:
        # Other code has used HiGHS on this thread, and the count of threads cannot change.
        highs.setOptionValue("threads", 0)
        highs.run()
    clock.in_highs += time.perf_counter() - began
    status = highs.getModelStatus()
    if status != highspy.HighsModelStatus.kOptimal:
        clock.check()
        return None
    solution = highs.getSolution()
    found = LpSolution(np.array(solution.col_value), np.array(solution.row_dual))
    return found if _is_feasible(program, found.x, tolerance) else None


def _is_feasible(program: LinearProgram, x: Floats, tolerance: float) -> bool:
    """HiPO can call an LP optimal while it ignores a row with no entries."""
    rows = program.matrix @ x
    breach = np.maximum(program.lower - rows, rows - program.upper).max()
    return bool(breach <= min(1e3 * tolerance, 0.1) * max(np.abs(program.upper[-1]), 1))


def _options(method: str, tolerance: float, rows: int, columns: int) -> _Options:
    # These LPs are too small for a second thread to pay; the second core takes another load case.
    options: _Options = {"output_flag": False, "threads": 1, "parallel": "off"}
    options |= {"simplex_iteration_limit": 1000 + 15 * rows, "ipm_iteration_limit": 120}
    if method in ("simplex", "crossover"):
        options |= {"solver": "simplex" if method == "simplex" else "ipx"}
        if columns > _WIDE * rows:
            options |= {"simplex_strategy": _PRIMAL}
        return options | {f"{side}_feasibility_tolerance": tolerance for side in ("primal", "dual")}
    # Pricing needs central duals, so there is no crossover.
    options |= {"solver": method, "presolve": "off", "run_crossover": "off"}
    if method == "hipo":
        options |= {"hipo_system": "normaleq", "hipo_ordering": "amd", "hipo_block_size": 32}
    return options | {"kkt_tolerance": tolerance}


@cache
def _available() -> tuple[str, ...]:
    with _no_banner():
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        has_hipo = highs.setOptionValue("solver", "hipo") == highspy.HighsStatus.kOk
    return ("hipo", "ipx") if has_hipo else ("ipx",)


@contextmanager
def _no_banner() -> Iterator[None]:
    """The first `Highs` writes to standard output from C, before any option can stop it."""
    try:
        sys.stdout.flush()
        kept = os.dup(1)
    except (AttributeError, OSError, ValueError):
        yield
        return
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        with suppress(OSError, TypeError, AttributeError):
            ctypes.CDLL(None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)
