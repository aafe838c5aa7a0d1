"""A wall's or a model's input as tables, under the file's own keys and with units."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from dlo.model.model import Model
from dlo.model.schema import Table
from dlo.model.units import UNITS
from dlo.walls.wall import Wall

_LENGTHS = (
    *("height", "width", "thickness", "embedment", "toe", "depth", "position", "margin", "level"),
    *("length", "datum", "front", "back", "displacement", "polygon", "holes", "along", "at"),
    *("table", "spacing", "berm", "distance", "setback", "line", "head", "span"),
)
_BARS = ("members", "ties", "anchors", "props", "reinforcement", "nails")
_ALWAYS_SHOWN = (
    *("kind", "embedment", "slope", "surcharge", "kv", "front", "hydrodynamic", "direction"),
    *("find", "mechanism", "accuracy", "increment_height", "passive_share", "basis"),
    "inclination",
)
_MOST_POINTS = 12


@dataclass(frozen=True)
class Group:
    """One table of the file: its heading, and each key with its value in words."""

    heading: str
    entries: list[tuple[str, str]]


def groups(document: Model | Wall) -> list[Group]:
    return [
        group
        for name, value in document
        for group in _groups(name, value, document.units)
        if group.entries
    ]


def checksum(document: Model | Wall) -> str:
    """Return the SHA-256 of an input that is in no file: that of its keys, as sorted JSON."""
    return hashlib.sha256(json.dumps(document.to_dict(), sort_keys=True).encode()).hexdigest()


def unit_names(system: str) -> dict[str, str]:
    """Return what follows a number on a calculation sheet, for each kind of unit."""
    units = UNITS[system]
    names = {key: getattr(units, key) for key in ("length", "force", "stress", "unit_weight")}
    names |= {"area": f"{units.length}²", "moment": units.moment}
    return {"": "", "angle": "°"} | {key: f" {name}" for key, name in names.items()}


def _groups(heading: str, value: object, units: str) -> Iterator[Group]:
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _groups(f"{heading}.{name}", item, units)
    elif _is_tables(value):
        for number, item in enumerate(value, start=1):  # type: ignore[arg-type]
            yield from _groups(f"{heading}[{number}]", item, units)
    elif isinstance(value, Table):
        fields = type(value).model_fields
        given = [(k, v) for k, v in value if v is not None]
        shown = [(k, v) for k, v in given if k in _ALWAYS_SHOWN or v != fields[k].default]
        inner = {k: v for k, v in shown if isinstance(v, Table) or _is_tables(v)}
        own = _member_units(value, units) if heading.startswith((*_BARS, "wall")) else {}
        own |= dict.fromkeys(fields, "") if heading == "design.factors" else {}
        yield Group(heading, [(k, _text(k, v, units, own)) for k, v in shown if k not in inner])
        yield from _groups(heading, inner, units)


def _is_tables(value: object) -> bool:
    return isinstance(value, tuple) and any(isinstance(item, Table) for item in value)


def _member_units(table: Table, system: str) -> dict[str, str]:
    """Strengths are for one bar if there is a spacing, and otherwise for a unit length of wall."""
    length = UNITS[system].length
    force, each = UNITS[system].force.partition("/")[0], f"/{length}"
    per = "" if getattr(table, "spacing", None) else each
    strengths = ("tensile_strength", "compressive_strength", "head_strength")
    return dict.fromkeys(strengths, f" {force}{per}") | {
        "plastic_moment": f" {force} {length}{per}",
        "bond": f" {force}{each}" if not per else f" {UNITS[system].stress}",
        "weight": f" {force}{each}" if not per else f" {UNITS[system].stress}",
    }


def with_unit(place: str, value: float, units: str) -> str:
    """Write the value of a key that is given with its tables, such as backfill.cohesion."""
    return _text(place.rpartition(".")[2], value, units, {})


def _text(key: str, value: object, units: str, own: dict[str, str]) -> str:
    # A report is passed around, and the folders on its author's machine are not part of it.
    if key == "path":
        return Path(str(value)).name
    return f"{_plain(value)}{own[key] if key in own else _unit(key, units)}"


def _plain(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}" if abs(value) >= 1000 else f"{value:.5g}"
    if not isinstance(value, tuple):
        return str(value)
    listed = ", ".join(map(_plain, value[:_MOST_POINTS]))
    listed += f" and {len(value) - _MOST_POINTS} more" * (len(value) > _MOST_POINTS)
    return f"({listed})" if value and isinstance(value[0], float) else listed or "none"


def _unit(key: str, system: str) -> str:
    units, word = UNITS[system], key.rpartition("_")[2]
    special = {
        "increment_height": " H",
        "cohesion_gradient": f" {units.stress}/{units.length}",
        **dict.fromkeys(("force", "vertical", "horizontal"), f" {units.force}"),
        "permeability": f" {units.length}/s",
        "pga": " g",
        "pgv": " m/s",
        "period": " s",
        "dt": " s",
    }
    if key in special:
        return special[key]
    if word in ("angle", "friction", "batter", "slope", "tilt", "inclination"):
        return "°"
    if word in ("cohesion", "adhesion", "strength", "surcharge", "pressure", "traction"):
        return "" if key == "dynamic_pore_pressure" else f" {units.stress}"
    if word == "weight":
        return f" {units.unit_weight}"
    return f" {units.length}" if word in _LENGTHS else ""
