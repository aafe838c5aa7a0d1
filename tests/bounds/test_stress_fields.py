"""Properties of the two bounds on random models, wet ones included."""

from dataclasses import replace

import numpy as np
import pytest
from random_models import random_model
from sections import block, problem_of, slope

import dlo
from benchmarks.models import case
from dlo.bounds.adaptation import gap_shares
from dlo.bounds.audit import TOLERANCE, audit
from dlo.bounds.case_bounds import CaseBounds
from dlo.bounds.sampling import SampledLoads
from dlo.bounds.soil_mesh import SoilMesh
from dlo.clock import Clock
from geometry import bernstein


def first_level(model):
    bounds = CaseBounds(problem_of(model), 1e-5, Clock())
    for task in bounds.tasks(growth=1.5):
        task()
    bounds.conclude()
    return bounds


@pytest.mark.parametrize(
    ("seed", "find"),
    [
        *((seed, "kh") for seed in (0, 1, 8, 11, 15, 18)),
        (9, "weight_factor"),
        (17, "safety_factor"),
    ],
)
def test_the_lower_bound_is_below_every_mechanism(seed, find):
    result = dlo.solve(random_model(seed, find=find, gap=0.2))
    assert 0 < result.bounds.lower <= result.bounds.upper <= result.value
    assert result.bounds.lower <= result.bounds.history[-1].upper
    assert result.bounds.audit < TOLERANCE


@pytest.mark.parametrize("seed", [0, 1, 6, 8, 10, 11, 15, 16, 18, 21])
def test_the_triangles_shares_sum_to_the_gap(seed):
    lower, upper = first_level(random_model(seed)).latest
    shares, gap = gap_shares(lower, upper), upper.bound - lower.bound
    assert shares.sum() == pytest.approx(gap, rel=2e-3)
    assert shares.min() > -1e-3 * gap


@pytest.mark.parametrize("seed", range(30))
def test_the_envelopes_enclose_the_pore_pressure(seed):
    problem = problem_of(random_model(seed))
    soil = SoilMesh.first(problem)
    loads, mesh = SampledLoads.on(soil, problem), soil.mesh
    where = np.random.default_rng(seed).dirichlet([1, 1, 1], 40)
    values = bernstein.in_triangle(2, where).T
    for cell in np.unique(mesh.cell):
        own = mesh.cell == cell
        true = problem.bodies[cell].pore_pressure(mesh.corners[own] @ where.T)
        assert (loads.least_pore[:, own] @ values <= true + 1e-5).all()
        assert (loads.most_pore[:, own] @ values >= true - 1e-5).all()


@pytest.mark.parametrize("seed", [0, 1, 8, 11])
def test_a_field_that_is_spoilt_fails_the_audit(seed):
    field = first_level(random_model(seed)).field
    assert audit(field).error < TOLERANCE
    size, one = np.abs(field.stress).max(), np.zeros(field.stress.shape)
    one[seed, 4, 2] = 0.01 * size
    assert audit(replace(field, stress=field.stress + one)).equilibrium > TOLERANCE
    one[seed] = 0.01 * size
    spoilt = audit(replace(field, stress=field.stress + one))
    assert spoilt.equilibrium < TOLERANCE < spoilt.tractions
    assert audit(replace(field, factor=field.factor + 0.02)).error > TOLERANCE
    assert audit(replace(field, problem=field.problem.at(1.02))).strength > TOLERANCE
    assert audit(replace(field, nodes=field.nodes[1:], stress=field.stress[1:])).cover > TOLERANCE


def test_the_audit_covers_rigid_regions_and_their_contacts():
    field = first_level(block()).field
    assert audit(field).error < TOLERANCE
    assert audit(replace(field, contact_forces=field.contact_forces[:, ::-1])).rigid_regions > 0.01
    assert audit(replace(field, problem=field.problem.at(1.02))).strength > TOLERANCE


def test_a_surveyed_surface_with_pore_pressure_is_bracketed():
    x = np.linspace(200, 0, 61)
    y = np.interp(x, [35, 110], [25, 50]) + 0.1 * np.sin(x)
    soil = {"unit_weight": 20, "cohesion": 25, "friction_angle": 30, "ru": 0.5}
    bounds = dlo.solve(slope(soil, np.column_stack([x, y]).tolist()), bounds=True).bounds
    assert 0.11 < bounds.lower < 0.134  # Loukidis et al. 2003 give 0.126 to 0.132 when smooth.


def test_the_pressures_on_a_wall_hold_it_and_add_up_to_their_force(tmp_path):
    model = case("quay-on-rock")
    model = model.replace(water=model.water.replace(hydrodynamic=False))
    result = dlo.solve(model, accuracy="draft", mechanism="general", bounds=True)
    thrust = result.pressure("wall", "backfill")
    points, normal = np.reshape(thrust.points, (-1, 3, 2)), np.reshape(thrust.normal, (-1, 3))
    rise = (points[:, 2, 1] - points[:, 0, 1])[:, None] * np.array([1, 4, 1]) / 6
    assert -(normal * rise).sum() == pytest.approx(thrust.force.x)
    assert -(np.reshape(thrust.water, (-1, 3)) * rise).sum() == pytest.approx(thrust.force.water[0])
    assert thrust.force.water == pytest.approx(result.force("wall", "backfill").water, abs=1e-3)
    assert result.pressure("backfill", "wall").force.x == -thrust.force.x
    result.save(tmp_path / "result.json")
    assert dlo.load_result(tmp_path / "result.json") == result
    for kind in ("stress", "convergence"):
        assert "is between" in result.plot(tmp_path / "plot.png", kind=kind).get_title()


def test_a_mechanism_is_solved_to_within_its_tolerance_on_a_refined_mesh():
    """The program's primal and dual values, each with its allowance, enclose its optimum."""
    tolerance = 5e-4
    bounds = CaseBounds(problem_of(case("sheet-pile")), tolerance, Clock())
    for _ in range(4):
        for task in bounds.tasks(growth=1.5):
            task()
    optimum = bounds.latest[1].optimum
    assert 0 < optimum.kinematic_objective / optimum.static_objective - 1 < 2 * tolerance
