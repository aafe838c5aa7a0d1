"""The mechanism as arrays: slip lines with their jumps, and the rigid blocks between them."""

from dataclasses import dataclass
from math import radians

import numpy as np
import shapely

from dlo.mechanics.rigid_motion import velocity
from dlo.search.lp.column_generation import Solution
from dlo.search.lp.columns import Lines
from dlo.search.lp.line_problem import LineProblem
from dlo.search.lp.member_variables import MemberVariables
from geometry.blocks import Paths, pieces
from geometry.crossings import Crossings
from geometry.curves import polyline, trace
from geometry.graph import flow
from geometry.plane import Floats, Indices, Mask, Points, from_xy, to_xy

_ARC_STEP = radians(1)


@dataclass(frozen=True)
class Motion:
    """Twists are scaled so that the fastest point moves at 1."""

    problem: LineProblem
    lines: Lines
    surface: Indices
    growth: Points
    jump: Floats
    polylines: list[Points]
    blocks: np.ndarray
    cell: Indices
    twist: Floats
    structure: MemberVariables
    moves: Floats
    """The amount of each of the members' variables."""
    on_bars: tuple[Crossings, Floats, Mask]
    """Where the LP's columns cross bars, with each column's jump and whether it moves them."""

    @classmethod
    def of(cls, solution: Solution) -> "Motion":
        problem, nodes, columns = solution.layout.problem, solution.layout.nodes, solution.active
        modes, lines, outline = problem.modes, columns.lines, nodes.outline
        # Slips and hinges on one chord are one line.
        curve = np.where(modes.growth[lines.mode] == 0, -1, lines.mode)
        face = modes.surface[lines.mode], problem.sheet_above(lines.mode)
        keys = np.column_stack([lines.first, lines.second, *face, curve])
        _, example, line = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        jump = np.zeros((len(example), 3))
        np.add.at(jump, line.ravel(), columns.jump * solution.x[:, None])
        lines = lines[example]
        growth = modes.growth[lines.mode]
        polylines = [
            polyline(*c, _ARC_STEP) for c in zip(lines.start, lines.end, growth, strict=True)
        ]

        edges = list(np.column_stack([outline.start, outline.end]))
        blocks = pieces(edges + polylines)
        inside = from_xy(shapely.get_coordinates(shapely.point_on_surface(blocks)))
        cell = outline.cell_at(inside)
        blocks, inside, cell = blocks[cell >= 0], inside[cell >= 0], cell[cell >= 0]

        # The free edges take whatever jump closes the mechanism.
        free = np.flatnonzero(problem.section.labels.free[nodes.parent])
        surplus = np.zeros((len(nodes.points), 3))
        np.add.at(surplus, lines.second, jump)
        np.subtract.at(surplus, lines.first, jump)
        jumps = np.concatenate([jump, flow(outline.tail[free], outline.head[free], surplus)])
        paths = Paths.of(polylines + [edges[k] for k in free])
        twist = paths.crossed(inside - 2j * outline.size, inside, jumps)

        xy, block = shapely.get_coordinates(blocks, return_index=True)
        is_real = shapely.area(blocks)[block] > (1e-7 * outline.size) ** 2
        speed = np.abs(velocity(twist[block], from_xy(xy)))[is_real].max()
        structure = solution.layout.structure
        speed = max(speed, _fastest_member(problem, structure, solution.moves)) or 1.0
        surface, unjoined = modes.surface[lines.mode], columns.lines
        met = problem.on_bars(unjoined.start, unjoined.end, unjoined.mode)
        return cls(
            problem,
            lines,
            surface,
            growth,
            jump / speed,
            polylines,
            blocks,
            cell,
            twist / speed,
            structure,
            solution.moves / speed,
            (met, columns.jump * solution.x[:, None] / speed, modes.moves_bars[unjoined.mode]),
        )

    def twist_at(self, points: Points) -> Floats:
        """Return the twist of the block that holds each point, or is nearest to it."""
        spots = shapely.points(to_xy(points.ravel()))
        tree, block = shapely.STRtree(self.blocks), np.full(len(spots), -1)
        inside, holder = tree.query(spots, "within")
        block[inside] = holder
        block[block < 0] = tree.query_nearest(spots[block < 0], all_matches=False)[1]
        return self.twist[block].reshape(*points.shape, 3)

    def along(self, line: Indices, t: Floats) -> tuple[Points, Points]:
        """Return points on the true curves, and their derivatives with respect to t."""
        unit, tangent = trace(self.growth[line, None], t)
        start, end = self.lines.start[line, None], self.lines.end[line, None]
        return start + (end - start) * unit, (end - start) * tangent


def _fastest_member(problem: LineProblem, structure: MemberVariables, moves: Floats) -> float:
    speeds = [0.0]
    for member, chain in zip(problem.section.members, structure.chains, strict=True):
        speeds += [moves[number] for number in chain.failures if not member.bends]
        for low, high, own in chain.segments:
            speeds += list(np.abs(velocity(own.at(moves), member.at(np.array([low, high])))))
    return max(speeds)
