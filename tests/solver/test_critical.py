"""One mechanism describes the failure, whichever method found it."""

import json
from math import radians, tan
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from sections import SOIL, block, codes, on_mesh, slope

import dlo
from benchmarks.models import box, case
from dlo.checks.boundary_contact import touches_boundary
from dlo.search.lp.bars import Bars
from dlo.section import build_section

EXAMPLES = Path(dlo.__file__).parent / "examples"


SPREADING = Path(__file__).parents[1] / "bounds" / "sections" / "spreading-on-sheet.toml"


def take_away_stations(patch):
    patch.setattr("dlo.search.lp.line_problem.Bars", lambda problem, **_: Bars(problem, False))


@pytest.fixture(scope="module")
def spreading():
    """Sand slides on a sheet at a factor of 1.2.

    With no stations on the sheet, DLO finds only the sand's skin, at tan 35° / 0.5.
    """
    with pytest.MonkeyPatch.context() as patch:
        take_away_stations(patch)
        return dlo.solve(dlo.load(SPREADING), accuracy="draft", gap=0.02)


def test_with_stations_dlo_finds_the_spreading_itself(spreading):
    result = dlo.solve(dlo.load(SPREADING), accuracy="draft")
    assert spreading.bounds.lower <= result.value < 1.01 * spreading.bounds.upper


def test_the_mesh_governs_where_dlo_is_further_than_the_gap(spreading):
    critical = spreading.critical
    assert spreading.value == pytest.approx(tan(radians(35)) / 0.5, rel=0.03)
    assert (critical.source, critical.value) == ("mesh", spreading.bounds.upper)
    assert critical.extent[:2] == pytest.approx((1.8, 0.9), abs=0.05)  # The end of the sheet
    assert "surface_sliding" not in codes(spreading)
    assert set(spreading.summary()["critical"]) == {"source", "value", "extent"}


def test_a_mesh_mechanism_is_stored_whole(spreading, tmp_path):
    spreading.save(tmp_path / "result.json")
    assert dlo.load_result(tmp_path / "result.json") == spreading


def test_each_picture_says_which_mechanism_it_draws(spreading, tmp_path):
    def drawn(kind):
        ax = spreading.plot(kind=kind, ax=Figure().add_subplot())
        return ax.get_title() + " ".join(text.get_text() for text in ax.get_legend().get_texts())

    assert "shearing" in drawn("mechanism")
    assert "does not govern" in drawn("dlo") and "shearing" not in drawn("dlo")
    spreading.animate(tmp_path / "moving.gif")
    spreading.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert f"from the mesh, at a safety factor of {spreading.critical.value:.4g}" in page


def test_a_study_gives_the_critical_value(spreading, monkeypatch):
    take_away_stations(monkeypatch)
    (row,) = dlo.sweep(
        spreading.model.replace(analysis={"find": "safety_factor", "accuracy": "draft"}),
        {"materials.clay.cohesion": [30]},
    ).rows
    assert spreading.bounds.lower <= row.value < 0.9 * spreading.value


@pytest.mark.parametrize("method", ["dlo", "mesh"])
def test_a_toppling_block_turns_about_its_toe(method):
    model = block(1, 4, seismic={"direction": "right"})
    critical = dlo.solve(model).critical if method == "dlo" else on_mesh(model)[0]
    assert critical.source == method
    assert critical.value == pytest.approx(0.25, rel=1e-3)
    assert critical.extent == pytest.approx((0, 0, 1, 4))
    expected = np.array([[0, 0], [4, 1], [2, 0.5], [0, 0]]) / 17**0.5
    at = critical.velocity_at([[1, 0], [0, 4], [0.5, 2], [9, 9]])
    assert at == pytest.approx(expected, abs=1e-3)
    assert critical.velocity_at((0, 4)).shape == (2,)
    with pytest.raises(dlo.InputError, match="points must be"):
        critical.velocity_at([1, 2, 3])


@pytest.mark.parametrize("method", ["dlo", "mesh"])
def test_the_sampled_velocities_balance_the_work(method):
    """In sand nothing is dissipated, so kh is the rate of rise over the rate of sliding."""
    model = case("richards-elms").replace(analysis={"accuracy": "draft"})
    critical = dlo.solve(model).critical if method == "dlo" else on_mesh(model)[0]
    field = critical.field
    weights = {r.name: model.materials[r.material].unit_weight for r in model.regions}
    mass = field.area * [weights[name] for name in field.region]
    vx, vy = mass @ critical.velocity_at(
        np.column_stack([field.centroid.real, field.centroid.imag])
    )
    assert vy / abs(vx) == pytest.approx(critical.value, rel=0.02)


@pytest.mark.parametrize(
    ("width", "depth", "touches"), [(60, 30, False), (60, 1, True), (3, 30, True)]
)
def test_a_mesh_mechanism_is_checked_against_the_boundary(width, depth, touches):
    """A slope of 1 in 3 fails below its toe, and some way behind its crest."""
    outline = [[-60, 0], [-60, -depth], [30 + width, -depth], [30 + width, 10]]
    soil = SOIL | {"cohesion": 30, "friction_angle": 15}
    model = slope(
        soil,
        regions=[{"material": "soil", "polygon": [*outline, [30, 10], [0, 0]]}],
        supports=[{"along": outline}],
        analysis={"find": "safety_factor"},
    )
    assert bool(touches_boundary(build_section(model), on_mesh(model, 3)[0])) == touches


def test_nothing_collapses_and_nothing_is_critical():
    assert dlo.solve(case("bonded-block")).summary()["critical"] is None


def test_an_older_result_gains_dlos_mechanism():
    path = Path(__file__).parents[1] / "files" / "format-1" / "result.json"
    assert "critical" not in json.loads(path.read_text("utf-8"))
    result = dlo.load_result(path)
    assert (result.critical.source, result.critical.value) == ("dlo", result.value)


@pytest.mark.long
def test_draft_takes_a_coarse_mesh_where_there_are_bars():
    """The sheets hold, so weaker ones must not be said to break, or to carry more."""
    wall = dlo.load(EXAMPLES / "reinforced.toml")
    weaker = wall.replace(reinforcement=wall.reinforcement.replace(tensile_strength=80))
    first, second = (dlo.solve(one, accuracy="draft") for one in (wall, weaker))
    assert first.bounds is None and first.critical.source == "mesh"
    assert f"{first.critical.value:.4f}" in first.headline
    assert second.critical.value < first.critical.value + 0.005 < first.value
    assert not any(member.is_brittle for member in second.members)


def test_no_two_materials_or_loads_share_a_colour():
    count = 24
    model = dlo.Model(
        materials={f"soil {k}": SOIL | {"cohesion": k + 1} for k in range(count)},
        regions=[{"material": f"soil {k}", "polygon": box(k, 0, k + 1, 5)} for k in range(count)],
        supports=[{"along": [[0, 0], [count, 0]]}],
        loads=[{"along": [[k, 5], [k + 4, 5]], "pressure": k + 1} for k in range(8)],
    )
    handles = model.plot(ax=Figure().add_subplot()).get_legend().legend_handles
    assert len({one.get_facecolor() for one in handles[:count]}) == count
    assert len({one.get_color() for one in handles[-8:]}) == 8
