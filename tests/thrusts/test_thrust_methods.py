import json
from dataclasses import replace
from math import cos, pi, radians, sin

import pytest
from pytest import approx
from typer.testing import CliRunner

import dlo
from dlo.cli.app import app
from dlo.results.notice import Notice

SMOOTH = {"back_friction": 0}


def formulas(wall, kh, kv=None):
    return dlo.thrust(wall, kh=kh, kv=kv, limit_analysis=False)


def plain(height, unit_weight, phi, delta, units="SI"):
    shape = {"height": height, "width": height, "unit_weight": 1.2 * unit_weight}
    return dlo.Wall(
        units=units,
        wall=shape | {"back_friction": delta, "base_friction": 30},
        backfill={"unit_weight": unit_weight, "friction_angle": phi},
    )


@pytest.mark.parametrize("method", ["mononobe_okabe", "trial_wedge"])
def test_published_examples(method):
    # Smith & Cubrinovski 2011, figure 2: 0.231 gamma H^2 is the horizontal force.
    assert formulas(plain(5, 20, 30, 30), 0.25).methods[method].horizontal == approx(
        0.231 * 500, abs=0.0005 * 500
    )
    # FHWA-NHI-10-025, example E7: K is 0.4785 and the thrust 19.65 kips a foot.
    found = formulas(plain(25.64, 125, 30, 30, "US"), 0.206).methods[method]
    assert found.total == approx(19_650, rel=0.002)
    assert found.fluid_pressure == approx(0.4785 * 125 * cos(radians(30)), rel=0.002)
    # EN 1998-5, annex E, as worked by eurocodeapplied.com, with kv downward.
    found = formulas(plain(5, 20, 30, 0), 0.24, -0.12).methods[method]
    assert found.total == approx(0.48562 * 1.12 * 250, rel=1e-4)


def test_seed_whitman_and_wood_add_their_increments_at_six_tenths(make):
    found = formulas(make(wall=SMOOTH), 0.2).methods
    k_a, k_0 = (1 - sin(radians(35))) / (1 + sin(radians(35))), 1 - sin(radians(35))
    for name, k, increment in (("seed_whitman", k_a, 3 / 8 * 256), ("wood", k_0, 256)):
        one = found[name]
        assert (one.static, one.increment) == approx((k * 640, increment))
        assert one.height * one.total == approx(k * 640 * 8 / 3 + increment * 4.8)
        assert one.static_fluid_pressure == approx(k * 20)


def test_wood_takes_twice_boussinesqs_thrust_from_a_line_load(make):
    loaded = make(backfill={"loads": [{"distance": 4, "force": 100}]})
    gain = formulas(loaded, 0).methods["wood"].static - formulas(make(), 0).methods["wood"].static
    assert gain == approx(2 * 100 / pi * 8**2 / (4**2 + 8**2), rel=2e-3)


@pytest.mark.parametrize(
    "change",
    [
        {"wall": {"back_batter": 10}, "backfill": {"slope": 12, "surcharge": 15}},
        {"wall": {"back_batter": -10}, "backfill": {"slope": -12, "height": 6}},
        {"backfill": {"surcharge": 15, "restrained_water": 0.5}, "water": {"back": 5}},
        {"backfill": {"excess_pore_pressure_ratio": 0.2}, "water": {"front": 10}},
    ],
)
def test_the_formula_and_the_search_agree_wherever_both_apply(make, change):
    found = formulas(make(**change), 0.15, 0.05)
    formula, search = found.methods["mononobe_okabe"], found.methods["trial_wedge"]
    for key in ("static", "total", "height", "wedge_angle", "pressures"):
        assert getattr(formula, key) == approx(getattr(search, key), rel=2e-3), key
    for one in found.methods.values():
        assert sum(one.pressures) / len(one.pressures) * found.back_height == approx(one.horizontal)


def test_where_the_formula_has_no_root_the_others_answer(make):
    found = dlo.thrust(make(backfill={"slope": 25, "slope_height": 3}), kh=0.3).methods
    assert found["mononobe_okabe"].total is None
    assert "no root past kh 0.176" in found["mononobe_okabe"].note  # tan(35 - 25)
    assert all(found[name].total > 0 for name in ("trial_wedge", "seed_whitman", "wood"))
    assert "UNSAFE" in found["seed_whitman"].note
    assert found["limit_analysis"].total is None and "slide" in found["limit_analysis"].note


def test_the_plot_and_the_repr_name_the_warnings(make, tmp_path):
    found = replace(formulas(make(), 0.1), warnings=(Notice("time_limit", ""),))
    assert found.plot(tmp_path / "a.svg").get_title().endswith("Warnings: time ran out")
    assert "time_limit" in repr(found)


def test_the_waters_parts_are_apart(make):
    fill = {"restrained_water": 0, "excess_pore_pressure_ratio": 0.25}
    water = formulas(make(backfill=fill, water={"front": 6, "back": 8}), 0.1).water
    assert {name: (part.force, part.height) for name, part in water.items()} == {
        "static_behind": approx((9.81 * 32, 8 / 3)),
        "change_behind": approx((0.25 * 10.19 * 32, 8 / 3)),
        "hydrodynamic_behind": approx((7 / 12 * 0.981 * 64, 3.2)),
        "static_in_front": approx((-9.81 * 18, 2)),
        "hydrodynamic_in_front": approx((7 / 12 * 0.981 * 36, 2.4)),
    }


@pytest.mark.parametrize("water", [None, {"back": 5}])
def test_limit_analysis_brackets_rankines_exact_thrust(make, water):
    wall = make(wall=SMOOTH, backfill={"surcharge": 10}, water=water)
    found = dlo.thrust(wall, kh=0).methods["limit_analysis"]
    exact = (1 - sin(radians(35))) / (1 + sin(radians(35))) * (720 - 9.81 * 12.5 * bool(water))
    low, high = found.total_bounds
    assert 0.97 * exact < low <= exact * (1 + 1e-5) and exact * (1 - 1e-5) <= high < 1.03 * exact
    assert found.total == high


def test_a_rough_wall_needs_at_least_the_planar_wedges_thrust(make):
    found = dlo.thrust(make(wall={"back_batter": 10}), kh=0.2, kv=0.1).methods
    planar, both = found["mononobe_okabe"], found["limit_analysis"]
    assert planar.static <= both.static < 1.06 * planar.static
    assert planar.total <= both.total < 1.06 * planar.total


def test_limit_analysis_says_when_uncracked_clay_flatters_it(make):
    found = dlo.thrust(make(backfill={"friction_angle": 20, "cohesion": 15}), kh=0).methods
    assert found["limit_analysis"].total < found["trial_wedge"].total
    assert "Design to the larger" in found["limit_analysis"].note


@pytest.mark.parametrize("name", ["cantilever", "sheet-pile-quay", "reinforced", "nailed"])
def test_every_kind_of_wall_has_a_thrust(example, name):
    found = formulas(example(name), 0.1).methods
    assert 0 < found["trial_wedge"].static < found["trial_wedge"].total < found["wood"].total


def test_the_command_prints_json_or_a_table_and_draws(make, tmp_path):
    def command(line):
        return CliRunner().invoke(app, ["thrust", str(tmp_path / "wall.toml"), *line.split()])

    make(earthquake={"kv_ratio": 0.5}, title="$A$").save(tmp_path / "wall.toml")
    found = json.loads(command("--kh 0.2 --no-limit-analysis --json").stdout)
    assert found["kv"] == 0.1
    assert all({"static", "total", "height"} <= one.keys() for one in found["methods"].values())
    done = command(f"--kh 0.2 --no-limit-analysis --plot {tmp_path / 'p.png'}")
    assert f"{found['methods']['mononobe_okabe']['total']:.1f}" in done.stdout
    assert (tmp_path / "p.png").stat().st_size
    for line, message in (
        ("--kh -1", "kh: must"),
        ("--kh nan", "finite"),
        ("--kh 0 --kv 1", "kv:"),
    ):
        assert command(line).exit_code == 2 and message in command(line).stderr
