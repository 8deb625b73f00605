"""The view of a lateral in uneven soil."""

from collections.abc import Iterator

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.subsurface.schemas import UnevenRequest, UnevenResult
from app.parts.criteria.verdicts import CRITERIA
from app.parts.lateral.showing import DISTANCE, FIGURES, SHORT
from app.parts.lateral.working import lateral_equations
from app.views.charts import Axis, Band, Chart, Series
from app.views.pieces import Card, Figure, Figures, Note, Plot, across, between, pair
from app.views.records import only
from app.views.view import Outcome, View
from app.views.working import Working, equation
from app.workbench.bench import Sheet

_Sheet = Sheet[UnevenRequest, UnevenResult]
SPREADS = {
    **only(FIGURES, "du_percent", "cuc_percent"),
    "cv_percent": FIGURES["total_cv_percent"],
    **only(FIGURES, "flow_variation_percent", "inlet_flow_lph"),
    "max_backpressure_kpa": (N_("Greatest backpressure"), U.PRESSURE),
}
_PARTS = {
    "even": N_("Even soil and emitters"),
    "p5": N_("5th percentile"),
    "p50": N_("Median"),
    "p95": N_("95th percentile"),
}


def _charts(sheet: _Sheet) -> list[Chart]:
    result, criteria, voice = sheet.result, sheet.request.criteria, sheet.voice
    share = Axis(N_("Share of draws that are lower"), U.PERCENT, from_zero=True)

    def spread(name: str, chart_id: str, limit: float | None, *, is_minimum: bool) -> Chart:
        levels = getattr(result, name).percentiles
        edge = max(*levels, limit or 0) if is_minimum else min(*levels, limit or 0)
        bands = [Band(voice.say("Allowed band"), min(limit, edge), max(limit, edge))] if limit else []
        series = [Series(voice.say("This design"), range(101), levels)]
        y = Axis(N_("DU") if is_minimum else N_("Flow variation"), U.PERCENT)
        return Chart(chart_id, SPREADS[name][0], share, y, series, bands)

    distances = [each.distance_m for each in result.flows]
    flows = [
        Series(voice.say(_PARTS[part]), distances, [getattr(each, f"{part}_lph") for each in result.flows], colour)
        for colour, part in enumerate(("even", "p95", "p5"))
    ]
    least_du = criteria.min_eu_percent if result.lateral.emitters_per_plant < 1.5 else None
    return [
        spread("du_percent", "du", least_du, is_minimum=True),
        spread("flow_variation_percent", "variation", criteria.max_flow_variation_percent, is_minimum=False),
        Chart("flows", N_("Flow of each outlet"), DISTANCE, Axis(N_("Flow"), U.OUTLET_FLOW), flows, comparable=False),
    ]


def _spreads(result: UnevenResult, part: str) -> list[Figure]:
    return [
        Figure(label, getattr(getattr(result, name), part), quantity) for name, (label, quantity) in SPREADS.items()
    ]


def outcome(result: UnevenResult, _: Voice) -> Outcome:
    passes = None if result.chance_percent is None else {100.0: True, 0.0: False}.get(result.chance_percent)
    chance = Figure(N_("Chance of passing"), result.chance_percent, U.PERCENT)
    return Outcome(result.message, passes, [chance, *_spreads(result, "p50")])


def _keys(result: UnevenResult, voice: Voice) -> Iterator[Figure]:
    if ends := result.chance_interval_percent:
        yield Figure(N_("Chance of passing"), result.chance_percent, U.PERCENT, between(*ends, U.PERCENT, voice))
    for name, (label, quantity) in list(SPREADS.items())[:4]:
        spread, label = getattr(result, name), SHORT[name][0] if name in SHORT else label
        yield Figure(label, spread.p50, quantity, between(spread.p5, spread.p95, quantity, voice))


def view(sheet: _Sheet) -> View:
    result, voice, say, count = sheet.result, sheet.voice, sheet.voice.say, sheet.voice.amount(sheet.result.draws)
    seed = say("{draws} draws from seed {seed}; z is a standard normal number", draws=count, seed=sheet.request.seed)
    draws = equation(voice, N_("Draws"), "k = k₀·(1 + CV·z); Ks = Ks₀·exp(σ·z); σ² = ln(1 + CVs²)", seed)
    median = N_(
        "Each figure is the median of {draws} draws, with the range that holds nine in ten. "
        "The chance has its 95% confidence interval."
    )
    variation = N_(
        "Flow variation here runs from the single best emitter to the single worst, "
        "so it is far above the hydraulic figure."
    )
    table = across(map(say, _PARTS.values()), [_spreads(result, part) for part in _PARTS], voice)
    chances = [Figure(CRITERIA[each.criterion].label, each.chance_percent, U.PERCENT) for each in result.chances]
    note = Note(say("A draw's EU is the DU of what whole plants get."))
    card = Card("chances", N_("Chance of passing"), [Figures(chances), note]) if chances else None
    return View(
        sheet.outcome,
        list(_keys(result, voice)),
        _charts(sheet),
        Working([draws, *lateral_equations(result.lateral, result.even.inlet_flow_lph, voice)], result.sources),
        [pair(Plot("du", "main"), Plot("flows", "main"))],
        [Card("spreads", N_("Beside even soil and emitters"), [table]), pair(Plot("variation"), card)],
        caption=Note([say(median, draws=count), say(variation)], id="ranges"),
    )
