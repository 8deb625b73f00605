"""Starting a farm up: the order of the work, and what its gauges and meter should read."""

import math
from typing import NamedTuple

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.kinds import VALVES
from app.catalog.names import entry_name
from app.design.farms.blocks import FarmBlock
from app.design.farms.cards import SIDES
from app.design.farms.results import FarmBlockResult, FarmResult, FarmShift
from app.design.farms.service import solved_of
from app.design.farms.solving import SolvedFarm
from app.design.systems.results import ValveDuty
from app.engine import GRAVITY
from app.engine.systems.pump import LeastHead
from app.views.drawings import Form
from app.views.pieces import Mark, Table, Text

_STEPS = (
    N_("Let glued joints cure as their maker says. Check that the filters are in place and the air valves are open."),
    N_("With the blocks' valves shut and the mains' ends open, fill the mains slowly and flush them. Close the ends."),
    N_("Block by block, open the valve and flush the manifold until it runs clear. Close its ends."),
    N_("Flush the laterals, a few at a time, until they run clear. Close them, and mend any leak."),
    N_("Run each shift. Set each regulator by the gauge after it, with the water flowing."),
    N_("Once the pressures are steady, write each reading under its figure. Keep this sheet to compare with later."),
    N_("To change shifts, open the next one's valves before closing the last one's."),
)


class CheckPoint(NamedTuple):
    """The last emitter of the lateral that has the block's least pressure."""

    outlet: int
    row: int
    side: str
    pressure_kpa: float
    flow_lph: float


def check_point(block: FarmBlock) -> CheckPoint:
    solution, layout = block.solution, block.solution.layout
    lateral = solution.lateral_of(int(solution.head_m.argmin()))
    last, side = int(solution.starts[lateral + 1]) - 1, "right" if layout.sides[lateral] > 0 else "left"
    pressure, flow = GRAVITY * solution.head_m[last], U.LPH_PER_M3_PER_S * solution.flow_m3_per_s[last]
    return CheckPoint(last, int(layout.rows[lateral]) + 1, side, float(pressure), float(flow))


def valve_model(farm: SolvedFarm, block: FarmBlockResult, voice: Voice) -> str:
    spec, usual = farm.blocks[block.id].plot.spec, farm.request.design.valve
    if chosen := block.valve_catalog_id or (None if spec.kv_m3_per_h else usual.catalog_id):
        return entry_name(farm.catalog.get(VALVES, chosen), voice)
    name, kv = voice.say("Regulating valve") if spec.regulating else voice.say("Valve"), U.FLOW_COEFFICIENT
    size = spec.kv_m3_per_h or usual.kv_m3_per_h
    return f"{name}, {voice.symbol(kv)} {voice.number(size, kv, trim=True)}" if size else name


def _clock(hours: float | None) -> str:
    """As a timer is set."""
    return "–" if hours is None else "{}:{:02}".format(*divmod(round(60 * hours), 60))


def _shift(shift: FarmShift, voice: Voice) -> list[Text]:
    after, hours = shift.nodes[0].pressure_kpa, shift.run_time_h
    speed, volume = shift.pump and shift.pump.speed_percent, hours and hours * shift.flow_m3_per_h
    told = voice.say("pump at {speed} of its speed", speed=U.PERCENT.of(speed)) if speed and speed < 99.95 else ""
    return [
        shift.id,
        [", ".join(each.id for each in shift.valves), Mark(told, "small")],
        _clock(hours),
        voice.number(after + shift.head_unit_loss_kpa, U.PRESSURE),
        voice.number(after, U.PRESSURE),
        voice.number(shift.flow_m3_per_h, U.MAIN_FLOW),
        voice.number(volume, U.RESERVOIR, extra=int(voice.units == "metric")),
    ]


def _shifts(result: FarmResult, voice: Voice) -> Form:
    say, system = voice.say, solved_of(result).system
    assert system is not None
    pump = system.prepared.system.source.pump
    head = [
        *(say("Shift"), say("Valves to open"), f"{say('Run time')} (h:min)"),
        voice.heading(N_("At the pump's outlet") if pump else N_("Before the head unit"), U.PRESSURE),
        voice.heading(N_("After the head unit"), U.PRESSURE),
        voice.heading(N_("Flow at the meter"), U.MAIN_FLOW),
        voice.heading(N_("Volume of a run"), U.RESERVOIR),
    ]
    notes = [say("With clean filters, and all the shift's valves open for its whole run.")]
    if isinstance(pump, LeastHead):
        text = N_(
            "No pump is chosen yet. The pressures up to the valves are for one that gives just the head needed, "
            "and a stronger one will read higher."
        )
        notes.append(say(text))
    table = Table(head, [_shift(each, voice) for each in result.shifts], (0, 1), wide=(1,))
    return Form(say("At the source, by shift"), table, notes, (3, 4, 5, 6))


def _valve(duty: ValveDuty, found: FarmBlockResult, point: CheckPoint, voice: Voice) -> list[Text]:
    say, closing, setting = voice.say, duty.surge.closing_time_s, found.set_pressure_kpa
    set_to = say("Fully open") if setting is None else voice.number(setting, U.PRESSURE)
    return [
        [Mark(duty.id, "bold"), Mark(say("Shift {shift}", shift=found.shift), "small")],
        _clock(found.run_time_h),
        [Mark(set_to, "warn"), Mark(say("Under its setting"), "small")]
        if duty.state == "starved"
        else Mark(set_to, "bold"),
        voice.number(duty.inlet_pressure_kpa, U.PRESSURE),
        voice.number(duty.outlet_pressure_kpa, U.PRESSURE),
        voice.number(duty.flow_m3_per_h, U.MAIN_FLOW),
        f"{say('row {row}', row=point.row)}, {say(SIDES[point.side])}",
        voice.number(point.pressure_kpa, U.PRESSURE),
        voice.number(point.flow_lph, U.OUTLET_FLOW),
        Mark(say("unknown"), "small")
        if closing is None
        else voice.amount(math.ceil(closing))
        if closing
        else say("any"),
    ]


def _valves(result: FarmResult, voice: Voice) -> Form:
    say, farm, found = voice.say, solved_of(result), {each.id: each for each in result.blocks}
    head = [
        *(say("Valve"), f"{say('Run time')} (h:min)"),
        *(voice.heading(each, U.PRESSURE) for each in (N_("Set to"), N_("Before it"), N_("After it"))),
        *(voice.heading(N_("Flow"), U.MAIN_FLOW), say("Check point")),
        voice.heading(N_("Pressure there"), U.PRESSURE),
        voice.heading(N_("Emitter there"), U.OUTLET_FLOW),
        voice.heading(N_("Close in at least"), U.SECONDS),
    ]
    duties = (each for shift in result.shifts for each in shift.valves)
    rows = [_valve(each, found[each.id], check_point(farm.blocks[each.id]), voice) for each in duties]
    notes = [
        say(
            "Each with its whole shift running. The check point is the far end of the lateral that has the block's "
            "least pressure, and is marked on the block's sheet."
        ),
        say(
            "These figures are calculated, and no tolerance is given. Gauges and emitters vary, so catch the flow of "
            "several emitters, and ask the designer about a reading that is far from its figure."
        ),
    ]
    return Form(say("At each valve"), Table(head, rows, (0, 6)), notes, (3, 4, 5, 7, 8))


def steps(result: FarmResult, voice: Voice) -> list[str]:
    return [voice.say(each) for each in _STEPS if result.shifts][: None if len(result.shifts) > 1 else -1]


def readings(result: FarmResult, voice: Voice) -> list[Form]:
    """None until water reaches a valve."""
    return [_shifts(result, voice), _valves(result, voice)] if result.shifts else []
