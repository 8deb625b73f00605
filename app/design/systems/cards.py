"""The tables of a solved system, to read and to download."""

import math
from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.systems.results import BadDayResult, ShiftResult, StrickenValve, SystemResult, ValveDuty
from app.design.systems.schemas import BadDaysSpec
from app.engine.systems.air import Reason
from app.engine.systems.bad_days import Trouble
from app.engine.systems.pump import LeastHead
from app.parts.fertigation.showing import INJECTION
from app.views.pieces import Card, Inline, Link, Mark, Note, Table, Text
from app.views.records import TALL, Columns, Data, Listing
from app.views.view import passing

SHIFT: Columns = {
    "flow_m3_per_h": (N_("Flow"), U.MAIN_FLOW),
    "head_m": (N_("Pump head"), U.PUMP_HEAD),
    "speed_percent": (N_("Speed"), U.PERCENT),
    "efficiency_percent": (N_("Pump efficiency"), U.PERCENT),
    "shaft_power_kw": (N_("Shaft power"), U.POWER),
    "input_power_kw": (N_("Power drawn"), U.POWER),
    "energy_kwh_per_year": (N_("A year's energy"), U.ENERGY),
}
_SUCTION: Columns = {
    "head_unit_loss_kpa": (N_("Loss in the head unit"), U.PRESSURE),
    "npsh_available_m": (N_("NPSH available"), U.PUMP_HEAD),
    "npsh_required_m": (N_("NPSH needed"), U.PUMP_HEAD),
    "energy_kwh_per_m3": (N_("Energy"), U.SPECIFIC_ENERGY),
}
_VALVE: Columns = {
    "flow_m3_per_h": (N_("Flow"), U.MAIN_FLOW),
    "inlet_pressure_kpa": (N_("Before it"), U.PRESSURE),
    "outlet_pressure_kpa": (N_("After it"), U.PRESSURE),
    "needed_pressure_kpa": (N_("Needs"), U.PRESSURE),
    "min_pressure_kpa": (N_("Least at an outlet"), U.PRESSURE),
    "flow_variation_percent": (N_("Flow variation"), U.PERCENT),
    "du_percent": ("DU", U.PERCENT),
    "eu_percent": ("EU", U.PERCENT),
}
_TIMES: Columns = {
    "surge_kpa": (N_("Surge if sudden"), U.PRESSURE),
    "critical_time_s": (N_("Sudden is within"), U.SECONDS),
    "closing_time_s": (N_("Close in at least"), U.SECONDS),
    "arrival_time_min": (N_("Fertiliser at the valve"), U.MINUTES),
    "travel_time_min": (N_("At the last outlet"), U.MINUTES),
}
SECTION: Columns = {
    "length_m": (N_("Length"), U.LENGTH),
    "max_velocity_m_per_s": (N_("Velocity"), U.VELOCITY),
    "max_pressure_kpa": (N_("Running"), U.PRESSURE),
    "rest_pressure_kpa": (N_("Valves shut"), U.PRESSURE),
    "rated_pressure_kpa": (N_("Rating"), U.PRESSURE),
}
LOSS: Columns = {
    "flow_m3_per_h": (N_("Flow"), U.MAIN_FLOW),
    "max_velocity_m_per_s": (N_("Velocity"), U.VELOCITY),
    "loss_m": (N_("Head loss"), U.PUMP_HEAD),
}
_NODE: Columns = {"pressure_kpa": (N_("Pressure"), U.PRESSURE), "head_m": (N_("Grade line"), U.HEAD)}
_STRICKEN: Columns = {
    "outlet_pressure_kpa": (N_("After it"), U.PRESSURE),
    "spare_pressure_kpa": (N_("To spare"), U.PRESSURE),
    "flow_percent": (N_("Of its usual flow"), U.PERCENT),
}
TROUBLES: dict[Trouble, str] = {
    "dirty_filter": N_("Dirty filter"),
    "backwash": N_("Backwash"),
    "low_water": N_("Low water"),
    "worn_pump": N_("Worn pump"),
    "extra_valve": N_("One valve too many"),
}
REASONS: dict[Reason, str] = {
    "source": N_("At the source"),
    "steeper_fall": N_("The fall steepens"),
    "high_point": N_("High point"),
    "line_end": N_("End of a line"),
    "long_run": N_("Long run"),
}
_AT_THE_SOURCE = {
    "is_beyond_pump_curve": N_("The pump runs off its curve."),
    "is_beyond_source": N_("The source cannot give the flow."),
    "cavitates": N_("The pump may cavitate."),
}
POWER_IS_A_BOUND = N_("Power and energy are at most these, as the pump's efficiency is unknown.")
_MOST_NAMED = 6


def flat(columns: Columns, *records: object, **more: object) -> SimpleNamespace:
    """Each figure from the first record that has it."""
    found = {name: next((getattr(each, name) for each in records if hasattr(each, name)), None) for name in columns}
    return SimpleNamespace(**found | more)


def _valves(result: SystemResult) -> list[tuple[ShiftResult, ValveDuty]]:
    return [(shift, valve) for shift in result.shifts for valve in shift.valves]


def by_shift(result: SystemResult, columns: Columns = SHIFT) -> Listing:
    return Listing([N_("Shift")], columns, [([each.id], flat(columns, each, each.pump)) for each in result.shifts])


def by_valve(result: SystemResult, columns: Columns = _VALVE) -> Listing:
    """EU is left out where the manufacturing CV is unknown, as it would flatter."""
    fed = zip(result.prepared.request.valves, result.prepared.fed, strict=True)
    with_cv, rows = {valve.id for valve, block in fed if block and block.lateral.emitter.cv_percent is not None}, []
    for shift, valve in _valves(result):
        more = {"surge_kpa": valve.surge.pressure_kpa} | ({} if valve.id in with_cv else {"eu_percent": None})
        rows.append(([valve.id, shift.id], flat(columns, valve, valve.surge, valve.summary, **more)))
    return Listing([N_("Valve"), N_("Shift")], columns, rows)


def by_section(result: SystemResult) -> Listing:
    rows = [
        ([main.id, each.name], flat(SECTION, each, length_m=each.to_m - each.from_m))
        for main in result.pipes
        for each in main.sections
    ]
    return Listing([N_("Main"), N_("Pipe")], SECTION, rows)


def losses(result: SystemResult) -> Listing:
    """Each main in the shifts that it carries water in."""
    states = ((each.id, each.pipes[at]) for at in range(len(result.pipes)) for each in result.shifts)
    return Listing([N_("Main"), N_("Shift")], LOSS, [([it.id, name], it) for name, it in states if it.flow_m3_per_h])


def shifts_card(result: SystemResult, files: Sequence[Link], download: Link | None, voice: Voice) -> Card:
    is_bound = any(each.pump and each.pump.is_power_a_bound for each in result.shifts)
    note = Note(voice.say(POWER_IS_A_BOUND)) if is_bound else None
    return Card("by-shift", N_("Shifts"), [by_shift(result).table(voice, files), note], download)


def valves_card(result: SystemResult, download: Link | None, voice: Voice) -> Card:
    def mark(valve: ValveDuty) -> Mark:
        return (
            Mark(voice.say("Under its setting"), "warn")
            if valve.passes and valve.state == "starved"
            else passing(valve.passes, voice)
        )

    return Card(
        "by-valve",
        N_("Valves"),
        [by_valve(result).table(voice, [mark(each) for _, each in _valves(result)], voice.say("Verdict"))],
        download,
    )


def section_marks(section: Any, fastest: float, voice: Voice) -> list[Inline]:
    """Of whatever has a `MainSection`'s velocity, pressures and rating."""
    peak = max(section.rest_pressure_kpa, section.max_pressure_kpa)
    over = Mark(voice.say("over its rating"), "bad") if peak > (section.rated_pressure_kpa or math.inf) + 1e-3 else None
    return [over, Mark(voice.say("too fast"), "warn") if section.max_velocity_m_per_s > fastest * (1 + 1e-6) else None]


def mains_card(result: SystemResult, download: Link | None, voice: Voice) -> Card | None:
    fastest = result.prepared.request.mains.max_velocity_m_per_s
    marks: list[Text] = [section_marks(each, fastest, voice) for main in result.pipes for each in main.sections]
    note = Note(voice.say("Velocities and pressures are the greatest in any shift."))
    return Card("by-main", N_("Mains"), [by_section(result).table(voice, marks), note], download) if marks else None


def losses_card(result: SystemResult, download: Link | None, voice: Voice) -> Card | None:
    """The download has every shift, which for a large farm would be thousands of rows."""
    rows = []
    for at, main in enumerate(result.pipes):
        shift = max(result.shifts, key=lambda each: round(each.pipes[at].flow_m3_per_h, 6))
        if shift.pipes[at].flow_m3_per_h:
            rows.append(([main.id, shift.id], shift.pipes[at]))
    table = Listing([N_("Main"), N_("Shift")], LOSS, rows).table(voice)
    note = Note(voice.say("Each in the shift in which it carries most."))
    return Card("losses", N_("Losses in the mains"), [table, note], download) if rows else None


def source_card(result: SystemResult, voice: Voice) -> Card:
    return Card("at-source", N_("At the source"), [by_shift(result, _SUCTION).table(voice)])


def times_card(result: SystemResult, voice: Voice) -> Card:
    text = N_(
        "The surge is that of all the flow on the way to the valve stopping steadily. A time of 0 means that the mains "
        "bear a sudden stop. A power cut is not worked out. Fertiliser is timed from the head unit."
    )
    return Card("times", N_("Surge and fertiliser"), [by_valve(result, _TIMES).table(voice), Note(voice.say(text))])


def _injections(result: SystemResult) -> Listing:
    return Listing([N_("Shift")], INJECTION, [([it.id], it.fertigation) for it in result.shifts if it.fertigation])


def fertigation_card(result: SystemResult, voice: Voice) -> Card | None:
    if (dose := result.prepared.request.fertigation) is None:
        return None
    text = N_("Start each shift with {lead} of clear water. The clear water after it is the solved travel time.")
    listing, said = _injections(result), [voice.say(text, lead=U.MINUTES.of(dose.lead_min))]
    if len(listing.rows) < len(result.shifts):
        said.append(
            voice.say("A shift with a plain demand or a dry outlet is left out: its area or its time is unknown.")
        )
    return Card(
        "fertigation", N_("Fertigation"), [listing.table(voice) if listing.rows else None, Note(" ".join(said))]
    )


def air_card(result: SystemResult, voice: Voice, places: Sequence[str] = ()) -> Card:
    """Any `places` say where each is, for one who does not know the system's nodes."""
    along, valves = N_("{distance} along {pipe}"), result.air_valves
    places = places or [it.node or voice.say(along, distance=U.LENGTH.of(it.distance_m), pipe=it.pipe) for it in valves]
    rows = [[place, voice.say(REASONS[each.reason])] for place, each in zip(places, valves, strict=True)]
    return Card(
        "air", N_("Air valves"), [Table([voice.say("Where"), voice.say("Why")], rows, (0, 1), tall=len(rows) > TALL)]
    )


def _what_happens(day: BadDayResult, result: SystemResult, voice: Voice) -> str:
    spec: BadDaysSpec = result.prepared.request.bad_days
    say, first, prepared = voice.say, day.valves[0], result.prepared
    dirt = (prepared.dirt or 0.0) * prepared.greatest_flow**2
    return {
        "dirty_filter": say("It loses up to {head} more.", head=U.PUMP_HEAD.of(dirt)),
        "backwash": say("It is dirty, and draws {share} more flow.", share=U.PERCENT.of(spec.backwash_percent)),
        "low_water": say("The source is {drop} lower.", drop=U.HEAD.of(spec.water_drop_m)),
        "worn_pump": say("It gives {share} less head.", share=U.PERCENT.of(spec.wear_percent)),
        "extra_valve": say("{valve} is left open in shift {shift}.", valve=first.extra_valve, shift=first.shift),
    }[day.trouble]


def _stricken(day: BadDayResult, voice: Voice) -> list[Inline]:
    def said(valve: StrickenValve) -> str:
        spare, flow = valve.spare_pressure_kpa, U.PERCENT.of(valve.flow_percent)
        if spare is not None and spare < -1e-3 and (valve.flow_percent or 0) > 99.9:
            return voice.say("{valve} is {lack} short.", valve=valve.id, lack=U.PRESSURE.of(-spare))
        if spare is not None and spare < -1e-3:
            return voice.say(
                "{valve} is {lack} short, with {flow} of its flow.",
                valve=valve.id,
                lack=U.PRESSURE.of(-spare),
                flow=flow,
            )
        if not valve.passes:
            return voice.say("{valve} fails, with {flow} of its flow.", valve=valve.id, flow=flow)
        if spare is None:
            return voice.say("{valve} keeps {flow} of its flow.", valve=valve.id, flow=flow)
        return voice.say(
            "{valve} is nearest, with {spare} to spare.", valve=valve.id, spare=U.PRESSURE.of(max(spare, 0.0))
        )

    found: list[Inline] = [said(day.valves[0])]
    first = day.valves[0]
    # In another shift, it is another valve that is one too many.
    alike = (each for each in day.valves[1:] if not first.extra_valve or each.shift == first.shift)
    if later := [each.id for each in alike if not each.passes]:
        found.append(
            voice.say("Then {valves}.", valves=", ".join(later[:_MOST_NAMED]) + "…" * (len(later) > _MOST_NAMED))
        )
    return found + [voice.say(text) for name, text in _AT_THE_SOURCE.items() if getattr(day, name)]


def bad_days_card(result: SystemResult, download: Link | None, voice: Voice) -> Card:
    rows: list[list[Text]] = [
        [
            [voice.say(TROUBLES[day.trouble]), Mark("", "break"), Mark(_what_happens(day, result, voice), "small")],
            _stricken(day, voice),
            passing(day.passes, voice),
        ]
        for day in result.bad_days or ()
    ]
    head = [voice.say("What goes wrong"), voice.say("Which valves fail first"), voice.say("Verdict")]
    text = N_("A pump yet to be chosen is given a usual curve here. Choose one to see how it really does.")
    note = Note(voice.say(text)) if isinstance(result.prepared.system.source.pump, LeastHead) else None
    return Card("bad-days", N_("Bad days"), [Table(head, rows, (0, 1), wide=(0, 1)), note], download)


def by_bad_day(result: SystemResult, voice: Voice) -> Listing:
    days = [
        ([voice.say(TROUBLES[day.trouble]), each.id, each.shift], each)
        for day in result.bad_days or ()
        for each in day.valves
    ]
    return Listing([N_("What goes wrong"), N_("Valve"), N_("Shift")], _STRICKEN, days)


def downloads(result: SystemResult, voice: Voice) -> list[Data]:
    nodes = [([node.id, each.id], node) for each in result.shifts for node in each.nodes]
    return [
        by_shift(result, {**SHIFT, **_SUCTION}).data("shifts", N_("By shift"), voice),
        by_valve(result, {**_VALVE, **_TIMES}).data("valves", N_("By valve"), voice),
        by_section(result).data("mains", N_("By main"), voice),
        losses(result).data("losses", N_("Losses in the mains"), voice),
        Listing([N_("Node"), N_("Shift")], _NODE, nodes).data("nodes", N_("By node"), voice),
        by_bad_day(result, voice).data("bad-days", N_("Bad days"), voice),
        *([dosed.data("fertigation", N_("Fertigation"), voice)] if (dosed := _injections(result)).rows else []),
    ]
