"""The view of a simulation."""

from collections.abc import Iterator
from dataclasses import replace

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.wetting import charts
from app.design.wetting.results import Prepared, Run, SpacingBasis, WettingResult
from app.design.wetting.schemas import MAX_DURATION_H, WettingDesign, WettingRequest
from app.parts.lateral.working import emitter_equation
from app.parts.soil.description import description
from app.parts.soil.showing import soil_equations
from app.views.pieces import Card, Figure, Group, Link, Mark, Note, Plot, Table, Text, Widget, across, pair
from app.views.records import Data
from app.views.view import Outcome, View
from app.views.working import THEBALDI, Equation, Working, equation
from app.workbench.bench import Sheet

_Sheet = Sheet[WettingDesign, Prepared]
_SOILS = {"coarse": N_("coarse soil"), "medium": N_("medium soil"), "fine": N_("fine soil")}
_BULBS_JOIN = N_("Bulbs {spacing} apart join after {time}; from then on, a line source describes them better.")
_NARROWER = N_("In the field the bulb may be only {width} wide, so the recommended spacing rests on that.")
_WIDER = N_(
    "In loam and clay the simulation is wider than the handbook: with no cracks the water ponds widely, "
    "and fine pores draw it far sideways."
)
_UNIFORM = N_(
    "The soil is taken as uniform within each layer, with no cracks, roots or evaporation. Check a design by digging."
)


def found_in(prepared: Prepared) -> WettingResult | None:
    return prepared.simulation.result if prepared.simulation else None


def _equations(sheet: _Sheet, found: WettingResult) -> list[Equation]:
    request, voice = sheet.result.request, sheet.voice
    solved = voice.say(
        "{cells} cells and {steps} time steps; the water balance closes to {error}",
        cells=voice.amount(found.cell_count),
        steps=voice.amount(len(found.history)),
        error=U.PERCENT.of(found.mass_balance_error_percent),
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


def _bulb(run: Run) -> list[Figure]:
    width = Figure(N_("Wetted width"), U.scaled(run.wetted_radius_m, 2), U.SOIL_LENGTH)
    return [width, Figure(N_("Wetted depth"), run.wetted_bottom_m, U.SOIL_LENGTH)]


def _emitter(run: Run) -> list[Figure]:
    flow = Figure(N_("Flow"), run.final_flow_lph, U.OUTLET_FLOW)
    return [flow, Figure(N_("Backpressure"), run.backpressure_kpa, U.PRESSURE)]


def outcome(prepared: Prepared, voice: Voice) -> Outcome:
    if (found := found_in(prepared)) is None:
        return Outcome(voice.say("Not simulated yet."), None)
    water = [
        Figure(N_("Water applied"), found.applied_l, U.VOLUME),
        Figure(N_("Below the roots"), found.below_roots_percent, U.PERCENT),
        Figure(N_("Recommended spacing"), found.recommended_spacing_m, U.SOIL_LENGTH),
        Figure(N_("Surface wet after"), found.surface_reached_h, U.HOURS),
    ]
    return Outcome(found.message, None, [*_bulb(found), *water, *_emitter(found), Figure("RMSE", found.rmse, U.THETA)])


def _least_width(found: WettingResult) -> float | None:
    if not (basis := found.spacing_basis) or not found.recommended_spacing_m:
        return None
    return min(basis.simulated_width_m or 0, basis.structured_width_m or 0, basis.table_width_m)


def _what_happens(found: WettingResult, asked: WettingRequest, voice: Voice) -> Iterator[str]:
    codes, joined = {each.code for each in found.warnings}, found.strip_joined_h
    if asked.depth_m and found.surface_reached_h is not None:
        yield voice.say("Water reaches the surface after {time}.", time=U.HOURS.of(found.surface_reached_h))
    elif asked.depth_m and "too_wet_to_show" not in codes:
        yield voice.say("The surface is still dry then.")
    elif not asked.depth_m and found.pond_radius_m:
        yield voice.say("It ponds over a width of {width}.", width=U.SOIL_LENGTH.of(2 * found.pond_radius_m))
    text = N_("Bulbs {spacing} apart have not joined.") if joined is None else _BULBS_JOIN
    unless = "too_wet_to_show" if joined is None else "spacing_too_wide"
    if asked.geometry == "point" and asked.spacing_m and unless not in codes:
        yield voice.say(text, spacing=U.SPACING.of(asked.spacing_m), time=U.HOURS.of(joined))


def _remarks(sheet: _Sheet, found: WettingResult) -> Iterator[Note]:
    request, voice, say, least = sheet.request, sheet.voice, sheet.voice.say, _least_width(found)
    yield Note([*_what_happens(found, sheet.result.request, voice)], "")
    if found.spacing_basis is None:
        again = sheet.change(say("Run it again"), {"simulation_id": ""}, "button quiet")
        yield Note([say("This result is from before spacings were recommended."), again], "remedies")
    elif least and (found.spacing_basis.simulated_width_m or 0) > 1.1 * least:
        yield Note([say(_NARROWER, width=U.SOIL_LENGTH.of(least)), Link(say("Why"), "#spacing")], "", "narrower")
    # Readings without a time would move with the end.
    if request.ends_early and all(each.time_h is not None for each in request.readings or ()):
        longer = {"duration_h": min(request.stop_h + 48, MAX_DURATION_H)}
        link = sheet.change(say("Follow it for two more days"), longer, "button quiet")
        yield Note([say("The water is still spreading."), link], "remedies")


def _keys(found: WettingResult, asked: WettingRequest, voice: Voice) -> Iterator[Figure]:
    yield from _bulb(found)
    if found.spacing_basis:
        note = voice.say("for a wetted strip") if _least_width(found) else voice.say("no width to rest it on")
        yield Figure(N_("Recommended spacing"), found.recommended_spacing_m, U.SOIL_LENGTH, note, id="recommended")
    if found.below_roots_percent is not None:
        note = voice.say("of the water, after {time}", time=U.HOURS.of(asked.end_h))
        yield Figure(N_("Below the roots"), found.below_roots_percent, U.PERCENT, note)
    yield Figure(N_("Water applied"), found.applied_l, U.VOLUME, voice.say("per outlet"))
    if found.rmse is not None:
        yield Figure("RMSE", found.rmse, U.THETA, voice.say("{count} points", count=len(found.readings)), id="rmse")


def _spacing(basis: SpacingBasis, least: float | None, asked: WettingRequest, voice: Voice) -> Card:
    def row(name: str, note: str, width: float | None) -> list[Text]:
        shown = voice.number(width, U.SOIL_LENGTH)
        return [[name, Mark(note, "small")], Mark(shown, "bold") if least and width == least else shown]

    say, flow, depth = voice.say, U.OUTLET_FLOW.of(4), U.SOIL_LENGTH.of(basis.table_depth_m)
    soil = say(_SOILS[basis.table_soil])
    table = say("{flow} in {soil}, wetted to {depth}; second-hand", flow=flow, soil=soil, depth=depth)
    rows = [
        row(say("Simulated"), say("within the root depth") if asked.root_depth_m else "", basis.simulated_width_m),
        row(say("Simulated, allowing for cracks"), say("ten times the Ks, in dry soil"), basis.structured_width_m),
        row("Keller & Bliesner (1990)", table, basis.table_width_m),
    ]
    rule = say("The recommended spacing is 0.8 of the least width, so that the bulbs overlap.")
    rule = rule if least else say("A width is missing, so no spacing is recommended. Try drier soil or a longer run.")
    head = say("One emitter, when the water is shut off"), voice.heading("Wetted width", U.SOIL_LENGTH)
    return Card("spacing", N_("What the spacing rests on"), [Table(head, rows), Note([rule, say(_WIDER)])])


def _ignoring(found: Run, lossless: Run, voice: Voice) -> Card:
    def column(run: Run) -> list[Figure]:
        finer = (replace(each, shown=voice.number(each.value, each.quantity, extra=1)) for each in _bulb(run))
        return [*_emitter(run), Figure(N_("Water applied"), run.applied_l, U.VOLUME), *finer]

    head = voice.say("This design"), voice.say("Ignoring backpressure")
    table = across(head, [column(found), column(lossless)], voice)
    return Card("ignoring", N_("What backpressure changes"), [table])


def view(sheet: _Sheet) -> View:
    asked, voice, sources = sheet.result.request, sheet.voice, sheet.result.sources
    if (found := found_in(sheet.result)) is None:
        return View(sheet.outcome, [], [], Working(sources=sources))
    moisture = Widget("design/wetting/widgets.html", "moisture", [charts.map_figure(found, asked, voice)])
    spacing = found.spacing_basis and _spacing(found.spacing_basis, _least_width(found), asked, voice)
    ignoring = found.without_backpressure and _ignoring(found, found.without_backpressure, voice)
    more = pair(Plot("emitter-flow"), Plot("backpressure"), ignoring, Plot("readings"))
    return View(
        sheet.outcome,
        list(_keys(found, asked, voice)),
        [charts.last_map(found, asked, voice), *charts.history_charts(found, voice)],
        Working(_equations(sheet, found), sources),
        [Group("pair wide-first", [moisture, Plot("extent", "tall")])],
        [spacing, more, Note(voice.say(_UNIFORM), id="limits")],
        [Data("grid", N_("Water content"), charts.grid_rows(found, voice))],
        remarks=_remarks(sheet, found),
    )
