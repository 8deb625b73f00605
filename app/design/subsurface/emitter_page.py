"""The page of one emitter in one soil."""

from dataclasses import replace
from typing import Any

import numpy as np

from app import engine
from app.base import units as U
from app.base.languages import N_
from app.base.units import head_of
from app.base.voice import Voice
from app.design.subsurface import api, emitter
from app.design.subsurface.schemas import BuriedEmitterRequest, BuriedEmitterResult
from app.parts.emitter.fields import buried_curve_fields, carried_emitter, curve_fields, emitter_picker, range_fields
from app.parts.emitter.specs import engine_emitter
from app.parts.lateral.hints import catalog_hints
from app.parts.lateral.working import backpressure_equations, emitter_equation
from app.parts.soil.backpressure import PhilipSpec, engine_backpressure
from app.parts.soil.fields import carried_soil, cavity_field, soil_fields
from app.parts.soil.showing import soil_charts, soil_equations
from app.views.charts import Axis, Band, Chart, Series
from app.web.fields import Number, Switch
from app.web.forms import Form, Section
from app.workbench.bench import Figure, Outcome, Sheet, Workbench

_Sheet = Sheet[BuriedEmitterRequest, BuriedEmitterResult]
_CAVITY = {"radius": N_("Cavity radius"), "flow": N_("Measured flow"), "backpressure": N_("Measured backpressure")}
_GIVES_RADIUS = N_("Buried, at this pressure. It gives the cavity radius.")
_DROP = Axis(N_("Drop in flow"), U.PERCENT, from_zero=True)
_FORM = Form(
    Section(
        "",
        (
            emitter_picker("emitter"),
            Number("inlet_pressure_kpa", N_("Pressure"), N_("In the pipe, at the emitter."), quantity=U.PRESSURE),
            Number(
                "max_flow_drop_percent",
                N_("Drop in flow, at most"),
                N_("From that on the surface."),
                quantity=U.PERCENT,
                placeholder=10,
            ),
            *soil_fields("soil.", "soil_given"),
            Switch("cavity", N_("Cavity given by"), choices=_CAVITY, as_label=True),
            cavity_field("", {"cavity": ("radius",)}),
            Number(
                "measured_flow_lph", _CAVITY["flow"], _GIVES_RADIUS, quantity=U.OUTLET_FLOW, when={"cavity": ("flow",)}
            ),
            Number(
                "measured_backpressure_kpa",
                _CAVITY["backpressure"],
                _GIVES_RADIUS,
                quantity=U.PRESSURE,
                when={"cavity": ("backpressure",)},
            ),
        ),
    ),
    Section(N_("Emitter"), (*curve_fields("emitter"), *range_fields("emitter"), *buried_curve_fields("emitter"))),
)


def _model(result: BuriedEmitterResult) -> PhilipSpec:
    return PhilipSpec.model_construct(
        model="philip",
        ks_cm_per_h=result.soil.ks_cm_per_h,
        gardner_alpha_per_m=result.gardner_alpha_per_m,
        cavity_radius_mm=result.cavity_radius_mm,
    )


def _by_size(sheet: _Sheet) -> Chart:
    """The drop for emitters of this kind, from very small to three times this one."""
    request, result, voice = sheet.request, sheet.result, sheet.voice
    ours, model = engine_emitter(result.emitter, buried=True), engine_backpressure(_model(result))
    assert model
    sizes, head = np.linspace(0.05, 3, 60), head_of(request.inlet_pressure_kpa)
    flows = np.array([engine.buried_flow(replace(ours, k=ours.k * size), head, model).flow_m3_per_s for size in sizes])
    free = sizes * result.surface_flow_lph
    series = [
        Series(voice.say("Emitters of this kind"), free, 100 * (1 - flows * U.LPH_PER_M3_PER_S / free)),
        Series(voice.say("This design"), [result.surface_flow_lph], [result.flow_drop_percent], style="mark"),
    ]
    x, band = (
        Axis(N_("Flow on the surface"), U.OUTLET_FLOW, from_zero=True),
        Band(voice.say("Allowed band"), 0, request.max_flow_drop_percent),
    )
    return Chart("size", N_("Drop by size of emitter"), x, _DROP, series, [band])


def _charts(sheet: _Sheet) -> list[Chart]:
    result, voice = sheet.result, sheet.voice
    named = [
        (voice.say("Over the measured radii"), result),
        *((name, None if pin.errors else pin.result) for name, pin in zip("ABCD", sheet.pins, strict=False)),
    ]
    series = [
        Series(
            name, [at.cavity_radius_mm for at in each.by_radius], [at.backpressure_kpa for at in each.by_radius], colour
        )
        for colour, (name, each) in enumerate(named)
        if each
    ]
    series.append(Series(voice.say("This design"), [result.cavity_radius_mm], [result.backpressure_kpa], style="mark"))
    x, y = Axis(N_("Cavity radius"), U.CAVITY), Axis(N_("Backpressure"), U.PRESSURE, from_zero=True)
    return [
        Chart("radius", N_("Backpressure by cavity radius"), x, y, series),
        _by_size(sheet),
        *soil_charts(result.soil, voice),
    ]


def _outcome(result: BuriedEmitterResult, _: Voice) -> Outcome:
    figures = [
        Figure(N_("Backpressure"), result.backpressure_kpa, U.PRESSURE),
        Figure(N_("Drop in flow"), result.flow_drop_percent, U.PERCENT),
        Figure(N_("Flow when buried"), result.flow_lph, U.OUTLET_FLOW),
        Figure(N_("Largest emitter"), result.largest_flow_lph, U.OUTLET_FLOW),
        Figure(N_("Cavity radius"), result.cavity_radius_mm, U.CAVITY),
        Figure(N_("Extra run time"), result.extra_run_time_percent, U.PERCENT),
    ]
    return Outcome(result.message, result.passes, figures)


def _extras(sheet: _Sheet) -> dict[str, object]:
    result, voice = sheet.result, sheet.voice
    equations = [
        emitter_equation(result.emitter, voice),
        *backpressure_equations(_model(result), result.emitter, voice),
    ]
    return {"equations": equations + soil_equations(result.soil, sheet.request.soil, voice)}


def _carried(result: BuriedEmitterResult) -> dict[str, Any]:
    cavity = {
        "cavity_radius_mm": result.cavity_radius_mm,
        "measured_flow_lph": result.flow_lph,
        "measured_backpressure_kpa": result.backpressure_kpa,
    }
    return carried_emitter(result.emitter, "emitter") | carried_soil(result.soil, "soil.") | cavity


BURIED_EMITTER: Workbench[BuriedEmitterRequest, BuriedEmitterResult] = Workbench(
    kind="buried_emitter",
    path="/buried-emitter",
    api="/subsurface/emitter",
    title=N_("Emitter in the soil"),
    intro=N_("The backpressure on one emitter, and the largest that the soil takes."),
    form=_FORM,
    schema=BuriedEmitterRequest,
    example=api.EMITTER,
    template="design/subsurface/emitter.html",
    calculate=emitter.buried_emitter,
    calculate_pin=emitter.buried_emitter,
    outcome=_outcome,
    charts=_charts,
    extras=_extras,
    hints=catalog_hints,
    carry=_carried,
)
