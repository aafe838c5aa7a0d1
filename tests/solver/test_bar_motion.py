"""The bars' own motion in DLO: stretches that cancel, and slip on either face of a sheet."""

from math import radians, tan

import numpy as np
import pytest
from random_models import mirrored

import dlo
from benchmarks.models import box
from dlo.mechanics.load_cases import cases_of
from dlo.search.lp.line_problem import LineProblem
from dlo.section import build_section

DELTA = 20


def faced_block(**sheet):
    """Strong soil behind a facing, on a sheet that the facing holds. It drags the sheet along."""
    sheet = {"along": [[0, 1], [6, 1]], "tensile_strength": 500, "friction_angle": DELTA} | sheet
    return dlo.Model.from_dict(
        {
            "materials": {"soil": {"unit_weight": 20, "cohesion": 300, "friction_angle": 40}},
            "regions": [{"material": "soil", "polygon": box(0, 0, 6, 2)}],
            "supports": [{"along": [[0, 0], [6, 0]]}],
            "members": [{"kind": "plate", "along": [[0, 2], [0, 1]]}, {"kind": "sheet"} | sheet],
            "seismic": {"direction": "left"},
        }
    )


@pytest.mark.parametrize("turned", [lambda model: model, mirrored], ids=["left", "right"])
def test_a_block_slides_on_the_underside_of_the_sheet_that_it_drags(turned):
    result = dlo.solve(turned(faced_block()), nodes=40)
    assert result.value == pytest.approx(tan(radians(DELTA)), rel=1e-4)
    assert result.audit < 1e-6
    assert result.members[1].failure is None


def bars_of(model):
    return LineProblem.of(build_section(model), cases_of(model)[0]).bars


def test_stations_receive_a_whole_stretch_where_it_arose():
    bars, random = bars_of(faced_block()), np.random.default_rng(0)
    centre = (bars.grips[0].tail + bars.grips[0].head) / 2
    start = centre + random.uniform(-2.9, 2.9, 30) - 0.5j
    met = bars.crossed(start, start + 1j, 0 * start)
    shares = bars.at_stations(met).toarray()
    assert len(shares) == 30 and (shares >= 0).all()
    assert shares.sum(axis=1) == pytest.approx(1)
    assert shares @ bars.stations[0] == pytest.approx(bars.distance(met))


def test_the_slip_to_two_stations_costs_what_a_uniform_bond_gives():
    bars = bars_of(faced_block())
    (low, high), bond = bars.stations[0][3:5], 2 * 20 * 1 * tan(radians(DELTA))
    x = np.linspace(low, high, 6)[1:-1]
    start = bars.grips[0].tail - 0.5j + x
    met = bars.crossed(start, start + 1j, 0 * start)
    expected = 2 * bond * (x - low) * (high - x) / (high - low)
    assert bars.drag(met)[0] == pytest.approx(expected, rel=2e-3)
