"""Dividing the strengths of a wall or a model by partial factors."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import atan, degrees, radians, tan
from typing import Any, TypeVar

from dlo.model.design import Design
from dlo.model.material import Material
from dlo.model.schema import Table

AnyTable = TypeVar("AnyTable", bound=Table)
_ANGLES = ("friction_angle", "dilation_angle", "_friction")
_FRICTION_BESIDE = {
    "cohesion": "friction_angle",
    "cohesion_gradient": "friction_angle",
    "undrained_strength_ratio": "friction_angle",
    "base_adhesion": "base_friction",
    "back_adhesion": "back_friction",
    "bond": None,
}
"""Each key of cohesion, with the key of the friction that goes with it."""


@dataclass(frozen=True)
class PartialFactors:
    friction: float = 1.0
    cohesion: float = 1.0
    undrained: float = 1.0

    @classmethod
    def of(cls, design: Design) -> "PartialFactors":
        """Eurocode's are set M2 of EN 1997-1."""
        usual = {"friction": 1.25, "cohesion": 1.25, "undrained": 1.4}
        return cls(**(usual if design.code == "ec8" else {}) | design.factors.to_dict())

    def applied(self, document: AnyTable) -> AnyTable:
        """Return a copy with design strengths. The members' own strengths are left as they are.

        A soil with no friction is undrained. So is a contact with none; and if any soil is
        undrained, so is every adhesion and bond, since it may lie in that soil.
        """
        soils = [one for one in _tables(document) if isinstance(one, Material) and not one.rigid]
        return self._divided(document, any(not soil.friction_angle for soil in soils))

    def _divided(self, given: Any, has_clay: bool) -> Any:
        if isinstance(given, dict):
            return {name: self._divided(item, has_clay) for name, item in given.items()}
        if isinstance(given, tuple):
            return tuple(self._divided(item, has_clay) for item in given)
        if not isinstance(given, Table) or isinstance(given, Design):
            return given
        changes = {}
        for key, value in given:
            if value and key.endswith(_ANGLES) and self.friction != 1:
                changes[key] = degrees(atan(tan(radians(value)) / self.friction))
            elif value and key in _FRICTION_BESIDE:
                is_smooth = (beside := _FRICTION_BESIDE[key]) and not getattr(given, beside)
                is_undrained = is_smooth or (has_clay and not isinstance(given, Material))
                changes[key] = value / (self.undrained if is_undrained else self.cohesion)
            else:
                changes[key] = self._divided(value, has_clay)
        return given.replace(**changes)


def _tables(given: Any) -> Iterator[Table]:
    if isinstance(given, Table):
        yield given
        given = dict(given)
    for item in (
        given.values() if isinstance(given, dict) else given if type(given) is tuple else ()
    ):
        yield from _tables(item)


def changed(given: Any, factored: Any, place: str = "") -> Iterator[tuple[str, float, float]]:
    """Yield each key whose value differs, with both values."""
    if isinstance(given, Table | dict):
        after = dict(factored)
        for key, value in dict(given).items():
            yield from changed(value, after[key], f"{place}.{key}" if place else key)
    elif isinstance(given, tuple):
        for number, pair in enumerate(zip(given, factored, strict=True), start=1):
            yield from changed(*pair, f"{place}[{number}]")
    elif given != factored:
        yield place, given, factored
