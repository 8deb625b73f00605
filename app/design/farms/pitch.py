"""A farm as its client reads of it: what is proposed, why it suits, and how it is run."""

from collections.abc import Iterator
from dataclasses import replace

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.farms import showing
from app.design.farms.materials import running_of
from app.design.farms.plan import plan_of
from app.design.farms.results import FarmResult
from app.design.farms.service import solved_of
from app.design.systems.results import SystemResult
from app.design.systems.view import bad_days_note
from app.formats.pdf.cards import notes
from app.views.pieces import Card, Figure, Note, Table, Text
from app.views.pitch import Pitch


def _round(amount: float, quantity: U.Quantity, voice: Voice, decimals: int = 0) -> str:
    return voice.amount(amount, quantity, extra=decimals - voice.unit(quantity).decimals)


def _hours(hours: float, voice: Voice) -> str:
    whole, minutes = divmod(round(60 * hours), 60)
    return f"{whole}\u00a0h {minutes:02}\u00a0min"


def _fields(result: FarmResult, voice: Voice) -> Iterator[str]:
    farm = solved_of(result)
    for crop, found in zip(farm.crops, result.fields, strict=True):
        spec, own = crop.spec, (each.name for each in crop.resolver.sources if "emitter" in each.field)
        text = voice.say(
            "“{field}” has {area} in rows {spacing} apart, given {need} at the peak. Laterals per row: {count}, "
            "with an emitter every {emitters}.",
            field=spec.name,
            area=_round(found.area_ha, U.AREA, voice, 2),
            spacing=U.LENGTH.of(spec.row_spacing_m),
            need=U.DAILY_DEPTH.of(spec.gross_need_mm_per_day),
            count=spec.laterals_per_row,
            emitters=U.SPACING.of(crop.lateral_spec.spacing_m),
        )
        text += "".join(" " + voice.say("Emitter: {name}", name=name) + "." for name in own)
        if found.gross_l_per_plant_per_day:
            volume = U.DAILY_VOLUME.of(found.gross_l_per_plant_per_day)
            text += " " + voice.say("Each plant gets {volume}.", volume=volume)
        yield text


def _supply(result: FarmResult, system: SystemResult, voice: Voice) -> Iterator[str]:
    summary, totals = system.summary, showing.pipe_totals(result)
    mains, manifolds = (sum(getattr(each, name) for each in totals) for name in ("mains_m", "manifolds_m"))
    flow, head = _round(summary.max_flow_m3_per_h, U.MAIN_FLOW, voice, 1), U.PUMP_HEAD.of(summary.max_pump_head_m)
    text = N_("A pump gives up to {flow}, and up to {head} of head.")
    yield voice.say(text if head.value else N_("The source gives up to {flow}, with no pump."), flow=flow, head=head)
    yield voice.say(
        "{mains} of mains and {manifolds} of manifolds take it to the rows. Blocks, each with its own valve: {count}.",
        mains=_round(mains, U.LENGTH, voice),
        manifolds=_round(manifolds, U.LENGTH, voice),
        count=len(solved_of(result).reached),
    )


def _why(result: FarmResult, system: SystemResult, voice: Voice) -> Iterator[str]:
    """Only figures, and no praise: the verdict stands beside them, and may be that it fails."""
    source, summaries = solved_of(result).request.source, [it.summary for it in result.blocks if it.state == "solved"]
    assert source is not None
    solved = [each for each in summaries if each]
    yield voice.say(
        "All {count} emitters are calculated, each at its own pressure, from {low} to {high}.",
        count=U.COUNT.of(system.summary.outlet_count),
        low=_round(min(each.min_pressure_kpa for each in solved), U.PRESSURE, voice, 1),
        high=_round(max(each.max_pressure_kpa for each in solved), U.PRESSURE, voice, 1),
    )
    if (depth := result.summary.depth) and depth.min_percent >= 99.5 and depth.max_percent < 100.5:
        yield voice.say("Pressure does not change how much each applies. Manufacturing variation and clogging will.")
    elif depth:
        yield voice.say(
            "The driest emitter applies {low} of the need, and the wettest {high}. "
            "Manufacturing variation and clogging will widen that.",
            low=_round(depth.min_percent, U.PERCENT, voice),
            high=_round(depth.max_percent, U.PERCENT, voice),
        )
    yield voice.say(
        "A day's water at the peak takes {hours}, of the {available} available.",
        hours=_hours(result.summary.hours_per_day or 0, voice),
        available=U.HOURS.of(source.hours_per_day),
    )
    if source.max_flow_m3_per_h:
        share = _round(100 * system.summary.max_flow_m3_per_h / source.max_flow_m3_per_h, U.PERCENT, voice)
        flow = U.MAIN_FLOW.of(source.max_flow_m3_per_h)
        yield voice.say("The largest shift draws {share} of the source's {flow}.", share=share, flow=flow)


def _schedule(result: FarmResult, voice: Voice) -> Card:
    rows: list[list[Text]] = []
    for shift in result.shifts:
        area, hours = sum(it.summary.area_ha for it in shift.valves if it.summary), shift.run_time_h or 0
        rows.append(
            [
                shift.id,
                ", ".join(each.id for each in shift.valves),
                voice.number(area, U.AREA, extra=-1),
                voice.number(shift.flow_m3_per_h, U.MAIN_FLOW),
                _hours(hours, voice),
                voice.number(shift.flow_m3_per_h * hours, U.RESERVOIR),
            ]
        )
    head = [voice.say("Shift"), voice.say("Blocks"), voice.heading("Area", U.AREA), voice.heading("Flow", U.MAIN_FLOW)]
    head += voice.say("Run time"), voice.heading("Water a day", U.RESERVOIR)
    note = Note(voice.say("The shifts run one after another, every day at the peak. Shorten them when less is needed."))
    return Card("schedule", N_("Schedule"), [Table(head, rows, (0, 1), wide=(1,)), note])


def pitch_of(result: FarmResult, voice: Voice) -> Pitch:
    farm, plan, found = solved_of(result), plan_of(result, voice, "shift"), showing.keys(result, voice)
    if area := found.get("area"):  # three decimals would look like thousands
        whole = voice.say("of {area}", area=_round(result.summary.area_ha, U.AREA, voice, 2))
        found["area"] = replace(area, shown=voice.number(area.value, U.AREA, extra=-1), note=whole)
    keys = [
        found[name]
        for name in ("area", "emitters", "max_flow_m3_per_h", "max_input_power_kw", "hours")
        if name in found
    ]
    if (system := farm.system) is None:
        return Pitch(keys, plan, list(_fields(result, voice)))
    day = running_of(farm)
    daily = [
        Figure(N_("Water a day"), day.m3_per_day, U.RESERVOIR),
        Figure(N_("Energy a day"), day.kwh_per_day or None, U.ENERGY, voice.say("at most") * day.is_energy_a_bound),
    ]
    return Pitch(
        keys,
        plan,
        [*_fields(result, voice), *_supply(result, system, voice)],
        list(_why(result, system, voice)),
        _schedule(result, voice),
        [each for each in daily if each.value is not None],
        notes([bad_days_note(system, voice)]) if result.verdict.passes else [],
    )
