"""The model: what an engineer says about a section. docs/model-file.md explains each key."""

from collections import Counter
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from dlo.model import input_limits
from dlo.model.design import Design
from dlo.model.earthquake import Earthquake, Limits, Shaken
from dlo.model.material import Material, check_one_way
from dlo.model.member import Member
from dlo.model.schema import (
    ANY_CASE,
    FrictionAngle,
    NonNegative,
    Number,
    Point,
    Positive,
    Table,
    as_number,
    match_name,
    suggest,
)
from dlo.model.units import UNITS
from dlo.output import FilePath

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Polyline = Annotated[tuple[Point, ...], Field(min_length=2, max_length=input_limits.VERTICES)]
Ring = Annotated[tuple[Point, ...], Field(min_length=3, max_length=input_limits.VERTICES)]
Find = Annotated[Literal["kh", "load_factor", "weight_factor", "safety_factor"], ANY_CASE]
MechanismKind = Annotated[Literal["general", "translational", "single_wedge"], ANY_CASE]
Accuracy = Annotated[Literal["draft", "normal", "fine"], ANY_CASE]


class Region(Table):
    """A simple polygon of one material. Its name defaults to the material's."""

    name: str = ""
    material: str
    polygon: Ring
    holes: tuple[Ring, ...] = ()


class Interface(Table):
    """The strength of the contact between two regions."""

    between: tuple[str, str]
    friction_angle: FrictionAngle = 0.0
    cohesion: NonNegative = 0.0


class Support(Table):
    """A stretch of the outline that is held. Its name defaults to "support 1" and so on."""

    name: str = ""
    along: Polyline
    kind: Annotated[Literal["fixed", "roller"], ANY_CASE] = "fixed"
    friction_angle: FrictionAngle | None = None
    cohesion: NonNegative | None = None
    drained: bool | None = None
    head: Number | None = None

    @property
    def has_strength(self) -> bool:
        """Whether the support's surface has a strength of its own."""
        return self.friction_angle is not None or self.cohesion is not None

    @model_validator(mode="after")
    def _roller_is_smooth(self) -> Self:
        if self.kind == "roller" and (self.friction_angle or self.cohesion):
            raise ValueError('a roller slides freely; use kind = "fixed" to give it a strength')
        if self.drained is False and self.head is not None:
            raise ValueError("a support with a head is drained")
        return self


class Load(Table):
    """A `pressure` or `traction` `along` the outline, or a `force` `at` a point."""

    along: Polyline | None = None
    pressure: float | tuple[float, float] | None = None
    traction: Point | None = None
    end_traction: Point | None = None
    at: Point | None = None
    force: Point | None = None
    live: bool = False
    inertia: bool = False

    @property
    def tractions(self) -> tuple[complex, complex]:
        """The traction at the start and at the end."""
        start = self.traction or (0, 0)
        return complex(*start), complex(*(self.end_traction or start))

    @field_validator("pressure", mode="before")
    @classmethod
    def _one_or_two_numbers(cls, given: Any) -> Any:
        ends = given if isinstance(given, list | tuple) else (given, given)
        if given is not None and len([as_number(end) for end in ends]) != 2:
            raise ValueError("must be a number or [start, end]")
        return given

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        keys = ("along", "pressure", "traction", "at", "force")
        given = [key for key in keys if getattr(self, key) is not None]
        if given not in (["along", "pressure"], ["along", "traction"], ["at", "force"]):
            raise ValueError(
                "give along with pressure, along with traction, or at with force; "
                f"this load has {' and '.join(given) or 'none of them'}"
            )
        if self.end_traction and not self.traction:
            raise ValueError("end_traction needs a traction, for the start")
        return self


class Water(Table):
    """The water table: one `level`, or a `table` that is extended level to both sides."""

    level: Number | None = None
    table: Polyline | None = None
    unit_weight: Positive | None = None
    hydrodynamic: bool = True
    seepage: bool = False
    span: Point | None = None

    @model_validator(mode="after")
    def _one_surface(self) -> Self:
        if (self.level is None) == (self.table is None):
            raise ValueError("give either level or table")
        check_one_way(self.table or (), "table")
        if self.span and not (self.seepage and self.span[0] < self.span[1]):
            raise ValueError("span needs seepage = true, and two x from left to right")
        return self


class Seismic(Table):
    """The pseudo-static action. Positive `kv` lightens the soil."""

    direction: Annotated[Literal["left", "right", "both"], ANY_CASE] = "both"
    kh: Annotated[NonNegative, Field(le=5)] = 0.0
    kv: Annotated[Number, Field(ge=-2, lt=1)] = 0.0
    kv_ratio: Annotated[Number, Field(ge=-2, le=2)] = 0.0

    @model_validator(mode="after")
    def _one_kv(self) -> Self:
        if self.kv and self.kv_ratio:
            raise ValueError("give either kv or kv_ratio")
        if self.kv_ratio * self.kh >= 1:
            raise ValueError("kv_ratio times kh must be below 1, or the soil has no weight")
        return self


class Effort(Table):
    """Among which mechanisms to look, and how hard."""

    mechanism: MechanismKind = "general"
    accuracy: Accuracy = "normal"
    bounds: bool | None = None
    reduce_members: bool = False
    gap: Annotated[Number, Field(ge=1e-5, le=0.5)] | None = None
    min_depth: Positive | None = None

    def seeks_bounds(self, on_given_nodes: bool = False) -> bool:
        """By default: for general mechanisms, if there is a `gap` or the nodes are refined well."""
        if self.bounds is not None:
            return self.bounds
        is_thorough = self.accuracy != "draft" and not on_given_nodes
        return self.mechanism == "general" and (is_thorough or self.gap is not None)

    @model_validator(mode="after")
    def _bounds_are_general(self) -> Self:
        if self.bounds and self.mechanism != "general":
            raise ValueError(f'bounds need mechanism = "general", not "{self.mechanism}"')
        return self


class Analysis(Effort):
    """What to find, among which mechanisms, and how hard to look."""

    find: Find = "kh"


class Model(Shaken):
    """A plane-strain section, under the same names as in the model file."""

    snap_tolerance: NonNegative | None = None
    materials: Annotated[dict[str, Material], Field(min_length=1)]
    regions: Annotated[tuple[Region, ...], Field(min_length=1, max_length=input_limits.REGIONS)]
    interfaces: tuple[Interface, ...] = ()
    supports: Annotated[tuple[Support, ...], Field(min_length=1, max_length=input_limits.LOADS)]
    loads: Annotated[tuple[Load, ...], Field(max_length=input_limits.LOADS)] = ()
    members: Annotated[tuple[Member, ...], Field(max_length=input_limits.MEMBERS)] = ()
    water: Water | None = None
    seismic: Seismic = Seismic()
    analysis: Analysis = Analysis()
    earthquake: Earthquake = Earthquake()
    limits: Limits = Limits()
    design: Design | None = None

    @property
    def water_unit_weight(self) -> float:
        """The given unit weight of water, or the usual one in the model's units."""
        return (self.water and self.water.unit_weight) or UNITS[self.units].water

    @field_validator("regions")
    @classmethod
    def _named(cls, regions: tuple[Region, ...], info: ValidationInfo) -> tuple[Region, ...]:
        if "materials" not in info.data:
            return regions
        uses = Counter(region.name or region.material for region in regions)
        named: dict[str, Region] = {}
        for number, region in enumerate(regions, start=1):
            name = region.name or region.material + f" {number}" * (uses[region.material] > 1)
            if name in named:
                raise ValueError(f"two regions are named {name!r}")
            material = _known(region.material, info.data["materials"], f"{name!r}", "material")
            named[name] = region.model_copy(update={"name": name, "material": material})
        count = sum(len(ring) for r in regions for ring in (r.polygon, *r.holes))
        if count > input_limits.VERTICES:
            raise ValueError(
                f"{count:,} vertices are more than the limit of {input_limits.VERTICES:,}"
            )
        return tuple(named.values())

    @field_validator("interfaces")
    @classmethod
    def _paired(cls, given: tuple[Interface, ...], info: ValidationInfo) -> tuple[Interface, ...]:
        if not {"materials", "regions"} <= info.data.keys():
            return given
        names = [region.name for region in info.data["regions"]]
        pairs: dict[frozenset[str], Interface] = {}
        for number, interface in enumerate(given, start=1):
            a, b = (_known(n, names, f"entry {number}", "region") for n in interface.between)
            if a == b:
                raise ValueError(f"entry {number} names {a!r} twice")
            if frozenset((a, b)) in pairs:
                raise ValueError(f"{a!r} and {b!r} have two entries")
            pairs[frozenset((a, b))] = interface.model_copy(update={"between": (a, b)})
        return tuple(pairs.values())

    def plot(self, path: FilePath | None = None, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the materials, supports, loads and water; save as PNG, SVG or PDF given a path."""
        from dlo.plots.model import plot_model

        return plot_model(self, path, ax)

    @property
    def support_names(self) -> list[str]:
        return [s.name or f"support {k}" for k, s in enumerate(self.supports, start=1)]

    @property
    def member_names(self) -> list[str]:
        return [m.name or f"{m.kind} {k}" for k, m in enumerate(self.members, start=1)]

    @model_validator(mode="after")
    def _answerable(self) -> Self:
        names = Counter([*self.support_names, *(region.name for region in self.regions)])
        if (commonest := names.most_common(1)[0])[1] > 1:
            raise ValueError(f"supports: the name {commonest[0]!r} is used twice")
        for name, count in Counter(self.member_names).most_common(1):
            if count > 1:
                raise ValueError(f"members: the name {name!r} is used twice")
        if self.earthquake.kv or self.earthquake.kv_ratio:
            raise ValueError("earthquake: in a model file, kv and kv_ratio go under [seismic]")
        if self.design and self.design.eccentricity:
            raise ValueError("design.eccentricity: needs a wall file, which says where the base is")
        if self.analysis.find == "load_factor" and not any(load.live for load in self.loads):
            raise ValueError('analysis.find: "load_factor" needs a load with live = true')
        for region in self.regions if self.water and self.water.seepage else ():
            material = self.materials[region.material]
            if not (material.rigid or material.permeability):
                raise ValueError(f"materials.{region.material}: seepage needs its permeability")
        return self


def rigid_names(model: Model) -> set[str]:
    """Return the names of the rigid regions."""
    return {region.name for region in model.regions if model.materials[region.material].rigid}


def _known(name: str, known: Any, owner: str, kind: str) -> str:
    found = match_name(name, known)
    if found is None:
        raise ValueError(f"{owner} names the unknown {kind} {name!r}{suggest(name, known)}")
    return found
