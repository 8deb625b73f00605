"""What a water need answers."""

from datetime import date as Date
from typing import Literal

from pydantic import Field, PrivateAttr

from app.base.schema import Result
from app.base.warnings import DesignWarning
from app.design.water_need.dripline import Dripline
from app.design.water_need.schemas import CropSpec
from app.parts.fertigation.specs import Injection
from app.views.working import Source


class DayEto(Result):
    date: Date
    eto_mm: float | None
    """Null where a temperature is missing."""


class MonthEto(Result):
    year: int | None
    month: int
    eto_mm_per_day: float | None


class Agreement(Result):
    """Ours against the ETo that was given, over the rows that have both."""

    count: int
    bias_percent: float
    """Of the totals. Below zero where ours is less."""
    rmse_mm_per_day: float


class EtoResult(Result):
    days: list[DayEto] | None
    months: list[MonthEto] | None
    agreement: Agreement | None
    warnings: list[DesignWarning]


class ClimateMonth(Result):
    month: int
    year_count: int
    eto_mm_per_day: float
    """At the chance of being exceeded, as is the rain."""
    rain_mm: float | None
    mean_eto_mm_per_day: float
    mean_rain_mm: float | None
    _years: list[tuple[float, float | None]] = PrivateAttr([])  # each one's ETo and rain


class Climate(Result):
    months: list[ClimateMonth]
    """Those of the calendar that it has."""
    worked_out_count: int
    """The months of the record whose ETo is Penman-Monteith's from their weather."""
    agreement: Agreement | None

    @property
    def year_count(self) -> int:
        return max(each.year_count for each in self.months)


class MonthNeed(Result):
    """Depths are over the whole area, for the month's days that are in the season."""

    month: int
    days: int
    eto_mm_per_day: float
    kc: float
    crop_use_mm: float
    rain_mm: float | None
    effective_rain_mm: float | None
    net_mm: float
    """The crop's use less the effective rain."""
    gross_mm: float
    gross_l_per_plant_per_day: float | None
    run_time_h: float | None
    """Of one irrigation, on average."""
    water_m3: float | None


class SeasonNeed(Result):
    days: float
    net_mm: float
    gross_mm: float
    water_m3: float | None
    hours_per_shift: float | None
    pumping_h: float | None
    """All the shifts together."""


class Schedule(Result):
    emitter_flow_lph: float
    spacing_m: float
    lateral_spacing_m: float
    emitters_per_plant: float | None
    application_rate_mm_per_h: float
    depth_mm: float
    """Gross, in one irrigation at the peak. It is a block's `depth_mm`."""
    run_time_h: float
    """Of all its pulses."""
    interval_days: int
    pulse_count: int
    shift_count: int
    max_shift_count: int
    """The whole run times in the hours available. 0 if not even one fits."""
    hours_per_day: float
    hours_used_per_day: float
    shift_area_ha: float | None
    flow_m3_per_h: float | None
    """Of one shift, which the source must give."""
    flow_m3_per_h_per_ha: float
    hours_per_year: float | None
    """Of each shift in a mean year. It is a system's `hours_per_year`."""


class FittingDripline(Result):
    catalog_id: str
    name: str
    shift_count: int
    flow_m3_per_h: float | None


class Fits(Result):
    """Changes that each make it fit alone. One is null, or empty, where no such change will."""

    area_ha: float | None = None
    best_area_ha: float | None = None
    """The most that the source can water in these hours with any dripline, if that is less than the area."""
    hours_per_day: float | None = None
    shift_count: int | None = None
    days_per_week: int | None = None
    laterals_per_row: int | None = None
    min_emitter_flow_lph: float | None = None
    """At the same spacings."""
    max_emitter_flow_lph: float | None = None
    driplines: list[FittingDripline] = Field(default_factory=list)
    reservoir_m3: float | None = None
    """That the source fills day and night."""


class Wetted(Result):
    pulse_count: int
    width_m: float
    """At its greatest, within the roots' depth."""
    bottom_m: float
    is_strip: bool
    wetted_area_percent: float
    below_roots_percent: float
    """Of the water applied, when the next irrigation is due."""
    pond_width_m: float


class SoilCheck(Wetted):
    initial_theta: float
    table_wetted_area_percent: float
    """Keller & Bliesner's, to compare with."""
    allowed_loss_percent: float
    """What the gross depth has beyond the net, and at least 2%."""
    pulses: list[Wetted]
    """The greater numbers of pulses that were tried."""
    proposed_pulse_count: int | None
    _outlines: dict[int, tuple[tuple[float, float], ...]] = PrivateAttr({})
    _pause_h: float = PrivateAttr(0)


class Fertigation(Injection):
    total_tank_l: float
    """For all the shifts."""
    travel_time_from: Literal["given", "lateral"] | None
    lateral_length_m: float | None


class WaterNeedResult(Result):
    message: str
    passes: bool | None
    """Whether the shifts fit the day and the source. Null if there is nothing to judge."""
    caution: bool
    peak_eto_mm_per_day: float
    """With its margin."""
    peak_month: int | None
    kc: float
    kr: float
    net_mm_per_day: float
    """At the peak, with no rain, over the whole area."""
    gross_mm_per_day: float
    efficiency_percent: float
    leaching_percent: float
    net_l_per_plant_per_day: float | None
    gross_l_per_plant_per_day: float | None
    available_water_mm_per_m: float | None
    wetted_area_percent: float | None
    max_interval_days: float | None
    least_flow_m3_per_h: float | None
    """With any dripline, if every hour available were used."""
    schedule: Schedule | None
    fits: Fits | None
    """Only if it does not pass."""
    months: list[MonthNeed]
    """In the season's order."""
    season: SeasonNeed | None
    """With every month at the chance of being exceeded."""
    mean_season: SeasonNeed | None
    """In a mean year. The same as `season` without several years."""
    soil_check: SoilCheck | None
    fertigation: Fertigation | None
    climate: Climate | None
    crop: CropSpec
    """With the catalog's figures written out."""
    warnings: list[DesignWarning]
    sources: list[Source]
    _dripline: Dripline | None = PrivateAttr(None)
