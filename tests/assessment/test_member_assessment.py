"""Walls with members through the whole procedure."""

import json
from math import radians, tan

import pytest
from assessing import critical
from pytest import approx
from sheet_reader import sheets, worked

import dlo
import seismic
from dlo.assessment.participation_factors import wall_participation
from dlo.assessment.sheets.rigid_sheet import rigid_sheets
from dlo.report.page import _environment
from dlo.walls.failure_mode import mode_of
from dlo.walls.hand.checks import hand_checks

SAND = {"unit_weight": 20, "friction_angle": 35}
ANCHOR = {"depth": 5, "length": 30, "free_length": 20, "tensile_strength": 60, "bond": 100}
DRAFT = {"accuracy": "draft", "increment_height": 1 / 3}


@pytest.fixture(scope="module")
def anchored(make):
    """A smooth wall that slides on rock, against an anchor."""

    def build(pga=0.4, **anchor):
        return make(
            wall={"back_friction": 0, "width": 6},
            anchors=[ANCHOR | anchor],
            earthquake={"pga": pga, "magnitude": 7},
            limits={"displacement": 0.5},
            analysis=DRAFT,
        )

    return build


def pull_needed(kh):
    thrust = seismic.active_coefficient(friction_angle=35, kh=kh) * 20 * 8**2 / 2
    return thrust - 24 * 48 * (tan(radians(25)) - kh)


def test_an_anchor_that_breaks_gets_no_displacement_and_one_that_pulls_out_does(anchored):
    breaks, slips = (
        dlo.assess(anchored(**keys)) for keys in ({}, {"tensile_strength": 600, "bond": 6})
    )
    assert pull_needed(breaks.kh_critical) == approx(60, abs=0.5)
    assert slips.kh_critical == approx(breaks.kh_critical, abs=0.001)
    assert (slips.brittle, slips.within_limits) == (None, True)
    assert min(slips.displacements.values()) > 0
    assert (breaks.displacements, breaks.within_limits) == ({}, False)
    for words in ("BRITTLE", "anchor 1 breaks at kh", "may COLLAPSE", "are EXCEEDED"):
        assert words in str(breaks)
    assert json.loads(json.dumps(breaks.summary()))["brittle"]["members"] == ["anchor 1"]


@pytest.mark.long
def test_sizing_finds_the_strength_that_the_peak_does_not_break(anchored):
    sizing = dlo.size(anchored(pga=0.28), vary="strength", step=10)
    assert sizing.value - 10 < pull_needed(0.28) < sizing.value
    assert (sizing.width, sizing.wall.anchors[0].tensile_strength) == (None, sizing.value)
    assert sizing.headline == f"Least strength for 0.5 m: {sizing.value:g} kN/m"
    assert sizing.assessment.within_limits
    assert "so nothing breaks" in str(sizing)


def test_in_a_fragility_study_a_wall_that_breaks_passes_every_displacement(anchored):
    vary = {"anchors[1].tensile_strength": "uniform(55, 65)"}
    found = dlo.fragility(anchored(), vary, samples=2, pga=[0.2, 0.3], displacement=1, jobs=1)
    assert found.curves[0].probability == (0, 1)
    assert "brittle" in [notice.code for notice in found.warnings]


def test_a_cantilever_pile_turns_in_the_ground_near_its_kh_by_hand():
    shape = {"kind": "sheet_pile", "height": 4, "embedment": 4, "back_friction": 0}
    wall = dlo.Wall(wall=shape, backfill=SAND, foundation=SAND, analysis=DRAFT)
    found = critical(wall)
    assert found.governed_by == "rotation"
    assert found.kh_critical < found.dlo.critical.value < found.kh_critical + 0.03
    assert mode_of(wall, found.dlo) == "rotation"
    # It turns about its tip or just above it, so goes half as far at the ground as at the top.
    factors = wall_participation(found.dlo, found.dlo.value)
    top = factors.sliding + 4 * factors.tilt
    assert top >= 1
    assert 0.35 < factors.sliding / top < 0.501


@pytest.mark.parametrize(
    "name", ["sheet-pile", "anchored", "sheet-pile-quay", "reinforced", "nailed"]
)
def test_each_sheet_can_be_worked_again_to_a_factor_of_one_at_its_critical_kh(example, name):
    wall = example(name)
    template = _environment().get_template("sheet.html").module
    printed = sheets(str(template.sheets(list(rigid_sheets(wall)), wall.units)))
    for check in (one for one in hand_checks(wall) if one.plate):
        critical_case = printed[f"{check.mode.capitalize()} at its critical kh, {check.kh:.3f}"]
        assert worked(critical_case)["F"] == approx(1, abs=0.002)
        assert worked(printed[f"At rest: {check.mode}"])["F"] == approx(check.factor(0), rel=0.002)
