"""The charts of a water need."""

import math

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.water_need.results import WaterNeedResult
from app.design.water_need.verdict import month_name
from app.views.charts import Axis, Chart, Series


def months_chart(result: WaterNeedResult, voice: Voice) -> Chart | None:
    if not (months := result.months):
        return None
    places, series = list(range(len(months))), []
    if any(each.effective_rain_mm is not None for each in months):
        rain = [math.nan if each.effective_rain_mm is None else each.effective_rain_mm for each in months]
        series.append(Series(voice.say("Effective rain"), places, rain, 5, "bars"))
    series = [
        Series(voice.say("Gross irrigation"), places, [each.gross_mm for each in months], 0, "bars"),
        *series,
        Series(voice.say("The crop's use"), places, [each.crop_use_mm for each in months], 1, "both"),
    ]
    x = Axis(N_("Month"), U.COUNT, ticks=[month_name(each.month, voice)[:3] for each in months])
    return Chart(
        "months", N_("Month by month"), x, Axis(N_("Water depth"), U.TOTAL_DEPTH, True), series, comparable=False
    )


def pulses_name(count: int, voice: Voice) -> str:
    return voice.say("{count} pulses", count=count) if count > 1 else voice.say("One run")


def wetted_chart(result: WaterNeedResult, voice: Voice) -> Chart | None:
    if not (check := result.soil_check) or not any(check._outlines.values()):
        return None
    series, widest = [], max(half for each in check._outlines.values() for _, half in each)
    for colour, (count, outline) in enumerate(check._outlines.items()):
        around = [*((-half, depth) for depth, half in outline), *((half, depth) for depth, half in outline[::-1])]
        if around:
            across, down = zip(*around, around[0], strict=True)
            series.append(Series(pulses_name(count, voice), across, down, colour))
    roots = result.crop.root_depth_m or 0
    reach = max(1.5 * widest, roots)
    series.append(Series(voice.say("Root depth"), [-reach, reach], [roots, roots], 2))
    x, y = Axis(N_("Distance from the lateral"), U.SOIL_LENGTH), Axis(N_("Depth"), U.SOIL_LENGTH, True, down=True)
    return Chart("wetted", N_("The wetted soil at its greatest"), x, y, series, comparable=False, to_scale=True)
