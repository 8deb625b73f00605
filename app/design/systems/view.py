"""The view of a solved system."""

from collections.abc import Iterator
from dataclasses import replace

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.systems import cards, charts
from app.design.systems.judging import RULES, label_of
from app.design.systems.results import SystemResult
from app.design.systems.schemas import SystemRequest
from app.design.systems.schematic import schematic
from app.design.systems.working import working
from app.engine.systems.pump import LeastHead
from app.views.charts import Chart
from app.views.pieces import Figure, Link, Note, Plot, Widget, pair
from app.views.records import Columns, figures
from app.views.view import Check, Outcome, View, criteria_card, passing
from app.workbench.bench import Sheet
from app.workbench.proposals import PROPOSAL, propose_button

SystemSheet = Sheet[SystemRequest, SystemResult]
FIGURES: Columns = {
    "max_flow_m3_per_h": (N_("Greatest flow"), U.MAIN_FLOW),
    "max_pump_head_m": (N_("Greatest head"), U.PUMP_HEAD),
    "max_input_power_kw": (N_("Power drawn"), U.POWER),
    "energy_kwh_per_year": (N_("A year's energy"), U.ENERGY),
    "energy_cost_per_year": (N_("A year's energy cost"), U.MONEY),
    "area_ha": (N_("Area"), U.AREA),
}


def outcome(result: SystemResult, voice: Voice) -> Outcome:
    verdict, checks = result.verdict, []
    for each in verdict.checks:
        label, quantity = label_of(each.criterion)
        if each.criterion not in RULES:
            label = voice.say("{criterion}, in the blocks", criterion=voice.say(label))
        checks.append(Check(Figure(label, each.value, quantity), each.limit, each.is_minimum, each.passes))
    return Outcome(verdict.message, verdict.passes, figures(result.summary, FIGURES), verdict.caution, checks)


def _caption(result: SystemResult, voice: Voice) -> Note | None:
    """Where the water stands, which a depth typed for a level would show, and what the head has in it besides needs."""
    prepared, said = result.prepared, []
    source, pump = prepared.request.source, prepared.pump
    if source.water_level_m is not None:
        depth = prepared.system.elevations_m[prepared.system.source.node] - source.water_level_m
        text = N_("The water is {height} below {node}.") if depth >= 0 else N_("The water is {height} above {node}.")
        said.append(voice.say(text, height=U.HEAD.of(abs(depth)), node=source.node))
    # A drive at its top speed may have less than was asked for.
    follows_needs = pump and all(each.pump != pump.pump for each in result.solutions)
    if pump and follows_needs and (pump.spec.margin_percent or pump.spec.spare_head_m):
        text = N_("The head has a margin of {margin} on each need, and {head} in hand.")
        margin, spare = U.PERCENT.of(pump.spec.margin_percent), U.PUMP_HEAD.of(pump.spec.spare_head_m)
        said.append(voice.say(text, margin=margin, head=spare))
    return Note(" ".join(said), id="cautious") if said else None


def _greatest_in(by_shift: dict[str, float], voice: Voice) -> str:
    if len(by_shift) > 1 and max(by_shift.values()) - min(by_shift.values()) < 1e-4:
        return voice.say("Every shift")
    return voice.say("Shift {shift}", shift=max(by_shift, key=lambda name: round(by_shift[name], 6)))


def keys(result: SystemResult, voice: Voice) -> Iterator[Figure]:
    """The greatest flow and the greatest head may be of different shifts, so each names its own."""
    summary, say = result.summary, voice.say
    flow, head, power, energy, cost, area = figures(summary, FIGURES)
    bound = say("at most") * any(each.pump and each.pump.is_power_a_bound for each in result.shifts)
    yield replace(flow, note=_greatest_in({each.id: each.flow_m3_per_h for each in result.shifts}, voice))
    if head.value is not None:
        heads = {each.id: each.pump.head_m for each in result.shifts if each.pump}
        yield replace(head, note=_greatest_in(heads, voice))
    if power.value is not None:
        yield replace(power, note=bound)
    if energy.value is not None:
        priced = "" if cost.value is None else say("costing {cost}", cost=voice.number(round(cost.value), U.COUNT))
        yield replace(energy, note=", ".join(filter(None, (bound, priced))))
    spares = [
        (it.spare_pressure_kpa, it.id)
        for each in result.shifts
        for it in each.valves
        if it.spare_pressure_kpa is not None
    ]
    if spares and head.value is None:
        yield Figure(N_("Least to spare"), min(spares)[0], U.PRESSURE, min(spares)[1])
    if area.value:
        yield Figure(
            area.label, area.value, area.quantity, say("{count} outlets", count=voice.amount(summary.outlet_count))
        )


def _grade(sheet: SystemSheet) -> tuple[Chart, list[str], str]:
    """To the node asked for, or else by way of the valve that has least to spare."""
    result, asked = sheet.result, sheet.looking_at.get("to", "")
    ends = [each.id for each in sheet.request.nodes if each.id != sheet.request.source.node]
    end = asked if asked in ends else charts.hardest_end(result)
    return charts.grade_chart(result, end, sheet.voice), ends, end


def grade(sheet: SystemSheet) -> Widget:
    return Widget("design/systems/widgets.html", "grade", _grade(sheet))


def bad_days_note(result: SystemResult, voice: Voice) -> Note | None:
    if not result.verdict.passes or not result.bad_days:
        return None
    if not (failing := [each for each in result.bad_days if not each.passes]):
        return Note(voice.say("It also holds on every bad day that was tried."), "")
    names = voice.listed([voice.say(cards.TROUBLES[each.trouble]).lower() for each in failing])
    return Note(
        [
            voice.say("It would fail on a bad day: {troubles}.", troubles=names),
            Link(voice.say("See which valves"), "#bad-days"),
        ],
        "",
    )


def _pinned(result: SystemResult, voice: Voice) -> list[Figure]:
    verdict = Figure(N_("Verdict"), None, shown=passing(result.verdict.passes, voice, result.verdict.caution))
    return [*figures(result.summary, FIGURES)[:5], verdict]


def view(sheet: SystemSheet) -> View:
    result, voice, say, verdict = sheet.result, sheet.voice, sheet.voice.say, sheet.outcome
    along, curves = grade(sheet) if result.pipes else None, charts.curves_chart(result, voice)
    hint = say("For EPANET 2.2 or later. Its first lines say what had to be approximated.")
    files = [
        Link("EPANET", sheet.address(suffix="/files/epanet.inp", shift=number), is_file=True, hint=hint)
        for number in range(1, len(result.shifts) + 1)
    ]
    offer = say("Pipe sizes, regulators, valves, filters, shifts and the pump, at the least cost.")
    is_unfinished = verdict.tone != "good" or isinstance(result.prepared.system.source.pump, LeastHead)
    return View(
        verdict,
        list(keys(result, voice)),
        list(
            filter(
                None,
                (
                    schematic(result, voice),
                    charts.head_chart(result, voice),
                    _grade(sheet)[0] if along else None,
                    curves,
                ),
            )
        ),
        working(result, voice),
        [
            Plot("schematic"),
            cards.shifts_card(result, files, sheet.download("shifts"), voice),
            cards.valves_card(result, sheet.download("valves"), voice),
            Plot("head"),
            along,
            Plot("curves", "main"),
            cards.mains_card(result, sheet.download("mains"), voice),
            cards.bad_days_card(result, sheet.download("bad-days"), voice),
        ],
        [
            cards.losses_card(result, sheet.download("losses"), voice),
            cards.fertigation_card(result, voice),
            cards.times_card(result, voice),
            pair(cards.source_card(result, voice), cards.air_card(result, voice)),
            criteria_card(verdict.checks, voice),
        ],
        cards.downloads(result, voice),
        remarks=[bad_days_note(result, voice), propose_button(is_unfinished, say("Sizing the mains…"), offer)],
        lead=[PROPOSAL],
        caption=_caption(result, voice),
        pinned=_pinned,
    )
