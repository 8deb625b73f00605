"""How a request describes a farm. Every place is in its `coordinates`."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.base.faults import invalid
from app.base.languages import N_
from app.base.schema import WHOLE, Identifier, LossK, OutletFlow, Pressure, Schema
from app.catalog.kinds.devices import Kv
from app.catalog.schemas import Price
from app.design.systems.schemas import (
    MAX_CANDIDATES,
    MAX_SHIFTS,
    MAX_VALVES,
    BadDaysSpec,
    CandidateSpec,
    EconomicsSpec,
    MainChangeSpec,
    ValveName,
    Velocity,
    require_unique,
)
from app.design.systems.source_specs import Elevation, Label, MainPipeSpec, Margin, SupplySpec
from app.parts.criteria.specs import CriteriaSpec
from app.parts.lateral.specs import LateralSpec
from app.parts.pipe.specs import DEFAULT_FRICTION, FrictionSpec
from app.parts.site.specs import Coordinates, GroundSpec, OutlineSpec, Position

MAX_FIELDS, MAX_MAINS, MAX_BENDS, MAX_SIZE_CHANGES = 200, 500, 200, 20
MAX_IMAGE_CHARACTERS, MAX_LIFT_M = 4_000_000, 600
Path = Annotated[list[Position], Field(min_length=2, max_length=MAX_BENDS)]
Border = Annotated[float, Field(ge=0, le=200)]
RowSpacing = Annotated[float, Field(ge=0.2, le=200)]
LateralsPerRow = Annotated[int, Field(ge=1, le=8), WHOLE]
GrossNeed = Annotated[float, Field(gt=0, le=100)]
WaterDepth = Annotated[float, Field(ge=0, le=MAX_LIFT_M)]
HoursPerDay = Annotated[float, Field(gt=0, le=24)]
PlantSpacing = Annotated[float, Field(ge=0.01, le=200)]
Drop = Annotated[float, Field(ge=-500, le=500)]
Reach = Annotated[float, Field(ge=0, le=10_000)]


class FieldSpec(Schema):
    """Straight rows, cut to its outline. A hole in that is not planted."""

    name: Label
    outline: OutlineSpec
    row_bearing_deg: Annotated[float, Field(ge=-360, le=360)] | None = None
    """Clockwise from true north, or from a plan's y axis. Along the field's length if left out."""
    row_spacing_m: RowSpacing
    plant_spacing_m: PlantSpacing | None = None
    """Along a row. It gives the figures per plant, and changes no other."""
    row_offset_m: Border | None = None
    """From the field's side, on the left as one looks along the bearing, to the first row. Centred if left out."""
    headland_m: Border = 0
    """Left bare at each end of a row, and before each hole."""
    side_margin_m: Border = 0
    """Left bare along the edges, all round."""
    laterals_per_row: LateralsPerRow = 1
    lateral: LateralSpec
    """With no `terrain`, as it lies on the farm's ground."""
    gross_need_mm_per_day: GrossNeed
    mean_flow_lph: OutletFlow | None = None
    """What its blocks are to be set for. If left out, they get the least pressure that the criteria allow."""
    criteria: CriteriaSpec = CriteriaSpec()
    """In place of the farm's."""

    @model_validator(mode="after")
    def _lies_on_the_farm(self) -> Self:
        if self.lateral.terrain.slope_percent or self.lateral.terrain.profile:
            raise invalid("conflict", N_("A farm's laterals lie on its ground. Leave this out."), "lateral.terrain")
        if self.lateral.lateral_spacing_m is not None:
            text = N_("This follows from the rows' spacing. Leave it out.")
            raise invalid("conflict", text, "lateral.lateral_spacing_m")
        return self


class _Laid(Schema):
    pipe: MainPipeSpec | None = None
    """At its path's start. If left out, it is sized for you."""
    pipe_changes: list[MainChangeSpec] = Field([], max_length=MAX_SIZE_CHANGES)
    """Further pipes, each from its distance along the path on, as measured on the map."""

    @model_validator(mode="after")
    def _changes_follow_a_pipe(self) -> Self:
        if self.pipe is None and self.pipe_changes:
            raise invalid("missing", N_("Choose the pipe that it starts with."), "pipe.catalog_id")
        for index in range(1, len(self.pipe_changes)):
            if (start := self.pipe_changes[index].from_m) <= (before := self.pipe_changes[index - 1].from_m):
                text = N_("Distances must increase, but {value} follows {limit}.")
                raise invalid("not_increasing", text, f"pipe_changes.{index}.from_m", start, before)
        return self


class FarmBlockSpec(_Laid):
    """A manifold and its valve. It feeds the rows that it crosses, and shares a row halfway with the next one."""

    id: ValveName
    manifold: Path
    valve: Position | None = None
    """It stands at the nearest place on the manifold, or at its start if left out."""
    field: Label | None = None
    """The name of the one that it feeds. If left out, that of which it crosses most rows."""
    left_reach_m: Reach | None = None
    """The longest that its laterals may be on the left, as one looks along the manifold. 0 is none."""
    right_reach_m: Reach | None = None
    shift: Annotated[int, Field(ge=1, le=MAX_SHIFTS), WHOLE] | None = None
    """If left out, it is given one."""
    set_pressure_kpa: Pressure | None = None
    """Of its regulator. If left out, what the block needs."""
    regulating: bool = True
    """Otherwise the valve is only open or shut."""
    valve_catalog_id: Identifier | None = None
    kv_m3_per_h: Kv | None = None
    """With neither this nor a catalog valve, it is `design.valve`."""
    locked: Literal["valve", "manifold", "both", "all"] | None = None
    """What `/farms/design` keeps: the valve's place, the manifold's line and reach, both, or all that is given."""

    @model_validator(mode="after")
    def _is_set_only_if_it_regulates(self) -> Self:
        if self.set_pressure_kpa is not None and not self.regulating:
            raise invalid("conflict", N_("Only a regulating valve has a setting."), "set_pressure_kpa")
        return self


class FarmMainSpec(_Laid):
    """It joins the source, a valve or another main where one of them is within a metre of it. Crossing is no joint."""

    id: Label
    path: Path
    locked: Literal["path", "all"] | None = None
    """What `/farms/design` keeps: its line, or its pipes too."""


class FarmSourceSpec(SupplySpec):
    """With no level, depth or pressure, the water is taken as level with the pump, with a warning."""

    position: Position
    water_depth_m: WaterDepth | None = None
    """Below the head unit while pumping, in place of a level. It follows the source wherever that is moved."""
    elevation_m: Elevation | None = None
    """Of the pump and the head unit, or a well's top, where the ground there is unknown or they are not on it."""
    below_field_m: Drop | None = None
    """In place of an elevation: how far they stand below the nearest field's edge, from which the ground then slopes
    evenly. Negative is above."""
    hours_per_day: HoursPerDay = 24
    """That the shifts may take together."""

    @model_validator(mode="after")
    def _has_one_head(self) -> Self:
        if self.is_head_given:
            self.require_one("water_level_m", "water_depth_m", "pressure_kpa")
        if self.below_field_m is not None:
            self.require_one("elevation_m", "below_field_m")
        return self

    @property
    def is_head_given(self) -> bool:
        return (self.water_level_m, self.water_depth_m, self.pressure_kpa) != (None, None, None)

    def level_m(self, pump_m: float) -> float | None:
        """Of the water, given the pump's. None for a hydrant."""
        if self.pressure_kpa is None and self.water_level_m is None:
            return pump_m - (self.water_depth_m or 0.0)
        return self.water_level_m


class UsualValveSpec(Schema):
    """With neither a Kv nor a catalog entry, one of the catalog is chosen for each block."""

    catalog_id: Identifier | None = None
    kv_m3_per_h: Kv | None = None
    price_each: Price | None = None


class FarmEconomicsSpec(EconomicsSpec):
    days_per_year: Annotated[float, Field(ge=0, le=366)] | None = None
    """Of irrigation at the fields' needs."""


class FarmDesignSpec(Schema):
    """How pipes are sized and judged."""

    pipe_standard: Identifier | None = None
    """Of the catalog pipes to size with. ISO 1452 PVC-U if left out."""
    candidates: Annotated[list[CandidateSpec], Field(min_length=1, max_length=MAX_CANDIDATES)] | None = None
    """Sizes of your own, in place of the catalog's."""
    friction: FrictionSpec = DEFAULT_FRICTION
    """Of manifolds and mains."""
    max_velocity_m_per_s: Velocity = 2
    """In manifolds and mains."""
    min_pressure_kpa: Pressure = 20
    """Wanted all along the mains."""
    margin_percent: Margin = 10
    """Where something is sized or set for you, it raises needed pressures and lowers ratings."""
    fittings_percent: Annotated[float, Field(ge=0, le=100)] = 10
    """Added to the mains' friction."""
    takeoff_k: LossK | None = None
    """The loss into each lateral, in its velocity heads. None is assumed if left out."""
    closing_time_s: Annotated[float, Field(ge=0, le=3600)] | None = None
    """How long the valves take to stop the flow."""
    cross_row_cost_percent: Annotated[float, Field(ge=0, le=1000)] = 50
    """What `/farms/design` adds to the price of a main that crosses rows. Solving does not use it."""
    pipe_price_per_m: Price | None = None
    """Of the lightest pipe of about 50 mm. A search prices pipes that have no price from it, by their plastic."""
    laying_price_per_m: Price | None = None
    """What a search adds for each metre of manifold and main, such as for the trench."""
    valve: UsualValveSpec = UsualValveSpec()
    economics: FarmEconomicsSpec | None = None
    """With it, the mains are sized for their price and the energy together."""


class AnchorSpec(Schema):
    pixel: Annotated[list[Annotated[float, Field(ge=-1e5, le=1e5)]], Field(min_length=2, max_length=2)]
    """From the image's top left corner, to the right and down."""
    position: Position


class BackdropSpec(Schema):
    """A picture under the map, such as a scanned plan. No figure depends on it."""

    image: Annotated[
        str, Field(max_length=MAX_IMAGE_CHARACTERS, pattern=r"^data:image/(png|jpeg|webp);base64,[A-Za-z0-9+/=]+$")
    ]
    anchors: Annotated[list[AnchorSpec], Field(min_length=2, max_length=2)]


class FarmRequest(Schema):
    """It may be unfinished: whatever is there is solved, and the verdict says what is still lacking."""

    coordinates: Coordinates = "wgs84"
    fields: list[FieldSpec] = Field([], max_length=MAX_FIELDS)
    keep_out: list[OutlineSpec] = Field([], max_length=MAX_FIELDS)
    """Ground with no rows and no pipes."""
    ground: GroundSpec | None = None
    """If left out, it is taken as level, with a warning."""
    source: FarmSourceSpec | None = None
    blocks: list[FarmBlockSpec] = Field([], max_length=MAX_VALVES)
    mains: list[FarmMainSpec] = Field([], max_length=MAX_MAINS)
    criteria: CriteriaSpec = CriteriaSpec()
    """For the blocks of each field that has none of its own. Its velocity holds in the mains too."""
    design: FarmDesignSpec = FarmDesignSpec()
    bad_days: BadDaysSpec = BadDaysSpec()
    backdrop: BackdropSpec | None = None

    @property
    def mains_velocity_m_per_s(self) -> float:
        """That they are sized for."""
        return min(self.design.max_velocity_m_per_s, self.criteria.max_velocity_m_per_s or math.inf)

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        names = [each.name for each in self.fields]
        require_unique("fields", names, "name")
        require_unique("blocks", [each.id for each in self.blocks])
        require_unique("mains", [each.id for each in self.mains])
        for index, block in enumerate(self.blocks):
            if block.field is not None and block.field not in names:
                raise invalid("unknown_field", N_("There is no field “{value}”."), f"blocks.{index}.field", block.field)
        return self
