"""How many nodes, and how much work on each level, each accuracy asks for."""

from dataclasses import dataclass

from dlo.model.analysis import Analysis
from dlo.search.lp.column_generation import StoppingRule

EXACT = StoppingRule(gap=1e-6)
SIGN_ONLY = StoppingRule(gap=0.1)


@dataclass(frozen=True)
class Schedule:
    counts: tuple[int, ...]
    """The most nodes at each level."""
    gap: float
    rounds: int
    geometry_steps: int
    settled: float
    """The search ends early once two levels together lower the value by less than this."""
    guided: bool = False
    """Whether a coarse mesh's mechanism places the nodes."""
    stops_early: bool = False

    @property
    def first(self) -> StoppingRule:
        """Unless the mesh has picked the mechanism, this does, so a stall is no reason to stop."""
        return (
            StoppingRule(10 * self.gap, 2 * self.rounds)
            if self.guided
            else StoppingRule(self.gap, 3 * self.rounds, self.stops_early)
        )

    @property
    def later(self) -> StoppingRule:
        return StoppingRule(self.gap, self.rounds, self.stops_early)

    @property
    def after_geometry_optimisation(self) -> StoppingRule:
        """The lines came along with the nodes, so few are missing."""
        return StoppingRule(self.gap, self.rounds - 1, self.stops_early)


_SCHEDULES = {
    "general": {
        "draft": Schedule((80, 100), 1e-2, 3, 5, 0, stops_early=True),
        "normal": Schedule((85, 150, 165, 185, 205), 1e-3, 5, 7, 1e-3, True),
        "fine": Schedule((150, 200, 220, 240, 260, 280, 300, 320), 3e-4, 6, 8, 5e-5, True),
    },
    "translational": {
        "draft": Schedule((120, 140, 160), 1e-2, 3, 5, 0, stops_early=True),
        "normal": Schedule((140, 220, 250, 280, 310, 340), 1e-3, 4, 6, 3e-3, True),
        "fine": Schedule((300, 300, 340, 380, 420, 460, 500, 540), 3e-4, 5, 8, 2e-5, True),
    },
}
_ONE_WEDGE = Schedule((60,) * 8, 1e-5, 20, 0, 0)


def schedule_for(analysis: Analysis) -> Schedule:
    if analysis.mechanism == "single_wedge":
        return _ONE_WEDGE
    return _SCHEDULES[analysis.mechanism][analysis.accuracy]
