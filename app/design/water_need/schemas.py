"""The question that a water need answers."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from app.base.faults import AT_LEAST, AT_MOST, REQUIRED, invalid
from app.base.languages import N_
from app.base.schema import WHOLE, Bore, Identifier, OutletFlow, Schema, Spacing
from app.catalog.kinds.crops import Kc, RootDepth, Salinity, Share, StageDays
from app.catalog.kinds.emitters.figures import RatedPressure, TapeFlow
from app.design.water_need.weather_specs import DailyEto, MonthlyRain, MonthNumber, WeatherSpec
from app.engine.crops.need import DAYS_IN_MONTH, CoverMethod
from app.engine.crops.shifts import MOST_SHIFTS
from app.parts.fertigation.specs import DoseSpec
from app.parts.lateral.specs import RowSpacing
from app.parts.soil.specs import SoilSpec

USUAL_EFFICIENCY_PERCENT, USUAL_HOURS = 90.0, 20.0


def _twelve(values: list[float]) -> list[float]:
    if len(values) != 12:
        raise invalid("not_twelve", N_("Give twelve values, from January to December."), value=len(values), limit=12)
    return values


_YEAR = Field(max_length=100), AfterValidator(_twelve)


class CropSpec(Schema):
    """A catalog crop, figures of your own, or a catalog crop with some of its figures replaced."""

    catalog_id: Identifier | None = None
    kc: Kc | None = None
    """In mid-season, for full cover."""
    kc_initial: Kc | None = None
    kc_end: Kc | None = None
    root_depth_m: RootDepth | None = None
    depletion_percent: Share | None = None
    initial_days: StageDays | None = None
    development_days: StageDays | None = None
    middle_days: StageDays | None = None
    late_days: StageDays | None = None
    threshold_ece_ds_per_m: Salinity | None = None
    max_ece_ds_per_m: Salinity | None = None

    @model_validator(mode="after")
    def _has_a_kc(self) -> Self:
        if self.catalog_id is None and self.kc is None:
            raise invalid("missing", N_("Choose a crop, or give its Kc."), "kc")
        return self


class SeasonSpec(Schema):
    """When the crop's first stage begins."""

    start_month: MonthNumber
    start_day: Annotated[int, Field(ge=1, le=31), WHOLE] = 1

    @model_validator(mode="after")
    def _is_a_date(self) -> Self:
        if self.start_day > (last := DAYS_IN_MONTH[self.start_month - 1]):
            raise invalid("less_than_equal", AT_MOST, "start_day", self.start_day, last)
        return self


class DriplineSpec(Schema):
    """A catalog emitter, or a flow and a spacing of your own. A figure that is given replaces the catalog's."""

    catalog_id: Identifier | None = None
    spacing_m: Spacing | None = None
    flow_lph: OutletFlow | None = None
    """The mean of one outlet."""
    flow_lph_per_m: TapeFlow | None = None
    pressure_kpa: RatedPressure | None = None
    """The mean at the outlets. A catalog emitter gives its nominal flow if this is left out."""
    inner_diameter_mm: Bore | None = None
    depth_m: Annotated[float, Field(ge=0, le=3)] = 0
    """0 is on the surface."""

    @model_validator(mode="after")
    def _has_a_flow(self) -> Self:
        if self.catalog_id is None or self.flow_lph_per_m is not None:
            self.require_one("flow_lph", "flow_lph_per_m")
        return self


class FertigationSpec(DoseSpec):
    travel_time_min: Annotated[float, Field(ge=0, le=1440)] | None = None
    """From the injector to the last outlet, as a solved system gives it. If left out, one lateral is solved."""
    lateral_length_m: Annotated[float, Field(ge=1, le=2000)] | None = None
    """Of that lateral. A length that the dripline can bear if left out."""


class WaterNeedRequest(Schema):
    """Give the climate as one of `peak_eto_mm_per_day`, `monthly_eto_mm_per_day`, `monthly_eto_mm` and `weather`."""

    peak_eto_mm_per_day: Annotated[float, Field(ge=0.1, le=25)] | None = None
    monthly_eto_mm_per_day: Annotated[list[DailyEto], *_YEAR] | None = None
    """From January."""
    monthly_eto_mm: Annotated[list[Annotated[float, Field(ge=0, le=700)]], *_YEAR] | None = None
    weather: WeatherSpec | None = None
    monthly_rain_mm: Annotated[list[MonthlyRain], *_YEAR] | None = None
    """Replaces the weather's."""
    exceedance_percent: Annotated[float, Field(ge=1, le=50)] = 25
    """With several years: the chance that a month has more ETo than is designed for, and that it has less rain."""
    peak_margin_percent: Annotated[float, Field(ge=0, le=100)] = 0
    """Added to the peak, as for a hot week."""
    effective_rain_percent: Annotated[float, Field(ge=0, le=100)] | None = None
    """The USDA Soil Conservation Service's formula if left out."""
    irrigation_days: Annotated[float, Field(ge=1, le=366)] | None = None
    """With a peak ETo alone: a year's irrigation, in days at the peak."""
    crop: CropSpec
    season: SeasonSpec | None = None
    """Without it, the crop stands all year at its greatest Kc."""
    ground_cover_percent: Share | None = None
    """The crop's if left out, or else 100."""
    cover_method: CoverMethod = "keller_bliesner"
    efficiency_percent: Annotated[float, Field(ge=10, le=100)] | None = None
    """90 if left out."""
    water_ec_ds_per_m: Annotated[float, Field(ge=0, le=60)] | None = None
    soil: SoilSpec | None = None
    available_water_mm_per_m: Annotated[float, Field(ge=5, le=500)] | None = None
    """The soil's if left out."""
    wetted_area_percent: Share | None = None
    """If left out, that of the soil check, or else of Keller & Bliesner's table."""
    dripline: DriplineSpec | None = None
    row_spacing_m: RowSpacing | None = None
    plant_spacing_m: Spacing | None = None
    laterals_per_row: Annotated[int, Field(ge=1, le=8), WHOLE] = 1
    area_ha: Annotated[float, Field(ge=0.0001, le=100_000)] | None = None
    hours_per_day: Annotated[float, Field(ge=0.1, le=24)] | None = None
    """That the system may run. 20 if left out."""
    days_per_week: Annotated[int, Field(ge=1, le=7), WHOLE] = 7
    interval_days: Annotated[int, Field(ge=1, le=30), WHOLE] = 1
    """In working days."""
    source_flow_m3_per_h: Annotated[float, Field(ge=0.001, le=1_000_000)] | None = None
    """The most that the source gives."""
    shift_count: Annotated[int, Field(ge=1, le=MOST_SHIFTS), WHOLE] | None = None
    """As many as fit if left out, which takes the least flow."""
    pulse_count: Annotated[int, Field(ge=1, le=12), WHOLE] = 1
    """Into which each run is split."""
    check_soil: bool = False
    """Simulate one irrigation in the `soil`. It takes up to a few seconds."""
    fertigation: FertigationSpec | None = None

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        self.require_one("peak_eto_mm_per_day", "monthly_eto_mm_per_day", "monthly_eto_mm", "weather")
        if self.peak_eto_mm_per_day and self.monthly_rain_mm:
            self.require_one("peak_eto_mm_per_day", "monthly_rain_mm")
        if self.irrigation_days and not self.peak_eto_mm_per_day:
            raise invalid("conflict", N_("This is for a peak ETo alone. Leave it out."), "irrigation_days")
        if (self.dripline or self.plant_spacing_m) and self.row_spacing_m is None:
            raise invalid("missing", REQUIRED, "row_spacing_m")
        if (self.fertigation or self.source_flow_m3_per_h) and self.area_ha is None:
            raise invalid("missing", REQUIRED, "area_ha")
        if (self.fertigation or self.check_soil) and self.dripline is None:
            raise invalid("missing", N_("Fertigation and the soil check need a dripline."), "dripline")
        if self.check_soil and self.soil is None:
            raise invalid("missing", N_("Choose a soil to check against."), "check_soil")
        if self.dripline and 0 < self.dripline.depth_m < 0.02:
            raise invalid("greater_than_equal", AT_LEAST, "dripline.depth_m", self.dripline.depth_m, 0.02)
        return self
