"""The wetting page."""

from typing import Any

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.wetting import api, charts, service
from app.design.wetting.forms import PATH, WETTING_FORM
from app.design.wetting.results import Prepared, WettingResult
from app.design.wetting.schemas import MAX_DURATION_H, WettingDesign
from app.parts.emitter.fields import carried_emitter
from app.parts.lateral.hints import catalog_hints
from app.parts.lateral.working import emitter_equation
from app.parts.soil.description import description
from app.parts.soil.fields import carried_soil
from app.parts.soil.showing import soil_equations
from app.views.charts import Chart
from app.views.working import THEBALDI, Equation, equation
from app.workbench.bench import Background, Figure, Outcome, Rows, Sheet, Workbench

_Sheet = Sheet[WettingDesign, Prepared]


def found_in(prepared: Prepared) -> WettingResult | None:
    return prepared.simulation.result if prepared.simulation else None


def _outcome(prepared: Prepared, voice: Voice) -> Outcome:
    if (found := found_in(prepared)) is None:
        return Outcome(voice.say("Not simulated yet."), None, [])
    figures = [
        Figure(N_("Wetted width"), U.scaled(found.wetted_radius_m, 2), U.SOIL_LENGTH),
        Figure(N_("Wetted depth"), found.wetted_bottom_m, U.SOIL_LENGTH),
        Figure(N_("Water applied"), found.applied_l, U.VOLUME),
        Figure(N_("Below the roots"), found.below_roots_percent, U.PERCENT),
        Figure(N_("Recommended spacing"), found.recommended_spacing_m, U.SOIL_LENGTH),
        Figure(N_("Surface wet after"), found.surface_reached_h, U.HOURS),
        Figure(N_("Flow"), found.final_flow_lph, U.OUTLET_FLOW),
        Figure(N_("Backpressure"), found.backpressure_kpa, U.PRESSURE),
        Figure("RMSE", found.rmse, U.THETA),
    ]
    return Outcome(found.message, None, figures)


def _charts(sheet: _Sheet) -> list[Chart]:
    if (found := found_in(sheet.result)) is None:
        return []
    return [charts.last_map(found, sheet.result.request, sheet.voice), *charts.history_charts(found, sheet.voice)]


def _grid(prepared: Prepared, voice: Voice) -> Rows:
    return charts.grid_rows(found, voice) if (found := found_in(prepared)) else []


def _equations(sheet: _Sheet, found: WettingResult) -> list[Equation]:
    request, voice = sheet.result.request, sheet.voice
    solved = voice.say(
        "{cells} cells and {steps} time steps; the water balance closes to {error}",
        cells=voice.amount(found.cell_count),
        steps=voice.amount(len(found.history)),
        error=voice.amount(found.mass_balance_error_percent, U.PERCENT),
    )
    equations = [
        equation(voice, N_("Richards' equation"), "∂θ/∂t = ∇·(K·∇(h − z))", solved, THEBALDI),
        equation(
            voice, N_("The wetted soil"), "θ − θ₀ > 0.02", voice.say("θ₀ is that of the same soil left unwatered")
        ),
        emitter_equation(request.emitter, voice),
    ]
    if request.depth_m:
        spec, cavity = request.emitter, f"r0 = {voice.amount(request.cavity_radius_mm, U.CAVITY)}"
        curve = (
            "" if spec.buried_k is None else f"; k = {voice.figure(spec.buried_k)}; x = {voice.figure(spec.buried_x)}"
        )
        equations.append(equation(voice, N_("Emitter in the soil"), "q = k·(p − hs)^x", cavity + curve, THEBALDI))
    for number, (layer, given) in enumerate(zip(request.layers, sheet.request.layers, strict=True), 1):
        own = (each for each in soil_equations(description(layer), given, voice) if not each.formula.startswith("αG"))
        equations += [
            each._replace(title=voice.say("Layer {layer}: {title}", layer=number, title=each.title)) for each in own
        ]
    return equations


def _longer(sheet: _Sheet) -> dict[str, Any] | None:
    """The change that follows it for two more days. Readings without a time would move with the end."""
    request = sheet.request
    if not request.ends_early or any(each.time_h is None for each in request.readings or ()):
        return None
    return sheet.change({"duration_h": min(request.stop_h + 48, MAX_DURATION_H)})


def _extras(sheet: _Sheet) -> dict[str, object]:
    if (found := found_in(sheet.result)) is None:
        return {}
    moisture = charts.map_figure(found, sheet.result.request, sheet.voice)
    return {"found": found, "moisture": moisture, "equations": _equations(sheet, found), "longer": _longer(sheet)}


def _carried(prepared: Prepared) -> dict[str, Any]:
    carried = carried_emitter(prepared.request.emitter, "emitter")
    for index, layer in enumerate(prepared.request.layers):
        carried |= carried_soil(layer, f"layers.{index}.")
    return carried


WETTING: Workbench[WettingDesign, Prepared] = Workbench(
    kind="wetting",
    path=PATH,
    api="/wetting",
    title=N_("Wetting front"),
    intro=N_("Where the water from one emitter goes, hour by hour."),
    form=WETTING_FORM,
    schema=WettingDesign,
    example={name: value for name, value in api.BURIED.items() if name != "duration_h"},
    template="design/wetting/results.html",
    calculate=service.prepare,
    outcome=_outcome,
    charts=_charts,
    tables={"grid": _grid},
    extras=_extras,
    hints=catalog_hints,
    carry=_carried,
    scripts=("simulation", "moisture"),
    background=Background(
        start=lambda design, catalog, request: service.start(design, catalog, request).id,
        is_ready=lambda prepared: found_in(prepared) is not None,
        keep=service.keep,
        template="design/wetting/progress.html",
    ),
)
