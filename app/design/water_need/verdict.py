"""A water need in a sentence or two, and the words for its times."""

import math

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.water_need.demand import Demand
from app.engine.crops.shifts import Rotation

MONTH_NAMES = (
    N_("January"),
    N_("February"),
    N_("March"),
    N_("April"),
    N_("May"),
    N_("June"),
    N_("July"),
    N_("August"),
    N_("September"),
    N_("October"),
    N_("November"),
    N_("December"),
)


def month_name(number: int, voice: Voice) -> str:
    return voice.say(MONTH_NAMES[number - 1])


def clock(hours: float) -> str:
    """Rounded up to the minute, as a controller is set.

    >>> [clock(each).replace("\\xa0", " ") for each in (3.41, 0.5, 2)]
    ['3 h 25 min', '30 min', '2 h']
    """
    whole, minutes = divmod(math.ceil(60 * hours - 1e-6), 60)
    return "\u00a0".join(
        [*([f"{whole}\u00a0h"] if whole else []), *([f"{minutes}\u00a0min"] if minutes or not whole else [])]
    )


def how_often(demand: Demand, voice: Voice) -> str:
    days, week = demand.request.interval_days, demand.request.days_per_week
    if days > 1:
        return voice.say(N_("every {days} days") if week == 7 else N_("every {days} working days"), days=days)
    return voice.say("every day") if week == 7 else voice.say("on each working day")


def _plan(demand: Demand, rotation: Rotation, voice: Voice) -> str:
    text = N_("Run each of {count} shifts for {time} {often}.")
    text = text if rotation.count > 1 else N_("Run it all as one shift, for {time} {often}.")
    said = [voice.say(text, count=rotation.count, time=clock(rotation.run_time_h), often=how_often(demand, voice))]
    if (pulses := demand.request.pulse_count) > 1:
        said.append(
            voice.say("Split it into {count} pulses of {time}.", count=pulses, time=clock(rotation.run_time_h / pulses))
        )
    if rotation.area_ha:
        said.append(voice.say("The source must give {flow}.", flow=U.MAIN_FLOW.of(rotation.flow_m3_per_h)))
    return " ".join(said)


def message_of(demand: Demand, rotation: Rotation | None, least_flow: float | None, voice: Voice) -> str:
    source = demand.request.source_flow_m3_per_h
    if rotation is None:
        if source and least_flow and source < least_flow:
            text = N_("The source is too small: with any dripline the area takes {value}, and it gives {limit}.")
            return voice.say(text, **voice.contrast(least_flow, source, U.MAIN_FLOW))
        net, gross = U.DAILY_DEPTH.of(demand.net_mm_per_day), U.DAILY_DEPTH.of(demand.gross_mm_per_day)
        return voice.say("At the peak the crop uses {net}, and {gross} must be applied.", net=net, gross=gross)
    if not rotation.fits_the_day:
        text = N_("The day is too short: {count} shifts take {time} a day, and there are {hours}.")
        text = (
            text
            if rotation.count > 1
            else N_("The day is too short: one shift takes {time} a day, and there are {hours}.")
        )
        shown = {"time": clock(rotation.hours_used_per_day), "hours": U.HOURS.of(rotation.hours_per_day)}
        return voice.say(text, count=rotation.count, **shown)
    if not rotation.fits_the_source:
        text = N_("The source is too small: each of {count} shifts draws {value}, and it gives {limit}.")
        text = (
            text
            if rotation.count > 1
            else N_("The source is too small: the one shift draws {value}, and it gives {limit}.")
        )
        return voice.say(text, count=rotation.count, **voice.contrast(rotation.flow_m3_per_h, source, U.MAIN_FLOW))
    return _plan(demand, rotation, voice)
