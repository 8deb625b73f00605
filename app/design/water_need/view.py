"""The view of a water need."""

from collections.abc import Iterator

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.water_need import cards
from app.design.water_need.charts import months_chart, wetted_chart
from app.design.water_need.onward import NeedSheet
from app.design.water_need.remedies import next_step, what_would_fit
from app.design.water_need.results import WaterNeedResult
from app.design.water_need.verdict import clock
from app.design.water_need.working import working
from app.views.pieces import Figure, Plot, pair
from app.views.view import Outcome, View


def _in_brief(result: WaterNeedResult, voice: Voice) -> list[Figure]:
    schedule, season = result.schedule, result.mean_season
    return [
        Figure(N_("Gross depth"), result.gross_mm_per_day, U.DAILY_DEPTH),
        Figure(N_("Run time"), schedule and schedule.run_time_h, U.HOURS),
        Figure(N_("Shifts"), schedule and schedule.shift_count, U.COUNT),
        Figure(N_("Flow of a shift"), schedule and schedule.flow_m3_per_h, U.MAIN_FLOW),
        Figure(N_("Water in a mean season"), season and season.water_m3, U.LARGE_VOLUME),
    ]


def outcome(result: WaterNeedResult, voice: Voice) -> Outcome:
    return Outcome(result.message, result.passes, _in_brief(result, voice), result.caution)


def _keys(result: WaterNeedResult, voice: Voice) -> Iterator[Figure]:
    say, schedule = voice.say, result.schedule
    net = say("net: {value}", value=U.DAILY_DEPTH.of(result.net_mm_per_day))
    yield Figure(N_("Gross depth"), result.gross_mm_per_day, U.DAILY_DEPTH, net)
    if result.gross_l_per_plant_per_day:
        net = say("net: {value}", value=U.DAILY_VOLUME.of(result.net_l_per_plant_per_day))
        yield Figure(N_("Per plant"), result.gross_l_per_plant_per_day, U.DAILY_VOLUME, net)
    if schedule:
        yield Figure(N_("Run time"), schedule.run_time_h, U.HOURS, clock(schedule.run_time_h))
        used = say("{hours} a day", hours=U.HOURS.of(round(schedule.hours_used_per_day, 1)))
        yield Figure(N_("Shifts"), schedule.shift_count, U.COUNT, used)
    if schedule and schedule.flow_m3_per_h:
        area = voice.amount(schedule.shift_area_ha, U.AREA)
        yield Figure(N_("Flow of a shift"), schedule.flow_m3_per_h, U.MAIN_FLOW, area)
    elif result.least_flow_m3_per_h:
        yield Figure(N_("Least flow"), result.least_flow_m3_per_h, U.MAIN_FLOW, say("with any dripline"))
    if result.max_interval_days is not None:
        wetted = say("{share} wetted", share=U.PERCENT.of(round(result.wetted_area_percent or 0)))
        yield Figure(N_("Longest interval"), result.max_interval_days, U.DAYS, wetted)


def view(sheet: NeedSheet) -> View:
    result, voice = sheet.result, sheet.voice
    main = [
        cards.soil_card(sheet),
        Plot("wetted"),
        Plot("months"),
        pair(cards.peak_card(sheet), cards.shifts_card(sheet)),
        pair(cards.season_card(result, voice), cards.counts_card(sheet)),
        cards.months_card(sheet),
        cards.fertigation_card(result, voice),
    ]
    return View(
        sheet.outcome,
        list(_keys(result, voice)),
        list(filter(None, (months_chart(result, voice), wetted_chart(result, voice)))),
        working(sheet.request, result, voice),
        main,
        [cards.climate_card(sheet)],
        list(cards.downloads(result, voice)),
        remarks=[*what_would_fit(sheet), next_step(sheet)],
        pinned=_in_brief,
    )
