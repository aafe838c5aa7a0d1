"""The hand checks again on the limit analysis's assumptions, to show why the two differ."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

from dlo.assessment.hand.checks import HandCheck, checks_in, hand_checks, modes_of
from dlo.assessment.hand.free_body import back_friction, heel
from dlo.assessment.hand.plate_bodies import rigid_form
from dlo.mechanics.strength import plastic_strength
from dlo.walls.plate_wall import PlateWall
from dlo.walls.wall import Wall

SAME_KH = 0.0005
"""Values closer than this are printed alike."""
_UNIFORM = 1 / 3
"""In heights: where the increment acts when the fill is shaken uniformly."""


@dataclass(frozen=True)
class Step:
    """The critical kh once `key` takes the limit analysis's value too: 0 if it fails at rest."""

    key: str
    assumption: str
    kh: float | None


@dataclass(frozen=True)
class Difference:
    """How the lowest hand check goes from its `kh` in practice, one assumption after another."""

    mode: str
    kh: float
    steps: tuple[Step, ...]

    @property
    def keys_that_matter(self) -> list[str]:
        before = [self.kh, *(step.kh for step in self.steps)]
        return [
            step.key
            for step, kh in zip(self.steps, before, strict=False)
            if step.kh != kh and (step.kh is None or kh is None or abs(step.kh - kh) >= SAME_KH)
        ]


def like_for_like(wall: Wall) -> tuple[HandCheck, ...]:
    """Return the checks with every assumption of the limit analysis."""
    changed = [one for _, _, one in _changes(wall)]
    return hand_checks(changed[-1] if changed else wall)


def difference(wall: Wall) -> Difference | None:
    """Return None if no hand check finds a failure."""
    first = min(hand_checks(wall), key=lambda check: check.capacity)
    if first.capacity == inf:
        return None
    changes, steps = list(_changes(wall)), []
    for key, assumption, changed in changes:
        if changed is changes[-1][2]:
            check = like_for_like(wall)[modes_of(wall).index(first.mode)]
        else:
            (check,) = checks_in(changed, (first.mode,))
        steps.append(Step(key, assumption, check.capacity if check.capacity < inf else None))
    return Difference(first.mode, first.capacity, tuple(steps))


def _changes(wall: Wall) -> Iterator[tuple[str, str, Wall]]:
    """Yield each key that differs, its assumption in words, and the wall with all so far."""
    if abs(wall.analysis.increment_height - _UNIFORM) > 0.005:
        wall = wall.replace(analysis=wall.analysis.replace(increment_height=_UNIFORM))
        yield "analysis.increment_height", "the thrust's increment at H/3", wall
    if wall.wall.cover and wall.analysis.passive_share < 1:
        wall = wall.replace(analysis=wall.analysis.replace(passive_share=1.0))
        yield "analysis.passive_share", "all the passive resistance in front", wall
    shape = wall.wall
    if heel(rigid_form(wall)):
        # Behind a reinforced block, soil slides on soil.
        angle = plastic_strength(wall.backfill)[0] if wall.rows else shape.back_friction
        rough = wall.replace(wall=shape.replace(virtual_back_friction=angle))
        if (angle := back_friction(rigid_form(rough))) > back_friction(rigid_form(wall)):
            words = f"a friction of {angle:.3g}° on the virtual back"
            yield "wall.virtual_back_friction", words, rough
    elif isinstance(shape, PlateWall) and shape.front_friction < shape.back_friction:
        rough = wall.replace(wall=shape.replace(front_friction=shape.back_friction))
        yield "wall.front_friction", "all the wall's friction in passive resistance", rough
