"""A family of solves over lists of values or a table of cases."""

from collections import Counter
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TYPE_CHECKING

from dlo.model.model import Model
from dlo.output import FilePath
from dlo.results.notice import Notice, brief
from dlo.studies.case_table import read_cases
from dlo.studies.cases import grid
from dlo.studies.row import Row, notices_about
from dlo.studies.running import Progress, completed
from dlo.studies.study import Study, prepared
from dlo.studies.values import Values
from dlo.walls.wall import Wall

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False)
class Sweep:
    """One row for each case, in order. docs/studies.md explains a row's fields."""

    model: Model | Wall
    rows: tuple[Row, ...]
    warnings: tuple[Notice, ...]

    def plot(self, path: FilePath | None = None, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the answer against the first key, with a line for each value of the others."""
        from dlo.studies.design_chart import plot_sweep

        return plot_sweep(self.model, self.rows, path, ax)

    def __str__(self) -> str:
        return report(self.rows, self.warnings)

    def __repr__(self) -> str:
        return brief("Sweep", report(self.rows, ()), self.warnings)


def sweep(
    model: Model | Wall,
    vary: Mapping[str, Values] | None = None,
    *,
    cases: FilePath | None = None,
    out: FilePath | None = None,
    accuracy: str | None = None,
    mechanism: str | None = None,
    bounds: bool | None = None,
    gap: float | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Solve every combination of the values in `vary`, for each row of the CSV file `cases`.

    `out` is a CSV file that gets each row as it finishes; the same call again solves only what
    it lacks. The cases run on `jobs` local processes (default: every core) or on `executor`.
    `time_limit` is for each case. `progress` is called with the counts done and in all.

    A case that fails becomes a row with its error. A faulty study raises `InputError` before any
    solve, and an executor that fails raises `SolverError`.
    """
    study = plan_sweep(
        prepared(model, accuracy=accuracy, mechanism=mechanism, bounds=bounds, gap=gap),
        vary,
        cases,
        time_limit,
    )
    with completed(study, out, jobs, executor, progress) as journal:
        rows = tuple(journal.rows())
    return Sweep(model=study.model, rows=rows, warnings=tuple(notices_about(rows)))


def plan_sweep(
    model: Model | Wall,
    vary: Mapping[str, Values] | None,
    cases: FilePath | None,
    time_limit: float | None,
) -> Study:
    table = None if cases is None else read_cases(model, cases)
    return Study(model, grid(model, {} if vary is None else vary, table), time_limit)


def report(rows: Iterable[Row], notices: Iterable[Notice]) -> str:
    statuses = Counter(row.status for row in rows)
    counts = ", ".join(f"{count:,} {status}" for status, count in sorted(statuses.items()))
    headline = f"{statuses.total():,} case{'s' * (statuses.total() > 1)}: {counts}"
    return "\n".join([headline, *map(str, notices)])
