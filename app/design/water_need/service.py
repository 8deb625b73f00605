"""Working out a water need, for the page and the API alike."""

import math

from app.base.units import scaled
from app.base.voice import Voice
from app.base.warnings import serious, with_caution
from app.catalog.service import Catalog
from app.design.water_need import WORDS
from app.design.water_need.climate import climate_of
from app.design.water_need.crop import crop_of
from app.design.water_need.demand import Demand
from app.design.water_need.dripline import LENGTHS_M, Dripline, dripline_of
from app.design.water_need.fitting import fits_of, reservoir_m3
from app.design.water_need.results import Fertigation, Fits, Schedule, WaterNeedResult
from app.design.water_need.schemas import USUAL_HOURS, FertigationSpec, WaterNeedRequest
from app.design.water_need.soil import holding, soil_check
from app.design.water_need.verdict import message_of, month_name
from app.engine import Notice
from app.engine.crops.shifts import M3_PER_MM_HA, Rotation
from app.parts.fertigation.specs import injection_of, notices_of
from app.parts.lateral.resolve import Resolver

_USUAL_ETO = 1.5, 14.0  # mm a day; our own limits, to catch a slip of unit


def _rotation(demand: Demand, dripline: Dripline) -> Rotation:
    request = demand.request
    return Rotation(
        depth_mm=demand.gross_mm_per_day * demand.cycle_days,
        rate_mm_per_h=dripline.flow_lph
        * request.laterals_per_row
        / (dripline.spacing_m * (request.row_spacing_m or 0)),
        interval_days=request.interval_days,
        hours_per_day=demand.hours_per_day,
        area_ha=request.area_ha or 0,
        source_m3_per_h=request.source_flow_m3_per_h or math.inf,
        chosen_count=request.shift_count,
    )


def _schedule(demand: Demand, rotation: Rotation, dripline: Dripline) -> Schedule:
    request, season = demand.request, demand.season(rotation, mean=True)
    return Schedule(
        emitter_flow_lph=dripline.flow_lph,
        spacing_m=dripline.spacing_m,
        lateral_spacing_m=demand.lateral_spacing_m,
        emitters_per_plant=scaled(request.plant_spacing_m, request.laterals_per_row / dripline.spacing_m),
        application_rate_mm_per_h=rotation.rate_mm_per_h,
        depth_mm=rotation.depth_mm,
        run_time_h=rotation.run_time_h,
        interval_days=rotation.interval_days,
        pulse_count=request.pulse_count,
        shift_count=rotation.count,
        max_shift_count=rotation.most_count,
        hours_per_day=rotation.hours_per_day,
        hours_used_per_day=rotation.hours_used_per_day,
        shift_area_ha=scaled(request.area_ha, 1 / rotation.count),
        flow_m3_per_h=rotation.flow_m3_per_h or None,
        flow_m3_per_h_per_ha=M3_PER_MM_HA * rotation.rate_mm_per_h / rotation.count,
        hours_per_year=season and scaled(season.hours_per_shift, 1 if season.days <= 366 else 365 / season.days),
    )


def _fertigation(spec: FertigationSpec, rotation: Rotation, dripline: Dripline, notices: list[Notice]) -> Fertigation:
    travel, length = spec.travel_time_min, None
    if travel is None and dripline.bore_mm:
        length = spec.lateral_length_m or dripline.easy_length_m(LENGTHS_M["metric"])
        travel = scaled(dripline.lateral(length).travel_time_s, 1 / 60)
    found = injection_of(spec, rotation.area_ha / rotation.count, rotation.flow_m3_per_h, rotation.run_time_h, travel)
    notices += notices_of(found, rotation.run_time_h)
    if spec.travel_time_min is None:
        code = "travel_time_unknown" if travel is None else "lateral_travel_only"
        notices.append(Notice(code, "length", length, field="fertigation.travel_time_min"))
    return Fertigation(
        **dict(found),
        total_tank_l=found.tank_l * rotation.count,
        travel_time_from=None if travel is None else "lateral" if length else "given",
        lateral_length_m=length,
    )


def _least_flow(demand: Demand) -> float | None:
    request = demand.request
    hours = demand.hours_per_day * request.days_per_week / 7
    return scaled(request.area_ha, M3_PER_MM_HA * demand.gross_mm_per_day / hours)


def _for_any_dripline(demand: Demand, least_flow: float | None) -> Fits | None:
    """None if the source is enough."""
    source, hours = demand.request.source_flow_m3_per_h, demand.hours_per_day
    if not (source and least_flow and source < least_flow):
        return None
    needed, stored = hours * least_flow / source, reservoir_m3(least_flow, hours, source)
    area = scaled(demand.request.area_ha, source / least_flow)
    return Fits(area_ha=area, best_area_ha=area, hours_per_day=needed if needed <= 24 else None, reservoir_m3=stored)


def _doubts(demand: Demand, voice: Voice) -> list[Notice]:
    request, found = demand.request, []
    if missing := demand.missing_months:
        found.append(Notice("months_missing", place=", ".join(month_name(each, voice) for each in missing)))
    if not _USUAL_ETO[0] <= (eto := demand.peak.eto_mm_per_day) <= _USUAL_ETO[1]:
        found.append(Notice("unusual_eto", "daily_depth", eto / 86_400_000))
    if request.effective_rain_percent is None and any(climate.rain_mm for _, climate in demand.known_months):
        found.append(Notice("assumed_figure", subject="effective_rain"))
    if request.efficiency_percent is None:
        found.append(
            Notice("assumed_figure", "fraction", demand.efficiency_percent / 100, subject="efficiency_percent")
        )
    if request.hours_per_day is None and (request.dripline or request.area_ha):
        found.append(Notice("assumed_figure", value=USUAL_HOURS, subject="hours_per_day"))
    return found


def design(request: WaterNeedRequest, catalog: Catalog, voice: Voice) -> WaterNeedResult:
    resolver = Resolver(catalog, voice)
    notices = resolver.assumed
    demand = Demand(request, crop_of(request, resolver), climate_of(request, notices))
    notices += _doubts(demand, voice)
    soil = resolver.soil(request.soil, "soil").written_out() if request.soil else None
    dripline = dripline_of(request.dripline, resolver) if request.dripline else None
    least_flow = _least_flow(demand)
    rotation = schedule = check = fertigation = None
    if dripline:
        rotation = _rotation(demand, dripline)
        schedule = _schedule(demand, rotation, dripline)
        fits = None if rotation.fits else fits_of(rotation, dripline, request, catalog, voice)
        if soil and request.check_soil:
            check = soil_check(demand, soil, dripline, rotation, notices)
    else:
        fits = _for_any_dripline(demand, least_flow)
    held = holding(demand, soil, dripline, rotation, check, notices)
    if request.fertigation and rotation and dripline:
        notices += [Notice("pulsed_fertigation")] if request.pulse_count > 1 else []
        with WORDS.refusing():
            fertigation = _fertigation(request.fertigation, rotation, dripline, notices)

    warnings, passes = WORDS.warnings_of(notices, voice), False if fits else True if rotation else None
    message = message_of(demand, rotation, least_flow, voice)
    result = WaterNeedResult(
        message=message if fits else with_caution(message, warnings, voice),
        passes=passes,
        caution=not fits and bool(serious(warnings)),
        peak_eto_mm_per_day=demand.peak.eto_mm_per_day,
        peak_month=demand.peak.month,
        kc=demand.peak.kc,
        kr=demand.crop.kr,
        net_mm_per_day=demand.net_mm_per_day,
        gross_mm_per_day=demand.gross_mm_per_day,
        efficiency_percent=demand.efficiency_percent,
        leaching_percent=100 * demand.crop.leaching,
        net_l_per_plant_per_day=scaled(demand.plant_m2, demand.net_mm_per_day),
        gross_l_per_plant_per_day=scaled(demand.plant_m2, demand.gross_mm_per_day),
        **held._asdict(),
        least_flow_m3_per_h=least_flow,
        schedule=schedule,
        fits=fits,
        months=demand.months(rotation),
        season=demand.season(rotation),
        mean_season=demand.season(rotation, mean=True),
        soil_check=check,
        fertigation=fertigation,
        climate=demand.climate,
        crop=demand.crop.figures,
        warnings=warnings,
        sources=resolver.sources,
    )
    result._dripline = dripline
    return result
