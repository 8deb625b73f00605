"""“Design it for me”: what a proposal changes, and the pumps to choose from."""

from collections.abc import Iterator
from typing import Any

from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.names import entry_name
from app.design.systems.design import design
from app.design.systems.forms import SYSTEM_FORM
from app.design.systems.results import DriveOption, DutyToAsk, MainResult, PumpOption, SystemDesign, SystemResult
from app.design.systems.schemas import EconomicsSpec
from app.design.systems.view import SystemSheet
from app.engine.systems.pump import LeastHead
from app.views.pieces import Card, Figure, Figures, Inline, Link, Mark, Note, Piece, Table, Text, remedies

_CHANGED = "pipes", "valves", "shifts", "source.head_unit", "source.pump.", "mains.max_velocity", "mains.min_pressure"
_TO_ENTER = {
    "design.economics.energy_price_per_kwh": N_("Enter the price of energy"),
    "design.hours_per_year": N_("Enter the hours"),
}
_TALL = 14


def _taking(sheet: SystemSheet, request: dict[str, Any], text: str, style: str) -> Link:
    """Only what was proposed changes, so that text kept in inputs that are out of view stays."""
    values = {name: each for name, each in sheet.values.items() if not name.startswith(_CHANGED)}
    values |= {name: each for name, each in SYSTEM_FORM.from_request(request).items() if name.startswith(_CHANGED)}
    return sheet.become(text, SYSTEM_FORM.from_address(values), style)


def _pipes(main: MainResult, voice: Voice) -> list[Inline]:
    lengths = (Mark(voice.amount(each.to_m - each.from_m, U.LENGTH), "bold") for each in main.sections)
    return [
        part
        for length, each in zip(lengths, main.sections, strict=True)
        for part in (length, each.name, Mark("", "break"))
    ]


def _mains(found: SystemDesign, present: SystemResult, voice: Voice) -> Table | None:
    rows: list[list[Text]] = []
    for main, now, spec in zip(found.pipes, present.pipes, present.prepared.request.pipes, strict=True):
        pipes, fastest = _pipes(main, voice), max(each.max_velocity_m_per_s for each in main.sections)
        if spec.pipe and pipes != _pipes(now, voice):
            pipes.append(
                Mark(voice.say("in place of {pipes}", pipes="; ".join(each.name for each in now.sections)), "small")
            )
        rows.append([main.id, pipes, voice.number(fastest, U.VELOCITY)])
    head = [voice.say("Main"), voice.say("Pipe"), voice.heading(N_("Velocity"), U.VELOCITY)]
    return Table(head, rows, (0, 1), tall=len(rows) > _TALL) if rows else None


def _valves(found: SystemDesign, voice: Voice) -> Table:
    prepared, rows = found.prepared, list[list[Text]]()
    for valve, entry in zip(prepared.request.valves, prepared.valve_entries, strict=True):
        shifts = ", ".join(each.id for each in prepared.shift_specs if valve.id in each.valves)
        setting = (
            voice.say("open") if valve.set_pressure_kpa is None else voice.number(valve.set_pressure_kpa, U.PRESSURE)
        )
        rows.append([valve.id, entry_name(entry, voice) if entry else "–", shifts, setting])
    for each in (device for device in prepared.devices if device.entry):
        rows.append([voice.say("Head unit"), f"{each.spec.count} × {each.name}", "", ""])
    head = [voice.say("Valve"), voice.say("Model"), voice.say("Shift"), voice.heading(N_("Set to"), U.PRESSURE)]
    return Table(head, rows, (0, 1, 2), tall=len(rows) > _TALL)


def _costs(found: SystemDesign) -> Figures:
    cost, is_priced = found.cost, found.cost.basis == "price"
    every = (
        Figure(N_("Price of the mains' pipe, with no offcuts"), cost.pipes if is_priced else None, U.MONEY),
        Figure(N_("Plastic in the mains"), None if is_priced else cost.plastic_litres, U.VOLUME),
        Figure(N_("A year's energy"), cost.energy_kwh_per_year, U.ENERGY),
        Figure(N_("Yearly cost of mains and energy"), cost.per_year, U.MONEY),
    )
    return Figures([each for each in every if each.value is not None])


def _duty(duty: DutyToAsk, found: SystemDesign, voice: Voice) -> Note:
    pump, shifts = found.prepared.system.source.pump, [each.id for each in found.shifts]
    text = N_("{head} at {flow} in shift {shift}")
    points = (
        voice.say(text, head=U.PUMP_HEAD.of(each.head_m), flow=U.MAIN_FLOW.of(each.flow_m3_per_h), shift=shift)
        for each, shift in zip(duty.shifts, shifts, strict=True)
    )
    if isinstance(pump, LeastHead):
        said = [voice.say("To ask a supplier for, at least: {points}.", points="; ".join(points))]
        shown = {"power": U.POWER.of(duty.shaft_power_kw), "efficiency": U.PERCENT.of(duty.efficiency_percent)}
        said.append(voice.say("At an efficiency of {efficiency}, that is {power} at the shaft.", **shown))
        if not pump.variable_speed and any(duty.head_m - each.head_m > 0.05 for each in duty.shifts):
            said.append(voice.say("At one speed, every shift is solved and costed with the greatest of these heads."))
    else:
        said = [voice.say("Your pump, or any other, must give at least: {points}.", points="; ".join(points))]
    if duty.npsh_available_m is not None:
        said.append(voice.say("The NPSH available is {npsh}.", npsh=U.PUMP_HEAD.of(duty.npsh_available_m)))
    if duty.max_shut_off_head_m is not None:
        said.append(
            voice.say("With the valves shut it must give under {head}.", head=U.PUMP_HEAD.of(duty.max_shut_off_head_m))
        )
    return Note(" ".join(said), "", "duty")


def _drive(sheet: SystemSheet, drive: DriveOption | None, option: PumpOption, *, is_variable: bool) -> Text:
    voice, say = sheet.voice, sheet.voice.say
    if drive is None:
        return Mark(say("does not pass"), "small")
    energy = voice.amount(drive.energy_kwh_per_year, U.ENERGY)
    energy = f"≤\u00a0{energy}" if option.is_power_a_bound else energy
    said: list[Inline] = (
        [energy]
        if drive.per_year is None
        else [Mark(voice.number(drive.per_year, U.MONEY), "bold"), Mark(energy, "small")]
    )
    if is_variable and option.drive_pays_below:
        pays = say("A drive pays if under {price}.", price=voice.number(round(option.drive_pays_below), U.COUNT))
        said += Mark("", "break"), Mark(pays, "small")
    return [*said, Mark("", "break"), _taking(sheet, drive.request, say("Choose"), "button")]


def _pumps(sheet: SystemSheet, found: SystemDesign) -> Iterator[Piece]:
    voice, say, rows = sheet.voice, sheet.voice.say, list[list[Text]]()
    for each in found.pumps:
        price = say("no price") if each.price is None else voice.number(each.price, U.MONEY)
        name: Text = [
            f"{each.count} × {each.name}" if each.count > 1 else each.name,
            Mark("", "break"),
            Mark(price, "small"),
        ]
        fixed = _drive(sheet, each.fixed_speed, each, is_variable=False)
        rows.append([name, fixed, _drive(sheet, each.variable_speed, each, is_variable=True)])
    if rows:
        yield Table([say("Pump"), say("A year at fixed speed"), say("A year at variable speed")], rows, (0, 1, 2))
        yield Note(say("A yearly cost is of mains, pump and energy. Each pump comes with the mains that suit it."))


def _lacking(found: SystemDesign) -> Iterator[str]:
    """The inputs that would change the sizes most."""
    economics = found.prepared.request.design.economics
    if found.duty and (economics is None or economics.energy_price_per_kwh is None):
        yield "design.economics.energy_price_per_kwh"
    if found.duty and any(each.hours_per_year is None for each in found.prepared.shift_specs):
        yield "design.hours_per_year"


def proposal(sheet: SystemSheet) -> Piece:
    asked, voice = sheet.request.design, sheet.voice
    weighed = asked if asked.economics else asked.model_copy(update={"economics": EconomicsSpec()})
    try:
        found = design(sheet.request.model_copy(update={"design": weighed}), sheet.catalog, voice, brief=True)
    except Refusal as refusal:
        return Note(refusal.faults[0].message(voice), "banner bad")
    told = dict.fromkeys(
        (each.message, each.severity)
        for each in found.warnings
        if each.severity == "warning" or each in found.own_warnings
    )
    notes = [Note(text, "help" if severity == "note" else "warnings") for text, severity in told]
    accept = _taking(sheet, found.request, voice.say("Accept the proposal"), "button primary")
    terms = voice.say(
        "Checked emitter by emitter, with a margin of {margin}.", margin=U.PERCENT.of(asked.margin_percent)
    )
    asking = (Link(voice.say(_TO_ENTER[field]), focus=field) for field in _lacking(found))
    pieces = (
        _mains(found, sheet.result, voice),
        _valves(found, voice),
        _costs(found),
        remedies("", [accept, *asking], terms),
    )
    duty = found.duty and _duty(found.duty, found, voice)
    return Card("", found.message, [*pieces, duty, *_pumps(sheet, found), *notes])
