"""The page of an emitter's curve."""

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.bench import curve, examples
from app.design.bench.inputs import FLOW_NAMES, LEAVE_OUT, Readings, tested_section
from app.design.bench.page_parts import LEAST_SQUARES, OWN_RULE, POINT_USES, shared_extras
from app.design.bench.schemas import CurveRequest, CurveResult
from app.design.bench.tested import PRESSURE_IN, coefficient
from app.formats.tables.columns import Column
from app.formats.tables.timed import FLOW_FROM_VOLUME
from app.views.charts import Axis, Chart, Series
from app.views.working import THEBALDI, Equation, equation
from app.web.fields import Choice, Number
from app.web.forms import Form, Section
from app.workbench.bench import Figure, Outcome, Rows, Sheet, Workbench

_Sheet = Sheet[CurveRequest, CurveResult]
_NET_PRESSURE = N_("Pressure less backpressure")
_COLUMNS = (
    Column(
        "pressure",
        N_("Pressure"),
        (
            *("p", "inlet pressure", "operating pressure", "head", "pressure head"),
            *("pressão de entrada", "pressão de serviço", "carga", "presión", "presión de entrada"),
        ),
        fallbacks=("h", "h0"),
        largest=5000,
    ),
    Column("flow_lph", N_("Flow"), FLOW_NAMES, quantity=U.OUTLET_FLOW, largest=200_000, made_from=FLOW_FROM_VOLUME),
    Column("backpressure", N_("Backpressure"), ("hs", "contrapresión"), required=False, largest=5000),
    LEAVE_OUT,
)
_FORM = Form(
    Section(
        "",
        (
            Choice(
                "pressure_unit",
                N_("Unit of p"),
                N_("Of the table, and for k."),
                choices={"kPa": "kPa", "m": N_("m of water"), "bar": "bar", "psi": "psi"},
            ),
            Number("fit_from", N_("Fit from"), N_("A pressure. 0 fits every point."), placeholder=N_("automatic")),
            Readings(
                "points",
                N_("Readings"),
                N_(
                    "A pressure and a flow on each row, then the backpressure if buried. A header may give other units."
                ),
                columns=_COLUMNS,
                unit_field="pressure_unit",
                in_chosen_unit=("pressure", "backpressure"),
                wide=True,
            ),
        ),
    ),
    tested_section(N_("Optional. A copy of it gets the curve.")),
)


def _pressure_axis(result: CurveResult) -> Axis:
    return Axis(_NET_PRESSURE if result.buried else N_("Pressure"), PRESSURE_IN[result.pressure_unit], from_zero=True)


def _charts(sheet: _Sheet) -> list[Chart]:
    result, voice, fitted = sheet.result, sheet.voice, curve.engine_curve(sheet.request)
    along = np.linspace(result.fitted_from, result.fitted_to, 40)
    flows = [curve.flow_at(fitted, pressure, result.pressure_unit) for pressure in along]
    bounds = [*(each.low for each in flows), *(each.high for each in reversed(flows))]
    series = [
        Series(voice.say("Fitted curve"), along, [each.value for each in flows]),
        Series(voice.say("95% interval"), [*along, *along[::-1]], bounds, style="area"),
    ]
    for use, colour in ("fitted", 0), ("below_range", 4), ("no_flow", 3), ("left_out", 6), ("outlier", 1):
        if points := [each for each in result.points if each.use == use or (each.use, use) == ("outlier", "fitted")]:
            x, y = [each.net_pressure for each in points], [each.flow_lph for each in points]
            series.append(Series(voice.say(POINT_USES[use]), x, y, colour, "mark" if use == "outlier" else "points"))
    flow = Axis(N_("Flow"), U.OUTLET_FLOW, from_zero=True)
    return [Chart("curve", N_("Flow by pressure"), _pressure_axis(result), flow, series)]


def _points(result: CurveResult, voice: Voice) -> Rows:
    pressure = _pressure_axis(result)
    flows = (voice.heading(label, U.OUTLET_FLOW) for label in (N_("Flow"), N_("On the curve")))
    heads = voice.say("Row"), voice.heading(pressure.label, pressure.quantity), *flows
    return [
        (*heads, voice.heading(N_("Deviation"), U.PERCENT), voice.say("Use")),
        *(
            (
                each.row,
                each.net_pressure,
                voice.convert(each.flow_lph, U.OUTLET_FLOW),
                each.fitted_flow_lph and voice.convert(each.fitted_flow_lph, U.OUTLET_FLOW),
                each.deviation_percent,
                voice.say(POINT_USES[each.use]),
            )
            for each in result.points
        ),
    ]


def _outcome(result: CurveResult, _: Voice) -> Outcome:
    figures = [
        Figure(N_("k, for L/h and kPa"), result.k_by_unit["kPa"], U.COEFFICIENT),
        Figure(N_("Exponent x"), result.x, U.COEFFICIENT),
        Figure("R²", result.r_squared, U.COEFFICIENT),
        Figure(N_("Compensates from"), result.compensating_from_kpa, U.PRESSURE),
        Figure(N_("Points in the fit"), result.fitted_count, U.COUNT),
    ]
    return Outcome(result.message, None, figures)


def _equations(result: CurveResult, voice: Voice) -> list[Equation]:
    by_unit = "; ".join(f"{coefficient(k, voice)} ({unit})" for unit, k in result.k_by_unit.items())
    law, logs = ("q = k·(p − hs)^x", "ln(p − hs)") if result.buried else ("q = k·p^x", "ln p")
    outliers = voice.say("Sound data have a point flagged less than once in 100 tests.")
    compensation = voice.say("A flat range of three or more pressures, of which every lower one falls 3% short.")
    return [
        equation(voice, N_("Emitter"), law, voice.say("k for L/h, by unit of p: {values}", values=by_unit), THEBALDI),
        equation(voice, N_("Fit"), f"ln q = ln k + x·{logs}", f"n = {result.fitted_count}", LEAST_SQUARES),
        equation(voice, N_("Outliers"), "|e|/(s₍ᵢ₎·√(1 − hᵢ)) > t(0.004/n; n − 3)", outliers, OWN_RULE),
        equation(voice, N_("Compensating range"), "|x| < 0.2", compensation, OWN_RULE),
    ]


def _extras(sheet: _Sheet) -> dict[str, object]:
    equations, axis = _equations(sheet.result, sheet.voice), _pressure_axis(sheet.result)
    return shared_extras(sheet) | {"equations": equations, "pressure": axis}


EMITTER_CURVE: Workbench[CurveRequest, CurveResult] = Workbench(
    kind="emitter_curve",
    path="/emitter-curve",
    api="/bench/emitter-curve",
    title=N_("Emitter curve"),
    intro=N_("k and x from measured flows, on the surface or buried."),
    form=_FORM,
    schema=CurveRequest,
    example=examples.SANTENO,
    template="design/bench/curve.html",
    calculate=curve.calculate,
    outcome=_outcome,
    charts=_charts,
    tables={"points": _points},
    extras=_extras,
)
