"""Loads, slopes, low fill and high water, in the wall's model and in the hand checks alike."""

from math import atan, cos, degrees, dist, radians, sin, tan
from pathlib import Path

import numpy as np
import pytest
import shapely
from pytest import approx

import dlo
import seismic
from dlo.bounds.outcome import load_edge_on_cohesionless_soil
from dlo.mechanics.load_cases import cases_of
from dlo.mechanics.problem import Problem
from dlo.section import build_section
from dlo.solver import Settings
from dlo.walls.hand.checks import hand_checks
from dlo.walls.hand.free_body import free_body
from dlo.walls.section_solver import SectionSolver
from seismic.walls.ground_column import BandStrength, PassiveFace, Weight

SAND = {"unit_weight": 19, "friction_angle": 36}
CANTILEVER = {"kind": "cantilever", "width": 6, "stem_thickness": 0.6, "base_thickness": 0.6}
STRIP = {"distance": 2, "width": 3, "pressure": 25}


def by_hand(wall, kh=0.0):
    return {force.name: force for force in free_body(wall).check(kh=kh).forces}


def force_and_centre(model):
    """Of the loads along the outline."""
    force = moment = 0.0
    for load in model.loads:
        (x, _), (end, _) = load.along
        first, last = (-traction.imag * dist(*load.along) for traction in load.tractions)
        force += (first + last) / 2
        moment += first * (2 * x + end) / 6 + last * (x + 2 * end) / 6
    return force, moment / force


@pytest.mark.parametrize("name", ["freeboard", "falling-fill"])
def test_low_and_falling_fill_can_be_described_and_solved(name):
    wall = dlo.load(Path(__file__).parent / "files" / f"{name}.toml")
    assert all(check.limit is not None for check in hand_checks(wall))
    assert dlo.solve(wall, accuracy="draft").status != "no_collapse"


def test_low_fill_gives_the_thrust_of_its_own_height(make):
    wall = make(backfill={"height": 5})
    k = seismic.active_coefficient(friction_angle=35, wall_friction=17.5, kh=0.2)
    assert free_body(wall).check(kh=0.2).thrust.total == approx(k * 20 * 5**2 / 2)
    assert shapely.Polygon(wall.model().regions[1].polygon).bounds[3] == 5


def test_falling_fill_gives_coulombs_thrust(make):
    k = seismic.active_coefficient(friction_angle=35, wall_friction=17.5, kh=0.2, slope=-15)
    assert free_body(make(backfill={"slope": -15})).check(kh=0.2).thrust.total == approx(k * 640)


@pytest.mark.parametrize(
    "shape", [{}, {"front_batter": 8, "back_batter": 6}, {"back_batter": -8}, CANTILEVER]
)
@pytest.mark.parametrize("fill", [{}, {"height": 5}, {"height": 6, "slope": 25}, {"slope": -20}])
def test_a_drowned_wall_feels_archimedes_force_and_no_other(make, shape, fill):
    wall = make(wall=shape, backfill=fill, water={"front": 13})
    body = free_body(wall)
    wet = [f for name, f in by_hand(wall).items() if "water" in name or name == "uplift"]
    whole = shapely.union_all([shapely.Polygon(block.polygon) for block in body.blocks])
    assert sum(force.outward for force in wet) == approx(0, abs=1e-6)
    assert sum(force.down for force in wet) == approx(-9.81 * whole.area)
    assert sum(force.moment for force in wet) == approx(9.81 * whole.area * whole.centroid.x)


def test_a_pond_on_low_fill_adds_westergaards_thrust_and_no_effective_stress(make):
    wall = make(backfill={"height": 5}, water={"back": 8})
    forces = by_hand(wall, 0.1)
    assert forces["hydrodynamic behind"].outward == approx(7 / 12 * 0.1 * 9.81 * 3**2)
    assert forces["water behind"].outward + forces["water over the fill"].outward == approx(313.92)
    k = seismic.active_coefficient(friction_angle=35, wall_friction=17.5)
    assert free_body(wall).check().thrust.total == approx(k * 10.19 * 5**2 / 2)


@pytest.mark.parametrize(
    "change",
    [
        {"loads": [{"vertical": 200, "horizontal": 30, "depth": 1, "setback": 1}]},
        {"loads": [{"vertical": 200, "inertia": False}]},
        {"backfill": {"height": 6, "slope": -10}},
        {"backfill": {"loads": [STRIP | {"distance": 0}]}},
        {"backfill": {"loads": [{"distance": 3, "force": 60}], "slope": 8, "slope_height": 3}},
        {"backfill": {"height": 6}, "water": {"front": 7.8}, "wall": {"width": 6}},
        {"water": {"front": 11}, "wall": {"width": 7}},
    ],
)
def test_the_model_and_the_hand_check_slide_at_the_same_kh(make, change):
    wall = make(**change)
    found = dlo.solve(wall, mechanism="single_wedge", accuracy="normal")
    assert found.value == approx(hand_checks(wall)[0].kh, abs=0.002)


def test_sizing_keeps_a_deck_on_the_wall(make):
    wall = make(wall={"front_batter": 45, "width": 12}, loads=[{"vertical": 50, "setback": 2.5}])
    assert wall.wall.sized_key(wall).least == approx(8 + 2.5)


def test_a_decks_mass_is_shaken_at_its_own_height(make):
    bare, loaded = (
        free_body(wall).check(kh=0.2) for wall in (make(), make(loads=[{"vertical": 100}]))
    )
    assert loaded.overturning.resisting - bare.overturning.resisting == approx(100 * 2)
    assert loaded.overturning.driving - bare.overturning.driving == approx(0.2 * 100 * 8)


@pytest.mark.parametrize("slope", [0, 15, -15])
@pytest.mark.parametrize(
    ("load", "force", "centre"), [(STRIP, 75, 3.5), ({"distance": 3, "force": 50}, 50, 3)]
)
def test_a_tapered_load_keeps_its_force_and_its_centre(make, slope, load, force, centre):
    model = make(backfill={"slope": slope, "loads": [load]}).model()
    assert force_and_centre(model) == approx((force, 4 + centre))


def test_a_taper_still_ends_at_nothing_once_it_is_snapped(make):
    model = make(backfill={"loads": [STRIP]}).model()
    start, foot = model.loads[-1].along
    beside = dlo.Load(along=[(foot[0] + 0.001, 8), (foot[0] + 1, 8)], traction=(0, 0))
    model = model.replace(loads=[beside, *model.loads])
    assert start[0] < foot[0]
    assert (
        load_edge_on_cohesionless_soil(Problem.of(build_section(model), cases_of(model)[0])) is None
    )


def test_a_traction_that_turns_upward_has_no_mass(make):
    load = {"along": [(5, 8), (7, 8)], "traction": (0, -5), "end_traction": (0, 1), "inertia": True}
    with pytest.raises(dlo.InputError, match="acts upward"):
        dlo.solve(make().model().replace(loads=[load]))


def test_a_strip_at_the_wall_keeps_its_pressure_there(make):
    model = make(backfill={"loads": [STRIP | {"distance": 0}]}).model()
    assert model.loads[0].traction == approx((0, -25))
    assert force_and_centre(model)[0] == approx(75)


def test_a_line_load_near_the_wall_gets_culmanns_steep_wedge(make):
    wall = make(backfill={"loads": [{"distance": 1.2, "force": 400}]})
    alpha = np.linspace(radians(36), atan(8 / 1.4), 2000)  # The load ends 1.4 m back.
    travel = alpha - radians(35)
    thrusts = (640 / np.tan(alpha) + 400) * np.sin(travel) / np.cos(travel - radians(17.5))
    assert degrees(alpha[thrusts.argmax()]) > 75
    assert free_body(wall).check().thrust.total == approx(thrusts.max(), rel=1e-4)


def test_a_strip_is_shared_between_a_heel_and_the_wedge(make):
    body = free_body(make(wall=CANTILEVER, backfill={"loads": [STRIP | {"distance": 4.4}]}))
    (carried,), (behind,) = body.loads, body.backfill.loads
    assert (*carried.at, *carried.force) == approx((5.5, 8, 0, -25))
    assert (behind.start, behind.end, behind.pressure) == approx((0, 2, 25))


def test_loads_on_sand_get_a_bracket_for_the_wall_itself(make):
    wall = make(backfill={"loads": [STRIP, {"distance": 6.5, "force": 50}]})
    found = dlo.solve(wall, bounds=True, gap=0.05)
    assert found.bounds.gap < 0.15
    assert found.bounds.lower == approx(hand_checks(wall)[0].kh, abs=0.03)


@pytest.mark.long
def test_a_failure_under_a_load_is_the_grounds_and_not_the_walls(make):
    shape = {"height": 5, "width": 9, "base_friction": 38}
    wall = make(
        wall=shape, backfill={"friction_angle": 32, "loads": [{"distance": 4, "force": 80}]}
    )
    found = SectionSolver(wall, Settings()).wall_failure()
    assert 0.5 * tan(radians(32)) < found.slide < found.result.value
    assert found.result.value == approx(hand_checks(wall)[0].kh, abs=0.03)


@pytest.mark.parametrize(("bond", "kh"), [(0, 0), (0, 0.2), (15, 0.1)])
def test_passive_resistance_on_a_slope_is_that_of_the_weakest_wedge(bond, kh):
    phi, b = radians(35), tan(radians(15))
    face = PassiveFace(1, Weight(10, 10, 10, 10), BandStrength(bond, tan(phi), 0), b)

    def force(alpha):
        weight, length = 10 / (tan(alpha) + b), 1 / (sin(alpha) + b * cos(alpha))
        return weight * (tan(alpha + phi) - kh) + bond * length * cos(phi) / cos(alpha + phi)

    least = min(map(force, np.radians(np.linspace(-14.9, 54.9, 3000))))
    assert face.passive_resistance(kh, 0) == approx(least, rel=1e-5)


@pytest.mark.parametrize("soil", [SAND, {"unit_weight": 19, "cohesion": 110, "thickness": 8}])
def test_on_a_slope_the_wall_fails_sooner_and_by_hand_no_later_than_the_mechanism(make, soil):
    def kh(**ground):
        shape = {"width": 6, "base_friction": 36, "base_adhesion": 110, "embedment": 0.5}
        wall = make(wall=shape, foundation=soil | ground)
        return wall, min(check.capacity for check in hand_checks(wall))

    wall, on_crest = kh(slope=20, slope_height=4)
    assert 0 < on_crest < kh(slope=20, slope_height=4, berm=5)[1] < kh()[1]
    assert kh(slope=20, slope_height=4, berm=18)[1] == kh()[1]
    assert on_crest < dlo.solve(wall).value


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"backfill": {"height": 9}}, "backfill.height: 9 must be"),
        ({"backfill": {"slope": -10, "slope_height": 8}}, "may fall by 7.6 at most"),
        ({"backfill": {"height": 6, "layers": [SAND | {"depth": 1}]}}, "is above the fill"),
        ({"backfill": {"loads": [{"distance": 1, "pressure": 5}]}}, "pressure with width"),
        ({"foundation": SAND | {"slope": 20}}, "needs a slope_height"),
        ({"foundation": SAND | {"slope": 20, "slope_height": 5, "thickness": 4}}, "to the rock"),
        ({"water": {"front": 9, "back": 7}}, "water.back cannot be lower"),
        ({"loads": [{"vertical": 10, "setback": 5}]}, r"loads\[1\].setback: 5 is off the wall"),
        ({"loads": [{"vertical": 10, "depth": 8}]}, "is not above the base"),
        ({"water": {"front": 103.5}}, "Levels are heights above the base"),
        ({"loads": [{"vertical": -10}]}, "positive downward"),
    ],
)
def test_what_does_not_fit_is_refused_by_its_key(make, change, message):
    with pytest.raises(dlo.InputError, match=message):
        make(**change)
