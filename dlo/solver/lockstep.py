"""Running the search and the bounds level by level, so that each helps the other.

They exchange what they know only between levels. So the result does not depend on the number of
threads, or on which finishes first.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from math import inf

from dlo.bounds.bracket import Bracket
from dlo.bounds.outcome import bounds_of
from dlo.clock import OutOfTimeError, wait_for
from dlo.results.bounds import bracket_text, relative_gap
from dlo.results.progress import ProgressEvent
from dlo.results.result import QUANTITIES
from dlo.search.refinement.levels import BARELY_STABLE, NodeRefinement
from dlo.solver.settings import Settings

_FIRST_GUIDE, _GUIDING_GAP = 220, 0.12
"""A mesh past that size, or within that gap, shows the mechanism well enough to place nodes."""
_GUIDE = 350
"""One that is wanted for nothing else is refined beside the search, until it is past this size."""
_LARGE = 700
"""A mesh past this size is not refined until DLO has a value."""
_CATCHING_UP = 0.2
"""The share of its excess over the mesh that a level of DLO must gain."""


class Lockstep:
    """With `refines` false, the mesh is refined only far enough to place the nodes.

    Its bracket is reported only if it `seeks_bounds`.
    """

    def __init__(
        self,
        levels: NodeRefinement,
        bracket: Bracket | None,
        refines: bool,
        pool: Executor,
        settings: Settings,
        seeks_bounds: bool,
    ) -> None:
        self._levels, self._bracket, self._pool = levels, bracket, pool
        self._refines, self._seeks_bounds, self._settings = refines, seeks_bounds, settings
        self._reported: tuple[float | None, float | None] = (None, None)
        self._analysis = levels.cases[0].problem.section.model.analysis

    def run(self, most_levels: float = inf) -> None:
        """Go on to the end, or until the search has so many levels.

        Raises `OutOfTimeError`, after taking whatever was finished.
        """
        levels = self._levels
        if self._bracket and levels.is_guided:
            while self._settings.clock.limit < inf and not levels.count:
                # A first value is in hand before any time goes to the mesh.
                self._round(levels.tasks(), 0)
            while not self._shows_mechanism() and self._round([], _FIRST_GUIDE):
                pass
        while levels.count < most_levels:
            self._exchange_findings()
            search = [] if self._is_close() or self._has_stalled() else levels.tasks()
            most = inf if self._refines else _GUIDE
            if not self._round(search, 0 if search and self._awaits_value() else most):
                return

    def _round(self, search: list[Callable[[], None]], most_triangles: float) -> bool:
        """Run a level of each method, and return whether there was any.

        The mesh is refined and its stress field audited while the search runs.
        """
        finished, bracket = len(self._levels.history), self._bracket
        futures = [self._pool.submit(task) for task in search]
        if bracket and most_triangles and (bounds := bracket.tasks(most_triangles)):
            futures += [self._pool.submit(task) for task in bounds]
            wait_for(futures[len(search) :])
            bracket.conclude()
        wait_for(futures)
        faults = [fault for future in futures if (fault := future.exception())]
        for fault in faults:
            if not isinstance(fault, OutOfTimeError):
                raise fault
        if search:
            self._levels.conclude(is_whole=not faults)
        if bracket and self._analysis.mechanism == "general":
            bracket.known = min(bracket.known, self._levels.value)
        self._report(finished)
        if faults:
            raise OutOfTimeError
        return bool(futures)

    def _report(self, finished: int) -> None:
        """Tell of any level after those that were `finished`, and of a new bracket."""
        find, tell = self._analysis.find, self._settings.on_event
        name = QUANTITIES[find].capitalize()
        for level in self._levels.history[finished:]:
            text = f"{name} by DLO: {level.value:.5g} on {level.nodes} nodes"
            tell(ProgressEvent(kind="level", text=text, find=find, level=level))
        if not (self._bracket and self._seeks_bounds):
            return
        bounds = bounds_of(self._bracket, find)
        if bounds.upper and (bounds.lower, bounds.upper) != self._reported:
            lower, upper = self._reported = bounds.lower, bounds.upper
            text = f"{name} is {bracket_text(bounds, find)}"
            tell(ProgressEvent(kind="bracket", text=text, find=find, lower=lower, upper=upper))

    def _exchange_findings(self) -> None:
        """Show each case where its soil shears, and drop those that a stress field rules out."""
        levels, bracket = self._levels, self._bracket
        if bracket is None or not levels.is_guided:
            return
        lowest = bracket.mesh_upper if self._analysis.mechanism == "general" else levels.value
        for search, case in zip(levels.cases, bracket.cases, strict=True):
            search.zones = case.shear_zones or search.zones
            if case.lower > (BARELY_STABLE if case.problem.case.is_stability_check else lowest):
                levels.drop(search)

    def _is_close(self) -> bool:
        """Whether the gap is met, and DLO's own value is no further than that from the best."""
        levels, bracket = self._levels, self._bracket
        if not (bracket and self._refines and bracket.is_within(bracket.target) and levels.count):
            return False
        return relative_gap(bracket.upper, levels.value, self._analysis.find) <= bracket.target

    def _has_stalled(self) -> bool:
        """Whether DLO's last level gained too little. Once it runs alone, it must gain more."""
        values, bracket, find = self._levels.values, self._bracket, self._analysis.find
        if not (bracket and self._refines) or len(values) < 2:
            return False
        excess = relative_gap(min(bracket.mesh_upper, values[-1]), values[-1], find)
        gain = relative_gap(values[-1], values[-2], find)
        if bracket.is_finished:
            return gain < max(bracket.target / 2, _CATCHING_UP * excess)
        return gain < bracket.target / 5 and (excess < bracket.target or len(values) > 2)

    def _awaits_value(self) -> bool:
        """Whether the mesh is so large that DLO's first value should decide on the next."""
        bracket = self._bracket
        return bool(
            bracket and bracket.history and bracket.triangles > _LARGE and not self._levels.count
        )

    def _shows_mechanism(self) -> bool:
        return bool(self._bracket and self._bracket.is_within(_GUIDING_GAP))
