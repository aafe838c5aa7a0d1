"""The reference cases, the examples, and Smith & Cubrinovski's (2011) walls of unit height."""

from importlib.resources import as_file, files
from math import radians, tan
from pathlib import Path
from typing import Any

import numpy as np

import dlo

CASES = Path(__file__).parent / "cases"


def case(name: str) -> dlo.Model:
    model = dlo.load(CASES / f"{name}.toml")
    assert isinstance(model, dlo.Model)
    return model


def example(name: str) -> dlo.Wall:
    with as_file(files("dlo") / "examples" / f"{name}.toml") as path:
        wall = dlo.load(path)
    assert isinstance(wall, dlo.Wall)
    return wall


def surveyed_slope(points: int) -> dlo.Model:
    """The 1 in 3 slope, with a ground line whose levels scatter by 5 cm."""
    slope, x = case("slope-dry"), np.linspace(200, 0, points)
    y = np.interp(x, [0, 35, 110, 200], [25, 25, 50, 50])
    y[1:-1] += np.random.default_rng(0).normal(0, 0.05, points - 2)
    polygon = [(0, 0), (200, 0), *zip(x, y, strict=True)]
    return slope.replace(regions=[slope.regions[0].replace(polygon=polygon)])


def box(west: float, south: float, east: float, north: float) -> list[list[float]]:
    return [[west, south], [east, south], [east, north], [west, north]]


def propped_wall(
    prop: float,
    *,
    fill: dict[str, Any],
    wall_friction: float,
    adhesion: float = 0.0,
    slope: float = 0.0,
    base_friction: float | None = None,
    length: float = 8.0,
    **tables: Any,
) -> dlo.Model:
    """Figure 2: a weightless wall held by a horizontal force, on rollers or on a rough base."""
    far = [length, 1 + length * tan(radians(slope))]
    base = {"kind": "roller"} if base_friction is None else {"friction_angle": base_friction}
    table = {
        "materials": {"wall": {"rigid": True, "unit_weight": 0}, "fill": {"unit_weight": 1} | fill},
        "regions": [
            {"material": "wall", "polygon": box(-0.5, 0, 0, 1)},
            {"material": "fill", "polygon": [[0, 0], [length, 0], far, [0, 1]]},
        ],
        "interfaces": [
            {"between": ["wall", "fill"], "friction_angle": wall_friction, "cohesion": adhesion}
        ],
        "supports": [{"along": [[-0.5, 0], [0, 0]]} | base, {"along": [[0, 0], [length, 0], far]}],
        "loads": [{"along": [[-0.5, 0], [-0.5, 1]], "traction": [prop, 0]}],
        "seismic": {"direction": "left"},
        "analysis": {"mechanism": "single_wedge"},
    }
    return dlo.Model.from_dict(table | tables)


def gravity_wall(weight: float, *, width: float = 0.5, on_sand: bool, mechanism: str) -> dlo.Model:
    """Figures 9 to 11: phi and the base friction are 35 degrees, and the wall friction 17.5."""
    west, east, floor = -width - 2.5, 4.0, -1.0
    regions = [
        {"material": "wall", "polygon": box(-width, 0, 0, 1)},
        {"name": "fill", "material": "sand", "polygon": box(0, 0, east, 1)},
    ]
    supports: list[dict[str, Any]] = [
        {"along": [[-width, 0], [0, 0]], "friction_angle": 35},
        {"along": [[0, 0], [east, 0], [east, 1]]},
    ]
    if on_sand:
        regions.append({"name": "ground", "material": "sand", "polygon": box(west, floor, east, 0)})
        supports = [{"along": [[west, 0], [west, floor], [east, floor], [east, 1]]}]
    return dlo.Model.from_dict(
        {
            "materials": {
                "wall": {"rigid": True, "unit_weight": weight / width},
                "sand": {"unit_weight": 1, "friction_angle": 35},
            },
            "regions": regions,
            "interfaces": [{"between": ["wall", "fill"], "friction_angle": 17.5}],
            "supports": supports,
            "seismic": {"direction": "left"},
            "analysis": {"mechanism": mechanism},
        }
    )
