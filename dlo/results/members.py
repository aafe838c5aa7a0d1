"""What a result says about each member, per unit length of wall. See docs/members.md."""

from dataclasses import dataclass

from dlo.results.mechanism import Vector

BREAKS, CRUSHES, LOSES_HEAD = BRITTLE = ("breaks", "crushes", "loses its head")
FAINT = 0.01
"""A failure is named if it moves by this share of the moving mass's usual speed."""


@dataclass(frozen=True, repr=False)
class Diagram:
    """Values at distances from a member's start. Two at one distance are the sides of a step.

    Left and right are as seen from its start.
    """

    distance: tuple[float, ...]
    axial: tuple[float, ...]
    """Positive in tension."""
    shear: tuple[float, ...]
    moment: tuple[float, ...]
    """Positive with the right face in tension. The shear is its slope."""
    left_pressure: tuple[float, ...]
    """Total, from the soil or from water."""
    right_pressure: tuple[float, ...]

    def __repr__(self) -> str:
        return f"<Diagram of {len(self.distance)} points>"


@dataclass(frozen=True, kw_only=True)
class MemberResult:
    name: str
    kind: str
    force: float
    """The largest axial force, positive in tension."""
    moment: float
    """The largest bending moment, without its sign."""
    failure: str | None
    """How it gives way in DLO's mechanism, or breaks in a lower one on the mesh; or else None."""
    is_brittle: bool
    points: tuple[Vector, ...] = ()
    """Along a plate: the two ends of each of its rigid segments."""
    velocities: tuple[Vector, ...] = ()
    diagram: Diagram | None = None
