"""The LP's variables. Each is a rigid-body jump across a curve between two nodes."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from scipy import sparse

from dlo.mechanics.rigid_motion import twist
from dlo.search.lp.line_problem import LineProblem
from geometry.plane import Floats, Indices, Mask, Points
from geometry.quadrature import integrate


@dataclass(frozen=True)
class Lines:
    """Where columns lie. This does not change with the strength."""

    first: Indices
    second: Indices
    start: Points
    end: Points
    mode: Indices
    chord: Indices
    """The index among its cell's chords, or -1 on an edge."""
    path_wrench: Floats
    """(n, 2, 3): the load path's share of the dead and live wrench."""
    path_crossings: np.ndarray
    """(n, paths): how often its jump counts in each reading of the members' paths."""

    def __len__(self) -> int:
        return len(self.first)

    def __getitem__(self, which: Indices | Mask) -> "Lines":
        return Lines(*(getattr(self, field.name)[which] for field in fields(self)))

    @classmethod
    def join(cls, parts: Sequence["Lines"]) -> "Lines":
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    @property
    def length(self) -> Floats:
        return np.abs(self.end - self.start)


@dataclass(frozen=True)
class Columns:
    lines: Lines
    jump: Floats
    """(n, 3) twists."""
    cost: Floats
    """Dissipation less the work of dead loads."""
    live: Floats
    stretch: sparse.csr_array | None
    """(n, stations): what each passes to the bars, if any may."""

    @classmethod
    def of(cls, problem: LineProblem, lines: Lines) -> "Columns":
        modes, chord, length = problem.modes, lines.end - lines.start, lines.length
        velocity = modes.at_start[lines.mode] * chord / length
        jump = twist(velocity, modes.spin[lines.mode] / length, lines.start)
        dead, live = np.einsum("nkc,nc->kn", lines.path_wrench, jump)
        totals = np.array([-dead, live])
        surface = modes.surface[lines.mode]
        curved = modes.growth[lines.mode] != 0
        for key in np.unique(2 * surface + curved):
            on = np.flatnonzero(2 * surface + curved == key)
            totals[:, on] += length[on] * _mean_densities(problem, int(key // 2), lines[on])
        bars, moves_bars, stretch = problem.bars, modes.moves_bars[lines.mode], None
        if bars.grips:
            met = problem.on_bars(lines.start, lines.end, lines.mode)
            np.add.at(totals.T, met.curve, bars.work(met, jump, moves_bars).T * [1, -1])
            stretch = bars.passed(met, jump, moves_bars) if bars.cells else None
        if problem.seeks_safety_factor:
            totals[1] = length * modes.resists[lines.mode]
        return cls(lines, jump, totals[0], totals[1], stretch)

    def __len__(self) -> int:
        return len(self.cost)

    def __getitem__(self, which: Indices | Mask) -> "Columns":
        stretch = None if self.stretch is None else self.stretch[which]
        return Columns(
            self.lines[which], self.jump[which], self.cost[which], self.live[which], stretch
        )

    def __add__(self, other: "Columns") -> "Columns":
        return Columns(
            Lines.join([self.lines, other.lines]),
            np.concatenate([self.jump, other.jump]),
            np.concatenate([self.cost, other.cost]),
            np.concatenate([self.live, other.live]),
            None if self.stretch is None else sparse.vstack([self.stretch, other.stretch], "csr"),
        )


def _mean_densities(problem: LineProblem, surface: int, lines: Lines) -> Floats:
    chord = lines.end - lines.start
    # A flow's pressure bends a little on every side of its mesh, too often to follow each bend.
    in_flow = problem.section.is_interpolated(problem.surfaces[surface].cell)
    return integrate(
        lambda k, t: problem.densities(surface, lines.mode[k], lines.start[k], chord[k], t),
        len(lines),
        tolerance=2e-7,
        kinks=5e-7 * problem.section.model.water_unit_weight * lines.length if in_flow else None,
    )
