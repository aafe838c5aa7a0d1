"""A problem as DLO sees it: the jumps that lines may take, and the work done on them."""

from functools import cached_property

import numpy as np

from dlo.mechanics.problem import Problem
from dlo.mechanics.strength import Strength, Surface
from dlo.search.lp.bars import Bars
from dlo.search.lp.jump_families import Modes
from dlo.search.lp.strips import strip_power
from geometry.crossings import Crossings
from geometry.curves import trace
from geometry.plane import Floats, Indices, Points
from geometry.quadrature import gauss


class LineProblem(Problem):
    """For a safety factor, the live load is a uniform loss of strength on every line with some."""

    @property
    def rotates(self) -> bool:
        return self.section.model.analysis.mechanism == "general"

    @property
    def freedoms(self) -> int:
        """The components of a jump, and so the rows at a node."""
        return 3 if self.rotates else 2

    @cached_property
    def surfaces(self) -> list[Surface]:
        """Those of the ground, along beams, along sheets that soil may slide on, and of cracks."""
        section, found = self.section, super().surfaces
        soils = {s.cell: s.strength for s in found if s.edges is None}
        for number, member in enumerate(self.members):
            placed = member.placed
            edges = np.flatnonzero(section.along(placed) & ~section.labels.free)
            for cell in np.unique(placed.cells[placed.cells.min(axis=1) >= 0]).tolist():
                is_left = section.plan.left[edges] == cell
                if placed.is_barrier:
                    slit = Surface(cell, Strength(0, 0), member.name, edges[is_left], number, True)
                    found.append(slit)
                elif placed.is_pile:
                    found.append(Surface(cell, soils[cell], member.name, edges[:0], number))
                elif member.faces and _may_be_weaker(member.faces[0], soils[cell]):
                    own = edges[is_left | (section.plan.right[edges] == cell)]
                    found.append(Surface(cell, member.faces[0], member.name, own, number))
        for number, crack in enumerate(section.cracks, start=len(self.members)):
            edges, name = np.flatnonzero(section.along(crack)), section.line_names[number]
            for cell in np.union1d(
                crack.cells[crack.cells >= 0], section.plan.left[edges]
            ).tolist():
                own = edges[section.plan.left[edges] == cell]
                found.append(Surface(cell, Strength(0, 0), name, own, number, True))
        return found

    @cached_property
    def bars(self) -> Bars:
        return Bars(self, has_stations=self.rotates)

    @cached_property
    def modes(self) -> Modes:
        bars = self.bars
        with_bars = [
            k
            for k, one in enumerate(self.surfaces)
            if one.cell in bars.cells and (one.edges is None or one.member in bars.member)
        ]
        return Modes.of(self.surfaces, self.section.model.analysis.mechanism, with_bars)

    def sheet_above(self, mode: Indices) -> Indices:
        """Return the sheet on whose underside each mode slips, or -1."""
        members = np.array([surface.member for surface in self.surfaces])
        return np.where(self.modes.moves_bars[mode], members[self.modes.surface[mode]], -1)

    def on_bars(self, start: Points, end: Points, mode: Indices) -> Crossings:
        """Return where jumps stretch bars."""
        met = self.bars.crossed(start, end, self.modes.growth[mode])
        return met + self.bars.undercut(start, end, self.sheet_above(mode))

    def densities(
        self, surface: int, mode: Indices, start: Points, chord: Points, t: Floats
    ) -> Floats:
        """Return the cost and the live work of jumps, per unit length of chord, at t along each.

        The cost is dissipation less dead work. Both leave out the load path's share.
        """
        modes, body = self.modes, self.bodies[self.surfaces[surface].cell]
        start, chord, spin = start[:, None], chord[:, None], modes.spin[mode, None]
        unit, tangent = trace(modes.growth[mode, None], t)
        length = np.abs(chord)
        along = chord / length
        jump = modes.at_start[mode, None] + 1j * spin * unit
        on_curve = jump * tangent.conj()
        points = start + chord * unit
        work = strip_power(body, points, (along * tangent).real, along * jump, spin / length)
        if body.pore_terms or self.surfaces[surface].is_slit:
            work += self.pore_pressure(surface, points, along) * on_curve.imag
        work[0] = self.surfaces[surface].strength.dissipation(points, on_curve) - work[0]
        return work

    def chord_wrenches(self, surface: int, start: Points, chord: Points) -> Floats:
        """Return the (2, 3, n) work per unit length on a unit shear, opening and hinge.

        Two Gauss points are exact, provided that the loads are uniform.
        """
        body = self.bodies[self.surfaces[surface].cell]
        t, weights = gauss(2)
        length = np.abs(chord)
        along = chord / length
        total = np.zeros((2, 3, len(start)))
        for at, weight in zip(t, weights, strict=True):
            points = start + chord * at
            jumps = np.array([along, 1j * along, 1j * at * along])
            spins = np.outer([0, 0, 1], 1 / length)
            total += weight * strip_power(body, points, along.real, jumps, spins)
            total[:, 1:] += weight * body.pore_pressure(points)[:, None] * [[1], [at]]
        return total


def _may_be_weaker(face: Strength, soil: Strength) -> bool:
    return face.tan_phi < soil.tan_phi or face.cohesion < soil.cohesion or soil.gradient > 0
