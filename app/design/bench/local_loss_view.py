"""The view of an emitter's local loss."""

from collections.abc import Iterator

import numpy as np

from app import engine
from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.bench import local_loss, showing
from app.design.bench.schemas import LossRequest, LossResult
from app.design.bench.tested import coefficient
from app.parts.lateral.resolve import Resolver
from app.parts.lateral.working import OBSTRUCTION_FORMULAS, friction_equation
from app.views.charts import Axis, Chart, Series
from app.views.pieces import Card, Figure, Figures, Note, Plot, pair
from app.views.records import only
from app.views.view import Outcome, View
from app.views.working import GOMES, Equation, Working, equation
from app.workbench.bench import Sheet

_Sheet = Sheet[LossRequest, LossResult]
_FLOW, _LOSS = Axis(N_("Flow"), U.PIPE_FLOW, from_zero=True), Axis(N_("Loss per emitter"), U.SMALL_HEAD, from_zero=True)
_VELOCITY_HEAD = Axis("V²/2g", U.SMALL_HEAD, from_zero=True)
_POINTS = {
    "flow_lph": (_FLOW.label, _FLOW.quantity),
    "head_loss_m": (N_("Head loss"), U.HEAD),
    "reynolds": ("Re", U.COUNT),
    "velocity_head_m": (_VELOCITY_HEAD.label, _VELOCITY_HEAD.quantity),
    "emitter_loss_m": (_LOSS.label, _LOSS.quantity),
    "k": ("K", U.NUMBER),
}
_EXAMPLE = N_(
    "These readings are made-up placeholders on the rig of Gomes (2009), not measurements. Replace them with your own."
)
_WIDER = N_("The interval covers only the scatter of the readings. If the true bore is 1% wider, K is {value}.")


def _pipe(sheet: _Sheet) -> engine.BarePipe:
    return local_loss.bare_pipe(sheet.request, Resolver(sheet.catalog, sheet.voice))


def _measured(result: LossResult, across: str, voice: Voice) -> list[Series]:
    series = []
    for use, colour in ("fitted", 0), ("left_out", 6):
        if points := [each for each in result.points if each.left_out == (use == "left_out")]:
            x, y = [getattr(each, across) for each in points], [each.emitter_loss_m for each in points]
            series.append(Series(voice.say(showing.POINT_USES[use]), x, y, colour, "points"))
    return series


def _geometry_chart(request: LossRequest, result: LossResult, voice: Voice) -> Chart:
    assert request.mounting
    assert request.area_ratio
    ratios = np.linspace(min(0.5, request.area_ratio), 1, 50)
    series = [
        Series(voice.say("By the formula"), ratios, [engine.Obstruction(request.mounting, each).k for each in ratios]),
        Series(voice.say("This emitter"), [request.area_ratio], [result.k], style="mark"),
    ]
    return Chart("geometry", N_("K by area ratio"), Axis(N_("Area ratio"), U.NUMBER), Axis("K", U.NUMBER), series)


def _charts(sheet: _Sheet) -> list[Chart]:
    result, voice, pipe = sheet.result, sheet.voice, _pipe(sheet)
    kept = [each.flow_lph for each in result.points if not each.left_out]
    flows = np.linspace(min(kept, default=0.0), max(kept, default=2 * result.reference_flow_lph), 40)
    heads = np.array([pipe.velocity_head_m(flow / U.LPH_PER_M3_PER_S) for flow in flows])
    by_flow = [Series("K·V²/2g", flows, result.k * heads)]
    if (power := result.power) and abs(power.b) < 10:
        by_flow.append(Series("a·Q^b", flows, power.a * flows**power.b, 1))
    second = Chart("flow", N_("Loss by flow"), _FLOW, _LOSS, by_flow + _measured(result, "flow_lph", voice))
    if (interval := result.k_interval) is None:
        return [_geometry_chart(sheet.request, result, voice), second]
    top = float(heads[-1])
    series = [
        Series("K·V²/2g", [0, top], [0, result.k * top]),
        Series(voice.say("95% interval"), [0, top, top], [0, interval.low * top, interval.high * top], style="area"),
        *_measured(result, "velocity_head_m", voice),
    ]
    return [Chart("slope", N_("Loss by velocity head"), _VELOCITY_HEAD, _LOSS, series), second]


def outcome(result: LossResult, _: Voice) -> Outcome:
    figures = [
        Figure(N_("Local loss K"), result.k, U.NUMBER),
        Figure(N_("Equivalent length"), result.equivalent_length_m, U.HEAD),
        Figure(N_("Equivalent length at"), result.reference_flow_lph, U.PIPE_FLOW),
        Figure("R²", result.r_squared, U.COEFFICIENT),
    ]
    return Outcome(result.message, None, figures)


def _equations(sheet: _Sheet) -> list[Equation]:
    request, result, voice, pipe = sheet.request, sheet.result, sheet.voice, _pipe(sheet)
    k, friction = f"K = {coefficient(result.k, voice)}", friction_equation(pipe.friction, voice)
    reynolds = voice.amount(pipe.reynolds(result.reference_flow_lph / U.LPH_PER_M3_PER_S), U.COUNT)
    figures = f"D = {voice.amount(request.inner_diameter_mm, U.DIAMETER, extra=1)}; Re = {reynolds}"
    length = equation(voice, N_("Equivalent length"), "Le = K·D/f", figures, GOMES)
    if request.mounting:
        figures = f"r = {voice.figure(request.area_ratio)}; {k}"
        formula = OBSTRUCTION_FORMULAS[request.mounting]
        return [equation(voice, N_("Local loss K"), formula, figures, GOMES), friction, length]
    is_measured = any(point.bare_loss_m is not None for point in request.points or () if not point.leave_out)
    figures = f"N = {request.emitter_count}; "
    figures += voice.say("hf as measured") if is_measured else f"hf = J·L; L = {voice.amount(request.length_m, U.HEAD)}"
    of_one = equation(voice, _LOSS.label, "h = (H − hf)/N", figures, GOMES)
    found = [of_one, friction, equation(voice, N_("Local loss K"), "h = K·V²/2g", k, showing.LEAST_SQUARES)]
    if power := result.power:
        figures = f"a = {coefficient(power.a, voice)}; b = {coefficient(power.b, voice)} (m, L/h)"
        found.append(equation(voice, N_("Power fit"), "ln h = ln a + b·ln Q", figures, showing.LEAST_SQUARES))
    return [*found, length]


def _keys(result: LossResult, voice: Voice) -> Iterator[Figure]:
    at_flow = voice.say("at {flow}", flow=U.PIPE_FLOW.of(result.reference_flow_lph))
    ends = result.equivalent_length_interval_m
    yield showing.fitted(N_("Local loss K"), result.k, result.k_interval, voice, voice.say("estimated, not measured"))
    note = (
        showing.confidence(voice.number(ends.low, U.HEAD), voice.amount(ends.high, U.HEAD), voice) if ends else at_flow
    )
    yield Figure(N_("Equivalent length"), result.equivalent_length_m, U.HEAD, note)
    yield Figure(N_("Loss per emitter"), result.emitter_loss_m, U.SMALL_HEAD, at_flow)
    if result.points:
        yield Figure("R²", result.r_squared, U.COEFFICIENT, "h = K·V²/2g")


def view(sheet: _Sheet) -> View:
    result, voice, cards = sheet.result, sheet.voice, []
    uses = ["left_out" if each.left_out else "fitted" for each in result.points]
    if power := result.power:
        a = showing.fitted(N_("Coefficient a"), power.a, power.a_interval, voice)
        b = showing.fitted(N_("Exponent b"), power.b, power.b_interval, voice)
        keys = Figures([a, b, Figure("R²", power.r_squared, U.COEFFICIENT)], large=True)
        cards.append(Card("power", f"{voice.say('Power fit')}: h = a·Q^b (m, L/h)", [keys]))
    if uses:
        cards.append(
            showing.readings(sheet, only(_POINTS, "flow_lph", "head_loss_m", "reynolds", "emitter_loss_m", "k"), uses)
        )
    plots = pair(*(Plot(name, "main") for name in ("slope", "geometry", "flow")))
    return View(
        sheet.outcome,
        list(_keys(result, voice)),
        _charts(sheet),
        Working(_equations(sheet), result.sources),
        [plots, showing.to_catalog(sheet, N_("Makes a copy of {name} with this K.")), *cards],
        tables=[showing.readings_data(sheet, _POINTS, uses)],
        lead=[showing.example_banner(sheet, _EXAMPLE)],
        caption=Note(voice.say(_WIDER, value=coefficient(result.k_if_bore_wider, voice)), id="bore") if uses else None,
    )
