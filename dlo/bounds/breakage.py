"""Which members break in the mesh's mechanism."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dlo.bounds.single_bound import Solved
from dlo.results.members import BREAKS, CRUSHES, FAINT, LOSES_HEAD, MemberResult


def with_breakage(members: tuple[MemberResult, ...], upper: Solved) -> tuple[MemberResult, ...]:
    """Add what breaks on the mesh to the failures in DLO's mechanism, which may be another mode."""
    found = []
    for given, ways in zip(members, _breakage(upper), strict=True):
        if ways and not given.is_brittle:
            failure = " and ".join(filter(None, (*ways, given.failure)))
            found.append(replace(given, failure=failure, is_brittle=True))
        else:
            found.append(given)
    return tuple(found)


def _breakage(upper: Solved) -> Iterator[list[str]]:
    statics, velocities = upper.statics, -upper.optimum.duals
    along = [velocities[own.axial_rows] / own.unit for own in statics.members]
    # The fastest soil may be a speck, so its speed is weighted by area and by itself.
    speed = np.hypot(*velocities[statics.inner_rows].mean(axis=1).T)
    flux = speed * statics.soil.mesh.areas
    usual = flux @ speed / (flux.sum() or 1)
    for member, beads in zip(upper.problem.members, along, strict=True):
        stretch, head = np.diff(beads), int(member.head < member.tension)
        pulled = np.maximum(stretch, 0)
        amounts = {
            LOSES_HEAD: pulled[:head].sum() * (member.head > 0),
            BREAKS: pulled[head:].sum() * (member.tension > 0),
            CRUSHES: (pulled - stretch).sum() * (member.compression > 0),
        }
        least = FAINT * max(usual, np.median(np.abs(beads)))
        yield [way for way, amount in amounts.items() if amount > least]
