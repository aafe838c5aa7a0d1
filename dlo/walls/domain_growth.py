"""Solving a wall in a domain that grows until the mechanism clears its edges."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import isinf

from dlo.errors import SolverError, TimeLimitError
from dlo.model.model import Model
from dlo.model.units import UNITS
from dlo.results.notice import Notice
from dlo.results.result import Result, Status, capacity
from dlo.solver import Settings
from dlo.walls.domain import Domain
from dlo.walls.failure_mode import moving_wall
from dlo.walls.layer_sliding import weakest_slab
from dlo.walls.model_builder import build_model
from dlo.walls.plausibility import from_its_model, wall_warnings
from dlo.walls.wall import Wall, overridden

_MOST_GROWTHS = 3


def solve_section(
    wall: Wall, settings: Settings, find: str, solve: Callable[[Model, Settings], Result]
) -> Result:
    """Solve one cross-section. A refinement ends at its first level if that needs more room."""

    def run(domain: Domain, may_grow: bool) -> Result:
        is_long = wall.analysis.accuracy != "draft" and settings.nodes is None
        own = replace(settings, is_futile=_needs_room if may_grow and is_long else None)
        return solve(overridden(build_model(wall, domain), find=find), own)

    domain = Domain.around(wall)
    result, notices = run(domain, True), wall_warnings(wall)
    for growths in range(1, _MOST_GROWTHS + 1):
        if not _needs_room(result):
            break
        try:
            larger = domain.grown(wall, result)
            result, domain = run(larger, growths < _MOST_GROWTHS), larger
        except SolverError as error:
            code = "time_limit" if isinstance(error, TimeLimitError) else "refinement_failed"
            notices.append(Notice(code, f"This is a first estimate, and may be high: {error}."))
            break
    notices += from_its_model(one for one in result.warnings if one.code != "touches_boundary")
    notices += _beyond_the_model(wall, domain, result)
    return replace(result, warnings=tuple(dict.fromkeys(notices)))


def has_warning(result: Result, code: str) -> bool:
    return any(notice.code == code for notice in result.warnings)


def _needs_room(result: Result) -> bool:
    # Once the surface slides, every domain is too small, and the limit is known anyway.
    settled = has_warning(result, "surface_sliding") or has_warning(result, "time_limit")
    # Nor is room needed for a slide that a stronger crust is about to hold.
    if has_warning(result, "held_ground") and result.critical:
        settled |= moving_wall(result) is None
    return has_warning(result, "touches_boundary") and not settled


def _beyond_the_model(wall: Wall, domain: Domain, result: Result) -> Iterator[Notice]:
    unit = UNITS[wall.units].length
    if has_warning(result, "touches_boundary"):
        endless = {
            "foundation.thickness": wall.foundation and not wall.foundation.thickness,
            "backfill.slope_height": wall.backfill.slope > 0 and not wall.backfill.slope_height,
        }
        keys = " or ".join(key for key, applies in endless.items() if applies)
        advice = (
            f"Say where the ground ends, with {keys}, or edit the wall's model."
            if keys
            else "Check the stability of the site, or give the layer its real extent in the "
            "wall's model."
        )
        yield Notice(
            "touches_boundary",
            f"The mechanism still reaches the edge of a domain {domain.right - domain.left:.4g} "
            f"{unit} wide. A whole layer of ground is sliding, not just the wall, so no domain "
            f"will clear it and the true value may be lower. {advice}",
        )
    if result.find != "kh" or result.status == Status.STATICALLY_UNSTABLE:
        return
    slab = weakest_slab(wall)
    if slab.kh >= 0.98 * capacity(result):
        return
    name, soil = slab.stratum.name, slab.stratum.soil
    if slab.is_sloping:
        cause = f"slides as a whole at kh {slab.kh:.3f}, as there is no backfill.slope_height"
    elif not isinf(slab.stratum.bottom):
        cause = f"slides as a whole on the bottom of {name!r} at kh {slab.kh:.3f}"
    elif soil.friction_angle or soil.cohesion_gradient or soil.undrained_strength_ratio:
        cause = f"slides as a whole, deep in {name!r}, at kh {slab.kh:.3f}"
    else:
        cause = f"slides as a whole at any kh, deep in {name!r}, which has no foundation.thickness"
    yield Notice(
        "layer_slides",
        f"Ground of endless extent {cause}. That is below the value found near the wall, "
        "and no finite domain shows it. Check the stability of the site itself.",
    )
