"""The one place that calls Clarabel."""

from dataclasses import dataclass
from math import inf

import clarabel
import numpy as np
from scipy import sparse

from dlo.bounds.cone_program import ConeConstraints, EquilibriumEquations
from dlo.bounds.linear import FACTOR, ONE
from dlo.clock import Clock, OutOfTimeError
from dlo.errors import SolverError
from geometry.plane import Floats, Indices

_OBJECTIVE = 100.0
_STRESS = 20.0
"""A typical stress, as Clarabel sees it. Its regularisation leaves each equation a residual in
proportion to the velocity there, which at a stress of 1 is too much under a footing's edge."""
_LEAST_PIVOT = 0.05
_FIELD_RESIDUALS = (1.25e-7, 2e-9)
"""Of a stress field's first solve, and of a second if the first is not close enough."""
_MECHANISM_RESIDUAL, _LEAST_RESIDUAL = 2.5e-4, 2e-8
"""The first is a share of the tolerance. What a mechanism's residuals could be worth is added to
its bound, and on a fine mesh a looser solve loses more than the mesh gains."""
_WORST_RESIDUAL = 1e-5
"""In any one equation of a stress field. Clarabel itself looks only at their norm."""
_MANY_ROWS = 30_000
"""From here on, the supernodal factorisation is the faster."""
_FEW_ROWS = 10_000
"""A smaller program ends too soon to need interrupting, which waits for the interpreter."""


@dataclass(frozen=True)
class ConeScales:
    """The sizes to expect."""

    factor: float
    stress: float
    tolerance: float
    """Of the factor, relative to itself."""


@dataclass(frozen=True)
class ConeSolution:
    """The greatest factor lies from `static_objective` to `kinematic_objective`.

    Both are -inf if no factor is feasible, and inf if there is no greatest.
    """

    static_objective: float
    """That of `x`, less what the residuals of the equations could be worth."""
    kinematic_objective: float
    """That of the mechanism, plus the same for its own residuals."""
    x: Floats
    duals: Floats
    """Of each equation: minus its velocity, when the live load does unit work."""
    flow: Floats
    """The dual of each row of the limits: its plastic multiplier."""


@dataclass(frozen=True)
class _Dual:
    """Minimise cost . y, with limit - matrix @ y in the cones."""

    cost: Floats
    matrix: sparse.csc_matrix
    limit: Floats
    cones: list[object]


def maximise(
    equilibrium: EquilibriumEquations,
    limits: ConeConstraints,
    scales: ConeScales,
    clock: Clock,
    *,
    is_field: bool,
    cap: float = inf,
) -> ConeSolution:
    """Find the greatest factor up to `cap`. Raises `SolverError` if the method fails.

    `is_field` says that the stresses will be audited, so that every equation must hold closely.
    The limits' own rows are taken as the variables, and Clarabel is given the dual. Its linear
    systems are then a third smaller, and every stress that it returns is within yield.
    """
    width, zeros, positives = equilibrium.width, limits.zero.count, limits.positive.count
    unit = np.concatenate([[1.0, scales.factor], np.full(width - 2, scales.stress)])
    equal, rows = equilibrium.equations.count + zeros, limits.matrix(width)
    capped = int(cap < inf)
    spare = np.array([cap, -1.0]) * scales.stress / scales.factor
    ceiling = _entries(spare, np.zeros(2, int), np.array([ONE, FACTOR]), (1, width))[:capped]
    parts = [equilibrium.equations.matrix(width), rows[:zeros], ceiling, rows[zeros:]]
    rows, positives = sparse.vstack(parts, format="csr"), positives + capped
    rows = rows @ sparse.diags_array(unit / scales.stress)
    to_x, ties = _in_terms_of_limits(rows[equal:], positives)
    free = to_x.shape[1] - (rows.shape[0] - equal)
    matrix = sparse.vstack([rows[:equal] @ to_x, ties], format="csr")
    norms = np.sqrt(matrix[:, FACTOR + 1 :].power(2).sum(axis=1))
    weights = 1 / np.where(norms > 0, norms, 1.0)
    matrix = sparse.diags_array(weights) @ matrix
    constant, matrix = matrix[:, [ONE]].toarray().ravel(), matrix[:, FACTOR:]
    goal = np.zeros(matrix.shape[1])
    goal[0] = -_OBJECTIVE
    cones = [clarabel.ZeroConeT(free - 1), clarabel.NonnegativeConeT(positives)]
    cones += [clarabel.SecondOrderConeT(3)] * (limits.cones.count // 3)
    dual = _Dual(-constant, sparse.csc_matrix(-matrix.T), goal, cones)
    of_mechanism = max(_MECHANISM_RESIDUAL * scales.tolerance, _LEAST_RESIDUAL)
    for residual in _FIELD_RESIDUALS if is_field else (of_mechanism,):
        try:
            status, y, v, slack = _run(dual, scales.tolerance, residual, clock, False)
        except SolverError:
            status, y, v, slack = _run(dual, scales.tolerance, residual, clock, True)
        misfit = np.abs(matrix @ v + constant)
        is_close = np.abs(y) @ misfit < scales.tolerance * max(abs(float(goal @ v)), _OBJECTIVE / 5)
        if status != "solved" or (is_close and misfit.max() < _WORST_RESIDUAL):
            break

    x = unit * (to_x @ np.append(1.0, v))
    per_work = scales.factor / _OBJECTIVE
    duals = (y * weights)[:equal] * -per_work / scales.stress
    flow = np.append(duals[equal - zeros :], slack[free - 1 + capped :] * per_work / scales.stress)
    duals = duals[: equal - zeros]
    if status == "unbounded":
        return ConeSolution(-inf, -inf, x, duals, flow)
    if status == "infeasible":
        return ConeSolution(inf, inf, x, duals, flow)
    static_error = np.abs(y) @ misfit * per_work
    kinematic_error = abs(v @ (goal + matrix.T @ y - slack)) * per_work
    kinematic = -float(constant @ y) * per_work
    return ConeSolution(
        float(x[FACTOR] - static_error), float(kinematic + kinematic_error), x, duals, flow
    )


def _in_terms_of_limits(
    limits: sparse.csr_array, positives: int
) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Change the variables to those that are left free, followed by the value of each limit.

    A cone's row with one variable takes that variable's place. Returns the matrix that gives the
    old variables, and the equations that tie each other row to its value.
    """
    count, width = limits.shape
    stresses = limits[:, FACTOR + 1 :]
    single = np.flatnonzero(np.diff(stresses.indptr) == 1)
    single = single[single >= positives]
    single = single[np.abs(stresses.data[stresses.indptr[single]]) > _LEAST_PIVOT]
    column, first = np.unique(stresses.indices[stresses.indptr[single]], return_index=True)
    row, column = single[first], column + FACTOR + 1
    pivot = stresses.data[stresses.indptr[row]]
    kept = np.setdiff1d(np.arange(width), column)
    shape = (width, len(kept) + count)
    loads = sparse.coo_array(limits[row][:, : FACTOR + 1])
    to_x = (
        _entries(1.0, kept, np.arange(len(kept)), shape)
        + _entries(1 / pivot, column, len(kept) + row, shape)
        - _entries(loads.data / pivot[loads.row], column[loads.row], loads.col, shape)
    )
    tied = np.setdiff1d(np.arange(count), row)
    values = _entries(1.0, np.arange(len(tied)), len(kept) + tied, (len(tied), shape[1]))
    return to_x, limits[tied] @ to_x - values


def _entries(
    values: Floats | float, rows: Indices, columns: Indices, shape: tuple[int, int]
) -> sparse.csr_array:
    return sparse.csr_array((np.broadcast_to(values, rows.shape), (rows, columns)), shape=shape)


def _run(
    dual: _Dual, tolerance: float, residual: float, clock: Clock, is_cautious: bool
) -> tuple[str, Floats, Floats, Floats]:
    """Cautious settings are slower, and are for a program on which the usual ones have failed."""
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.max_iter = False, 1, 80
    settings.direct_solve_method = "faer" if len(dual.limit) > _MANY_ROWS else "qdldl"
    # The program is scaled already, and in this form its linear systems seldom need refining.
    settings.equilibrate_enable = settings.presolve_enable = False
    settings.iterative_refinement_enable = residual < _LEAST_RESIDUAL
    if is_cautious:
        settings.equilibrate_enable = settings.iterative_refinement_enable = True
        settings.max_iter, settings.max_step_fraction = 200, 0.9
    settings.tol_gap_abs, settings.tol_gap_rel = _STRESS * tolerance, tolerance
    settings.tol_feas = residual
    clock.check()
    nothing = sparse.csc_matrix((len(dual.cost), len(dual.cost)))
    solver = clarabel.DefaultSolver(
        nothing, _STRESS * dual.cost, dual.matrix, dual.limit, dual.cones, settings
    )
    if len(dual.limit) > _FEW_ROWS:
        solver.set_termination_callback(lambda _: clock.has_run_out)
    found = solver.solve()
    status = str(found.status).removeprefix("Almost")
    if status == "CallbackTerminated":
        raise OutOfTimeError
    names = {"Solved": "solved", "DualInfeasible": "unbounded", "PrimalInfeasible": "infeasible"}
    if status not in names:
        raise SolverError(f"Clarabel ended with {status}")
    return names[status], np.array(found.x), np.array(found.z) / _STRESS, np.array(found.s)
