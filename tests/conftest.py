import os

# The tests run on every core already, so threads inside BLAS would only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import copy
import gc
import signal
from importlib.resources import files

import numpy as np
import pytest

import dlo

ON_ROCK = {
    "wall": {
        "height": 8,
        "width": 4,
        "unit_weight": 24,
        "back_friction": 17.5,
        "base_friction": 25,
    },
    "backfill": {"unit_weight": 20, "friction_angle": 35},
    "analysis": {"accuracy": "draft"},
}


def pytest_collection_finish():
    """The libraries and the tests' own parameters stay to the end, so need no collecting."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def make():
    """Build a wall on rock, with some keys of its tables changed."""

    def build(**changes):
        tables = copy.deepcopy(ON_ROCK)
        for name, value in changes.items():
            tables[name] = tables.get(name, {}) | value if isinstance(value, dict) else value
        return dlo.Wall(**tables)

    return build


@pytest.fixture(scope="session")
def example():
    return lambda name: dlo.load(files("dlo") / "examples" / f"{name}.toml")


@pytest.fixture(scope="session")
def record_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("records") / "sine.csv"
    time = np.arange(0, 2, 0.005)
    np.savetxt(path, np.column_stack([time, 0.4 * np.sin(4 * np.pi * time)]), delimiter=",")
    return path


@pytest.fixture(scope="session", autouse=True)
def _ctrl_c_reaches_children():
    """A shell's background job ignores SIGINT, and the commands under test would inherit that."""
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)
