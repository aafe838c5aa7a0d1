"""`solve` and `check`, which take a wall as well as a model."""

from dataclasses import replace

from numpy.typing import ArrayLike

from dlo.assessment.design_earthquake import Shaking
from dlo.assessment.hand.checks import with_hand_warning
from dlo.checks.plausibility import likely_slips
from dlo.clock import Clock
from dlo.errors import InputError
from dlo.model.model import Model
from dlo.results.notice import Notice
from dlo.results.result import Result, safe_value
from dlo.search.refinement.levels import Progress
from dlo.solver import Settings, check_model
from dlo.solver.looking_past import solve_deep
from dlo.walls.own_failure import SectionSolver
from dlo.walls.plausibility import of_sections, wall_slips
from dlo.walls.wall import Wall, cross_sections, overridden


def solve(
    model: Model | Wall,
    *,
    accuracy: str | None = None,
    mechanism: str | None = None,
    bounds: bool | None = None,
    gap: float | None = None,
    min_depth: float | None = None,
    nodes: int | ArrayLike | None = None,
    time_limit: float | None = None,
    threads: int = 2,
    progress: Progress | None = None,
) -> Result:
    """Find the critical kh, or the factor that the model's `analysis` asks for.

    `accuracy`, `mechanism`, `bounds`, `gap` and `min_depth` override the model's. `nodes`, a count
    or a list of points, turns refinement off. After `time_limit` seconds the best finished level is
    returned, with a warning. Up to `threads` solves run at once. `progress` is called with each
    `Level`.

    A wall's domain grows until the mechanism clears it. A long wall gives its weakest section.

    Raises `InputError` for a faulty model, and `SolverError` if the LP gives no value.
    """
    if not isinstance(model, Model | Wall):
        raise InputError(
            f"solve takes a model or a wall, such as dlo.load returns, not {model!r:.60}"
        )
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"time_limit must be a positive number of seconds, not {time_limit!r}")
    if threads < 1:
        raise InputError(f"threads must be at least 1, not {threads!r}")
    settings = Settings(
        clock=Clock(time_limit), threads=threads, nodes=nodes, progress=progress or (lambda _: None)
    )
    model = overridden(
        model, accuracy=accuracy, mechanism=mechanism, bounds=bounds, gap=gap, min_depth=min_depth
    )
    if isinstance(model, Wall):
        return _weakest_section(model, settings)
    result = solve_deep(model, settings).result
    return replace(result, warnings=(*likely_slips(model), *result.warnings))


def check(model: Model | Wall) -> tuple[Notice, ...]:
    """Validate a model or a wall without solving it, and return the warnings about its input."""
    if isinstance(model, Model):
        return (*likely_slips(model), *check_model(model), *Shaking.of(model.earthquake).notices)
    each = [[*wall_slips(one), *check_model(one.model())] for one in cross_sections(model)]
    return of_sections(model, each) + Shaking.of(model.earthquake).notices


def _weakest_section(wall: Wall, settings: Settings) -> Result:
    sections = cross_sections(wall)
    results = [SectionSolver(section, settings).first_failure() for section in sections]
    number = min(range(len(results)), key=lambda k: safe_value(results[k]))
    weakest = with_hand_warning(sections[number], results[number])
    notices = list(weakest.warnings)
    if wall.sections:
        # A slip may be why another section is not the weakest.
        others = [[slip for slip in wall_slips(one) if slip not in notices] for one in sections]
        notices += of_sections(wall, others)
        text = f"This is {wall.sections[number].name!r}, the weakest of {len(results)} sections"
        notices.append(Notice("weakest_section", f"{text}, with no help from the rest."))
    return replace(weakest, warnings=tuple(notices), seconds=settings.clock.elapsed)
