"""The thrust on one wall, by every method."""

from dataclasses import replace

from dlo.assessment.hand.flow_heads import with_flow_heads
from dlo.assessment.hand.free_body import free_body, heel
from dlo.assessment.hand.plate_bodies import rigid_form
from dlo.assessment.static_safety import at_rest
from dlo.assessment.verdict import require_wall
from dlo.checks.unit_slips import unit_slips
from dlo.errors import InputError
from dlo.model.model import Seismic
from dlo.results.notice import Notice
from dlo.thrusts import bracketed, formulas
from dlo.thrusts.result import MethodThrust, Thrust
from dlo.thrusts.water_parts import water_parts, water_pressures
from dlo.walls.plausibility import wall_slips
from dlo.walls.wall import Wall, overridden

_AGREES = 0.99


def thrust(
    wall: Wall,
    *,
    kh: float,
    kv: float | None = None,
    limit_analysis: bool = True,
    accuracy: str | None = None,
    threads: int = 2,
) -> Thrust:
    """Find the static and the seismic thrust of the fill, by each method, and that of the water.

    `kv`, positive upward, and `accuracy` override the wall's. Without `limit_analysis` only the
    formulas are used, which takes no time. A method that has no answer says why in its `note`.
    Raises `InputError` for a faulty wall.
    """
    require_wall(wall, "thrust")
    if wall.sections:
        names = ", ".join(repr(stretch.name) for stretch in wall.sections)
        raise InputError(f"a long wall has a thrust for each section; take one section of {names}")
    quake, kh = wall.earthquake, Seismic.from_dict({"kh": kh}).kh
    kv = Seismic.from_dict({"kv": quake.kv + quake.kv_ratio * kh if kv is None else kv}).kv
    shaken = overridden(wall, accuracy=accuracy)
    shaken = shaken.replace(earthquake=quake.replace(kv=kv, kv_ratio=0.0))
    walls = _rigid(at_rest(shaken)), _rigid(shaken)
    calm, body = map(free_body, walls)
    wedge = formulas.trial_wedge(calm, body, kh)
    methods = {
        "mononobe_okabe": formulas.mononobe_okabe(calm, body, kh),
        "trial_wedge": wedge,
        "seed_whitman": formulas.seed_whitman(calm, body, kh, wedge),
        "wood": formulas.wood(calm, body, kh),
    }
    if limit_analysis:
        both = bracketed.limit_analysis(walls, (calm, body), kh, threads)
        methods["limit_analysis"] = _compared(both, wedge)
    return Thrust(
        title=wall.title,
        units=wall.units,
        kh=kh,
        kv=kv,
        plane=_plane(wall),
        back_height=body.height,
        back_friction=body.back_friction,
        methods=methods,
        water=water_parts(calm, body, kh),
        water_pressures=water_pressures(body, kh),
        warnings=tuple(
            dict.fromkeys([*unit_slips({"kh": kh, "kv": kv}), *wall_slips(wall), *_as_table(wall)])
        ),
    )


def _as_table(wall: Wall) -> list[Notice]:
    if not (wall.water and wall.water.seepage and (heads := with_flow_heads(wall).water)):
        return []
    text = (
        f"Every method takes the seepage as a level table behind the wall, at {heads.behind:.3g}."
    )
    return [Notice("seepage_as_table", text)]


def _compared(both: MethodThrust, wedge: MethodThrust) -> MethodThrust:
    if both.total is None or not wedge.total or both.total > _AGREES * wedge.total:
        return both
    note = (
        f"It is {1 - both.total / wedge.total:.0%} below the trial wedge, in which loads do not "
        "taper and cohesive fill cracks. Design to the larger."
    )
    return replace(both, note=note)


def _plane(wall: Wall) -> str:
    if wall.rows:
        return "the vertical plane behind the reinforced ground"
    if wall.wall.penetration:
        return "the back, above the ground in front"
    return "the vertical plane through the heel" if heel(wall) else "the back"


def _rigid(wall: Wall) -> Wall:
    """Return the wall or, for a plate, a rigid one with the same fill behind the same plane."""
    if not (shape := wall.wall).penetration:
        return rigid_form(wall)
    keys = {"height": shape.height, "width": shape.height, "back_friction": shape.back_friction}
    still = ("front", "back", "unit_weight", "hydrodynamic")
    tables = {
        "wall": keys | {"unit_weight": 1, "base_friction": 0},
        "water": wall.water and {key: getattr(with_flow_heads(wall).water, key) for key in still},
        **{key: getattr(wall, key) for key in ("units", "backfill", "earthquake", "analysis")},
    }
    return Wall.from_dict(tables)
