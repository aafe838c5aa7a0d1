"""The least width, embedment, length or strength that meets a target."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from functools import partial
from math import ceil, floor
from time import perf_counter
from typing import Any

from dlo.assessment.assessment import Assessment
from dlo.assessment.brittle import brittle_failure
from dlo.assessment.design.check import DesignCheck, check_design, holds_by_hand
from dlo.assessment.design_earthquake import Shaking
from dlo.assessment.dimensions import Dimension, dimension_of
from dlo.assessment.hand.checks import hand_checks
from dlo.assessment.movement import limits_text, wall_estimates
from dlo.assessment.procedure import Progress, complete
from dlo.assessment.static_safety import solve_static
from dlo.assessment.verdict import Critical, critical, require_wall
from dlo.errors import InputError
from dlo.model.model import Effort
from dlo.model.schema import FORMAT, Positive, Table
from dlo.model.source import Source
from dlo.output import FilePath
from dlo.results.result import Status
from dlo.solver import Settings
from dlo.solver.looking_past import drafted
from dlo.walls.wall import Wall, overridden

_NARROWEST = 0.05
"""In heights: the least width that is tried."""
_Solved = dict[int, tuple[Critical | None, DesignCheck | None]]


class _Target(Table):
    kh: Positive | None = None
    displacement: Positive | None = None
    step: Positive | None = None


@dataclass(frozen=True)
class Trial:
    """One `value` that was solved. It is the `width` too, if that is what is sized."""

    width: float | None
    accuracy: str
    kh_critical: float | None
    governed_by: str | None
    meets_target: bool
    value: float = 0.0


@dataclass(frozen=True, kw_only=True, repr=False)
class Sizing:
    """`value` is None if none meets the target; `assessment` is then that of the largest."""

    width: float | None
    """The `value`, if the `dimension` is the width."""
    dimension: str = "width"
    value: float | None = None
    wall: Wall | None
    """The wall as it was given, but for that dimension."""
    target: str
    step: float
    assessment: Assessment
    trials: tuple[Trial, ...]

    @property
    def headline(self) -> str:
        """The conclusion in one sentence."""
        sized = dimension_of(self.assessment.wall, self.dimension)
        name, amount = sized.name, f"{sized.given:g} {sized.unit}"
        if self.wall is None:
            return f"No {name} up to {amount} meets {self.target}"
        bound = "; the wall's other dimensions allow no less"
        is_bound = sized.given - self.step < sized.least * (1 - 1e-9)
        return f"Least {name} for {self.target}: {amount}{bound * is_bound}"

    def summary(self) -> dict[str, Any]:
        """Return what `dlo size --json` prints."""
        return {
            "format": FORMAT,
            "width": self.width,
            "dimension": self.dimension,
            "value": self.value,
            "target": self.target,
            "step": self.step,
            "trials": [asdict(trial) for trial in self.trials],
            "assessment": self.assessment.summary(),
        }

    def report(self, path: FilePath, *, source: FilePath | Source | None = None) -> None:
        """Write the assessment at that size as one self-contained HTML file."""
        from dlo.report.page import write_report

        write_report(self.assessment, path, preface=self.headline, source=source)

    def _repr_html_(self) -> str:
        from dlo.report.page import notebook_html

        return notebook_html(self.assessment, preface=self.headline)

    def __str__(self) -> str:
        return f"{self.headline}\n\n{self.assessment}"

    def __repr__(self) -> str:
        return f"<Sizing: {self.headline}>"


def size(
    wall: Wall,
    *,
    kh: float | None = None,
    displacement: float | None = None,
    step: float | None = None,
    vary: str | None = None,
    accuracy: str | None = None,
    bounds: bool | None = None,
    gap: float | None = None,
    min_depth: float | None = None,
    threads: int = 2,
    progress: Progress | None = None,
) -> Sizing:
    """Find the least value of one dimension, a multiple of `step`, that meets a target.

    `vary` is "width", "embedment", "length" or "strength". By default it is a base's width, a sheet
    pile's embedment, or the length of the sheets or nails.

    The target is a critical `kh`, an allowable `displacement` of the top by every method, or
    both. With neither, it is the wall's own limits and design check. Lengths are in the wall's
    units. Every other dimension is kept, so a cantilever's heel is what changes. `accuracy`,
    `bounds`, `gap` and `min_depth` override the wall's.
    """
    require_wall(wall, "size")
    target = _Target(kh=kh, displacement=displacement, step=step)
    if wall.sections:
        names = ", ".join(repr(stretch.name) for stretch in wall.sections)
        raise InputError(f"a long wall is sized one section at a time; take one of {names}")
    given = wall
    wall = overridden(wall, accuracy=accuracy, bounds=bounds, gap=gap, min_depth=min_depth)
    if target.displacement:
        limits = wall.limits.replace(displacement=target.displacement, displacement_ratio=None)
        wall = wall.replace(limits=limits)
    by_design = bool(wall.design and not (target.kh or target.displacement))
    by_movement = bool(target.displacement or not target.kh)
    by_movement &= bool(wall.limits.to_dict()) or not by_design
    if by_design and (wall.analysis.bounds is False or wall.analysis.mechanism != "general"):
        raise InputError("sizing to [design] needs bounds, since only a lower bound can pass it")
    shaking = Shaking.of(wall.earthquake)
    if by_movement and not wall.limits.to_dict():
        raise InputError(
            "give a target kh or displacement, or put [limits] or [design] in the file"
        )
    if by_movement and not shaking.methods:
        raise InputError("sizing for movement needs a pga or records in [earthquake]")
    sized = dimension_of(wall, vary)
    step = target.step or sized.step
    demand = shaking if by_movement else None
    search = _Search(wall, sized, target.kh, demand, by_design, step, threads, progress)
    steps, found, design = search.run()
    aims = [f"kh {target.kh:g}"] if target.kh else []
    aims += ["the design check"] * by_design
    design = design or check_design(search.at(steps), threads)
    static = solve_static(search.at(steps), Settings(threads=threads))
    assessment = complete(search.at(steps), found, static, design, shaking, search.start)
    is_met = search.meets(search.at(steps), found) and assessment.status == found.status
    is_met &= not by_design or search.passes(design, is_rough=False)
    value = search.value(steps) if is_met else None
    return Sizing(
        width=value if sized.name == "width" else None,
        dimension=sized.name,
        value=value,
        wall=None if value is None else sized.applied(given, value),
        target=", ".join(aims + [limits_text(wall)] * by_movement),
        step=step,
        assessment=assessment,
        trials=tuple(search.trials),
    )


@dataclass
class _Search:
    """Values are counted in steps."""

    wall: Wall
    sized: Dimension
    kh: float | None
    shaking: Shaking | None
    by_design: bool
    step: float
    threads: int
    progress: Progress | None
    trials: list[Trial] = field(default_factory=list)
    start: float = field(default_factory=perf_counter)

    def value(self, steps: int) -> float:
        return round(steps * self.step, 9)

    def at(self, steps: int) -> Wall:
        return self.sized.applied(self.wall, self.value(steps))

    def run(self) -> tuple[int, Critical, DesignCheck | None]:
        """Narrow the range by hand, then at draft accuracy, and settle it at the wall's own."""
        shape, analysis = self.wall.wall, self.wall.analysis
        name, most, given = self.sized.name, self.sized.most, round(self.sized.given / self.step)
        smallest = max(self.sized.least, _NARROWEST * shape.height * (name == "width"), self.step)
        low, high = ceil(smallest / self.step - 1e-9), floor(most / self.step + 1e-9)
        if high < low:
            raise InputError(f"step {self.step:g} leaves no {name} up to {most:g} to try")
        low = guess = least(self._holds_by_hand, low, high, given)
        if self.wall.analysis.basis == "limit_analysis":
            guess = given
        if self.by_design:
            guess = least(lambda steps: holds_by_hand(self.at(steps)), low, high, guess)
        solved: _Solved = {}
        # A design check seeks bounds even at draft accuracy, so it always has a rough stage.
        if self.by_design or drafted(analysis) != analysis:
            guess = least(partial(self._try, drafted(analysis), True, solved), low, high, guess)
        guess = least(partial(self._try, analysis, False, solved), low, high, guess)
        found, design = solved[guess]
        return guess, found or critical(self.at(guess), threads=self.threads), design

    def passes(self, design: DesignCheck | None, is_rough: bool) -> bool:
        """A rough check has no lower bound, so it only has to find no mechanism."""
        assert design
        by_hand = all((factor or 0) >= 1 for factor in design.hand.values())
        holds = design.passes or (is_rough and design.passes is None)
        has_limit = design.action.eccentricity is not None
        is_centred = design.eccentricity_holds or not has_limit
        return bool(holds and is_centred and (by_hand or self.wall.analysis.basis != "hand"))

    def meets(self, wall: Wall, found: Critical) -> bool:
        if found.status == Status.STATICALLY_UNSTABLE or found.capacity < (self.kh or 0):
            return False
        if self.shaking and (brittle := brittle_failure(found, self.shaking)):
            return not brittle.is_reached
        estimates = wall_estimates(wall, found, self.shaking) if self.shaking else ()
        return all(estimate.within_limits for estimate in estimates)

    def _holds_by_hand(self, steps: int) -> bool:
        if self.wall.analysis.basis == "limit_analysis":
            return True
        lowest = min(check.capacity for check in hand_checks(self.at(steps)))
        return lowest > 0 and lowest >= (self.kh or 0)

    def _try(self, analysis: Effort, is_rough: bool, solved: _Solved, steps: int) -> bool:
        wall, accuracy = self.at(steps).replace(analysis=analysis), analysis.accuracy
        name, value = self.sized.name, self.value(steps)
        if self.progress:
            self.progress(f"Trying {name} {value:g} at {accuracy} accuracy")
        found = critical(wall, threads=self.threads) if self.kh or self.shaking else None
        is_met, design = found is None or self.meets(wall, found), None
        if is_met and self.by_design:
            design = check_design(wall, self.threads, is_rough=is_rough)
            is_met = self.passes(design, is_rough)
        solved[steps] = found, design
        kh, source = (found.kh_critical, found.governed_by) if found else (None, None)
        width = value if name == "width" else None
        self.trials.append(Trial(width, accuracy, kh, source, is_met, value))
        return is_met


def least(holds: Callable[[int], bool], low: int, high: int, guess: int) -> int:
    """Return the least number in a range that holds, or `high` if none does.

    It strides out from `guess` and then bisects. The answer has always been tried.
    """
    fails, passes, stride = low - 1, high + 1, 1
    trial = min(max(guess, low), high)
    while passes - fails > 1:
        if holds(trial):
            passes = trial
        else:
            fails = trial
        if passes > high:
            trial = min(fails + stride, high)
        elif fails < low:
            trial = max(passes - stride, low)
        else:
            trial = (fails + passes) // 2
        stride *= 3
    return min(passes, high)
