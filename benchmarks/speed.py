"""Speed and memory, as ratios within one run. Run it on an idle machine with 10 GB free."""

import multiprocessing
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import chain

import numpy as np
from scipy import sparse

import dlo
from benchmarks.measures import Measure, peak_gigabytes, report
from benchmarks.models import case, surveyed_slope
from dlo.clock import Clock
from dlo.mechanics.load_cases import cases_of
from dlo.search.lp.highs import LinearProgram, interior_methods, minimise
from dlo.search.lp.line_problem import LineProblem
from dlo.search.refinement.case_search import CaseSearch
from dlo.search.refinement.schedule import schedule_for
from dlo.section import build_section


def all_lines_value(model: dlo.Model, nodes: int) -> float:
    """Solve the LP with every candidate in it, by the method that the adaptive solve uses."""
    lp = dlo.assemble(model, nodes=nodes)
    live, cost = lp.live / np.abs(lp.live).mean(), lp.cost / np.abs(lp.live).mean()
    matrix = sparse.vstack([lp.compatibility @ lp.flow, sparse.csc_array(live[None])], format="csc")
    target = np.append(np.zeros(matrix.shape[0] - 1), 100.0)
    found = minimise(
        LinearProgram(cost, matrix, target, target), interior_methods()[0], 1e-7, Clock()
    )
    if found is None:
        raise dlo.SolverError("the all-lines LP has no optimum")
    return float(cost @ found.x / 100)


def _wall(mechanism: str) -> dlo.Model:
    wall = case("sliding-and-bearing")
    return wall.replace(seismic={"direction": "left"}, analysis={"mechanism": mechanism})


def _one_lp(model: dlo.Model, nodes: int) -> tuple[CaseSearch, Clock]:
    """Solve adaptively the one LP that `all_lines_value` solves whole."""
    clock = Clock()
    problem = LineProblem.of(build_section(model), cases_of(model)[0])
    search = CaseSearch(problem, schedule_for(model.analysis), clock)
    search.solve_on(nodes)
    return search, clock


def _adaptive() -> Iterator[Measure]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        nodes, seconds, outside, gigabytes = fresh.submit(_large).result()
    yield Measure(
        f"{nodes} nodes: share of time outside HiGHS ({seconds:.0f} s)", outside, most=0.25
    )
    yield Measure("  peak memory, GB", gigabytes, most=1)
    for mechanism in ("translational", "general"):
        search, clock = _one_lp(_wall(mechanism), 500)
        seconds = clock.elapsed
        whole = all_lines_value(_wall(mechanism), 500)
        label = f"{search.node_count} nodes, {mechanism}: all lines over adaptive ({seconds:.1f} s)"
        yield Measure(label, clock.elapsed / seconds - 1, 10 if mechanism == "general" else 5)
        yield Measure("  difference between their values", abs(whole - search.value), most=1e-5)


def _large() -> tuple[int, float, float, float]:
    search, clock = _one_lp(_wall("translational"), 2000)
    return search.node_count, clock.elapsed, 1 - clock.in_highs / clock.elapsed, peak_gigabytes()


def _features() -> Iterator[Measure]:
    slope = case("slope-dry")
    wall = case("sliding-bearing-overturning")
    tables = (
        ("Slope", slope, [[35, 24], [110, 36], [200, 40]], 9.81),
        ("Wall", wall, [[0, -0.25], [1.5, 0.05]], 0.5),
    )
    for name, model, table, water in tables:
        ratios = _over(
            model,
            model.replace(analysis={"find": "safety_factor"}),
            model.replace(water={"table": table, "unit_weight": water}),
        )
        yield Measure(f"{name}: safety factor over kh", ratios[0], most=4)
        yield Measure(f"{name}: with a water table over dry", ratios[1], most=1.5)
    (rough,) = _over(slope, surveyed_slope(600))
    yield Measure("Slope: 600 surveyed points over a plain line", rough, most=2)


def _over(plain: dlo.Model, *others: dlo.Model) -> list[float]:
    """Return each median time over the first's. They take turns, since a machine's speed drifts."""
    turns = [[dlo.solve(one, bounds=False).seconds for one in (plain, *others)] for _ in range(3)]
    first, *rest = np.median(turns, axis=0)
    return [float(seconds / first) for seconds in rest]


def run() -> bool:
    return report(chain(_adaptive(), _features()))
