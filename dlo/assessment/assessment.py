"""What assessing a wall returns. docs/assessment.md explains each field."""

from dataclasses import asdict, dataclass
from math import inf
from typing import TYPE_CHECKING, Any

from dlo.assessment.brittle import Brittle
from dlo.assessment.design.check import DesignCheck
from dlo.assessment.design_earthquake import Omission
from dlo.assessment.hand.like_for_like import Difference
from dlo.assessment.linked_sections import Linked
from dlo.assessment.movement import Estimate
from dlo.assessment.sliding_ground import SlidingGround
from dlo.model.schema import FORMAT
from dlo.model.source import Source
from dlo.output import FilePath
from dlo.results.notice import Notice, brief
from dlo.results.result import Result, Status
from dlo.version import __version__
from dlo.walls.wall import Wall

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PLAIN_KEYS = (
    *("section", "status", "kh_critical", "governed_by", "mode", "dlo_mode", "safety_factor"),
    *("hand", "displacements", "tilts", "within_limits", "seconds"),
    *("basis", "unchecked", "topples", "explanation", "ground_safety_factor"),
)
_LISTED_KEYS = ("hand_checks", "estimates", "omitted", "warnings")


@dataclass(frozen=True)
class LikeForLike:
    """A hand check on the limit analysis's assumptions."""

    status: str
    kh: float | None
    reason: str

    @property
    def capacity(self) -> float | None:
        """`kh`, but 0 if the wall fails at rest."""
        return 0.0 if self.status == "fails_at_rest" else self.kh


@dataclass(frozen=True)
class HandResult:
    """One mode by hand. The factors are resistance over action: at rest, and at the design pga."""

    mode: str
    status: str
    kh: float | None
    static_factor: float | None
    design_factor: float | None
    reason: str
    like_for_like: LikeForLike


@dataclass(frozen=True, kw_only=True, repr=False)
class Assessment:
    """For a long wall, the figures are those of its weakest section, standing alone.

    The exceptions are the safety factor and the movements, which are the worst of any section.
    """

    wall: Wall
    status: Status
    kh_critical: float | None
    governed_by: str | None
    """It is dlo for the limit analysis, surface, or the mode of a hand check."""
    dlo: Result
    dlo_mode: str | None
    static: Result
    safety_factor: float | None
    hand_checks: tuple[HandResult, ...]
    estimates: tuple[Estimate, ...]
    omitted: tuple[Omission, ...]
    warnings: tuple[Notice, ...]
    seconds: float
    section: str | None = None
    """The name of the section that the figures are for."""
    sections: tuple["Assessment", ...] = ()
    linked: Linked | None = None
    brittle: Brittle | None = None
    """A failure in which bars break, if that is why there are no `estimates`."""
    unchecked: tuple[str, ...] = ()
    """The hand checks that cannot be made, or not as far as `kh_critical`, in any section."""
    difference: Difference | None = None
    ground: SlidingGround | None = None
    """Ground that slides while the wall stays still. The other figures are the wall's own."""
    ground_safety_factor: float | None = None
    """That of such ground, if it is below the wall's."""
    design: DesignCheck | None = None

    @property
    def basis(self) -> str:
        """What `kh_critical` was asked to rest on."""
        return self.wall.analysis.basis

    @property
    def topples(self) -> bool:
        """Whether the wall topples by any method, whose displacement and tilt are then infinite."""
        return any(one.topples for part in self.sections or (self,) for one in part.estimates)

    @property
    def explanation(self) -> str:
        """What makes the difference between the hand methods and the limit analysis."""
        from dlo.report import hand_wording

        return hand_wording.explanation(self)

    @property
    def mode(self) -> str | None:
        """How the wall fails at `kh_critical`."""
        return self.dlo_mode if self.governed_by == "dlo" else self.governed_by

    @property
    def hand(self) -> dict[str, float | None]:
        """The critical kh by each hand method. `hand_checks` says why one is None."""
        return {check.mode: check.kh for check in self.hand_checks}

    @property
    def displacements(self) -> dict[str, float]:
        """By method, in m, at the top of the wall; for a long wall, the most of any section."""
        return self._largest("displacement")

    @property
    def tilts(self) -> dict[str, float]:
        """By method, in degrees; for a long wall, the most of any section."""
        return self._largest("tilt")

    @property
    def within_limits(self) -> bool | None:
        """Whether every method keeps to the limits; None if there is nothing to compare.

        It is False for a wall that cannot stand, topples or breaks, with or without limits. It is
        never True while a check is `unchecked`.
        """
        if self.status == Status.STATICALLY_UNSTABLE or self.topples:
            return False
        if self.brittle and self.brittle.is_reached:
            return False
        parts = self.sections or (self,)
        verdicts = [estimate.within_limits for part in parts for estimate in part.estimates]
        # Short of a brittle failure, nothing moves.
        verdicts += [True] * bool(self.brittle and self.brittle.peak and self.wall.limits.to_dict())
        if False in verdicts:
            return False
        return None if None in verdicts or not verdicts or self.unchecked else True

    @property
    def headline(self) -> str:
        """The conclusion in one sentence."""
        from dlo.report import wording

        return wording.headline(self)

    def summary(self) -> dict[str, Any]:
        """Return what `dlo assess --json` prints."""
        figures = {
            "format": FORMAT,
            "version": __version__,
            **{key: getattr(self, key) for key in _PLAIN_KEYS},
            **{key: [asdict(item) for item in getattr(self, key)] for key in _LISTED_KEYS},
            "difference": self.difference and asdict(self.difference),
            "design": self.design and self.design.summary(),
            "ground": self.ground and asdict(self.ground),
            "brittle": self.brittle and asdict(self.brittle),
            "linked": self.linked and asdict(self.linked),
        }
        return {
            **without_infinity(figures),
            "dlo": self.dlo.summary(),
            "static": self.static.summary(),
            "sections": [section.summary() for section in self.sections],
        }

    def plot(self, path: FilePath | None = None, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the limit analysis's mechanism, under the verdict. See `Result.plot`."""
        from dlo.report import figures, wording

        return figures.titled(self.dlo, wording.picture_title(self), path, ax)

    def report(self, path: FilePath, *, source: FilePath | Source | None = None) -> None:
        """Write one self-contained HTML file. It names the input file `source`, if given."""
        from dlo.report.page import write_report

        write_report(self, path, source=source)

    def _largest(self, quantity: str) -> dict[str, float]:
        largest: dict[str, float] = {}
        # A section that cannot stand has no movement to compare, and the others' would mislead.
        for part in self.sections or (self,) if self.estimates and not self.brittle else ():
            for estimate in part.estimates:
                value = getattr(estimate, quantity)
                largest[estimate.method] = max(value, largest.get(estimate.method, 0.0))
        return largest

    def _repr_html_(self) -> str:
        from dlo.report.page import notebook_html

        return notebook_html(self)

    def __str__(self) -> str:
        from dlo.report import wording

        return "\n".join(wording.lines(self))

    def __repr__(self) -> str:
        return brief("Assessment", self.headline, self.warnings)


def without_infinity(value: Any) -> Any:
    """Put None for the movements of a wall that topples."""
    if isinstance(value, dict):
        return {key: without_infinity(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [without_infinity(item) for item in value]
    return None if value == inf else value
