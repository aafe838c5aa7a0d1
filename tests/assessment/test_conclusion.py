"""What the conclusion says, and what it rests on."""

import json

import pytest
from assessing import governing
from pytest import approx
from sections import stored_wall

import dlo
from dlo.assessment.design_earthquake import DesignEarthquake
from dlo.assessment.wall_subject import WallSubject

QUAKE = {"pga": 0.3, "pgv": 0.3}


def on(wall, basis):
    return wall.replace(analysis=wall.analysis.replace(basis=basis))


@pytest.fixture(scope="module")
def slender():
    return dlo.assess(stored_wall("range-flag"), accuracy="draft")


def test_only_a_range_that_matters_is_flagged(slender):
    # Sliding is past Ambraseys and Menu's range, but is a thousandth of the displacement.
    assert slender.hand["sliding"] / 0.25 > 0.9
    assert not any(estimate.doubts for estimate in slender.estimates)
    assert "range" not in str(slender)


def test_a_range_that_decides_is_flagged_and_an_implausible_peak_is_not(slender):
    wall = slender.wall.replace(earthquake={"pga": 0.25, "pgv": 30, "methods": ["richards_elms"]})
    (one,) = WallSubject(wall).estimates(
        governing(wall, slender.dlo), DesignEarthquake.of(wall.earthquake)
    )
    assert one.doubts and all("Richards-Elms: ky / pga" in doubt for doubt in one.doubts)


def test_each_hand_check_is_shown_both_ways(slender):
    ours = json.loads(json.dumps(slender.summary()))["hand_checks"][1]
    alike = ours["like_for_like"]["kh"]
    assert ours["kh"] < alike < slender.dlo.value
    assert f"increment at H/3 adds {alike - ours['kh']:.3f}" in slender.explanation
    for text in (str(slender), slender._repr_html_()):
        assert f"{alike:.3f}" in text and "as practice has it" in text


def test_the_basis_chooses_what_governs_and_what_moves(slender):
    shaking = DesignEarthquake.of(slender.wall.earthquake)
    wall = on(slender.wall, "limit_analysis")
    found = governing(wall, slender.dlo)
    assert found.governed_by == "dlo" and found.kh_critical > slender.kh_critical
    assert all(one.blocks.tilt == 0 for one in WallSubject(wall).estimates(found, shaking))
    wall = on(slender.wall, "hand")
    found = governing(wall, slender.dlo)
    assert (found.governed_by, found.kh_critical) == ("overturning", slender.kh_critical)
    assert all(one.mechanism is None for one in WallSubject(wall).estimates(found, shaking))


def test_a_hand_basis_that_hides_a_lower_mechanism_says_so(make):
    clay = {"depth": 7, "unit_weight": 18, "cohesion": 50}
    ground = {"unit_weight": 20, "friction_angle": 40, "thickness": 10, "layers": [clay]}
    found = dlo.assess(on(make(wall={"width": 7, "base_friction": 35}, foundation=ground), "hand"))
    assert found.kh_critical == approx(min(found.hand.values()))
    lower = found.dlo.value < found.kh_critical - 0.001
    assert lower and "although it is LOWER" in str(found)


@pytest.mark.long
def test_a_wall_that_topples_gets_that_word_and_no_number():
    found = dlo.assess(stored_wall("topples"), accuracy="draft")
    summary = json.loads(json.dumps(found.summary(), allow_nan=False))
    assert (summary["topples"], summary["within_limits"]) == (True, False)
    assert summary["tilts"]["richards_elms"] is summary["displacements"]["richards_elms"] is None
    assert set(summary["estimates"][0]["blocks"].values()) == {None}
    assert all(tilt < 90 for tilt in summary["tilts"].values() if tilt)
    (row,) = (line for line in str(found).splitlines() if line.startswith("  Richards-Elms"))
    assert row.split() == ["Richards-Elms,", "envelope", "topples"]
    for text in (str(found), found._repr_html_()):
        assert "The wall TOPPLES" in text and "Largest displacement" not in text


def test_a_check_that_cannot_be_made_leaves_the_limits_undecided(make):
    wall = make(
        wall={"width": 6},
        backfill={"layers": [{"depth": 7.5, "unit_weight": 9, "friction_angle": 40}]},
        water={"front": 0.4},
        earthquake=QUAKE,
        limits={"displacement": 1},
    )
    found = dlo.assess(wall)
    assert (found.unchecked, found.within_limits) == (("sliding", "overturning"), None)
    for text in (str(found), found._repr_html_()):
        assert "NOT CHECKED by hand: sliding and overturning" in text
        assert "UNDECIDED" in text and "every method" not in text


def test_advice_names_only_keys_that_the_file_lacks(monkeypatch):
    monkeypatch.setattr("dlo.walls.domain_growth._MOST_GROWTHS", 0)
    result = dlo.solve(stored_wall("thickness-advice"), accuracy="draft")
    (notice,) = (one for one in result.warnings if one.code == "touches_boundary")
    assert "thickness" not in notice.message and "slope_height" not in notice.message
