"""What the verdict offers to do next."""

import math
from collections.abc import Iterator

from app.base import units as U
from app.base.languages import N_
from app.design.water_need.forms import OWN_DRIPLINE
from app.design.water_need.onward import NeedSheet
from app.design.water_need.results import Fits
from app.views.pieces import Link, Note, remedies


def _rounded(sheet: NeedSheet, value: float, quantity: U.Quantity, *, up: bool) -> float:
    """To three figures in the reader's unit, on the side that still fits."""
    return sheet.voice.unit(quantity).rounded(value, 10 ** (math.floor(math.log10(value)) - 2), up=up)


def _changes(sheet: NeedSheet, fits: Fits) -> Iterator[tuple[str, dict[str, float]]]:
    say = sheet.voice.say
    if fits.shift_count:
        yield say("Shifts: {count}", count=fits.shift_count), {"shift_count": fits.shift_count}
    if fits.hours_per_day:
        hours = min(_rounded(sheet, fits.hours_per_day, U.HOURS, up=True), 24)
        yield say("Run {hours} a day", hours=U.HOURS.of(hours)), {"hours_per_day": hours}
    if fits.days_per_week:
        yield say("Work {count} days a week", count=fits.days_per_week), {"days_per_week": fits.days_per_week}
    if fits.area_ha:
        area = _rounded(sheet, fits.area_ha, U.AREA, up=False)
        yield say("Irrigate {area}", area=U.AREA.of(area)), {"area_ha": area}
    if fits.laterals_per_row:
        yield say("Laterals per row: {count}", count=fits.laterals_per_row), {"laterals_per_row": fits.laterals_per_row}


def _sentences(sheet: NeedSheet, fits: Fits) -> Iterator[str]:
    """The same in words, which paper keeps."""
    say, result = sheet.voice.say, sheet.result
    if fits.area_ha:
        area = _rounded(sheet, fits.area_ha, U.AREA, up=False)
        yield say("As it is set up, the source is enough for {area}.", area=U.AREA.of(area))
    if fits.hours_per_day:
        hours = min(_rounded(sheet, fits.hours_per_day, U.HOURS, up=True), 24)
        yield say("It would all fit in {hours} a day.", hours=U.HOURS.of(hours))
    if low := fits.min_emitter_flow_lph:
        text = N_("At these spacings, emitters of {low} or more would fit.")
        text = N_("At these spacings, emitters of {low} to {high} would fit.") if fits.max_emitter_flow_lph else text
        yield say(text, low=U.OUTLET_FLOW.of(low), high=U.OUTLET_FLOW.of(fits.max_emitter_flow_lph))
    elif result.schedule and fits.best_area_ha:
        text = N_(
            "No dripline would fit: in these hours the area takes at least {flow}, and the best could water {area}."
        )
        area = _rounded(sheet, fits.best_area_ha, U.AREA, up=False)
        yield say(text, flow=U.MAIN_FLOW.of(result.least_flow_m3_per_h), area=U.AREA.of(area))
    if fits.reservoir_m3:
        stored = U.RESERVOIR.of(_rounded(sheet, fits.reservoir_m3, U.RESERVOIR, up=True))
        yield say("A reservoir of {volume} that the source fills day and night would also do.", volume=stored)


def what_would_fit(sheet: NeedSheet) -> Iterator[Note | None]:
    if (fits := sheet.result.fits) is None:
        return
    yield Note(" ".join(_sentences(sheet, fits)), "", "fits")
    links = sheet.choices(_changes(sheet, fits))
    if sheet.request.shift_count and not fits.shift_count:  # not enough alone, but other changes then are
        free = {name: text for name, text in sheet.values.items() if name != "shift_count"}
        links.append(sheet.become(sheet.voice.say("As many shifts as fit"), free, "button quiet"))
    yield remedies(sheet.voice.say("To make it fit:"), links)
    kept = {name: text for name, text in sheet.values.items() if name not in OWN_DRIPLINE}
    driplines = [
        sheet.become(each.name, kept | {"dripline.catalog_id": each.catalog_id}, "button quiet")
        for each in fits.driplines
    ]
    yield remedies(sheet.voice.say("Driplines that fit:"), driplines)


def next_step(sheet: NeedSheet) -> Note | None:
    """One offer at a time: a dripline, then a soil, then its check, and then the pulses that it finds."""
    request, result, say = sheet.request, sheet.result, sheet.voice.say
    if result.fits or sheet.place.read_only:
        return None
    if result.schedule is None:
        return remedies("", [Link(say("Choose a dripline for the run time and shifts."), focus="dripline.catalog_id")])
    if request.soil is None:
        return remedies(
            "", [Link(say("Give the soil, for the longest interval and the soil check."), focus="soil_given")]
        )
    if result.soil_check is None:
        link = sheet.change(say("Check it against the soil"), {"check_soil": True}, "button")
        return remedies("", [link], say("Simulates this run: the wetted share, and what is lost below the roots."))
    if count := result.soil_check.proposed_pulse_count:
        return remedies("", [sheet.change(say("Use {count} pulses", count=count), {"pulse_count": count}, "button")])
    return None
