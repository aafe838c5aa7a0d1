"""The verdict is the wall's, by its lower bound. Ground that slides alone has its own line."""

import json
from dataclasses import replace
from math import radians, tan

import pytest
from assessing import critical, governing
from matplotlib.figure import Figure
from pytest import approx
from sections import stored_wall

import dlo
import seismic
from dlo.results.bounds import Bounds

BANK = 26.57


def load(name):
    wall = stored_wall(name)
    return wall.replace(analysis=wall.analysis.replace(accuracy="draft"))


@pytest.fixture(scope="module")
def bank():
    return dlo.assess(load("bank-slides"))


@pytest.fixture(scope="module")
def bracketed(make):
    wall = make(earthquake={"pga": 0.3}, analysis={"basis": "limit_analysis"})
    return dlo.assess(wall, bounds=True, gap=0.03)


def test_a_bank_that_slides_has_its_own_line_and_does_not_move_the_wall(bank):
    kh = tan(radians(30 - BANK))
    ground = json.loads(json.dumps(bank.summary()))["ground"]
    slid = seismic.ambraseys_menu_displacement(ky=kh, pga=0.3)
    assert ground["kh"] == approx(kh, 1e-4)
    assert ground["displacements"] == approx({"ambraseys_menu": slid}, 1e-3)
    assert bank.dlo.value == approx(bank.hand["sliding"], abs=0.01)
    assert (bank.displacements, bank.within_limits) == ({"ambraseys_menu": 0}, True)
    for text in (str(bank), bank._repr_html_()):
        assert f"GROUND slides at kh {kh:.3f}, while the wall stays still: 262 mm" in text
        assert "a crust 0.4 m thick under the sloping surface is held" in text


def test_the_conclusion_names_warnings_in_words(bank):
    box = bank._repr_html_().split('class="conclusion')[1].split("</div>")[0]
    assert "the surface is assumed to hold" in box and "held_ground" not in box


def test_a_wall_is_sized_past_its_bank():
    sizing = dlo.size(load("bank-slides"), step=2)
    assert sizing.width < 6 and sizing.assessment.within_limits


@pytest.mark.long
def test_a_bank_does_not_hide_a_tilt():
    loose, held = (dlo.assess(load(f"bank-hides-tilt{end}")) for end in ("", "-held"))
    assert (
        (loose.mode, loose.within_limits) == (held.mode, held.within_limits) == ("bearing", False)
    )
    assert loose.kh_critical == approx(held.kh_critical, abs=0.01)
    assert loose.dlo.value == approx(held.dlo.value, abs=0.02)


@pytest.mark.long
def test_the_static_factor_is_the_walls_and_not_the_skins():
    found = dlo.assess(load("backslope"))
    skin = tan(radians(34)) / tan(radians(BANK))
    assert found.ground_safety_factor == approx(skin, 1e-4)
    assert found.safety_factor > 1.1 * skin
    assert found.dlo.value / 2 > found.ground.kh == approx(tan(radians(34 - BANK)), 1e-4)


def test_the_verdict_is_continuous_as_the_grounds_kh_passes_the_walls(make):
    def at(slope):
        fill = {"slope": slope, "slope_height": 0.3}
        return critical(make(backfill=fill, analysis={"basis": "limit_analysis"}))

    gentle, steep = at(23), at(25)
    assert gentle.ground is None and steep.ground < steep.kh_critical
    assert steep.kh_critical == approx(gentle.kh_critical, abs=0.002)


def test_a_bank_too_steep_to_stand_does_not_fail_the_wall(make):
    found = dlo.assess(make(backfill={"slope": 40, "slope_height": 0.3}, earthquake={"pga": 0.2}))
    assert (found.status, found.ground.kh, found.ground.displacements) == ("collapse", 0, {})
    assert "The GROUND slides with NO SHAKING" in str(found)


def test_the_limit_analysis_enters_by_its_lower_bound(bracketed):
    lower = bracketed.dlo.bounds.lower
    assert (bracketed.governed_by, bracketed.kh_critical) == ("dlo", lower)
    assert bracketed.safety_factor == bracketed.static.bounds.lower < bracketed.static.value
    (estimate,) = bracketed.estimates
    assert estimate.blocks.sliding == approx(seismic.ambraseys_menu_displacement(ky=lower, pga=0.3))
    assert estimate.mechanism.displacement >= estimate.blocks.sliding * (1 - 1e-9)
    assert "is between" in str(bracketed).splitlines()[1]


def test_the_report_shows_the_stress_field(bracketed, tmp_path):
    bracketed.report(tmp_path / "wall.html")
    assert "A stress field that carries" in (tmp_path / "wall.html").read_text(encoding="utf-8")


def test_a_missing_lower_bound_is_in_the_conclusion(bracketed):
    upper = 0.99 * bracketed.dlo.value
    bounds = Bounds(lower=None, upper=upper, gap=None, audit=None, elements=0, seconds=0)
    result = replace(bracketed.dlo, bounds=bounds, stress_field=None)
    assert governing(bracketed.wall, result).kh_critical == upper
    assert "NO LOWER BOUND was found for the critical kh" in str(replace(bracketed, dlo=result))
    assert "NO LOWER BOUND" not in str(bracketed)


def test_a_picture_is_headed_by_the_verdict():
    found = dlo.assess(load("plot-title"))
    title = found.plot(ax=Figure().add_subplot()).get_title()
    assert found.dlo.value > 1.5 * found.kh_critical
    assert title.startswith(found.headline) and "does NOT govern" in title
    assert f"{found.dlo.value:.2f}" not in title and "_" not in title


def test_a_slide_that_no_crust_holds_is_not_passed_off_as_the_walls(bank):
    slide = dlo.solve(bank.wall)
    assert "NOT REACHED for the critical kh" in str(replace(bank, dlo=slide))
    assert "NOT REACHED" not in str(bank)
