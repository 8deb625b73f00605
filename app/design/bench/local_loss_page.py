"""The page of an emitter's local loss."""

import numpy as np

from app import engine
from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.bench import examples, local_loss
from app.design.bench.inputs import FLOW_NAMES, LEAVE_OUT, Readings, tested_section
from app.design.bench.page_parts import LEAST_SQUARES, POINT_USES, shared_extras
from app.design.bench.schemas import LossRequest, LossResult
from app.design.bench.tested import coefficient
from app.formats.tables.columns import Column
from app.formats.tables.timed import FLOW_FROM_VOLUME
from app.parts.lateral.resolve import Resolver
from app.parts.lateral.working import OBSTRUCTION_FORMULAS, friction_equation
from app.parts.pipe.fields import friction_fields, temperature_field
from app.views.charts import Axis, Chart, Series
from app.views.records import Cell
from app.views.working import GOMES, Equation, equation
from app.web.fields import Choice, Number, Switch
from app.web.forms import Form, Section
from app.workbench.bench import Figure, Outcome, Rows, Sheet, Workbench

_Sheet = Sheet[LossRequest, LossResult]
_TEST, _GEOMETRY = {"method": ("test",)}, {"method": ("geometry",)}
_BETWEEN_TAPS = N_("Between the pressure taps.")
_FLOW, _LOSS = Axis(N_("Flow"), U.PIPE_FLOW, from_zero=True), Axis(N_("Loss per emitter"), U.SMALL_HEAD, from_zero=True)
_VELOCITY_HEAD = Axis("V²/2g", U.SMALL_HEAD, from_zero=True)
_COLUMNS = (
    Column("flow_lph", N_("Flow"), FLOW_NAMES, quantity=U.PIPE_FLOW, largest=1e6, made_from=FLOW_FROM_VOLUME),
    Column(
        "head_loss_m",
        N_("Head loss"),
        (
            *(
                "loss",
                "measured loss",
                "total loss",
                "pressure drop",
                "pressure loss",
                "hf",
                "hfte",
                "dp",
                "dh",
                "Δp",
                "Δh",
            ),
            *("perda", "perda de carga total", "queda de pressão", "pérdida", "pérdida de carga", "caída de presión"),
        ),
        quantity=U.WATER_COLUMN,
        largest=500,
    ),
    Column(
        "bare_loss_m",
        N_("Bare pipe"),
        (
            "bare pipe loss",
            "friction",
            "friction loss",
            "hft",
            "perda no tubo",
            "tubo sem emissor",
            "tubo sin emisores",
        ),
        quantity=U.WATER_COLUMN,
        required=False,
        largest=500,
    ),
    LEAVE_OUT,
)
_FORM = Form(
    Section(
        "",
        (
            Switch("method", N_("K from"), choices={"test": N_("A sealed line"), "geometry": N_("Geometry")}),
            Number("inner_diameter_mm", N_("Bore"), N_("Measured, not nominal."), quantity=U.DIAMETER),
            Number("length_m", N_("Length"), _BETWEEN_TAPS, quantity=U.LENGTH, when=_TEST),
            Number("emitter_count", N_("Sealed emitters"), _BETWEEN_TAPS, quantity=U.COUNT, when=_TEST),
            Readings(
                "points",
                N_("Readings"),
                N_("A flow and the line's head loss on each row, then the bare pipe's loss if it was measured."),
                columns=_COLUMNS,
                wide=True,
                when=_TEST,
            ),
            Choice(
                "mounting",
                N_("Mounting"),
                choices={"coaxial": N_("Coaxial"), "online": N_("On-line barb")},
                when=_GEOMETRY,
            ),
            Number("area_ratio", N_("Area ratio"), N_("Free area over the pipe's area."), when=_GEOMETRY),
            Number(
                "reference_flow_lph",
                N_("Equivalent length at"),
                N_("A flow in the pipe. Blank takes the test's mean or, from geometry, that of 1 m/s."),
                quantity=U.PIPE_FLOW,
                wide=True,
            ),
        ),
    ),
    Section(N_("Friction and water"), (*friction_fields("friction"), temperature_field(""))),
    tested_section(N_("A copy of it gets K.")),
)


def _pipe(sheet: _Sheet) -> engine.BarePipe:
    return local_loss.bare_pipe(sheet.request, Resolver(sheet.catalog, sheet.voice))


def _measured(result: LossResult, across: str, voice: Voice) -> list[Series]:
    series = []
    for use, colour in ("fitted", 0), ("left_out", 6):
        if points := [each for each in result.points if each.left_out == (use == "left_out")]:
            x, y = [getattr(each, across) for each in points], [each.emitter_loss_m for each in points]
            series.append(Series(voice.say(POINT_USES[use]), x, y, colour, "points"))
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


def _points(result: LossResult, voice: Voice) -> Rows:
    shown = {
        "flow_lph": _FLOW,
        "head_loss_m": Axis(N_("Head loss"), U.HEAD),
        "reynolds": Axis("Re", U.COUNT),
        "velocity_head_m": _VELOCITY_HEAD,
        "emitter_loss_m": _LOSS,
        "k": Axis("K", U.NUMBER),
    }
    headings = [voice.heading(each.label, each.quantity) for each in shown.values()]
    rows: list[list[Cell]] = [[voice.say("Row"), *headings, voice.say("Use")]]
    for point in result.points:
        figures = [voice.convert(getattr(point, name), each.quantity) for name, each in shown.items()]
        rows.append([point.row, *figures, voice.say(POINT_USES["left_out" if point.left_out else "fitted"])])
    return rows


def _outcome(result: LossResult, _: Voice) -> Outcome:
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
        return [
            equation(voice, N_("Local loss K"), OBSTRUCTION_FORMULAS[request.mounting], figures, GOMES),
            friction,
            length,
        ]
    is_measured = any(point.bare_loss_m is not None for point in request.points or () if not point.leave_out)
    figures = f"N = {request.emitter_count}; "
    figures += voice.say("hf as measured") if is_measured else f"hf = J·L; L = {voice.amount(request.length_m, U.HEAD)}"
    found = [
        equation(voice, _LOSS.label, "h = (H − hf)/N", figures, GOMES),
        friction,
        equation(voice, N_("Local loss K"), "h = K·V²/2g", k, LEAST_SQUARES),
    ]
    if power := result.power:
        figures = f"a = {coefficient(power.a, voice)}; b = {coefficient(power.b, voice)} (m, L/h)"
        found.append(equation(voice, N_("Power fit"), "ln h = ln a + b·ln Q", figures, LEAST_SQUARES))
    return [*found, length]


LOCAL_LOSS: Workbench[LossRequest, LossResult] = Workbench(
    kind="local_loss",
    path="/local-loss",
    api="/bench/local-loss",
    title=N_("Emitter local loss"),
    intro=N_("K and the equivalent length, from a sealed-line test or from geometry."),
    form=_FORM,
    schema=LossRequest,
    example=examples.SEALED_LINE,
    template="design/bench/local_loss.html",
    calculate=local_loss.calculate,
    outcome=_outcome,
    charts=_charts,
    tables={"points": _points},
    extras=lambda sheet: shared_extras(sheet) | {"equations": _equations(sheet)},
    carry=lambda result: {"area_ratio": examples.GEOMETRY["area_ratio"]},
)
