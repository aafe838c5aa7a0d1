"""Building a section from a model, with a message for each way that it can be wrong."""

import numpy as np
import shapely

from dlo.errors import InputError
from dlo.model import input_limits
from dlo.model.model import Model, rigid_names
from dlo.section.frame import Frame
from dlo.section.members import ON_LINE, Placed, place_members
from dlo.section.outline import cut_at, edges_along
from dlo.section.regions import lay_out
from dlo.section.section import Labels, Section
from geometry.graph import components
from geometry.plane import Indices, Mask, to_xy
from geometry.subdivision import VOID, Subdivision

_FEW_VERTICES = 60
"""Up to this many, vertices in a straight line are taken to be meant as nodes."""


def build_section(model: Model) -> Section:
    frame = Frame.of(model)
    faces, notices = lay_out(model, frame)
    along = [support.along for support in model.supports] + [load.along for load in model.loads]
    lines = [frame.local(line) for line in along if line]
    plan = cut_at(Subdivision.of(faces.faces, faces.voids), lines, frame)
    labels = _label(model, plan, faces.owner, frame)
    _check_contacts(model, plan, labels, frame)
    _check_held(model, plan, labels, faces.owner, frame)

    plan, cell_of_face, kept = plan.merged(_same_soil(model, plan, labels))
    labels = labels.take(kept)
    crowded = len(plan.vertices) > _FEW_VERTICES
    plan, edges = plan.straightened(labels.kind, np.full(len(plan.vertices), crowded))
    cell_region = np.zeros(len(plan.cells), dtype=int)
    cell_region[cell_of_face] = faces.owner
    regions = [shapely.union_all(faces.faces[faces.owner == k]) for k in range(len(model.regions))]
    rigid = np.array([model.materials[model.regions[k].material].rigid for k in cell_region])
    load_cell, labels = _line_load_cells(model, plan, rigid, frame), labels.take(edges)
    loose = [k for k, load in enumerate(model.loads) if load.at and k not in load_cell]
    members = place_members(model, plan, frame, rigid, labels.support, loose)
    plan, edges = _cut_at_plates(plan, members)
    section = Section(
        model,
        frame,
        plan,
        labels.take(edges),
        np.array(regions),
        cell_region,
        load_cell,
        (*notices,),
        members,
    )
    if (count := section.required.sum()) > input_limits.BURIED_VERTICES:
        raise InputError(
            f"regions: {count:,} vertices lie on interfaces and thin layers, above the limit of "
            f"{input_limits.BURIED_VERTICES:,}. Simplify the layer boundaries."
        )
    return section


def _label(model: Model, plan: Subdivision, owner: Indices, frame: Frame) -> Labels:
    support = np.full(len(plan.tail), -1)
    for k, held in enumerate(model.supports):
        name = f"supports[{k + 1}]"
        covered = edges_along(plan, frame.local(held.along), name, frame)
        for edge in np.flatnonzero(covered & (support >= 0)):
            raise InputError(
                f"{name} overlaps supports[{support[edge] + 1}] {_span(plan, edge, frame)}"
            )
        for edge in np.flatnonzero(covered & (plan.right == VOID)):
            raise InputError(
                f"{name} lies on the edge of a void {_span(plan, edge, frame)}; "
                "supports must lie on the outer outline"
            )
        support[covered] = k
    loads = np.zeros((len(plan.tail), len(model.loads)), dtype=bool)
    for k, load in enumerate(model.loads):
        if load.along:
            loads[:, k] = edges_along(plan, frame.local(load.along), f"loads[{k + 1}]", frame)
    right = np.where(plan.right >= 0, owner[np.maximum(plan.right, 0)], plan.right)
    return Labels(owner[plan.left], right, support, loads)


def _check_contacts(model: Model, plan: Subdivision, labels: Labels, frame: Frame) -> None:
    touching = {
        frozenset(model.regions[k].name for k in (labels.left[edge], labels.right[edge])): edge
        for edge in np.flatnonzero(labels.right >= 0)
    }
    entries = [frozenset(interface.between) for interface in model.interfaces]
    for number, pair in enumerate(entries, start=1):
        if pair not in touching:
            raise InputError(f"interfaces[{number}]: the regions {_both(pair)} share no edge")
    rigid = rigid_names(model)
    for pair, edge in touching.items():
        if pair <= rigid and pair not in entries:
            raise InputError(
                f"the rigid regions {_both(pair)} touch {_span(plan, edge, frame)}, so they need "
                "an entry in interfaces. To bond them, draw them as one region."
            )


def _check_held(
    model: Model, plan: Subdivision, labels: Labels, owner: Indices, frame: Frame
) -> None:
    bearing = ~labels.free
    ground_first = plan.left[bearing] + 1, plan.right[bearing] + 1
    part = components(len(plan.cells) + 1, *ground_first)
    for face in np.flatnonzero(part[1:] != part[0]):
        raise InputError(
            f"region {model.regions[owner[face]].name!r}, {frame.span(plan.cells[face])}, "
            "touches no support and no region that is supported"
        )


def _same_soil(model: Model, plan: Subdivision, labels: Labels) -> Indices:
    """Return pairs of faces to join: those of one soil, unless that would hide an interface."""
    entries = {frozenset(interface.between) for interface in model.interfaces}
    inner = np.column_stack([plan.left, plan.right, labels.left, labels.right])[labels.right >= 0]
    alike, apart = [], []
    for face, other, *regions in np.unique(inner, axis=0):
        a, b = (model.regions[k] for k in regions)
        # A cohesion gradient may be measured from the top of its own material.
        same = a.material == b.material or (
            model.materials[a.material] == model.materials[b.material]
            and not model.materials[a.material].cohesion_gradient
        )
        if frozenset((a.name, b.name)) in entries:
            apart.append((face, other))
        elif same:
            alike.append((face, other))
    group = np.arange(len(plan.cells))
    joined = []
    for face, other in alike:
        trial = np.where(group == group[other], group[face], group)
        if all(trial[a] != trial[b] for a, b in apart):
            group = trial
            joined.append((face, other))
    return np.array(joined, dtype=int).reshape(-1, 2)


def _line_load_cells(model: Model, plan: Subdivision, rigid: Mask, frame: Frame) -> dict[int, int]:
    found = {}
    for k, load in enumerate(model.loads):
        if load.at is not None:
            point = frame.local(load.at)[0]
            near = shapely.dwithin(plan.cells, shapely.Point(to_xy(point)), frame.tolerance)
            cells = np.flatnonzero(near & rigid)
            if len(cells) > 1:
                raise InputError(
                    f"loads[{k + 1}] at {frame.text(point)} lies on the joint of two rigid "
                    "regions. A line load acts on one."
                )
            if len(cells):
                found[k] = int(cells[0])
    return found


def _cut_at_plates(plan: Subdivision, members: tuple[Placed, ...]) -> tuple[Subdivision, Indices]:
    """Add a vertex wherever a plate ends on an edge or crosses one. Returns each edge's old one."""
    points = np.concatenate([[], *(one.at(one.stations) for one in members if one.is_plate)])
    reach = 10 * ON_LINE * plan.size
    points = points[np.unique(np.round(points / reach), return_index=True)[1]].astype(complex)
    edge, nearest = plan.nearest_edge(points)
    is_new = np.abs(points[:, None] - plan.vertices).min(axis=1) > 10 * reach
    is_new &= np.abs(points - nearest) < reach
    return (
        plan.split(nearest[is_new], edge[is_new])
        if is_new.any()
        else (plan, np.arange(len(plan.tail)))
    )


def _both(pair: frozenset[str]) -> str:
    return " and ".join(map(repr, sorted(pair)))


def _span(plan: Subdivision, edge: int | np.integer, frame: Frame) -> str:
    return f"from {frame.text(plan.start[edge])} to {frame.text(plan.end[edge])}"
