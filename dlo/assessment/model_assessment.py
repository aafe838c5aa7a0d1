"""What assessing a model returns. docs/assessment.md explains each field."""

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from dlo.assessment.assessment import without_infinity
from dlo.assessment.brittle import Brittle
from dlo.assessment.design.check import DesignCheck
from dlo.assessment.design_earthquake import Omission
from dlo.assessment.movement import Estimate
from dlo.assessment.sliding_ground import SlidingGround
from dlo.model.model import Model
from dlo.model.schema import FORMAT
from dlo.model.source import Source
from dlo.output import FilePath
from dlo.results.notice import Notice, brief
from dlo.results.result import Result, Status
from dlo.version import __version__

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PLAIN_KEYS = (
    *("status", "kh_critical", "governed_by", "safety_factor", "ground_safety_factor"),
    *("displacements", "tilts", "topples", "within_limits", "body", "height", "seconds"),
)


@dataclass(frozen=True, kw_only=True, repr=False)
class ModelAssessment:
    """The fields that it shares with a wall's `Assessment` mean the same."""

    model: Model
    status: Status
    kh_critical: float | None
    governed_by: str | None
    dlo: Result
    static: Result
    safety_factor: float | None
    body: str | None
    """The rigid region whose movement is given, or None if only ground moves."""
    height: float
    """Of that region or else of the moving ground, in m: the H of d/H."""
    estimates: tuple[Estimate, ...]
    omitted: tuple[Omission, ...]
    brittle: Brittle | None
    ground: SlidingGround | None
    """The shallow slide that `min_depth` looks past."""
    ground_safety_factor: float | None
    design: DesignCheck | None
    warnings: tuple[Notice, ...]
    seconds: float

    @property
    def displacements(self) -> dict[str, float]:
        """By method, in m."""
        return {one.method: one.displacement for one in self.estimates}

    @property
    def tilts(self) -> dict[str, float]:
        """By method, in degrees. There are none without a `body`."""
        return {one.method: one.tilt for one in self.estimates if self.body}

    @property
    def topples(self) -> bool:
        return any(one.topples for one in self.estimates)

    @property
    def within_limits(self) -> bool | None:
        """False too if it cannot stand, topples or breaks; None if there is nothing to compare."""
        if self.status == Status.STATICALLY_UNSTABLE or self.topples:
            return False
        if self.brittle:
            is_compared = self.brittle.peak and self.model.limits.to_dict()
            return not self.brittle.is_reached and (True if is_compared else None)
        verdicts = {one.within_limits for one in self.estimates}
        return False if False in verdicts else True if verdicts == {True} else None

    @property
    def headline(self) -> str:
        """The conclusion in one sentence."""
        from dlo.report import model_wording

        return model_wording.headline(self)

    def summary(self) -> dict[str, Any]:
        """Return what `dlo assess --json` prints."""
        figures = {"format": FORMAT, "version": __version__}
        figures |= {key: getattr(self, key) for key in _PLAIN_KEYS}
        for key in ("estimates", "omitted", "warnings"):
            figures[key] = [asdict(item) for item in getattr(self, key)]
        for key in ("brittle", "ground"):
            figures[key] = (item := getattr(self, key)) and asdict(item)
        figures["design"] = self.design and self.design.summary()
        results = {"dlo": self.dlo.summary(), "static": self.static.summary()}
        return {**without_infinity(figures), **results}

    def plot(self, path: FilePath | None = None, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the mechanism, under the verdict. See `Result.plot`."""
        from dlo.report import figures, model_wording

        return figures.titled(self.dlo, model_wording.picture_title(self), path, ax)

    def report(self, path: FilePath, *, source: FilePath | Source | None = None) -> None:
        """Write one self-contained HTML file. It names the input file `source`, if given."""
        from dlo.report.page import write_report

        write_report(self, path, source=source)

    def _repr_html_(self) -> str:
        from dlo.report.page import notebook_html

        return notebook_html(self)

    def __str__(self) -> str:
        from dlo.report import model_wording

        return "\n".join(model_wording.lines(self))

    def __repr__(self) -> str:
        return brief("ModelAssessment", self.headline, self.warnings)
