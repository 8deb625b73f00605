"""The view of one emitter in one soil."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app import engine
from app.base import units as U
from app.base.languages import N_
from app.base.units import head_of
from app.base.voice import Voice
from app.design.subsurface.schemas import AtRadius, BuriedEmitterRequest, BuriedEmitterResult
from app.parts.emitter.specs import engine_emitter
from app.parts.lateral.showing import run_longer
from app.parts.lateral.working import backpressure_equations, emitter_equation
from app.parts.soil.backpressure import PhilipSpec, engine_backpressure
from app.parts.soil.showing import soil_charts, soil_equations
from app.views.charts import Axis, Band, Chart, Series
from app.views.pieces import Figure, Note, Plot, between, pair
from app.views.records import figures
from app.views.view import Outcome, View
from app.views.working import Working
from app.workbench.bench import Sheet

_Sheet = Sheet[BuriedEmitterRequest, BuriedEmitterResult]
_DROP = Axis(N_("Drop in flow"), U.PERCENT, from_zero=True)
_FIGURES = {
    "backpressure_kpa": (N_("Backpressure"), U.PRESSURE),
    "flow_drop_percent": (N_("Drop in flow"), U.PERCENT),
    "flow_lph": (N_("Flow when buried"), U.OUTLET_FLOW),
    "largest_flow_lph": (N_("Largest emitter"), U.OUTLET_FLOW),
    "cavity_radius_mm": (N_("Cavity radius"), U.CAVITY),
    "extra_run_time_percent": (N_("Extra run time"), U.PERCENT),
}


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
    x = Axis(N_("Flow on the surface"), U.OUTLET_FLOW, from_zero=True)
    band = Band(voice.say("Allowed band"), 0, request.max_flow_drop_percent)
    return Chart("size", N_("Drop by size of emitter"), x, _DROP, series, [band])


def _charts(sheet: _Sheet) -> list[Chart]:
    result, voice = sheet.result, sheet.voice
    named = (voice.say("Over the measured radii"), 0, result), *sheet.alternatives
    series = [
        Series(name, [at.cavity_radius_mm for at in it.by_radius], [at.backpressure_kpa for at in it.by_radius], colour)
        for name, colour, it in named
    ]
    series.append(Series(voice.say("This design"), [result.cavity_radius_mm], [result.backpressure_kpa], style="mark"))
    x, y = Axis(N_("Cavity radius"), U.CAVITY), Axis(N_("Backpressure"), U.PRESSURE, from_zero=True)
    by_radius = Chart("radius", N_("Backpressure by cavity radius"), x, y, series)
    return [by_radius, _by_size(sheet), *soil_charts(result.soil, voice)]


def outcome(result: BuriedEmitterResult, _: Voice) -> Outcome:
    return Outcome(result.message, result.passes, figures(result, _FIGURES))


def _keys(result: BuriedEmitterResult, voice: Voice) -> Iterator[Figure]:
    def ranged(name: str, low: AtRadius, high: AtRadius) -> Figure:
        label, quantity = _FIGURES[name]
        note = between(getattr(low, name), getattr(high, name), quantity, voice)
        return Figure(label, getattr(result, name), quantity, note)

    small = result.by_radius[0]
    large = result.by_radius[-1]
    surface = voice.say("{value} on the surface", value=U.OUTLET_FLOW.of(result.surface_flow_lph))
    yield from (ranged(name, large, small) for name in ("backpressure_kpa", "flow_drop_percent"))
    yield ranged("largest_flow_lph", small, large)
    yield Figure(N_("Flow when buried"), result.flow_lph, U.OUTLET_FLOW, surface)
    yield ranged("cavity_radius_mm", small, large)


def view(sheet: _Sheet) -> View:
    result, voice, alpha = sheet.result, sheet.voice, sheet.voice.say("Gardner's α")
    equations = [emitter_equation(result.emitter, voice)]
    equations += backpressure_equations(_model(result), result.emitter, voice)
    ranges = voice.say(
        "The ranges cover the cavity radii that have been measured. "
        "The largest emitter is given by its flow on the surface, at this pressure."
    )
    soil = f"{voice.say('Soil')}: Ks = {voice.amount(result.soil.ks_cm_per_h, U.CONDUCTIVITY)}"
    heading = Note(f"{soil}; {alpha} = {voice.amount(result.gardner_alpha_per_m, U.PER_M)}", "heading", "soil")
    return View(
        sheet.outcome,
        list(_keys(result, voice)),
        _charts(sheet),
        Working(equations + soil_equations(result.soil, sheet.request.soil, voice), result.sources),
        [pair(Plot("radius", "main"), Plot("size", "main"))],
        [heading, pair(Plot("retention"), Plot("conductivity"))],
        caption=Note([ranges, run_longer(result.extra_run_time_percent, voice)], id="ranges"),
        pinned=lambda each, _: figures(each, _FIGURES)[:4],
    )
