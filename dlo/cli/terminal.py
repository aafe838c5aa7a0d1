"""What all commands share: options, output, the progress display and exit statuses."""

import functools
import json
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, ParamSpec

import typer

from dlo.cli import BAD_INPUT, INTERRUPTED, SOLVER_FAILED
from dlo.errors import InputError, SolverError
from dlo.output import check_writable

if TYPE_CHECKING:
    from dlo.results.progress import Listener, ProgressEvent

P = ParamSpec("P")

File = Annotated[Path, typer.Argument(metavar="FILE", help="A model or wall file.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
Force = Annotated[
    bool, typer.Option("--force", help="Replace a model or wall file that is already there.")
]
Accuracy = Annotated[str | None, typer.Option(help="draft, normal or fine.")]
Section = Annotated[str | None, typer.Option(help="Take one section of a long wall, by name.")]
Report = Annotated[Path | None, typer.Option(help="Write a report: one HTML file.")]
Mechanism = Annotated[str | None, typer.Option(help="general, translational or single_wedge.")]
Bounds = Annotated[
    bool | None,
    typer.Option("--bounds/--no-bounds", help="Bracket the answer. [default: on, but for draft]"),
]
StudyBounds = Annotated[
    bool | None,
    typer.Option("--bounds/--no-bounds", help="Bracket each answer. [default: off]"),
]
Gap = Annotated[
    float | None,
    typer.Option(help="Stop once the bounds are this close. [default: 0.01, or 0.002 at fine]"),
]
MinDepth = Annotated[
    float | None,
    typer.Option(help="Exclude slides of bare ground shallower than this, in m or ft."),
]
Jobs = Annotated[int | None, typer.Option(help="Local processes. The default is one a core.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]
TimeLimit = Annotated[
    float | None, typer.Option(help="Stop refining a case after so many seconds.")
]


def plain_errors(command: Callable[P, None]) -> Callable[P, None]:
    """Turn the library's errors into a message and an exit status."""

    @functools.wraps(command)
    def run(*args: P.args, **options: P.kwargs) -> None:
        try:
            command(*args, **options)
        except (InputError, SolverError) as error:
            typer.echo(f"Error: {error}", err=True)
            raise typer.Exit(
                BAD_INPUT if isinstance(error, InputError) else SOLVER_FAILED
            ) from None
        except KeyboardInterrupt:
            typer.echo("Interrupted.", err=True)
            raise typer.Exit(INTERRUPTED) from None

    return run


def check_outputs(source: Path, *outputs: tuple[Path | None, Collection[str]]) -> None:
    """Refuse bad output paths, each given with its allowed suffixes, before any long work."""
    taken = {source.resolve()}
    for path, suffixes in outputs:
        if path is not None:
            if check_writable(path, suffixes).resolve() in taken:
                raise InputError(f"{path}: this command already reads or writes that file")
            taken.add(path.resolve())


def print_json(content: dict[str, Any]) -> None:
    typer.echo(json.dumps(content, indent=2, allow_nan=False))


@contextmanager
def status_line(text: str) -> Iterator["Listener"]:
    """Show a spinner on a terminal, and yield a listener that puts events beside it."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    console = Console(stderr=True)
    spinner = SpinnerColumn("dots" if console.encoding.startswith("utf") else "line")
    columns = spinner, TextColumn("{task.description}", markup=False), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as display:
        task = display.add_task(text)

        def show(event: "ProgressEvent") -> None:
            nonlocal text
            text = event.text if event.kind == "stage" else text
            said = text if event.kind == "stage" else f"{text}. {event.text}"
            display.update(task, description=said)

        yield show
