"""A model's assessment in words, for the terminal and the report."""

from collections.abc import Iterator

from dlo.assessment.model_assessment import ModelAssessment
from dlo.assessment.movement import limits_text
from dlo.report import bounds_wording, brittle_wording, design_wording, wording
from dlo.report.result_text import seepage_line
from dlo.results.notice import title_line
from dlo.results.result import Status
from seismic.displacement.pulses import SMALL_TILT


def headline(found: ModelAssessment) -> str:
    if found.status == Status.NO_COLLAPSE:
        return "No collapse: no mechanism was found at any kh"
    if found.status == Status.STATICALLY_UNSTABLE:
        if (found.safety_factor or 0) > 1:
            return "It fails at kh = 0, under the earthquake's kv or excess pore pressure alone"
        return "It cannot stand at rest"
    way = f", with inertia to the {found.dlo.direction}" * bool(found.dlo.direction)
    if found.governed_by == "surface":
        return (
            f"Critical kh = {found.kh_critical:.3f}: a skin slides, by the infinite-slope formula"
        )
    return f"Critical kh = {found.kh_critical:.3f}{way}, by {bounds_wording.method(found.dlo)}"


def conclusion(found: ModelAssessment) -> Iterator[str]:
    """Yield what follows the headline."""
    yield from bounds_wording.bracket_line(found.dlo)
    yield bounds_wording.static_line(found.static, found.safety_factor)
    yield from _movement(found)
    yield from wording.sliding_ground(
        found, found.model.units, "", ", in a slide shallower than min_depth"
    )
    if found.status == Status.COLLAPSE:
        yield from bounds_wording.unproved(found.dlo, found.static)
        if not found.dlo.bounds:
            yield "No lower bound was sought, so these values err on the unsafe side"


def _movement(found: ModelAssessment) -> Iterator[str]:
    units, limits = found.model.units, limits_text(found.model)
    if found.status == Status.STATICALLY_UNSTABLE:
        yield "No displacement is given, because it would not stop moving"
    elif found.brittle:
        yield from brittle_wording.of_failure(found.brittle, "", limits, found.within_limits, "it")
    elif found.status == Status.COLLAPSE and not found.estimates:
        yield "No displacement is given, because [earthquake] has no pga or records to use"
    if not found.estimates:
        return
    worst = max(found.estimates, key=lambda one: one.displacement)
    if found.topples:
        names = [one.label for one in found.estimates if one.topples]
        count = f"{len(names)} of {len(found.estimates)} methods"
        yield f"{found.body!r} TOPPLES, by {count}: {'; '.join(names)}"
    elif worst.displacement:
        tilt = max(found.tilts.values(), default=0)
        yield (
            f"Largest displacement of {repr(found.body) if found.body else 'the ground'}: "
            + wording.farthest(worst, found.height, units)
            + f"; largest tilt: {tilt:.2f}°" * bool(found.body)
        )
        yield from ["So large a tilt is beyond the method: it may topple"] * (tilt > SMALL_TILT)
    else:
        yield "The shaking stays below the critical kh, so nothing moves"
    over = sum(one.within_limits is False for one in found.estimates)
    if over:
        yield f"The limits ({limits}) are EXCEEDED by {over} of {len(found.estimates)} methods"
    elif found.within_limits:
        yield f"The limits ({limits}) are met by every method"


def picture_title(found: ModelAssessment) -> list[str]:
    title = [found.model.title, headline(found), *design_wording.verdict(found.design)]
    return [*title, title_line(found.warnings)]


def lines(found: ModelAssessment) -> Iterator[str]:
    """Yield the whole assessment as plain text."""
    yield from [found.model.title] * bool(found.model.title)
    yield from (*design_wording.conclusion(found.design), headline(found), *conclusion(found))
    yield from ("", seepage_line(found.dlo)) if found.dlo.seepage else ()
    title = "Displacement" + " and tilt" * bool(found.body)
    yield from wording.movement_table(title, found.estimates, found.model.units, bool(found.body))
    yield from design_wording.lines(found.design)
    yield from [""] * bool(found.warnings)
    yield from map(str, found.warnings)
