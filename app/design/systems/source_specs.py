"""How a request describes where the water comes from: its level, the pump and the head unit."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from app.base.faults import REQUIRED, invalid
from app.base.languages import N_
from app.base.schema import WHOLE, Bore, Identifier, Name, Pressure, Schema
from app.catalog.kinds.devices import Kv
from app.catalog.kinds.pumps import IN_FRACTIONS, PumpPoint, is_in_fractions

MOST_SPARE_M = 100


def _one_line(text: str) -> str:
    if not text.isprintable():
        raise invalid("control_character", N_("Must not contain control characters."))
    return text


Label = Annotated[Name, AfterValidator(_one_line)]
Elevation = Annotated[float, Field(ge=-1000, le=9000)]
MainFlow = Annotated[float, Field(ge=0.001, le=100_000)]
MainLength = Annotated[float, Field(ge=0.01, le=100_000)]
FittingsK = Annotated[float, Field(ge=0, le=1000)]
Margin = Annotated[float, Field(ge=0, le=50)]
Efficiency = Annotated[float, Field(ge=5, le=100)]
Parallel = Annotated[int, Field(ge=1, le=20), WHOLE]


class MainPipeSpec(Schema):
    """A catalog pipe, a bore of your own, or a catalog pipe with some of its figures replaced."""

    catalog_id: Identifier | None = None
    inner_diameter_mm: Bore | None = None
    rated_pressure_kpa: Annotated[float, Field(ge=1, le=5000)] | None = None
    wall_mm: Annotated[float, Field(gt=0, le=200)] | None = None
    """For the speed of a surge, as is the material."""
    material: Literal["pvc", "pe", "rigid"] | None = None

    @model_validator(mode="after")
    def _has_a_bore(self) -> Self:
        if self.catalog_id is None and self.inner_diameter_mm is None:
            raise invalid("missing", REQUIRED, "inner_diameter_mm")
        return self


class SuctionSpec(Schema):
    length_m: MainLength
    pipe: MainPipeSpec
    minor_loss_k: FittingsK | None = None
    """Of its foot valve, strainer and bends. Those of a strainer, a check valve and an elbow if left out."""


class _PumpSpec(Schema):
    variable_speed: bool = False
    """Each shift gets the least head that satisfies it."""
    margin_percent: Margin = 0
    """Where the head follows the shifts' needs: the share by which each needed pressure is raised."""
    spare_head_m: Annotated[float, Field(ge=0, le=MOST_SPARE_M)] = 0
    """And the head added to that, such as for a dirty filter."""
    efficiency_percent: Efficiency | None = None
    """Where no curve gives it."""
    motor_efficiency_percent: Efficiency | None = None
    submersible: bool = False
    """It stands under the water, so there is no suction to check."""


class CurvePumpSpec(_PumpSpec):
    """A catalog pump, or a curve of your own."""

    model: Literal["curve"]
    catalog_id: Identifier | None = None
    curve: Annotated[list[PumpPoint], Field(min_length=2, max_length=100)] | None = None
    """Of one pump at full speed."""
    speed_percent: Annotated[float, Field(ge=30, le=130)] = 100
    """With `variable_speed`, the most."""
    count: Parallel = 1
    """Like pumps in parallel."""
    motor_kw: Annotated[float, Field(gt=0, le=10_000)] | None = None

    @model_validator(mode="after")
    def _has_a_falling_curve(self) -> Self:
        self.require_one("catalog_id", "curve")
        points = sorted((each["flow_m3_per_h"], each["head_m"]) for each in self.curve or ())
        if any(after[0] - before[0] < 1e-6 for before, after in pairwise(points)):
            raise invalid("repeated_flow", N_("Two points have the same flow. Keep one of them."), "curve")
        if points and points[-1][1] >= points[0][1]:
            raise invalid("head_does_not_fall", N_("A pump's head must fall as its flow grows."), "curve")
        if is_in_fractions(self.curve or []):
            raise invalid("unusual_figure", IN_FRACTIONS, "curve")
        return self


class LeastHeadSpec(_PumpSpec):
    """A pump yet to be chosen: the least head that satisfies every shift."""

    model: Literal["least_head"]
    shut_off_percent: Annotated[float, Field(ge=100, le=300)] = 120
    """Its head with the valves shut, as a share of the greatest that it works at."""


class HeadUnitSpec(Schema):
    """It loses (Q/Kv)² bar. Give a catalog entry of its kind, a Kv, or a loss at a flow."""

    name: Label | None = None
    kind: Literal["filter", "meter", "valve", "other"] = "filter"
    catalog_id: Identifier | None = None
    count: Parallel = 1
    """Side by side. The figures are those of one."""
    kv_m3_per_h: Kv | None = None
    dirty_kv_m3_per_h: Kv | None = None
    loss_kpa: Annotated[float, Field(ge=0.01, le=1000)] | None = None
    flow_m3_per_h: MainFlow | None = None

    @model_validator(mode="after")
    def _is_given_one_way(self) -> Self:
        if self.loss_kpa and self.kv_m3_per_h:
            raise invalid("conflict", N_("Give a flow coefficient, or a loss at a flow, but not both."), "loss_kpa")
        if self.loss_kpa and not self.flow_m3_per_h:
            raise invalid("loss_without_flow", N_("Give the flow that the loss is at."), "flow_m3_per_h")
        if self.catalog_id and self.kind == "other":
            raise invalid("conflict", N_("Say whether it is a filter, a meter or a valve."), "kind")
        return self


class SupplySpec(Schema):
    """A source, wherever it is."""

    water_level_m: Elevation | None = None
    pressure_kpa: Pressure | None = None
    """Of a hydrant, in place of a level. A pump then boosts it."""
    pump: Annotated[CurvePumpSpec | LeastHeadSpec, Field(discriminator="model")] | None = None
    suction: SuctionSpec | None = None
    """The pipe from the water to the pump."""
    head_unit: list[HeadUnitSpec] = Field([], max_length=20)
    max_flow_m3_per_h: MainFlow | None = None
    altitude_m: Annotated[float, Field(ge=-500, le=6000)] | None = None
    """Above the sea, for the air's pressure. The elevation where it stands if left out."""


class SourceSpec(SupplySpec):
    """A water level alone is gravity, and with a pump it is the level that the pump draws from."""

    node: Label
    """Where the pump and the head unit stand."""

    @model_validator(mode="after")
    def _has_water(self) -> Self:
        self.require_one("water_level_m", "pressure_kpa")
        return self
