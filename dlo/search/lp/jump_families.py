"""The families of rigid-body jump that obey the flow rule along their whole length.

Each is given on the unit chord from 0 to 1. A jump is the velocity of the left side less that
of the right, so its imaginary part opens a straight line.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from math import inf, radians
from typing import NamedTuple

import numpy as np

from dlo.mechanics.strength import Surface
from geometry.curves import trace
from geometry.plane import Floats, Indices, Mask, Points

ARC_ANGLES = (10, 20, 35, 55, 80, 110)


class Jump(NamedTuple):
    growth: complex
    """The curve, as in `geometry.curves`."""
    at_start: complex
    spin: float


def _slip_along(surface: Surface, angle: float) -> Iterator[Jump]:
    """A jump at phi to the tangent all along: a log-spiral's rotation about its pole."""
    tan_phi = surface.strength.tan_phi
    for sense in (1, -1):
        flow = complex(sense, tan_phi) / abs(complex(1, tan_phi))
        growth = angle * complex(sense * tan_phi, 1)
        yield Jump(growth, flow * complex(trace(growth, 0.0)[1]), (flow * growth).imag)


def slips(surface: Surface) -> Iterator[Jump]:
    yield from _slip_along(surface, 0.0)


def cracks(surface: Surface) -> Iterator[Jump]:
    """Plain opening, where the two slips together do not give it as cheaply."""
    strength = surface.strength
    if strength.can_open and (not strength.tan_phi or strength.cutoff < inf):
        yield Jump(0, 1j, 0)


def hinges(surface: Surface) -> Iterator[Jump]:
    if surface.strength.can_open:
        yield from (Jump(0, 0, 1), Jump(0, 1j, -1))


def spirals(surface: Surface) -> Iterator[Jump]:
    if surface.edges is None:
        # At a very high friction angle, flatter arcs keep the ratio of the end radii in reason.
        scale = 1 / max(surface.strength.tan_phi / 2, 1)
        for angle in ARC_ANGLES:
            for side in (1, -1):
                yield from _slip_along(surface, side * radians(angle) * scale)


def closings(surface: Surface) -> Iterator[Jump]:
    """With the other jumps of a surface with no strength, these give every jump."""
    if surface.is_slit:
        yield Jump(0, -1j, 0)


FAMILIES: dict[str, tuple[Callable[[Surface], Iterator[Jump]], ...]] = {
    "general": (slips, hinges, spirals, closings),
    "translational": (slips, cracks, closings),
    "single_wedge": (slips, cracks, closings),
}


@dataclass(frozen=True)
class Modes:
    """Every jump of every surface, as arrays."""

    growth: Points
    at_start: Points
    spin: Floats
    surface: Indices
    resists: Mask
    """Whether its surface has any strength."""
    moves_bars: Mask
    """Whether it passes its stretch of a bar to that bar's stations. See `bars`."""

    @property
    def backwards(self) -> Indices:
        """The mode that each one is, when its curve is traced from the other end."""
        at_end = self.at_start + 1j * self.spin
        misfit = np.abs(self.growth[:, None] + self.growth) + np.abs(
            at_end[:, None] - self.at_start
        )
        misfit += self.moves_bars[:, None] != self.moves_bars
        return np.argmin(misfit + np.abs(self.surface[:, None] - self.surface), axis=1)

    @classmethod
    def of(
        cls, surfaces: list[Surface], mechanism: str, with_bars: Collection[int] = ()
    ) -> "Modes":
        """On the surfaces `with_bars`, each jump comes a second time, to move the bars."""
        listed = [
            (*jump, k, moves_bars)
            for k, surface in enumerate(surfaces)
            for moves_bars in range(1 + (k in with_bars))
            for family in FAMILIES[mechanism]
            for jump in family(surface)
        ]
        growth, at_start, spin, owner, moves = np.array(listed, dtype=complex).reshape(-1, 5).T
        surface = owner.real.astype(int)
        resists = np.array([s.strength.is_cohesive or s.strength.tan_phi > 0 for s in surfaces])
        return cls(growth, at_start, spin.real, surface, resists[surface].astype(bool), moves != 0)
