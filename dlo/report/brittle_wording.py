"""Why a wall whose bars break has no displacement, for the conclusion."""

from collections.abc import Iterator

from dlo.assessment.assessment import Assessment
from dlo.assessment.brittle import Brittle
from dlo.assessment.movement import limits_text
from dlo.report.hand_wording import in_section, listed

_MOST_NAMES = 4


def lines(found: Assessment) -> Iterator[str]:
    brittle = found.brittle
    assert brittle
    part = next(part for part in found.sections or (found,) if part.brittle == brittle)
    return of_failure(brittle, in_section(part), limits_text(found.wall), found.within_limits)


def of_failure(
    brittle: Brittle, where: str, limits: str, within_limits: bool | None, subject: str = "the wall"
) -> Iterator[str]:
    names = list(brittle.members)
    if len(names) > _MOST_NAMES:
        names[_MOST_NAMES - 1 :] = [f"{len(names) - _MOST_NAMES + 1} more"]
    method = "the limit analysis" if brittle.method == "dlo" else "hand"
    yield (
        f"No displacement is given, because the failure is BRITTLE{where}: by {method}, "
        f"{listed(names)} break{'s' * (len(names) == 1)} at kh {brittle.kh:.3f}. Newmark's method "
        f"needs a strength that lasts while {subject} moves"
    )
    if brittle.peak is None:
        return
    peak = f"The peak of {brittle.peak:.3g} g"
    if brittle.is_reached:
        yield f"{peak} is above that, so {subject} may COLLAPSE"
    else:
        yield f"{peak} stays below that, so nothing breaks"
    verdict = {True: "met", False: "EXCEEDED", None: "UNDECIDED"}[within_limits]
    yield from [f"The limits ({limits}) are {verdict}"] * bool(limits)
