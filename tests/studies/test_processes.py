import csv
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from math import radians, tan

import pytest
from typer.testing import CliRunner

from dlo import sweep
from dlo.cli.app import app
from dlo.studies.study import Study

psutil = pytest.importorskip("psutil")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these send POSIX signals")
PHI = "supports[1].friction_angle"


def read(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def wait_until(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def is_running(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.mark.parametrize("stop", ["kill", "ctrl-c"])
def test_a_stopped_sweep_leaves_no_worker_and_resumes(block_file, tmp_path, stop):
    out = tmp_path / "out.csv"
    command = ["sweep", str(block_file), "--vary", f"{PHI}=10:33:1", "--out", str(out), "--jobs"]
    with subprocess.Popen(
        [sys.executable, "-m", "dlo", *command, "2"], stderr=subprocess.PIPE, start_new_session=True
    ) as run:
        try:
            wait_until(lambda: out.exists() and out.read_bytes().count(b"\n") > 3)
            workers = psutil.Process(run.pid).children()
            run.kill() if stop == "kill" else os.killpg(run.pid, signal.SIGINT)
            _, errors = run.communicate(timeout=60)
        finally:
            run.kill()
    assert len(workers) >= 2
    wait_until(lambda: not any(map(is_running, workers)))
    assert b"Traceback" not in errors
    assert run.returncode == (-signal.SIGKILL if stop == "kill" else 130)
    saved = read(out)
    assert 3 <= len(saved) < 24

    assert f"already has {len(saved)} of" in CliRunner().invoke(app, [*command, "1"]).output
    rows = read(out)
    assert all(row in rows for row in saved)
    expected = [tan(radians(phi)) for phi in range(10, 34)]
    assert [float(row["value"]) for row in rows] == pytest.approx(expected, rel=1e-6)


class Fatal:
    """Ends the worker that unpickles it."""

    def __init__(self, task):
        self.row, self.failed = task.row, task.failed

    def __reduce__(self):
        return os._exit, (1,)


def test_a_case_that_kills_its_worker_costs_only_its_own_row(block, monkeypatch):
    task = Study.task
    monkeypatch.setattr(Study, "task", lambda s, k: Fatal(task(s, k)) if k == 4 else task(s, k))
    rows = sweep(block, {PHI: "20:23:1"}, jobs=2).rows
    assert [row.status for row in rows] == ["collapse"] * 3 + ["error"]
    assert "died" in rows[3].error
    assert not multiprocessing.active_children()


def test_a_script_needs_no_main_guard(block_file, tmp_path):
    (tmp_path / "script.py").write_text(
        f"import dlo\nprint(dlo.sweep(dlo.load('block.toml'), {{'{PHI}': [20, 30]}}, jobs=2))\n"
    )
    printed = subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path, timeout=60)
    assert printed == b"2 cases: 2 collapse\n"


@pytest.mark.long
def test_a_dask_cluster_gives_the_serial_values_though_a_worker_dies(
    block, block_file, tmp_path, monkeypatch
):
    distributed = pytest.importorskip("distributed")
    from dlo.studies.journal import Journal

    out, values, add, left = tmp_path / "out.csv", "10:29:1", Journal.add, []
    with (
        distributed.LocalCluster(
            n_workers=0,
            host="127.0.0.1",
            scheduler_port=0,
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        address = cluster.scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--no-nanny"]
        command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command += ["--nthreads", "1", "--death-timeout", "30", "--local-directory", str(tmp_path)]
        workers = [subprocess.Popen(command) for _ in range(2)]

        def add_and_kill(journal, row):
            add(journal, row)
            if journal.done == 2:
                left.append(sum(map(len, client.processing().values())))
                workers[0].kill()

        def give_up(*_):
            pytest.fail("the cluster hangs")

        before = signal.signal(signal.SIGALRM, give_up)
        signal.alarm(120)
        try:
            client.wait_for_workers(2, timeout=60)
            with monkeypatch.context() as patch:
                patch.setattr(Journal, "add", add_and_kill)
                options = ["--vary", f"{PHI}={values}", "--out", str(out), "--scheduler", address]
                done = CliRunner().invoke(app, ["sweep", str(block_file), *options])
            assert len(client.nthreads()) == 1
        finally:
            signal.alarm(0)
            signal.signal(signal.SIGALRM, before)
            for worker in workers:
                worker.kill()
                worker.wait()
    assert done.exit_code == 0, done.output
    assert left[0] > 0
    serial = [row.value for row in sweep(block, {PHI: values}, jobs=1).rows]
    assert [float(row["value"]) for row in read(out)] == pytest.approx(serial, rel=1e-9)
