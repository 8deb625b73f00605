"""The charts of a system: where the head goes, the grade line, and the pump's and the system's curves."""

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.systems.results import HeadAtFlow, SystemResult
from app.engine.systems.mains import HEAD_UNIT
from app.engine.systems.solution import head_at_rest
from app.views.charts import Axis, Chart, Series, Style
from app.views.diagrams import Stack

_PARTS = {
    N_("Lift"): ("lift_m",),
    N_("Suction and head unit"): ("suction_m", "head_unit_m"),
    N_("Mains"): ("mains_m",),
    N_("Open valve"): ("valve_m",),
    N_("Regulator"): ("regulator_m",),
    N_("Manifold"): ("manifold_m",),
    N_("Lateral"): ("lateral_m",),
    N_("Left at the outlet"): ("outlet_m",),
}
_MOST_LINES = 6
_GROUND, _AT_REST = 6, 7  # colours
_OF_PUMPS = 6, 7, 5, 4


def head_chart(result: SystemResult, voice: Voice) -> Stack:
    budgets, series = [each.head_budget for each in result.shifts], []
    for colour, (label, names) in enumerate(_PARTS.items()):
        parts = [sum(getattr(each, name) for name in names) for each in budgets]
        if max(map(abs, parts)) >= 0.005:
            series.append(Series(voice.say(label), parts, list(range(len(parts))), colour))
    bars = [voice.say("{valve}, shift {shift}", valve=each.head_budget.valve, shift=each.id) for each in result.shifts]
    axes = Axis(N_("Head"), U.PUMP_HEAD), Axis(N_("Valve"), U.NUMBER)
    return Stack("head", N_("Where the head goes"), *axes, series, height_mm=min(28 + 7 * len(bars), 200), bars=bars)


def hardest_end(result: SystemResult) -> str:
    """The end of the longest line through the valve that has least to spare."""
    request, states = result.prepared.request, [each.weakest for each in result.solutions]
    beyond = {request.nodes[min(states, key=lambda each: each.spare_head_m or 0).valve.node].id: 0.0}
    for main in (result.pipes[index] for index in result.prepared.system.walk.order):
        if main.upstream_node in beyond:
            beyond[main.downstream_node] = beyond[main.upstream_node] + main.sections[-1].to_m
    return max(beyond, key=lambda node: beyond[node])


def grade_chart(result: SystemResult, end: str, voice: Voice) -> Chart:
    """Of the shifts that leave the least pressure at that node."""
    prepared, layout = result.prepared, result.solutions[0].layout
    system, node = prepared.system, prepared.node_at[end]
    path = system.walk.path_to(node)
    segments = [HEAD_UNIT, *(at for index in path for at in layout.segments[index])]
    distance = np.cumsum([0.0, *(each.length_m for index in path for each in system.mains[index].sections)])
    ground, rest = layout.elevation[segments] + layout.datum, head_at_rest(system, result.solutions)
    lowest = sorted(range(len(result.solutions)), key=lambda at: result.solutions[at].node_pressure_m[node])
    lines = [
        Series(
            voice.say("Shift {shift}", shift=each.shift.id), distance, each.flows.head[segments] + layout.datum, colour
        )
        for colour, each in enumerate(result.solutions[at] for at in sorted(lowest[:_MOST_LINES]))
    ]
    series = [
        *lines,
        Series(voice.say("Valves shut"), distance[[0, -1]], [rest, rest], _AT_REST),
        Series(voice.say("Ground"), distance, ground, _GROUND, "pipe"),
    ]
    axes = Axis(N_("Distance from the source"), U.LENGTH), Axis(N_("Elevation"), U.LENGTH)
    return Chart("grade", voice.say("Grade line over the ground, to {node}", node=end), *axes, series, comparable=False)


def _curve(name: str, points: list[HeadAtFlow], colour: int, style: Style = "line") -> Series:
    return Series(name, [each.flow_m3_per_h for each in points], [each.head_m for each in points], colour, style)


def curves_chart(result: SystemResult, voice: Voice) -> Chart | None:
    """Of the shifts with the most head. A pump at one speed is drawn once."""
    duties = [(each, each.pump) for each in result.shifts if each.pump and each.system_curve]
    if not duties:
        return None
    least = sorted(pump.head_m for _, pump in duties)[-_MOST_LINES:][0]
    shown, say = [(each, pump) for each, pump in duties if pump.head_m >= least][:_MOST_LINES], voice.say
    speeds = {round(pump.speed_percent or 0, 1): each.pump_curve for each, pump in shown if each.pump_curve}
    series = [
        _curve(say("Shift {shift}", shift=each.id), each.system_curve or [], at) for at, (each, _) in enumerate(shown)
    ]
    for at, (speed, points) in enumerate(speeds.items()):
        name = say("Pump") if list(speeds) == [100] else say("Pump at {speed}", speed=U.PERCENT.of(speed))
        series.append(_curve(name, points, _OF_PUMPS[at % len(_OF_PUMPS)], "pipe"))
    points = [HeadAtFlow(flow_m3_per_h=each.flow_m3_per_h, head_m=pump.head_m) for each, pump in duties]
    series.append(_curve(say("Duty point"), points, 0, "mark"))
    axes = Axis(N_("Flow"), U.MAIN_FLOW, from_zero=True), Axis(N_("Head"), U.PUMP_HEAD, from_zero=True)
    return Chart("curves", N_("Pump and system curves"), *axes, series, comparable=False)
