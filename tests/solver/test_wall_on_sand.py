"""The overturning wall on sand, checked from the published blocks alone."""

from math import radians, tan

import numpy as np
import pytest
import shapely

import dlo
from benchmarks.models import case


def test_the_blocks_alone_give_the_value_and_obey_the_flow_rule():
    result = dlo.solve(case("sliding-bearing-overturning"), accuracy="draft")
    blocks = result.mechanism.blocks
    weight = np.array([b.area * (1.052 if b.region == "wall" else 1) for b in blocks])
    across, up = weight @ [block.velocity for block in blocks]
    # Sand dissipates nothing, so the shaking has only to lift the weight.
    assert up / -across == pytest.approx(result.value, rel=1e-4)

    shapes = [shapely.Polygon(block.polygon, block.holes) for block in blocks]
    tree, shortfall, total = shapely.STRtree(shapes), 0.0, 0.0
    for block, shape in zip(blocks, shapely.orient_polygons(shapes), strict=True):
        ring = shapely.get_coordinates(shape.exterior)
        middles, sides = (ring[1:] + ring[:-1]) / 2, np.diff(ring, axis=0)
        outward = sides[:, ::-1] * [1, -1]
        beyond = middles + 1e-9 * outward / np.hypot(*outward.T)[:, None]
        for side, other in tree.query(shapely.points(beyond), "within").T:
            jump = np.subtract(*(b.velocity_at(middles[side]) for b in (blocks[other], block)))
            on_back = {block.region, blocks[other].region} == {"wall", "backfill"}
            needed = abs(jump @ sides[side]) * tan(radians(17.5 if on_back else 35))
            shortfall += max(needed - jump @ outward[side], 0)
            total += needed
    # The arcs are drawn as polylines, whose sides are up to a degree off their tangents.
    assert shortfall < 0.005 * total


@pytest.mark.long
def test_sliding_does_not_hide_a_lower_bearing_failure():
    """A smoother base cannot raise kh, though evenly spread nodes find only sliding for it."""
    wall = case("sliding-bearing-overturning").replace(seismic={"direction": "left"})
    back, base = wall.interfaces
    smoother, rougher = (
        wall.replace(interfaces=[back, base.replace(friction_angle=a)]) for a in (16.2, 17.5)
    )
    ceiling = dlo.solve(rougher, bounds=False).value
    assert dlo.solve(smoother, nodes=150).value > ceiling + 0.005
    assert dlo.solve(smoother, bounds=False).value < ceiling
