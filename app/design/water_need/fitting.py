"""What would fit, where the day or the source is too small. Each change is tried before it is offered."""

import math
from collections.abc import Iterator
from dataclasses import replace

from app.base.voice import Voice
from app.catalog.kinds import EMITTERS
from app.catalog.models import EmitterRow
from app.catalog.names import entry_name
from app.catalog.service import Catalog
from app.design.water_need.dripline import Dripline, flow_of
from app.design.water_need.results import Fits, FittingDripline
from app.design.water_need.schemas import WaterNeedRequest
from app.engine.crops.shifts import M3_PER_MM_HA, MOST_SHIFTS, Rotation

_MOST_OFFERED, _MOST_TRIED = 3, 1000


def _driplines(
    rotation: Rotation, own: Dripline, request: WaterNeedRequest, catalog: Catalog, voice: Voice
) -> Iterator[FittingDripline]:
    """Of the same product first, then those that compensate as it does, and then the nearest in rate."""
    variants = catalog.variants(own.entry) if own.entry else []
    others = catalog.search(EMITTERS, limit=_MOST_TRIED, where=[EmitterRow.spacing_m.is_not(None)])[0]
    per_length = rotation.rate_mm_per_h / (own.flow_lph / own.spacing_m)
    pressure = request.dripline.pressure_kpa if request.dripline else None
    found = []
    for entry in {each.id: each for each in (*variants, *others)}.values():
        flow = flow_of(entry, pressure) / (entry.spacing_m or own.spacing_m)
        if (tried := replace(rotation, rate_mm_per_h=flow * per_length)).fits:
            unlike = entry not in variants, bool(own.entry) and entry.compensating != own.compensates
            found.append(((*unlike, abs(math.log(tried.rate_mm_per_h / rotation.rate_mm_per_h))), entry, tried))
    for _, entry, tried in sorted(found, key=lambda each: each[0])[:_MOST_OFFERED]:
        name, flow_needed = entry_name(entry, voice), tried.flow_m3_per_h or None
        yield FittingDripline(catalog_id=entry.id, name=name, shift_count=tried.count, flow_m3_per_h=flow_needed)


def reservoir_m3(flow_m3_per_h: float, hours: float, source_m3_per_h: float) -> float | None:
    """What is drawn beyond the source's flow, if the rest of the day makes that up."""
    return (flow_m3_per_h - source_m3_per_h) * hours if flow_m3_per_h * hours <= 24 * source_m3_per_h else None


def fits_of(rotation: Rotation, dripline: Dripline, request: WaterNeedRequest, catalog: Catalog, voice: Voice) -> Fits:
    rate, laterals, fewest = rotation.rate_mm_per_h, request.laterals_per_row, rotation.fewest_count
    free = replace(rotation, chosen_count=None)
    hours = (rotation.chosen_count or fewest) * rotation.run_time_h / rotation.interval_days
    counts = sorted(range(1, 5), key=lambda each: abs(each - laterals))
    by_laterals = (each for each in counts if replace(rotation, rate_mm_per_h=rate * each / laterals).fits)
    least, most = (each * dripline.flow_lph / rate for each in rotation.rates_that_fit() or (0, 0))
    is_source, source = rotation.fits_the_day and not rotation.fits_the_source, rotation.source_m3_per_h
    longer = hours <= 24 and fewest <= MOST_SHIFTS and replace(rotation, hours_per_day=hours).fits
    week = request.days_per_week
    by_days = (each for each in range(week + 1, 8) if replace(rotation, depth_mm=rotation.depth_mm * week / each).fits)
    return Fits(
        area_ha=source * rotation.count / (M3_PER_MM_HA * rate) if is_source else None,
        best_area_ha=None if least else source * rotation.available_h / (M3_PER_MM_HA * rotation.depth_mm),
        hours_per_day=hours if longer else None,
        shift_count=free.count if free.fits else None,
        days_per_week=next(by_days, None),
        laterals_per_row=next(by_laterals, None),
        min_emitter_flow_lph=least or None,
        max_emitter_flow_lph=most if 0 < most < math.inf else None,
        driplines=list(_driplines(rotation, dripline, request, catalog, voice)),
        reservoir_m3=reservoir_m3(rotation.flow_m3_per_h, rotation.hours_used_per_day, source) if is_source else None,
    )
