"""The tables of a water need, to read and to download."""

from collections.abc import Iterator, Sequence
from types import SimpleNamespace

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.water_need.charts import pulses_name
from app.design.water_need.onward import NeedSheet, links, to_wetting
from app.design.water_need.results import Climate, Schedule, WaterNeedResult
from app.design.water_need.verdict import clock, month_name
from app.engine.crops.shifts import MOST_SHIFTS
from app.parts.fertigation.showing import INJECTION
from app.views.pieces import Card, Figure, Figures, Mark, Note, Pieces, Table, Text, across, remedies
from app.views.records import Columns, Data, Listing, figures, only

_MONTH: Columns = {
    "days": (N_("Days"), U.COUNT),
    "eto_mm_per_day": ("ETo", U.DAILY_DEPTH),
    "kc": ("Kc", U.FACTOR),
    "crop_use_mm": (N_("The crop's use"), U.TOTAL_DEPTH),
    "rain_mm": (N_("Rain"), U.TOTAL_DEPTH),
    "effective_rain_mm": (N_("Effective rain"), U.TOTAL_DEPTH),
    "net_mm": (N_("Net"), U.TOTAL_DEPTH),
    "gross_mm": (N_("Gross"), U.TOTAL_DEPTH),
    "gross_l_per_plant_per_day": (N_("Per plant"), U.DAILY_VOLUME),
    "run_time_h": (N_("Run time"), U.HOURS),
    "water_m3": (N_("Water"), U.LARGE_VOLUME),
}
_SEASON: Columns = {
    **only(_MONTH, "days", "net_mm", "gross_mm", "water_m3"),
    "hours_per_shift": (N_("Hours of each shift"), U.WHOLE_HOURS),
    "pumping_h": (N_("Hours in all"), U.WHOLE_HOURS),
}
_CLIMATE: Columns = {
    "year_count": (N_("Years"), U.COUNT),
    "mean_eto_mm_per_day": (N_("Mean ETo"), U.DAILY_DEPTH),
    "eto_mm_per_day": (N_("ETo designed for"), U.DAILY_DEPTH),
    "mean_rain_mm": (N_("Mean rain"), U.TOTAL_DEPTH),
    "rain_mm": (N_("Rain counted on"), U.TOTAL_DEPTH),
}
_PEAK: Columns = {
    "peak_eto_mm_per_day": ("ETo", U.DAILY_DEPTH),
    "kc": ("Kc", U.FACTOR),
    "kr": (N_("Kr, for cover"), U.FACTOR),
    "net_mm_per_day": (N_("Net depth"), U.DAILY_DEPTH),
    "efficiency_percent": (N_("Efficiency"), U.PERCENT),
    "leaching_percent": (N_("Leaching"), U.PERCENT),
    "gross_mm_per_day": (N_("Gross depth"), U.DAILY_DEPTH),
    "net_l_per_plant_per_day": (N_("Per plant, net"), U.DAILY_VOLUME),
    "gross_l_per_plant_per_day": (N_("Per plant, gross"), U.DAILY_VOLUME),
    "available_water_mm_per_m": (N_("Available water"), U.DEPTH_PER_DEPTH),
    "wetted_area_percent": (N_("Wetted share"), U.PERCENT),
    "max_interval_days": (N_("Longest interval"), U.DAYS),
}
_SCHEDULE: Columns = {
    "emitter_flow_lph": (N_("Mean flow"), U.OUTLET_FLOW),
    "emitters_per_plant": (N_("Emitters per plant"), U.FACTOR),
    "application_rate_mm_per_h": (N_("Application rate"), U.RATE),
    "depth_mm": (N_("Depth of one irrigation"), U.DEPTH),
    "run_time_h": (N_("Run time"), U.HOURS),
    "hours_used_per_day": (N_("Running a day"), U.HOURS),
    "shift_area_ha": (N_("Area of a shift"), U.AREA),
    "flow_m3_per_h": (N_("Flow of a shift"), U.MAIN_FLOW),
}
_WETTED: Columns = {
    "wetted_area_percent": (N_("Wetted share"), U.PERCENT),
    "below_roots_percent": (N_("Lost below the roots"), U.PERCENT),
    "width_m": (N_("Wetted width"), U.SOIL_LENGTH),
    "bottom_m": (N_("Wetted depth"), U.SOIL_LENGTH),
    "pond_width_m": (N_("Pond's width"), U.SOIL_LENGTH),
}
_MOST_COUNTS = 6


def _known(found: Sequence[Figure]) -> Figures:
    return Figures([each for each in found if each.value is not None])


def peak_card(sheet: NeedSheet) -> Card:
    result, voice = sheet.result, sheet.voice
    said = voice.say("Depths are over the whole area, and count on no rain.")
    month = result.peak_month and voice.say("The peak is in {month}.", month=month_name(result.peak_month, voice))
    return Card(
        "peak", N_("At the peak"), [_known(figures(result, _PEAK)), Note([month or None, said])], sheet.download("peak")
    )


def _counts(sheet: NeedSheet, schedule: Schedule) -> Table | None:
    """The numbers of shifts nearest to its own, up to the first that does not fit the day."""
    voice, own, source = sheet.voice, schedule.shift_count, sheet.request.source_flow_m3_per_h
    counts = sorted(
        sorted(
            range(1, min(max(schedule.max_shift_count + 1, own), MOST_SHIFTS) + 1), key=lambda each: abs(each - own)
        )[:_MOST_COUNTS]
    )
    if not (schedule.flow_m3_per_h and schedule.shift_area_ha and counts[1:]):
        return None
    rows, last = [], list[Text]()
    for count in counts:
        flow, area = schedule.flow_m3_per_h * own / count, schedule.shift_area_ha * own / count
        hours = schedule.hours_used_per_day * count / own
        rows.append(([str(count)], SimpleNamespace(shift_area_ha=area, flow_m3_per_h=flow, hours_used_per_day=hours)))
        if count == own:
            last.append(Mark(voice.say("Chosen"), "chosen"))
        elif count > schedule.max_shift_count:
            last.append(Mark(voice.say("Over the day"), "bad"))
        elif source and flow > source:
            last.append(Mark(voice.say("Over the source"), "bad"))
        else:
            last.append(sheet.change(voice.say("Use it"), {"shift_count": count}))
    columns = only(_SCHEDULE, "shift_area_ha", "flow_m3_per_h", "hours_used_per_day")
    return Listing([N_("Shifts")], columns, rows).table(voice, last, voice.say("Choice"))


def shifts_card(sheet: NeedSheet) -> Card | None:
    if (schedule := sheet.result.schedule) is None:
        return None
    return Card(
        "schedule", N_("Run time and shifts"), [_known(figures(schedule, _SCHEDULE)), remedies("", links(sheet))]
    )


def counts_card(sheet: NeedSheet) -> Card | None:
    table = sheet.result.schedule and _counts(sheet, sheet.result.schedule)
    return Card("counts", N_("With another number of shifts"), [table]) if table else None


def season_card(result: WaterNeedResult, voice: Voice) -> Card | None:
    if result.season is None:
        return None
    if result.mean_season == result.season:
        return Card("season", N_("The season"), [_known(figures(result.season, _SEASON))])
    seasons = [_known(figures(each, _SEASON)).figures for each in (result.mean_season, result.season)]
    said = N_("The dry year has every month as it is designed for, which is rarer than any one of them.")
    table = across([voice.say("Mean year"), voice.say("Dry year")], seasons, voice)
    return Card("season", N_("The season"), [table, Note(voice.say(said))])


def _months(result: WaterNeedResult, voice: Voice) -> Listing:
    return Listing([N_("Month")], _MONTH, [([month_name(each.month, voice)], each) for each in result.months])


def months_card(sheet: NeedSheet) -> Card | None:
    result, voice = sheet.result, sheet.voice
    if not result.months:
        return None
    said = voice.say("A month's run time is its mean, after rain. In a dry spell, run longer.")
    if all(each.rain_mm is None for each in result.months):
        said = voice.say("No rain is counted.")
    table, is_dry = _months(result, voice).table(voice)._replace(tall=False), result.season != result.mean_season
    return Card(
        "months",
        N_("By month, in the dry year") if is_dry else N_("By month"),
        [table, Note(said)],
        sheet.download("by-month"),
    )


def _climate(climate: Climate, voice: Voice) -> Listing:
    return Listing([N_("Month")], _CLIMATE, [([month_name(each.month, voice)], each) for each in climate.months])


def climate_card(sheet: NeedSheet) -> Card | None:
    request, climate, say = sheet.request, sheet.result.climate, sheet.voice.say
    if not (climate and request.weather):
        return None
    count, worked_out = len(request.weather.months), climate.worked_out_count
    text = N_("ETo is worked out by FAO-56 Penman-Monteith for {count} of the {all} months.")
    said: list[str] = [say(text, count=worked_out, all=count) if worked_out else say("ETo is the file's own.")]
    if found := climate.agreement:
        text = N_("Worked out from the weather, it differs from the file's own by {bias} over {count} months.")
        said.append(
            say(
                text,
                bias="+" * (found.bias_percent > 0) + sheet.voice.amount(found.bias_percent, U.PERCENT),
                count=found.count,
            )
        )
    table = None
    if climate.year_count > 1:
        text = N_("The chance that a month has more ETo than is designed for is {chance}, as is that of less rain.")
        said.append(say(text, chance=U.PERCENT.of(request.exceedance_percent)))
        table = _climate(climate, sheet.voice).table(sheet.voice)._replace(tall=False)
    has_weather = any(each.max_temperature_c is not None for each in request.weather.months)
    other = sheet.change(say("Work ETo out from its weather"), {"weather.eto_from": "weather"})
    note = Note([" ".join(said), other if has_weather and not worked_out else None])
    return Card("climate", N_("Climate"), [table, note], table and sheet.download("climate"))


def _wetted(result: WaterNeedResult, voice: Voice) -> Listing:
    runs = [result.soil_check, *result.soil_check.pulses] if result.soil_check else []
    return Listing([N_("Applied as")], _WETTED, [([pulses_name(each.pulse_count, voice)], each) for each in runs])


def soil_card(sheet: NeedSheet) -> Card | None:
    result, voice, say = sheet.result, sheet.voice, sheet.voice.say
    if not ((check := result.soil_check) and result.schedule):
        return None
    if count := check.proposed_pulse_count:
        lost = next(each.below_roots_percent for each in check.pulses if each.pulse_count == count)
        text = N_(
            "{count} pulses of {time}, spread evenly over the hours available, would cut the loss from {now} to {then}."
        )
        shown = {"now": U.PERCENT.of(check.below_roots_percent), "then": U.PERCENT.of(lost)}
        advice = say(text, count=count, time=clock(result.schedule.run_time_h / count), **shown)
    elif check.below_roots_percent <= check.allowed_loss_percent:
        text = N_("What passes below the roots is within the {share} that the gross depth allows for.")
        advice = say(text, share=U.PERCENT.of(check.allowed_loss_percent))
    else:
        advice = say("More pulses would save little, or would be too short.")
    if result.leaching_percent:
        text = N_("One irrigation does not show the leaching, which builds up over a season. Test the soil's salinity.")
        advice += f" {say(text)}"
    shape = say("The bulbs join into a strip.") if check.is_strip else say("The bulbs stay apart.")
    text = N_(
        "Keller & Bliesner's table gives {share}. Unless a share is typed, the longest interval takes the lesser."
    )
    beside = say(text, share=U.PERCENT.of(check.table_wetted_area_percent))
    pieces: Pieces = [
        Note(advice, ""),
        _wetted(result, voice).table(voice),
        Note([shape, beside, to_wetting(sheet, check)]),
    ]
    return Card("soil-check", N_("Against the soil"), pieces)


def fertigation_card(result: WaterNeedResult, voice: Voice) -> Card | None:
    if (found := result.fertigation) is None:
        return None
    shown = [*figures(found, INJECTION)[1:], Figure(N_("Tank for all the shifts"), found.total_tank_l, U.TANK)]
    steps = None
    if found.injection_h and found.clear_water_min is not None:
        text = N_(
            "In each shift: clear water for {lead}, inject for {time}, and then clear water for at least {after}."
        )
        times = {"lead": found.lead_min / 60, "time": found.injection_h, "after": found.clear_water_min / 60}
        steps = Note(voice.say(text, **{name: clock(hours) for name, hours in times.items()}), "")
    return Card("fertigation", N_("Fertigation"), [steps, _known(shown)])


def downloads(result: WaterNeedResult, voice: Voice) -> Iterator[Data]:
    found = [*figures(result, _PEAK), *(figures(result.schedule, _SCHEDULE) if result.schedule else ())]
    rows = [
        (voice.say(each.label), voice.convert(each.value, each.quantity), voice.symbol(each.quantity))
        for each in found
        if each.value is not None
    ]
    yield Data("peak", N_("At the peak"), [[voice.say("Figure"), voice.say("Value"), voice.say("Unit")], *rows])
    if result.months:
        yield _months(result, voice).data("by-month", N_("By month"), voice)
    if result.climate and result.climate.year_count > 1:
        yield _climate(result.climate, voice).data("climate", N_("Climate"), voice)
    if result.soil_check:
        yield _wetted(result, voice).data("soil", N_("Against the soil"), voice)
