"""Stacked blocks, soldier piles, sockets and anchors in rock, in wall files."""

from math import cos, radians, sqrt, tan

import pytest
from assessing import checks_of, design_by_hand
from pytest import approx

import dlo
from benchmarks.random_walls import random_blocks, random_soldier_piles
from dlo.assessment.dimensions import dimension_of
from dlo.walls.hand.checks import hand_checks

SAND = {"unit_weight": 18, "friction_angle": 30}
DRAFT = {"accuracy": "draft"}


def stack(*courses, **keys):
    wall = {"kind": "blocks", "unit_weight": 22, "back_friction": 0, "base_friction": 40}
    courses = [dict(zip(("width", "height", "setback"), one, strict=False)) for one in courses]
    wall |= {"joint_friction": 20, "courses": courses} | keys
    return dlo.Wall(wall=wall, backfill=SAND, analysis=DRAFT)


def by_mode(wall):
    return {check.mode: check for check in hand_checks(wall)}


def test_each_course_is_checked_under_rankines_thrust_on_those_above_it():
    checks = by_mode(stack((3, 1), (2.5, 1, 0.5), (2, 1, 0.5)))
    assert len(checks) == 3 + 2 + 2
    weight, thrust = 22 * 4.5, 18 * 2**2 / 6
    assert checks["sliding of course 2"].factor(0) == approx(
        weight * tan(radians(20)) / thrust, 1e-3
    )
    righting = 22 * (2.5 * 1.25 + 2 * 1.5)
    assert checks["overturning of course 2"].factor(0) == approx(righting / (thrust * 2 / 3), 1e-3)


def test_soil_on_the_steps_of_the_back_is_carried():
    sliding = by_mode(stack((3, 1), (2, 1), (1, 1)))["sliding"]
    assert sliding.factor(0) == approx((22 * 6 + 18 * 3) * tan(radians(40)) / 27, 1e-3)


def test_one_course_is_a_gravity_wall():
    wall = stack((2, 3))
    keys = ("height", "width", "unit_weight", "back_friction", "base_friction")
    plain = wall.replace(wall={key: getattr(wall.wall, key) for key in keys})
    assert [one.kh for one in hand_checks(wall)] == approx([one.kh for one in hand_checks(plain)])


def test_the_limit_analysis_slides_the_weakest_joint_and_estimates_it_without_dilation():
    wall = stack((3, 1), (3, 1), (3, 1))
    found, by_hand = dlo.assess(wall), by_mode(wall)["sliding of course 2"].kh
    assert found.dlo.value == approx(by_hand, abs=2e-3) and found.dlo_mode == "sliding"
    assert found.dlo.non_associated.value == approx(by_hand, abs=5e-3)


def test_a_design_check_has_the_joints_and_names_the_course():
    wall = stack((3, 1), (3, 1), (3, 1)).replace(design={"code": "asd", "kh": 0.1})
    joints = [c for c in design_by_hand(wall)["Static"].checks if c.name == "sliding at a joint"]
    assert [one.note for one in joints] == ["Under course 2.", "Under course 3."]
    assert joints[0].capacity == approx(22 * 6 * tan(radians(20)) / 1.5)


def test_sizing_widens_every_course_alike():
    wall = stack((3, 1), (2, 1, 0.5))
    wider = dimension_of(wall).applied(wall, 3.5).wall
    assert [one.width for one in wider.courses] == [3.5, 2.5] and wider.width == 3.5


@pytest.mark.parametrize(
    ("courses", "keys", "key"),
    [
        ([(2, 1), (1, 1, 2)], {}, "wall.courses[2].setback"),
        ([(2, 1, 0.3)], {}, "wall.courses[1].setback"),
        ([(1, 1), (3, 1)], {}, "wall.courses"),
        ([(2, 1), (2, -1)], {}, "wall.courses[2].height"),
        ([(2, 1)], {"height": 4}, "wall.height"),
        ([(2, 1)], {"front_batter": 6}, "wall.front_batter"),
    ],
)
def test_a_faulty_stack_is_refused_with_its_key(courses, keys, key):
    with pytest.raises(dlo.InputError) as refusal:
        stack(*courses, **keys)
    assert [problem.key for problem in refusal.value.problems] == [key]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("make_one", [random_blocks, random_soldier_piles])
def test_any_such_wall_has_a_model_and_its_hand_checks(make_one, seed):
    wall = make_one(seed)
    dlo.check(wall)
    # Fill that falls below a course is outside the trial wedge's range.
    assert all(check.limit is not None or wall.backfill.slope < 0 for check in hand_checks(wall))


def test_the_soldier_pile_of_caltranss_shoring_manual():
    """Trenching and Shoring Manual, example 7-1B: 379.7 kip ft in a pile."""
    sand = {"unit_weight": 125, "friction_angle": 35}
    wall = dlo.Wall(
        units="US",
        wall={"kind": "soldier_pile", "height": 15, "embedment": 16, "back_friction": 0}
        | {"spacing": 8, "pile_width": 2, "arching_factor": 2.8},
        backfill=sand,
        foundation=sand,
        loads=[{"horizontal": 72 * 15, "depth": 7.5}],
        design={"kh": 0},
    )
    (found,) = design_by_hand(wall).values()
    assert 8 * found.structure[0].moment == approx(379_700, rel=0.01)


def pile(**keys):
    wall = {"kind": "sheet_pile", "height": 3, "embedment": 4, "back_friction": 0} | keys
    return dlo.Wall(wall=wall, backfill=SAND, foundation=SAND | {"thickness": 4}, analysis=DRAFT)


def test_piles_that_touch_are_a_sheet_pile_by_hand():
    touching = pile(kind="soldier_pile", spacing=0.5, pile_width=0.5, plastic_moment=100)
    values = [
        [one.kh for one in hand_checks(wall)] for wall in (touching, pile(plastic_moment=200))
    ]
    assert values[0] == approx(values[1], abs=1e-5)


@pytest.mark.long
def test_the_limit_analysis_of_soldier_piles_falls_with_their_spacing():
    close, wide = (
        dlo.solve(pile(kind="soldier_pile", spacing=spacing, pile_width=0.6, embedment=3.8))
        for spacing in (1, 2.4)
    )
    assert wide.critical.value < close.critical.value and wide.members[1].name == "piles"


def test_a_socketed_wall_hinges_at_the_rock():
    wall = pile(embedment=0.5, plastic_moment=80).replace(foundation=SAND | {"thickness": 0.5})
    wall = wall.replace(wall=wall.wall.replace(socketed=True))
    (bending,) = hand_checks(wall)
    assert bending.factor(0) == approx(80 / (18 * (3.5**3 / 3 - 3 * 0.5**3) / 6), rel=5e-3)
    assert dlo.solve(wall).members[0].failure == "hinges"


def test_a_socket_is_the_second_support_of_a_propped_wall():
    """With next to no embedment, the prop takes a third of a triangle of pressure."""
    wall = pile(embedment=0.01, plastic_moment=20).replace(foundation=SAND | {"thickness": 0.01})
    wall = wall.replace(
        wall=wall.wall.replace(socketed=True),
        props=[{"depth": 0, "compressive_strength": 50}],
        design={"kh": 0},
    )
    checks = checks_of(design_by_hand(wall)["Given kh"])
    assert checks["support"].demand == approx(27 / 3, rel=0.02)
    assert checks["bending"].demand == approx(2 * 27 * 3 / (9 * sqrt(3)), rel=0.02)


def test_an_anchor_holds_in_rock_by_its_rock_bond(make):
    anchor = {"depth": 4, "inclination": 30, "length": 12, "free_length": 9, "bond": 5}
    wall = make(
        wall={"back_friction": 0}, anchors=[anchor | {"tensile_strength": 900, "rock_bond": 20}]
    )
    pull = 20 * 3 * (cos(radians(30)) + 0.5 * tan(radians(25)))
    found = dlo.assess(wall)
    assert found.dlo.members[0].failure == "pulls out at its end"
    assert found.hand["sliding"] == approx(found.dlo.value, abs=2e-3)
    bare = make(wall={"back_friction": 0}, loads=[{"horizontal": -pull, "depth": 4}])
    assert found.hand["sliding"] == approx(by_mode(bare)["sliding"].kh, abs=1e-4)
    with pytest.raises(dlo.InputError, match="needs a rock_bond"):
        make(anchors=[anchor | {"tensile_strength": 900}])
