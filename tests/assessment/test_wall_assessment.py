import json
from math import cos, radians, sin, tan

import pytest
from pytest import approx

import dlo
import seismic
from dlo.assessment.design_earthquake import DesignEarthquake
from dlo.assessment.linked_sections import link
from dlo.assessment.sizing import least
from dlo.walls.hand.checks import hand_checks
from dlo.walls.hand.free_body import free_body

QUAKE = {"pga": 0.4, "pgv": 0.3, "magnitude": 7}
FOOT, PCF = 0.3048, 0.157087


@pytest.fixture(scope="module")
def slider(make, record_file):
    earthquake = QUAKE | {"records": [record_file, {"path": record_file, "pga": 0.1}]}
    return dlo.assess(make(earthquake=earthquake, limits={"displacement": 0.001}))


def test_geo_case_1(example):
    found = dlo.assess(example("geo-case-1"), accuracy="draft")
    expected = {"sliding": 0.226, "overturning": 0.038, "bearing": None}
    assert found.hand == approx(expected, abs=5e-4)
    assert (found.governed_by, found.dlo_mode) == ("overturning", "overturning")
    assert found.kh_critical == found.hand["overturning"] < found.dlo.value
    assert found.safety_factor > 1.2
    by_method = {estimate.method: estimate.blocks for estimate in found.estimates}
    # The report has 1.42 degrees from a rounded kc and a flatter chord, and 1.6 mm from a chart.
    assert by_method["sarma"].tilt == approx(1.42, rel=0.25)
    assert by_method["ambraseys_menu"].sliding < 0.002
    assert "large_tilt" in {notice.code for notice in found.warnings}


def test_blocks_are_the_published_formulas_at_their_own_critical_kh(slider, record_file):
    ky, kc = slider.kh_critical, slider.hand["overturning"]
    record = seismic.read_record(record_file)
    constant = free_body(slider.wall).rotation_constant(mode="overturning", gravity=9.80665, kh=0.4)
    by_method = {estimate.method: estimate for estimate in slider.estimates}
    assert by_method["richards_elms"].blocks.sliding == approx(
        0.087 * 0.09 * 0.4**3 / 9.80665 / ky**4
    )
    blocks = by_method["record:sine.csv"].blocks
    assert blocks.sliding == approx(seismic.newmark_displacement(record, ky=ky).larger)
    tilt = seismic.rotating_block_tilt(record, kc=kc, rotation_constant=constant).larger
    assert blocks.tilt == approx(tilt, rel=1e-4)
    assert blocks.displacement == approx(blocks.sliding + 8 * radians(blocks.tilt))
    assert slider.displacements["record:sine.csv (2)"] == 0


def test_the_mechanism_never_moves_the_wall_less_than_newmarks_block(slider, record_file):
    newmark = seismic.newmark_displacement(seismic.read_record(record_file), ky=slider.dlo.value)
    (own,) = (e.mechanism for e in slider.estimates if e.method == "record:sine.csv")
    assert newmark.larger * (1 - 1e-9) <= own.displacement < 1.3 * newmark.larger


def test_limits_omissions_and_record_notes_are_reported(slider):
    assert slider.within_limits is False
    assert "EXCEEDED by 8 of 9 methods" in str(slider)
    assert [omission.reason for omission in slider.omitted] == ["It needs earthquake.period."]
    assert "taken as g" in str(slider)
    assert json.loads(json.dumps(slider.summary(), allow_nan=False))["hand"]["bearing"] is None


def test_us_units_give_the_same_wall(slider, make):
    wall = make(
        units="US",
        wall={"height": 8 / FOOT, "width": 4 / FOOT, "unit_weight": 24 / PCF},
        backfill={"unit_weight": 20 / PCF},
        earthquake=QUAKE,
        limits={"displacement": 0.2},
    )
    found = dlo.assess(wall)
    assert found.hand == approx(slider.hand, abs=1e-6)
    for ours, theirs in zip(found.estimates, slider.estimates, strict=False):
        assert ours.blocks.tilt == approx(theirs.blocks.tilt, rel=1e-4)
        assert ours.displacement == approx(theirs.displacement, rel=0.08)
        assert ours.within_limits == (ours.displacement <= 0.2 * FOOT)


def test_excess_pore_pressure_is_not_part_of_the_static_check(make):
    found = dlo.assess(
        make(
            wall={"width": 4.5},
            backfill={"excess_pore_pressure_ratio": 0.9},
            water={"front": 7},
        )
    )
    assert found.status == "statically_unstable"
    assert found.safety_factor > 1
    assert "excess pore pressure alone" in found.headline


def test_faulty_requests_are_refused_before_solving(make):
    with pytest.raises(dlo.InputError, match=r"earthquake.records\[1\].*missing.AT2"):
        dlo.assess(make(earthquake={"records": ["missing.AT2"]}), progress=pytest.fail)
    with pytest.raises(dlo.InputError, match=r"sarma needs earthquake\.period"):
        dlo.assess(make(earthquake={"pga": 0.3, "methods": ["sarma"]}), progress=pytest.fail)
    with pytest.raises(dlo.InputError, match="takes a wall"):
        dlo.size(make().model(), kh=0.1)
    with pytest.raises(dlo.InputError, match="takes a model or a wall"):
        dlo.assess("wall.toml")
    with pytest.raises(dlo.InputError, match="give a target"):
        dlo.size(make())


def test_like_sections_link_to_the_values_of_one(slider):
    wall = slider.wall.replace(sections=[{"length": 3}, {"length": 11}])
    linked = link(wall, DesignEarthquake.of(wall.earthquake))
    sliding, overturning = slider.hand["sliding"], slider.hand["overturning"]
    assert [mode.kh for mode in linked.modes] == approx([sliding, overturning, overturning], 1e-5)
    for ours, alone in zip(linked.estimates, slider.estimates, strict=True):
        assert ours.blocks.tilt == approx(alone.blocks.tilt, rel=1e-3)


def test_linked_sliding_is_that_of_the_mean_width(make):
    wall = make(sections=[{"length": 10, "width": 3}, {"length": 30, "width": 5}])
    mean = hand_checks(make(wall={"width": 4.5}))[0].kh
    assert link(wall, DesignEarthquake.of(wall.earthquake)).modes[0].kh == approx(mean, abs=1e-6)


@pytest.mark.long
def test_a_long_wall_is_as_weak_as_its_weakest_section(make, tmp_path):
    sections = [{"name": "wide", "length": 30}, {"name": "thin", "length": 2, "width": 1}]
    found = dlo.assess(make(sections=sections, earthquake=QUAKE))
    assert (found.status, found.section, found.displacements) == ("statically_unstable", "thin", {})
    assert 0 < found.linked.kh_critical < found.sections[0].hand["sliding"]
    found.report(tmp_path / "long.html")
    assert "Linked sections" in (tmp_path / "long.html").read_text(encoding="utf-8")


def test_sizing_for_kh_finds_richards_and_elms_weight(make):
    sizing = dlo.size(make(), kh=0.15, step=0.1)
    thrust = 640 * seismic.active_coefficient(friction_angle=35, wall_friction=17.5, kh=0.15)
    delta, grip = radians(17.5), tan(radians(25))
    weight = thrust * (cos(delta) - sin(delta) * grip) / (grip - 0.15)
    assert 0 <= sizing.width - weight / (24 * 8) < 0.1 + 0.02
    assert sizing.assessment.kh_critical >= 0.15
    assert sizing.wall.wall.width == sizing.width


def test_sizing_for_displacement_is_the_least_that_passes(make):
    wall = make(earthquake=QUAKE | {"methods": ["richards_elms"]})
    sizing = dlo.size(wall, displacement=0.08, step=0.5)
    assert sizing.assessment.displacements["richards_elms"] <= 0.08
    assert sizing.wall == wall.replace(wall=wall.wall.replace(width=sizing.width))
    verdicts = {trial.width: trial.meets_target for trial in sizing.trials}
    assert verdicts[sizing.width - 0.5] is False


def test_no_width_beats_the_friction_of_the_base(make):
    sizing = dlo.size(make(), kh=0.5, step=1)  # tan(25 degrees) is 0.466.
    assert (sizing.width, sizing.wall) == (None, None)
    assert sizing.headline == "No width up to 24 m meets kh 0.5"


def test_least_finds_every_threshold_from_every_guess():
    for threshold in range(2, 24):
        for guess in range(25):
            assert least(threshold.__le__, 3, 20, guess) == min(max(threshold, 3), 20)
