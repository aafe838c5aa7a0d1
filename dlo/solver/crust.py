"""A crust of stronger soil under the ground's surface, which keeps shallow slides from forming.

The crust is cut out as regions of an ordinary model, so the search and both bounds hold for that
model as they do for any other. A deep mechanism only crosses the crust, and gains little from it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import atan, ceil, degrees, radians, tan
from typing import NamedTuple

import numpy as np
import shapely

from dlo.checks.surface_sliding import InfiniteSlope, infinite_slopes
from dlo.mechanics.load_cases import cases_of
from dlo.mechanics.problem import Problem
from dlo.mechanics.strength import soil_strength
from dlo.model.material import Material
from dlo.model.model import Model
from dlo.model.units import UNITS
from dlo.results.notice import Notice
from dlo.results.result import Result
from dlo.section import Section, build_section, expanded
from dlo.section.zones import with_zones
from dlo.solver.settings import Settings
from dlo.solver.solver import solve_model
from geometry.plane import Floats, Indices, dot, to_xy

_HELD = "held"
SUFFIX = f" ({_HELD})"
"""Ends the names of the crust's materials."""
_LEVEL = 0.02
"""The sine of the steepest slope that counts as level."""
_MOST_FRICTION = tan(radians(65))
_SKIN = 0.25
"""The share of the crust's depth at which a face is tried as an infinite slope."""


class SurfaceFace(NamedTuple):
    """All the surface of one soil that is alike. It does not depend on the model's extent."""

    material: str
    is_level: bool
    is_loaded: bool


@dataclass(frozen=True)
class Crust:
    depth: float
    faces: frozenset[SurfaceFace] = frozenset()
    holds_to: float = 0.0
    """Its friction is the least that holds a skin of each face up to this value."""
    cohesion: float = 0.0
    """Is added to the soil's, for slides that pass under the crust."""

    def solve(self, model: Model, settings: Settings) -> Result:
        """Solve the model with this crust on it, and say what that assumes."""
        held = self.laid_on(model := expanded(model))
        if held is model:
            return solve_model(model, settings)

        def noted(result: Result) -> Result:
            notice = Notice("held_ground", self._assumed(model, held))
            return replace(result, warnings=(*result.warnings, notice))

        if is_futile := settings.is_futile:
            settings = replace(settings, is_futile=lambda result: is_futile(noted(result)))
        return noted(solve_model(held, settings))

    def laid_on(self, model: Model) -> Model:
        if not (self.faces and (stronger := self._materials(section := build_section(model)))):
            return model
        held = with_zones(section, dict.fromkeys(stronger, self._zone(section)), stronger, _HELD)
        # It must not gain another crust if it is stored and solved again.
        return held.replace(analysis=held.analysis.replace(min_depth=None))

    def sliding(self, section: Section, value: float) -> set[SurfaceFace]:
        """Return the faces whose skin slides below some value, without the crust."""
        return {face for face, spare, _ in self._needs(section, value) if spare < 0}

    def _needs(self, section: Section, value: float) -> Iterator[tuple[SurfaceFace, float, float]]:
        """Yield faces, with the tan(phi) that each has to spare at a value, and what it needs."""
        for case in cases_of(section.model):
            problem = Problem.of(section, case)
            for skin in () if case.is_stability_check else infinite_slopes(problem, section.bare):
                needs = _friction_needed(problem, skin, value, _SKIN * self.depth)
                for face, need in zip(faces_of(section, skin.edges), needs, strict=True):
                    if skin.strength.tan_phi:
                        yield face, skin.strength.tan_phi - need, float(need)

    def _zone(self, section: Section) -> shapely.Geometry:
        edges = soil_surface(section)
        chosen = edges[[face in self.faces for face in faces_of(section, edges)]]
        surface = shapely.line_merge(lines_of(section, chosen))
        return surface.buffer(self.depth, cap_style="square", join_style="mitre", mitre_limit=1.5)

    def _materials(self, section: Section) -> dict[str, Material]:
        """Return what each soil becomes in the crust, if it changes."""
        model, stronger = section.model, {}
        needs = [one for one in self._needs(section, self.holds_to) if one[0] in self.faces]
        for name, material in model.materials.items():
            own = [need for face, spare, need in needs if face.material == name and spare < 0]
            cell = next((k for k in section.interiors if section.material(k) == material), None)
            if cell is not None and (own or self.cohesion):
                # Davis's reduction is already in the strength, so it must not apply again.
                strength = soil_strength(section, cell)
                angle = degrees(atan(max([strength.tan_phi, *own])))
                stronger[name] = material.replace(
                    friction_angle=ceil(10 * angle) / 10 if own else angle,
                    dilation_angle=None,
                    cohesion=strength.cohesion + self.cohesion,
                    cohesion_gradient=strength.gradient,
                )
        return stronger

    def _assumed(self, model: Model, held: Model) -> str:
        units, changes = UNITS[model.units], []
        for name in model.materials:
            if crust := held.materials.get(name + SUFFIX):
                is_rougher = crust.friction_angle > model.materials[name].friction_angle + 0.05
                given = [f"a friction angle of {crust.friction_angle:.1f}°"] if is_rougher else []
                given += (
                    [f"{self.cohesion:.4g} {units.stress} more cohesion"]
                    if self.cohesion > 0
                    else []
                )
                changes.append(f"{name!r} has {' and '.join(given) or 'its full friction'}")
        kinds = sorted({"level" if face.is_level else "sloping" for face in self.faces})
        return (
            f"To exclude slides of the ground alone, a crust {self.depth:.3g} {units.length} "
            f"thick under the {' and '.join(kinds)} surface is held: in it, {'; '.join(changes)}."
        )


def soil_surface(section: Section) -> Indices:
    return np.flatnonzero(section.bare & section.deformable[section.plan.left])


def faces_of(section: Section, edges: Indices) -> list[SurfaceFace]:
    regions, labels = section.model.regions, section.labels
    level = np.abs(section.plan.outward.real) < _LEVEL
    return [
        SurfaceFace(regions[labels.left[k]].material, bool(level[k]), bool(labels.loads[k].any()))
        for k in edges
    ]


def lines_of(section: Section, edges: Indices) -> shapely.MultiLineString:
    ends = np.column_stack([section.plan.start[edges], section.plan.end[edges]])
    return shapely.MultiLineString(list(to_xy(ends)))


def _friction_needed(problem: Problem, skin: InfiniteSlope, value: float, depth: float) -> Floats:
    """Return the tan(phi) that holds an infinite slope of some depth, with the loads on it."""
    inward = -problem.section.plan.outward[skin.edges]
    load = problem.tractions.of_loads(skin.edges, skin.points[:, None])[..., 0]
    live, factor = (0.0, value) if problem.seeks_safety_factor else (value, 1.0)
    along, into = (
        np.array([[1, 0], [1, live]]) @ (depth * body + dot(load, way))
        for body, way in ((skin.along, 1j * inward), (skin.into, inward))
    )
    excess = factor * np.abs(along) - skin.strength.cohesion_at(skin.points + depth * inward)
    needs = np.maximum(excess, 0) / np.maximum(into, 1e-100)
    return np.minimum(needs.max(axis=0), _MOST_FRICTION)
