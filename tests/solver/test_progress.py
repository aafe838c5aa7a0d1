"""The stream of events, `cancel`, Ctrl-C, and two threads at once."""

import _thread
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import clarabel
import pytest
from sections import slope

import dlo
import seismic
from dlo.clock import Clock
from dlo.solver import Settings, solve_model
from seismic.errors import range_warnings


def test_brackets_close_in_on_the_result_and_levels_reach_the_older_callback():
    events, levels = [], []
    result = dlo.solve(slope(), accuracy="normal", on_event=events.append, progress=levels.append)
    assert levels == [one.level for one in events if one.kind == "level"] == list(result.history)
    brackets = [(one.lower or 0, one.upper) for one in events if one.kind == "bracket"]
    lowers, uppers = map(list, zip(*brackets, strict=True))
    assert len(brackets) > 1
    assert (lowers, uppers) == (sorted(lowers), sorted(uppers, reverse=True))
    assert brackets[-1] == (result.bounds.lower, result.bounds.upper)


def test_a_cancelled_solve_keeps_its_finished_level_and_says_so():
    cancel = threading.Event()
    result = dlo.solve(slope(), accuracy="fine", cancel=cancel, progress=lambda _: cancel.set())
    assert len(result.history) == 1
    assert "Cancelling" in next(n.message for n in result.warnings if n.code == "time_limit")


def test_an_event_that_is_never_set_changes_nothing():
    plain, watched = (dlo.solve(slope(), cancel=one) for one in (None, threading.Event()))
    assert (plain.value, plain.warnings) == (watched.value, watched.warnings)


def test_what_is_cancelled_before_it_has_a_value_gives_none(make):
    cancel = threading.Event()
    cancel.set()
    for job, keys in ((dlo.solve, {}), (dlo.assess, {}), (dlo.size, {"kh": 0.1})):
        with pytest.raises(dlo.SolverError, match="Cancelling"):
            job(make(), cancel=cancel, **keys)
    thrust = dlo.thrust(make(), kh=0.1, cancel=cancel)
    assert thrust.methods["limit_analysis"].total is None
    assert thrust.methods["mononobe_okabe"].total > 0
    assert "time_limit" in [notice.code for notice in thrust.warnings]


@pytest.fixture
def in_clarabel(monkeypatch):
    """Calls a function at Clarabel's third iteration, and lists how each of its solves ends."""
    real, statuses, hooks = clarabel.DefaultSolver, [], []

    class Watched:
        def __init__(self, *program):
            self.solver = real(*program)

        def set_termination_callback(self, stops):
            def callback(info):
                if info.iterations == 3 and hooks:
                    hooks.pop()()
                return stops(info)

            self.solver.set_termination_callback(callback)

        def solve(self):
            found = self.solver.solve()
            statuses.append((str(found.status), found.iterations))
            return found

    monkeypatch.setattr(clarabel, "DefaultSolver", Watched)
    monkeypatch.setattr("dlo.bounds.cone_solver._FEW_ROWS", 0)
    return hooks.append, statuses


def test_cancel_stops_clarabel_at_once(in_clarabel):
    (at_third, statuses), cancel = in_clarabel, threading.Event()
    at_third(cancel.set)
    with pytest.raises(dlo.SolverError):
        dlo.solve(slope(), accuracy="normal", cancel=cancel, threads=1)
    assert statuses == [("CallbackTerminated", 3)]


def test_ctrl_c_as_windows_sends_it_ends_the_wait_and_stops_clarabel(in_clarabel):
    """`interrupt_main` does not wake a wait that has no timeout, and nor does Windows."""
    (at_third, statuses), clock, stopped = in_clarabel, Clock(), threading.Event()
    stop = clock.stop
    clock.stop = lambda: (stop(), stopped.set())
    at_third(lambda: (_thread.interrupt_main(), stopped.wait(20)))
    model = slope(analysis={"accuracy": "normal"})
    with pytest.raises(KeyboardInterrupt):
        solve_model(model, Settings(clock=clock, threads=1))
    assert statuses == [("CallbackTerminated", 3)]


def test_each_thread_collects_its_own_range_warnings():
    both_inside = threading.Barrier(2)

    def doubts(magnitude):
        with range_warnings() as caught:
            both_inside.wait(20)
            seismic.jibson_displacement(ky=0.1, pga=0.3, magnitude=magnitude)
            both_inside.wait(20)
        return len(caught)

    with warnings.catch_warnings(action="error"), ThreadPoolExecutor(2) as pool:
        assert list(pool.map(doubts, [6.5, 9])) == [0, 1]


@pytest.mark.long
def test_two_walls_assessed_at_once_get_what_each_gets_alone(make):
    walls = [
        make(
            earthquake={"pga": 0.3, "magnitude": size, "methods": ["jibson"]}, wall={"width": width}
        )
        for size, width in ((6.5, 4), (9, 4.2))
    ]
    with ThreadPoolExecutor(2) as pool:
        together = list(pool.map(dlo.assess, walls))
    assert ["out_of_range" in repr(one) for one in together] == [False, True]
    for wall, found in zip(walls, together, strict=True):
        alone = dlo.assess(wall)
        assert (found.warnings, found.displacements) == (alone.warnings, alone.displacements)
