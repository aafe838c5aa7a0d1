"""Sections as a site investigation gives them keep their bracket."""

from pathlib import Path

import numpy as np
import pytest
from sections import SOIL, codes, problem_of, slope

import dlo
from benchmarks.field_sections import KINDS, field_section
from dlo.bounds.audit import TOLERANCE
from dlo.bounds.case_bounds import CaseBounds
from dlo.bounds.soil_mesh import SoilMesh
from dlo.bounds.yield_limits import _Ground
from dlo.clock import Clock


def stored(name):
    return dlo.load(Path(__file__).parent / "sections" / f"{name}.toml")


def bracket(model, gap=0.1):
    """On few nodes, since it is the mesh that is being tried."""
    result = dlo.solve(model, accuracy="draft", gap=gap, nodes=30)
    assert result.bounds.lower is not None
    assert 0 <= result.bounds.gap <= 2 * gap
    assert result.bounds.audit < TOLERANCE
    return result.bounds


@pytest.mark.parametrize("name", ["levee", "reservoir-on-face", "nailed-slope", "reinforced-slope"])
def test_a_section_that_locked_the_stresses_is_bracketed(name):
    bracket(stored(name))


def test_survey_noise_leaves_the_plain_slopes_bracket():
    x = np.linspace(110, 35, 150)
    y = 25 + (x - 35) / 3 + np.random.default_rng(1).normal(0, 0.01, len(x))
    ground = [[200, 50], *np.column_stack([x, y]).round(2).tolist(), [0, 25]]
    rough, plain = (bracket(one) for one in (slope(ground=ground), slope()))
    assert rough.lower < plain.upper and plain.lower < rough.upper


@pytest.mark.parametrize(
    "seed", [1, 2, 3, *(pytest.param(k, marks=pytest.mark.long) for k in (6, 9, 10, 11, 14))]
)
def test_nudging_a_vertex_never_loses_the_bracket(seed):
    """A vertex of the ground moves in every region that shares it, and one of the table too."""
    model, rng = field_section(seed), np.random.default_rng(seed)
    keys, held = model.to_dict(), np.array(model.supports[0].along)
    corners = [tuple(point) for region in model.regions for point in region.polygon]
    kept = {tuple(point) for load in model.loads for point in load.along}
    top = {x: max(y for other, y in corners if other == x) for x, _ in corners}
    ground = [p for p in top.items() if held[0, 0] < p[0] < held[-1, 0] and p[1] >= 0]
    ground = [point for point in ground if all(point[1] != y for _, y in kept)]
    vertex, step = ground[rng.integers(len(ground))], rng.uniform(-0.006, 0.006, 2)
    for region in keys["regions"]:
        region["polygon"] = [(p + step * (tuple(p) == vertex)).tolist() for p in region["polygon"]]
    if table := keys.get("water", {}).get("table"):
        table[1] = (table[1] + rng.uniform(-0.006, 0.006, 2)).tolist()
    before, after = bracket(model), bracket(dlo.Model.from_dict(keys))
    assert after.lower < 1.01 * before.upper and before.lower < 1.01 * after.upper


@pytest.mark.parametrize("seed", range(2 * len(KINDS)))
def test_every_kink_of_the_surface_has_three_triangles(seed):
    soil = SoilMesh.first(problem_of(field_section(seed)))
    mesh, free = soil.mesh, np.flatnonzero(soil.free)
    before, after = np.nonzero(mesh.head[free, None] == mesh.tail[free])
    is_kink = np.abs(mesh.outward[free[before]] - mesh.outward[free[after]]) > 1e-8
    assert is_kink.any()
    assert np.bincount(mesh.tail)[mesh.head[free[before[is_kink]]]].min() >= 3


def with_lowest_bar_at(y):
    model = stored("bar-on-boundary")
    lowest, *others = model.members
    return model.replace(members=[lowest.replace(along=[[0, y], [5, y]]), *others])


@pytest.mark.long
def test_a_bar_between_two_soils_lies_in_the_weaker():
    on, below = (dlo.solve(with_lowest_bar_at(y), gap=0.06) for y in (0, -0.006))
    assert "bounds_cross" not in codes(on)
    assert on.bounds.lower <= min(on.value, below.bounds.upper)


def test_the_audit_sees_a_field_that_puts_such_a_bar_in_the_stronger(monkeypatch):
    monkeypatch.setattr(_Ground, "across_bars", lambda *_: None)
    bounds = CaseBounds(problem_of(with_lowest_bar_at(0)), 1e-4, Clock())
    bounds.tasks(growth=1.5)[0]()
    bounds.conclude()
    assert bounds.field is None
    assert "failed its audit" in bounds.failures[0]


def test_a_load_on_a_support_leaves_the_bracket():
    load = {"along": [[200, 40], [200, 50]], "traction": [-20, -40]}
    model = slope(SOIL | {"cohesion": 10}, loads=[load], seismic={"direction": "left"})
    bracket(model)
