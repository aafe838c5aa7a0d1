"""Sheet piles, and reinforced or nailed blocks, as the bodies of their hand methods.

Each takes its ground from the free body of a rigid wall that stands in for it. Those walls are
never validated or solved, since their dimensions are not ones that a file may have.
"""

from dataclasses import replace
from math import hypot, inf
from typing import Any, TypeVar

import numpy as np

import seismic
from dlo.assessment.hand.bars import bar_of, support_bars
from dlo.assessment.hand.flow_heads import with_flow_heads
from dlo.assessment.hand.free_body import STEEPEST_THRUST, free_body, toe_gradient
from dlo.mechanics.strength import plastic_strength
from dlo.model.material import Material
from dlo.walls.ground_levels import fill_rise
from dlo.walls.plate_wall import PlateWall
from dlo.walls.strata import founding, retained, with_plain_cohesion
from dlo.walls.structure import Structure
from dlo.walls.tables import Layer
from dlo.walls.wall import Wall
from dlo.walls.wall_members import rows
from seismic.pressures.soil_column import Array, SoilColumn
from seismic.pressures.trial_wedge import WedgeSearch
from seismic.walls.embedded import EmbeddedWall
from seismic.walls.internal_wedge import ReinforcedBlock
from seismic.walls.pile_pressures import PileGround

_HAIR = 1e-7
"""In heights: the thickness of the cantilever whose carried soil is the block."""
_UNSUPPORTED: dict[str, Any] = {"ties": (), "anchors": (), "props": ()}
_Soil = TypeVar("_Soil", bound=Material)


def embedded_wall(wall: Wall) -> EmbeddedWall:
    shape, body = _plate(wall), free_body(_down_to_the_tip(with_flow_heads(wall)))
    ground = PileGround(
        backfill=body.backfill,
        length=shape.height + shape.embedment,
        fill_height=body.height,
        gradient=toe_gradient(wall),
        loads=body.loads,
        embedment=shape.embedment,
        back_friction=min(shape.back_friction, STEEPEST_THRUST),
        front_friction=shape.front_friction,
        weight=shape.weight,
        water=body.water,
    )
    return EmbeddedWall(
        ground=ground,
        supports=support_bars(wall, body.backfill, body.water),
        plastic_moment=shape.plastic_moment or inf,
        increment_height=wall.analysis.increment_height,
        kv=body.kv,
        kv_ratio=body.kv_ratio,
    )


def rigid_form(wall: Wall) -> Wall:
    """Return the wall whose free body has a reinforced block's shape; or else the wall itself."""
    return _block_wall(wall) if wall.rows else wall


def _block_wall(wall: Wall) -> Wall:
    """Return the cantilever of no thickness that carries the reinforced soil on its heel."""
    shape, hair = _plate(wall), _HAIR * wall.wall.height
    soil = wall.reinforced_fill or retained(wall)[-1].soil
    friction, share = plastic_strength(soil)
    adhesion = share * soil.cohesion
    if sheets := wall.reinforcement:
        friction, adhesion = min(friction, sheets.friction_angle), min(adhesion, sheets.cohesion)
    stem = Structure.model_construct(
        kind="cantilever",
        height=shape.height,
        width=wall.block_width,
        unit_weight=soil.unit_weight,
        back_friction=0.0,
        base_friction=friction,
        base_adhesion=adhesion,
        embedment=shape.embedment,
        front_batter=shape.front_batter,
        back_batter=-shape.front_batter,
        stem_thickness=hair,
        base_thickness=hair,
        virtual_back_friction=shape.virtual_back_friction,
    )
    return with_flow_heads(wall).model_copy(update={"wall": stem})


def block_body(wall: Wall) -> seismic.Wall:
    """Return the reinforced block as a rigid wall."""
    shape, stand_in = _plate(wall), _block_wall(wall)
    body, (x, y) = free_body(stand_in), shape.back[-1]
    filled = free_body(_all_of_the_fill(stand_in)) if wall.reinforced_fill else body
    facing = seismic.WallLoad(
        at=(x / 2, y / 2), force=(0, -shape.weight * hypot(x, y)), inertia=True, name="facing"
    )
    loads = [*body.loads, *[facing] * bool(shape.weight)]
    return replace(body, blocks=filled.blocks[1:], loads=loads)


def reinforced_block(wall: Wall) -> ReinforcedBlock:
    assert wall.rows
    shape, (top, height) = _plate(wall), wall.wall.back[-1]
    face = _gravity(height, front_batter=shape.front_batter, back_batter=-shape.front_batter)
    stand_in = with_flow_heads(wall).model_copy(update={"wall": face} | _UNSUPPORTED)
    body = free_body(stand_in)
    wet = (max(body.water.back, 0.0), body.water.unit_weight) if body.water else (0.0, 0.0)

    def search(backfill: seismic.Backfill) -> WedgeSearch:
        # This friction makes up for the batter, so that the thrust is horizontal.
        return WedgeSearch(backfill, height, shape.front_batter, -shape.front_batter, *wet)

    behind = search(body.backfill)
    fill = (
        search(free_body(_all_of_the_fill(stand_in)).backfill) if wall.reinforced_fill else behind
    )
    bare = SoilColumn(replace(fill.backfill, loads=()), height, *wet)

    def stress(x: Array, y: Array) -> Array:
        """Under the batter, take off the soil that is not there."""
        roof = np.minimum(x / top, 1) * height if top else np.full_like(x, height)
        whole, absent = (bare.load(x - top, level, 0.0, 0.0)[0] for level in (y, roof))
        return np.maximum(whole - absent * (x < top), 0)

    return ReinforcedBlock(
        fill=fill,
        retained=behind,
        width=wall.block_width,
        rows=[bar_of(member, stress=stress) for member in rows(wall)],
        spacing=wall.rows.vertical_spacing,
        supports=support_bars(wall, body.backfill, body.water),
        weight=shape.weight * hypot(top, height) / height,
        loads=body.loads,
        cover=shape.cover,
        water=body.water,
        kv=body.kv,
        kv_ratio=body.kv_ratio,
    )


def _plate(wall: Wall) -> PlateWall:
    assert isinstance(wall.wall, PlateWall)
    return wall.wall


def _gravity(height: float, **batters: Any) -> Structure:
    smooth: dict[str, Any] = {"back_friction": 0.0, "base_friction": 0.0, "unit_weight": 1.0}
    return Structure.model_construct(height=height, width=height, **smooth, **batters)


def _all_of_the_fill(wall: Wall) -> Wall:
    assert wall.reinforced_fill
    keys = dict(wall.reinforced_fill) | {"layers": ()}
    return wall.model_copy(update={"backfill": wall.backfill.model_copy(update=keys)})


def _down_to_the_tip(wall: Wall) -> Wall:
    """Return a wall on rock at the tip of a sheet pile, which retains the foundation too."""
    height, depth, water = wall.wall.height, wall.wall.embedment, wall.water

    def raised(soil: _Soil) -> _Soil:
        datum = soil.cohesion_datum
        return soil if datum is None else soil.replace(cohesion_datum=datum + depth)

    layers = [layer for layer in wall.backfill.layers if layer.depth < height]
    layers += [
        Layer(**dict(with_plain_cohesion(wall, one)), depth=height - one.top)
        for one in founding(wall)
    ]
    level, rise = wall.backfill.height, abs(fill_rise(wall))
    changes = {
        "layers": tuple(map(raised, layers)),
        "height": level and level + depth,
        "slope_height": rise if 0 < rise < inf else None,
    }
    fill = raised(wall.backfill).model_copy(update=changes)
    tables = {
        "wall": _gravity(height + depth),
        "backfill": fill,
        "foundation": None,
        "water": water and water.replace(front=water.front + depth, back=water.behind + depth),
    }
    return wall.model_copy(update=tables | _UNSUPPORTED)
