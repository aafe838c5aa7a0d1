"""A problem on one set of nodes: the source of every column."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from dlo.errors import InputError
from dlo.model import input_limits
from dlo.search.lp.candidates import Candidates
from dlo.search.lp.columns import Lines
from dlo.search.lp.line_problem import LineProblem
from dlo.search.lp.load_path import LoadPath
from dlo.search.lp.master import Prices
from dlo.search.lp.member_variables import MemberVariables
from dlo.search.lp.plates import clear_of_plates, nodes_along
from geometry.chords import Chords, Corners
from geometry.nodes import Nodes
from geometry.plane import Indices, Mask, Points, to_xy

_NEIGHBOURS = 8


class Layout:
    def __init__(self, problem: LineProblem, nodes: Nodes) -> None:
        self.problem, self.nodes = problem, nodes
        self.path = LoadPath(problem, nodes)
        self.structure = MemberVariables(problem, nodes)
        self._structures: dict[float, MemberVariables] = {}
        self._cells = {}
        for number, surface in enumerate(problem.surfaces):
            if surface.edges is None:
                loops = nodes.outline.loops(surface.cell)
                corners = Corners.of(nodes, surface.cell, loops)
                own = (problem.modes.surface == number) & ~problem.modes.moves_bars
                count = len(corners.node) ** 2 / 2 * own.sum()
                if count > input_limits.CANDIDATES:
                    raise InputError(
                        f"{len(corners.node):,} nodes in {surface.name!r} give {count:,.0f} "
                        f"candidate curves, more than the limit of {input_limits.CANDIDATES:,}"
                    )
                chords = Chords(corners, problem.section.interiors[surface.cell])
                if len(chords):
                    self._cells[number] = chords, self.path.potential(loops)

    def at(self, factor: float) -> "Layout":
        """Return the layout at another safety factor, with no curve handed out."""
        other = copy(self)
        other.problem = self.problem.at(factor)
        if factor not in self._structures:
            paths = self.structure.paths
            self._structures[factor] = MemberVariables(other.problem, self.nodes, paths)
        other.structure = self._structures[factor]
        other.release()
        return other

    def release(self) -> None:
        """Free the candidates, which are nearly all of the memory."""
        vars(self).pop("_candidates", None)

    @cached_property
    def _candidates(self) -> list[Candidates]:
        paths = self.structure.paths
        return [Candidates(self.problem, k, *cell, paths) for k, cell in self._cells.items()]

    def on_edges(self) -> Lines:
        """Return every jump along a border or a support, directed with its cell on the left."""
        outline, modes = self.nodes.outline, self.problem.modes
        joins_nodes = self.nodes.is_node[outline.tail] & self.nodes.is_node[outline.head]
        plated = self.problem.section.plated[self.nodes.parent]
        edge, mode, forward = [np.zeros(0, int)], [np.zeros(0, int)], [np.zeros(0, bool)]
        for number, surface in enumerate(self.problem.surfaces):
            if surface.edges is not None:
                is_open = joins_nodes & (surface.is_slit | ~plated)
                pieces = np.flatnonzero(np.isin(self.nodes.parent, surface.edges) & is_open)
                own = np.flatnonzero(modes.surface == number)
                edge.append(np.repeat(pieces, len(own)))
                mode.append(np.tile(own, len(pieces)))
                forward.append(outline.left[edge[-1]] == surface.cell)
        edges, ahead = np.concatenate(edge), np.concatenate(forward)
        first = np.where(ahead, outline.tail[edges], outline.head[edges])
        second = np.where(ahead, outline.head[edges], outline.tail[edges])
        points, wrench = self.nodes.points, self.path.beyond_strips(edges, ahead)
        start, end, no_chord = points[first], points[second], np.full(len(edges), -1)
        path_crossings = self.structure.paths.counts(start, end, 0 * start)
        return Lines(
            first, second, start, end, np.concatenate(mode), no_chord, wrench, path_crossings
        )

    def _along_members(self) -> Iterator[Lines]:
        """Yield the jumps from node to node along plates and sheets, inside the cells."""
        problem, count = self.problem, len(self.nodes.points)
        inner = {
            problem.surfaces[k].cell: c for k, c in zip(self._cells, self._candidates, strict=True)
        }
        for number, surface in enumerate(problem.surfaces):
            if surface.member >= 0 and surface.cell in inner:
                member, cell = problem.section.lines[surface.member], inner[surface.cell]
                node, distance = nodes_along(member, self.nodes)
                beside = member.cells[member.piece((distance[1:] + distance[:-1]) / 2)]
                pairs = np.sort([node[:-1], node[1:]], axis=0)[
                    :, (beside == surface.cell).all(axis=1)
                ]
                listed = cell.chords.corners.node
                keys = listed[cell.chords.first] * count + listed[cell.chords.second]
                chord = np.flatnonzero(np.isin(keys, pairs[0] * count + pairs[1]))
                chord = chord[cell.chords.plausible(np.zeros(1, complex), chord)[0]]
                mode = np.flatnonzero(problem.modes.surface == number)
                lines = cell.on_chords(chord.repeat(len(mode)), np.tile(mode, len(chord)))
                yield replace(lines, chord=np.full(len(lines), -1))

    def starting_lines(self, carried: Lines | None) -> Lines:
        """Return the edges, the lines between near neighbours, and lines from an earlier layout."""
        parts = [self.on_edges(), *self._along_members()]
        if carried:
            tree = KDTree(to_xy(self.nodes.points))

            def find(points: Points) -> Indices:
                distance, node = tree.query(to_xy(points))
                return np.where(distance < 1e-7 * self.nodes.outline.size, node, -1)

            carried = replace(carried, first=find(carried.start), second=find(carried.end))
            carried = carried[(carried.first >= 0) & (carried.second >= 0)]
            mode = self.problem.modes.backwards[carried.mode]
            turned = replace(carried, first=carried.second, second=carried.first, mode=mode)
            carried = Lines.join([carried, turned])
            parts += [cell.matching(carried, len(self.nodes.points)) for cell in self._candidates]
        parts += [cell.straight(cell.chords.neighbours(_NEIGHBOURS)) for cell in self._candidates]
        return Lines.join(parts)

    def all_lines(self) -> Lines:
        return Lines.join(
            [
                self.on_edges(),
                *self._along_members(),
                *(cell.everything() for cell in self._candidates),
            ]
        )

    def violated(
        self, prices: tuple[Prices, ...], tolerance: float, per_node: float
    ) -> Lines | None:
        found = [cell.violated(p, tolerance, per_node) for p in prices for cell in self._candidates]
        return Lines.join(found) if any(found) else None

    def return_to_pool(self, lines: Lines) -> None:
        """Let curves that left the LP be priced again."""
        for cell in self._candidates:
            cell.return_to_pool(lines)

    def admits(self, lines: Lines) -> Mask:
        """Return which lines of this layout still stay inside their cells at this strength."""
        modes = self.problem.modes
        held = np.ones(len(lines), dtype=bool)
        for number, (chords, _) in self._cells.items():
            arcs = (modes.surface[lines.mode] == number) & (modes.growth[lines.mode] != 0)
            held[arcs] = chords.inside(lines.chord[arcs], modes.growth[lines.mode[arcs]])
        clear = clear_of_plates(
            self.problem.section, lines.start, lines.end, modes.growth[lines.mode]
        )
        return held & (clear | (lines.chord < 0))
