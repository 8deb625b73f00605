"""The inputs of the water need's page."""

from dataclasses import dataclass, replace
from typing import ClassVar

from app.base import units as U
from app.base.languages import N_
from app.catalog.forms import as_in_catalog
from app.catalog.kinds import CROPS, EMITTERS
from app.catalog.kinds.crops import STAGES
from app.catalog.service import Catalog
from app.design.water_need.dripline import flow_of
from app.design.water_need.schemas import USUAL_EFFICIENCY_PERCENT, USUAL_HOURS, CropSpec
from app.design.water_need.verdict import MONTH_NAMES
from app.design.water_need.weather_field import IN_WEATHER, MONTHS, PLACE
from app.parts.fertigation.showing import DOSE_FIELDS, DOSED
from app.parts.lateral.hints import catalog_hints
from app.parts.soil.fields import soil_fields
from app.web.fields import (
    FILLED,
    OWN_FIGURES,
    UNKNOWN,
    Checkbox,
    Choice,
    Field,
    Number,
    NumberedChoice,
    Numbers,
    Picker,
    Switch,
)
from app.web.forms import Form, Section, Values

COVER_METHODS = {
    "keller_bliesner": "Keller & Bliesner",
    "keller_karmeli": "Keller & Karmeli",
    "decroix": "Decroix",
    "freeman_garzoli": "Freeman & Garzoli",
    "none": N_("No reduction"),
}
_CLIMATES = {
    "peak": N_("A peak ETo"),
    "daily": N_("Twelve months, with ETo a day"),
    "monthly": N_("Twelve months, with ETo a month"),
    "weather": N_("A weather file"),
}
_PEAK, _BY_MONTH = {"climate": ("peak",)}, {"climate": ("daily", "monthly", "weather")}
_TWELVE = N_("From January to December, with spaces or semicolons between.")
_IN_SEASON = {"season.start_month": (FILLED,)}


@dataclass(frozen=True)
class _Twelve(Numbers):
    largest: ClassVar[float] = 3000
    wide: bool = True


def _soil() -> tuple[Field, ...]:
    switch, *rest = soil_fields("soil.", "soil_given")
    assert isinstance(switch, Switch)
    return replace(switch, choices={"none": N_("Not known"), **switch.choices}), *rest


def _of_crop(*names: str, **changes: object) -> tuple[Field, ...]:
    return tuple(as_in_catalog("crops", f"crop.{name}", **changes) for name in names)


OWN_DRIPLINE = "dripline.spacing_m", "dripline.flow_lph", "dripline.flow_lph_per_m", "dripline.inner_diameter_mm"
"""What another dripline does not take over."""
_FIRST = (
    Switch("climate", N_("Climate"), choices=_CLIMATES, wide=True),
    Number(
        "peak_eto_mm_per_day",
        N_("Peak ETo"),
        N_("Of grass, in the crop's thirstiest weeks."),
        U.DAILY_DEPTH,
        when=_PEAK,
    ),
    Number(
        "irrigation_days",
        N_("Days a year"),
        N_("At the peak's depth. For the season's water."),
        U.DAYS,
        placeholder=UNKNOWN,
        when=_PEAK,
    ),
    _Twelve("monthly_eto_mm_per_day", N_("ETo a day"), _TWELVE, U.DAILY_DEPTH, when={"climate": ("daily",)}),
    _Twelve("monthly_eto_mm", N_("ETo a month"), _TWELVE, U.TOTAL_DEPTH, when={"climate": ("monthly",)}),
    MONTHS,
    *PLACE,
    Number(
        "exceedance_percent",
        N_("Chance of a worse year"),
        N_("With several years of record."),
        U.PERCENT,
        placeholder=25,
        when=IN_WEATHER,
    ),
    _Twelve(
        "monthly_rain_mm",
        N_("Rain a month"),
        N_("Optional. With a file, it replaces the file's."),
        U.TOTAL_DEPTH,
        when=_BY_MONTH,
    ),
    Picker(
        "crop.catalog_id",
        N_("Crop"),
        kind="crops",
        blank=OWN_FIGURES,
        blank_fills=("crop.kc", "crop.root_depth_m", "crop.depletion_percent"),
        clears=("ground_cover_percent", *(f"crop.{name}" for name in CropSpec.model_fields if name != "catalog_id")),
        wide=True,
    ),
    Number("row_spacing_m", N_("Between rows"), quantity=U.LENGTH),
    Number("plant_spacing_m", N_("Between plants"), N_("Optional."), U.LENGTH),
    Number("ground_cover_percent", N_("Ground cover"), N_("Shaded at noon."), U.PERCENT, placeholder=100),
    Number("area_ha", N_("Area"), N_("All the shifts together."), U.AREA),
    Picker(
        "dripline.catalog_id",
        N_("Dripline or emitter"),
        kind="emitters",
        blank=OWN_FIGURES,
        blank_fills=("dripline.spacing_m", "dripline.flow_lph"),
        blank_sets={"flow_given": "outlet"},
        clears=OWN_DRIPLINE,
        wide=True,
    ),
    Number("dripline.spacing_m", N_("Outlet spacing"), quantity=U.SPACING),
    Number("hours_per_day", N_("Hours a day"), N_("That it may run."), U.HOURS, placeholder=USUAL_HOURS),
    Number("source_flow_m3_per_h", N_("The source gives"), quantity=U.MAIN_FLOW, placeholder=N_("no limit")),
)
_LAYOUT = (
    Number("laterals_per_row", N_("Laterals per row"), quantity=U.COUNT, placeholder=1),
    Number("dripline.pressure_kpa", N_("Mean pressure"), N_("Blank for the nominal flow."), U.PRESSURE),
    Number("dripline.depth_m", N_("Depth of the emitter"), N_("0 is on the surface."), U.SOIL_LENGTH, placeholder=0),
    Switch(
        "flow_given",
        N_("Flow given by"),
        choices={"outlet": N_("Mean flow"), "length": N_("Flow per length")},
        as_label=True,
    ),
    Number("dripline.flow_lph", N_("Mean flow"), N_("Of one outlet."), U.OUTLET_FLOW, when={"flow_given": ("outlet",)}),
    Number(
        "dripline.flow_lph_per_m",
        N_("Flow per length"),
        N_("As tape is sold."),
        U.TAPE_FLOW,
        when={"flow_given": ("length",)},
    ),
    Number("dripline.inner_diameter_mm", N_("Bore"), N_("For the travel time."), U.DIAMETER),
)
_SOIL = (
    *_soil(),
    Number(
        "available_water_mm_per_m", N_("Available water"), quantity=U.DEPTH_PER_DEPTH, placeholder=N_("from the soil")
    ),
    Number("wetted_area_percent", N_("Wetted share"), N_("Of the area."), U.PERCENT, placeholder=N_("from the soil")),
    Checkbox("check_soil", N_("Check it against the soil, by simulation"), wide=True),
)
_SHIFTS = (
    Number("interval_days", N_("Irrigate every"), N_("In working days."), U.DAYS, placeholder=1),
    Number("shift_count", N_("Number of shifts"), quantity=U.COUNT, placeholder=N_("as many as fit")),
    Number("days_per_week", N_("Working days a week"), quantity=U.COUNT, placeholder=7),
    Number("pulse_count", N_("Number of pulses"), N_("That each run is split into."), U.COUNT, placeholder=1),
)
_CROP = (
    *_of_crop("kc", "root_depth_m", "kc_initial", "kc_end", "depletion_percent"),
    NumberedChoice(
        "season.start_month",
        N_("The season starts in"),
        N_("At planting, or as leaves come."),
        choices={"": N_("All year"), **{str(at): name for at, name in enumerate(MONTH_NAMES, 1)}},
    ),
    Number("season.start_day", N_("On day"), quantity=U.COUNT, placeholder=1, when=_IN_SEASON),
    *_of_crop(*STAGES, when=_IN_SEASON),
    Choice("cover_method", N_("Reduction for cover"), choices=COVER_METHODS, wide=True),
)
_LOSSES = (
    Number(
        "efficiency_percent",
        N_("Efficiency"),
        N_("Net over gross, before leaching."),
        U.PERCENT,
        placeholder=USUAL_EFFICIENCY_PERCENT,
    ),
    Number("peak_margin_percent", N_("Margin on the peak"), N_("As for a hot week."), U.PERCENT, placeholder=0),
    Number(
        "effective_rain_percent",
        N_("Effective rain"),
        N_("The share that the crop can use."),
        U.PERCENT,
        placeholder="USDA SCS",
        when=_BY_MONTH,
    ),
    Choice(
        "weather.eto_from",
        N_("Where a file has both"),
        choices={"given": N_("Use its own ETo"), "weather": N_("Work ETo out from its weather")},
        when=IN_WEATHER,
        wide=True,
    ),
    Number("water_ec_ds_per_m", N_("The water's salinity"), N_("For leaching."), U.SALINITY),
    *_of_crop("threshold_ece_ds_per_m", "max_ece_ds_per_m", when={"water_ec_ds_per_m": (FILLED,)}),
)
_FERTIGATION = (
    *DOSE_FIELDS,
    Number(
        "fertigation.travel_time_min",
        N_("Travel time to the last outlet"),
        N_("As the system's page gives it."),
        U.MINUTES,
        placeholder=N_("that of one lateral"),
        when=DOSED,
    ),
    Number(
        "fertigation.lateral_length_m",
        N_("Lateral length"),
        N_("To solve its travel time."),
        U.LENGTH,
        when=DOSED | {"fertigation.travel_time_min": ("",)},
    ),
)
WATER_NEED_FORM = Form(
    Section("", *_FIRST),
    Section(N_("Soil"), *_SOIL),
    Section(N_("Crop and season"), *_CROP),
    Section(N_("Dripline"), *_LAYOUT),
    Section(N_("Interval, shifts and pulses"), *_SHIFTS),
    Section(N_("Efficiency, rain and salt"), *_LOSSES),
    Section(N_("Fertigation"), *_FERTIGATION),
)


def hints(values: Values, catalog: Catalog) -> dict[str, float | str]:
    """The figures of the entries chosen, which apply wherever their inputs are left blank."""
    found: dict[str, float | None] = {}
    if crop := catalog.find(CROPS, values.get("crop.catalog_id", "")):
        found = {f"crop.{name}": value for name, value in crop if name in CropSpec.model_fields}
        found["ground_cover_percent"] = crop.ground_cover_percent
    if emitter := catalog.find(EMITTERS, values.get("dripline.catalog_id", "")):
        found |= {f"dripline.{name}": getattr(emitter, name) for name in ("spacing_m", "inner_diameter_mm")}
        if not values.keys() & {"dripline.pressure_kpa", "dripline.flow_lph_per_m"}:
            found["dripline.flow_lph"] = flow_of(emitter, None)
    return catalog_hints(values, catalog) | {name: value for name, value in found.items() if value is not None}
