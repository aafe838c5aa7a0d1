"""Members against closed forms and invariants, by DLO and in both bounds."""

from dataclasses import replace
from math import radians, tan
from pathlib import Path

import numpy as np
import pytest
from random_models import mirrored, random_members
from sections import block, codes, on_mesh, slope

import dlo
from benchmarks.models import box, case
from dlo.bounds.audit import TOLERANCE, audit
from dlo.bounds.case_bounds import CaseBounds
from dlo.clock import Clock
from dlo.mechanics.load_cases import cases_of
from dlo.mechanics.problem import Problem
from dlo.search.lp.bars import Bars
from dlo.section import build_section

TIE = {"kind": "tie", "along": [[2, 0.5], [6, 0.5]], "tensile_strength": 12}
SHEET = {"kind": "sheet", "along": [[0, 2], [5, 2]], "tensile_strength": 250, "friction_angle": 25}
NAIL = {"kind": "nail", "along": [[0, 2], [5, 2]], "tensile_strength": 200, "bond": 20}
PULL_OUT = 2 * 20 * 2 * 5 * tan(radians(25))


def ground(members, loads=({"at": [0, 2], "force": [-1, 0], "live": True},), **tables):
    table = {
        "materials": {"soil": {"unit_weight": 20, "cohesion": 400}},
        "regions": [{"material": "soil", "polygon": box(0, 0, 10, 4)}],
        "supports": [{"along": [[0, 0], [10, 0], [10, 4]]}],
        "members": members,
        "loads": loads,
        "analysis": {"find": "load_factor"},
    }
    return dlo.Model.from_dict(table | tables)


def post(**keys):
    """A plate that stands clear on a block that cannot move."""
    plate = {"kind": "plate", "along": [[1, 1], [1, 4]], "start": "fixed", "plastic_moment": 9}
    return block(supports=[{"along": [[0, 0], [2, 0]]}], members=[plate | keys])


def factor_of(members, **analysis):
    pull = [{"at": [0, 2], "force": [-50, 0]}]
    return ground(members, pull, analysis={"find": "safety_factor"} | analysis)


LEFT = {"direction": "left"}
EXACT = {
    "tie": (block(members=[TIE], seismic=LEFT), 3**-0.5 + 12 / 48, "breaks"),
    "slack tie": (block(members=[TIE], seismic={"direction": "right"}), 3**-0.5, None),
    "prop": (block(members=[TIE | {"compressive_strength": 6}]), 3**-0.5 + 6 / 48, "crushes"),
    "pull-out": (ground([SHEET]), PULL_OUT, "pulls out at its end"),
    "under water": (
        ground([SHEET], water={"level": 4}),
        PULL_OUT * (1 - 9.81 / 20),
        "pulls out at its end",
    ),
    "rupture": (ground([SHEET | {"tensile_strength": 120}]), 120, "breaks"),
    "head": (ground([NAIL | {"head_strength": 60, "spacing": 2}]), 30, "loses its head"),
    "anchor": (ground([NAIL | {"free_length": 1, "spacing": 1.6}]), 50, "pulls out at its end"),
    "bond is factored": (factor_of([NAIL | {"tensile_strength": 60}]), 2, "pulls out at its end"),
    "steel too": (factor_of([NAIL | {"tensile_strength": 60}], reduce_members=True), 1.2, "breaks"),
    "own inertia": (post(weight=4), 9 / (4 * 3**2 / 2), "hinges"),
}


@pytest.mark.parametrize(("model", "exact", "failure"), EXACT.values(), ids=EXACT)
def test_closed_forms(model, exact, failure, tmp_path):
    result = dlo.solve(model, accuracy="draft", gap=0.002)
    assert result.value == pytest.approx(exact, rel=2e-4)
    assert exact * 0.997 < result.bounds.lower <= exact * (1 + 1e-6)
    assert max(result.audit, result.bounds.audit) < 1e-4
    assert result.members[0].failure == failure
    assert result.members[0].is_brittle == (failure in ("breaks", "crushes", "loses its head"))
    result.save(tmp_path / "result.json")
    assert dlo.load_result(tmp_path / "result.json") == result


@pytest.mark.parametrize(("model", "exact", "failure"), EXACT.values(), ids=EXACT)
def test_the_mesh_names_the_same_failures(model, exact, failure):
    assert on_mesh(model)[1][0].failure == failure


@pytest.mark.parametrize("method", ["dlo", "mesh"])
@pytest.mark.parametrize(
    ("name", "start", "end"),
    [("anchor", (1, 2), (5, 2)), ("head", (0, 2), (0, 2)), ("own inertia", (1, 1), (1, 1))],
)
def test_a_failure_has_its_place(method, name, start, end):
    """The bonded length pulls out, the head is at the start, and a post hinges at its foot."""
    model = EXACT[name][0]
    members = dlo.solve(model, nodes=10).members if method == "dlo" else on_mesh(model)[1]
    (place,) = members[0].places
    assert (*place.start, *place.end) == pytest.approx((*start, *end), abs=0.07)


def test_a_bar_that_breaks_only_in_the_lower_mechanism_is_brittle():
    """The nail is too weak to matter, so the cut's wedge breaks it. These nodes pass behind it."""
    nail = NAIL | {"along": [[0, 3], [5, 3]], "tensile_strength": 1, "bond": 200}
    cut = ground([nail], (), analysis={"find": "safety_factor"})
    assert not dlo.solve(cut, nodes=[[0, 0]]).members[0].is_brittle
    result = dlo.solve(cut, nodes=[[0, 0]], accuracy="draft", bounds=True)
    assert result.members[0].is_brittle


@pytest.mark.parametrize("bounds", [False, True])
def test_free_water_bends_a_plate(bounds):
    """Hydrostatic: gamma H^3 / 6. Westergaard, in 3 m: 7/12 kh gamma sqrt(3 H^3), at 0.4 H."""
    thrust = 7 / 12 * 10 * 24**0.5
    water = {"table": [[1, 3], [1, 1]], "unit_weight": 10}
    result = dlo.solve(post(plastic_moment=20).replace(water=water), bounds=bounds)
    assert result.value == pytest.approx((20 - 80 / 6) / (thrust * 0.8), rel=1e-4)
    (plate,) = result.members
    assert plate.moment == pytest.approx(20, rel=1e-3)
    assert plate.diagram.moment[0] == pytest.approx(-20, rel=1e-3)  # Its left face is in tension.
    assert plate.diagram.shear[0] == pytest.approx(20 + thrust * result.value, rel=1e-3)
    assert plate.diagram.left_pressure[0] == pytest.approx(
        20 + 8.75 * 6**0.5 * result.value, rel=1e-3
    )


def test_sheets_carry_the_mononobe_okabe_thrust():
    result = dlo.solve(case("reinforced-wedge"), accuracy="draft")
    assert result.value == pytest.approx(0.2, abs=1e-3)
    assert {member.failure for member in result.members} == {"breaks"}


def test_soil_slides_along_a_sheet():
    sheet = SHEET | {"along": [[0, 2], [10, 2]], "friction_angle": 12}
    model = ground([sheet], (), supports=[{"along": [[0, 0], [10, 0]]}], analysis={})
    result = dlo.solve(model, accuracy="draft", gap=0.002)
    assert (result.value, result.bounds.lower) == pytest.approx([tan(radians(12))] * 2, rel=2e-3)


def test_a_bar_of_no_strength_changes_nothing():
    idle = {"kind": "nail", "along": [[60, 33.3333333333], [120, 20]]}
    nodes = np.random.default_rng(1).uniform([0, 0], [200, 50], (120, 2))
    nodes = np.vstack([nodes, [[140, 50], [125, 50], [20, 25]]])
    plain, crossed = (dlo.solve(slope(members=m), nodes=nodes, bounds=True) for m in ([], [idle]))
    assert crossed.value == pytest.approx(plain.value, rel=1e-5)
    assert crossed.bounds.lower < plain.bounds.upper and plain.bounds.lower < crossed.bounds.upper
    assert "no_strength" in codes(crossed)


@pytest.mark.parametrize(
    "seed", [0, 1, 2, *(pytest.param(k, marks=pytest.mark.long) for k in (3, 4, 5))]
)
def test_random_members_are_bracketed_and_stronger_ones_do_no_harm(seed):
    model = random_members(seed)
    keys = ("tensile_strength", "compressive_strength", "plastic_moment", "bond", "head_strength")
    stronger = [
        m.replace(**{k: 2 * getattr(m, k) for k in keys if getattr(m, k)}) for m in model.members
    ]
    weak = dlo.solve(model, nodes=50, bounds=True, gap=0.5)
    assert 0 < weak.bounds.lower <= weak.bounds.upper <= weak.value
    assert max(weak.audit, weak.bounds.audit) < 1e-4
    assert dlo.solve(model.replace(members=stronger), nodes=50).value >= weak.value * (1 - 1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_mirroring_changes_nothing(seed):
    model = random_members(seed)
    points = np.random.default_rng(seed).uniform([-12, -8], [18, 6], (70, 2))
    there = dlo.solve(model, nodes=points, mechanism="translational")
    back = dlo.solve(mirrored(model), nodes=points * [-1, 1], mechanism="translational")
    assert back.value == pytest.approx(there.value, rel=1e-4)


def test_a_plate_that_cannot_yield_agrees_with_a_thin_rigid_region():
    clay = {"unit_weight": 20, "cohesion": 60}
    thin, plate = case("thin-wall"), case("sheet-pile")
    thin = thin.replace(loads=(), materials=thin.materials | {"sand": clay})
    one, other = (
        dlo.solve(model, accuracy="draft", bounds=True).bounds
        for model in (thin, plate.replace(materials={"soil": clay}))
    )
    assert max(one.lower, other.lower) < min(one.upper, other.upper)
    assert max(one.gap, other.gap) < 0.1


def test_the_work_balance_catches_a_bar_that_is_undercharged(monkeypatch):
    work = Bars.work
    monkeypatch.setattr(Bars, "work", lambda *given: 0.9 * work(*given))
    nails = [NAIL | {"along": [[60, 33.3333333333], [120, 10]], "tensile_strength": 900}]
    assert "audit" in codes(dlo.solve(slope(members=nails)))


@pytest.mark.parametrize("name", ["stem-hinge", "sheet-pull-out", "tied-block"])
def test_the_audit_of_a_stress_field_catches_a_weaker_member(name):
    model = case(name)
    bounds = CaseBounds(Problem.of(build_section(model), cases_of(model)[0]), 1e-4, Clock())
    for task in bounds.tasks(growth=1.5):
        task()
    bounds.conclude()
    field = bounds.field
    weaker = [member.reduced(1.02, True) for member in field.problem.full_members]
    assert audit(field).error < TOLERANCE
    assert audit(replace(field, problem=replace(field.problem, full_members=weaker))).members > 1e-3


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ([NAIL | {"along": [[0, 6], [5, 6]]}], r"members\[1\] \('nail 1'\).*misses the ground"),
        (
            [NAIL | {"head_strength": 5, "name": "top"}],
            "'top'.*head at \\(0, 2\\) that bears on nothing",
        ),
        ([SHEET | {"bond": 3}], r"members\[1\]: a sheet has no bond; that is for a nail"),
        ([NAIL | {"plastic_moment": 3}], "a nail has no plastic_moment"),
        ([NAIL | {"free_length": 6}], "leaves none of its 5 bonded"),
        ([NAIL] * 101, "members: has more than the limit of 100"),
        ([NAIL, SHEET], "lies along members"),
        ([SHEET | {"along": [[0, 0], [5, 0]]}], "along a rigid region or a support"),
        ([TIE], "holds nothing"),
    ],
)
def test_a_faulty_member_is_named(members, message):
    with pytest.raises(dlo.InputError, match=message):
        dlo.check(ground(members, (), analysis={}))


def test_a_bar_takes_no_load_across_it():
    with pytest.raises(dlo.InputError, match="only a force along its length"):
        dlo.check(ground([NAIL], [{"at": [0, 2], "force": [0, -1], "live": True}]))


@pytest.mark.parametrize("name", ["stem-hinge", "anchor-pull-out"])
def test_members_are_drawn_and_reported(name, tmp_path):
    model = case(name)
    model = model.replace(members=[model.members[0].replace(name="<b>$x_$")])
    result = dlo.solve(model, accuracy="draft", gap=0.3)
    result.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "&lt;b&gt;$x_$" in page and result.members[0].failure in page
    assert "Forces along the members" in page


def test_an_arc_that_grazes_a_sheet_raises_no_alarm():
    """The arc crosses the sheet a hand's breadth from where the polyline that is drawn does."""
    wall = dlo.load(Path(__file__).parent / "block-wall.toml")
    assert dlo.solve(wall.model(), accuracy="draft").audit < 1e-4
