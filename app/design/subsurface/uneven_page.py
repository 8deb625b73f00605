"""The page of a lateral in uneven soil."""

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.subsurface import api, uneven
from app.design.subsurface.schemas import UnevenRequest, UnevenResult
from app.parts.criteria.fields import FLOW_VARIATION, MORE_CRITERIA
from app.parts.criteria.verdicts import CRITERIA
from app.parts.lateral import forms, hints, working
from app.parts.lateral.showing import DISTANCE
from app.views.charts import Axis, Band, Chart, Series
from app.views.working import equation
from app.web.fields import Number
from app.web.forms import Form, Section
from app.workbench.bench import Figure, Outcome, Sheet, Workbench

_Sheet = Sheet[UnevenRequest, UnevenResult]
SPREADS = {
    "du_percent": (N_("Distribution uniformity, DU"), U.PERCENT),
    "cuc_percent": (N_("Christiansen uniformity, CUC"), U.PERCENT),
    "cv_percent": (N_("Total CV of flow"), U.PERCENT),
    "flow_variation_percent": (N_("Flow variation"), U.PERCENT),
    "inlet_flow_lph": (N_("Inlet flow"), U.PIPE_FLOW),
    "max_backpressure_kpa": (N_("Greatest backpressure"), U.PRESSURE),
}
_FIRST = "lateral.emitter.cv_percent", "criteria.min_eu_percent"
_FORM = Form(
    Section(
        "",
        (
            forms.EMITTER,
            *forms.SIZE_AND_PRESSURE,
            *(forms.FIELDS[name] for name in _FIRST),
            Number("ks_cv_percent", N_("CV of Ks"), N_("How uneven the soil is."), quantity=U.PERCENT),
        ),
    ),
    forms.BURIAL,
    Section(N_("Ground"), forms.GROUND),
    Section(
        N_("Draws"),
        (
            Number("draws", N_("Number of draws"), N_("Up to 10,000."), quantity=U.COUNT, placeholder=1000),
            Number("seed", N_("Seed"), N_("Another gives other draws."), quantity=U.COUNT, placeholder=0),
            Number(
                "correlation_length_m",
                N_("Size of the soil's patches"),
                N_("The correlation length of Ks. At 0, each outlet has its own."),
                quantity=U.LENGTH,
                placeholder=0,
                wide=True,
            ),
        ),
    ),
    Section(MORE_CRITERIA.title, (FLOW_VARIATION, *MORE_CRITERIA.without(*_FIRST).fields)),
    forms.EMITTER_DETAILS.without(*_FIRST),
    forms.PIPE,
    forms.LAYOUT,
    forms.FRICTION,
)


def _charts(sheet: _Sheet) -> list[Chart]:
    result, criteria, voice = sheet.result, sheet.request.criteria, sheet.voice
    share = Axis(N_("Share of draws that are lower"), U.PERCENT, from_zero=True)

    def spread(name: str, chart_id: str, limit: float | None, *, is_minimum: bool) -> Chart:
        levels = getattr(result, name).percentiles
        edge = max(*levels, limit or 0) if is_minimum else min(*levels, limit or 0)
        bands = [Band(voice.say("Allowed band"), min(limit, edge), max(limit, edge))] if limit else []
        series = [Series(voice.say("This design"), range(101), levels)]
        return Chart(
            chart_id,
            SPREADS[name][0],
            share,
            Axis("DU" if is_minimum else N_("Flow variation"), U.PERCENT),
            series,
            bands,
        )

    distances = [each.distance_m for each in result.flows]
    columns = {
        "even_lph": N_("Even soil and emitters"),
        "p95_lph": N_("95th percentile"),
        "p5_lph": N_("5th percentile"),
    }
    flows = [
        Series(voice.say(label), distances, [getattr(each, name) for each in result.flows], colour)
        for colour, (name, label) in enumerate(columns.items())
    ]
    least_du = criteria.min_eu_percent if result.lateral.emitters_per_plant < 1.5 else None
    return [
        spread("du_percent", "du", least_du, is_minimum=True),
        spread("flow_variation_percent", "variation", criteria.max_flow_variation_percent, is_minimum=False),
        Chart("flows", N_("Flow of each outlet"), DISTANCE, Axis(N_("Flow"), U.OUTLET_FLOW), flows, comparable=False),
    ]


def _outcome(result: UnevenResult, _: Voice) -> Outcome:
    figures = [
        Figure(N_("Chance of passing"), result.chance_percent, U.PERCENT),
        *(Figure(label, getattr(result, name).p50, quantity) for name, (label, quantity) in SPREADS.items()),
    ]
    return Outcome(
        result.message,
        None if result.chance_percent is None else {100.0: True, 0.0: False}.get(result.chance_percent),
        figures,
    )


def _extras(sheet: _Sheet) -> dict[str, object]:
    request, result, voice = sheet.request, sheet.result, sheet.voice
    figures = voice.say(
        "{draws} draws from seed {seed}; z is a standard normal number",
        draws=voice.amount(result.draws),
        seed=request.seed,
    )
    draws = equation(voice, N_("Draws"), "k = k₀·(1 + CV·z); Ks = Ks₀·exp(σ·z); σ² = ln(1 + CVs²)", figures)
    equations = [draws, *working.lateral_equations(result.lateral, result.even.inlet_flow_lph, voice)]
    return {"equations": equations, "SPREADS": SPREADS, "CRITERIA": CRITERIA}


UNEVEN_SOIL: Workbench[UnevenRequest, UnevenResult] = Workbench(
    kind="monte_carlo",
    path="/uneven-soil",
    api="/subsurface/monte-carlo",
    title=N_("Uneven soil and emitters"),
    intro=N_("The chance that a real lateral meets your criteria, by Monte Carlo."),
    form=_FORM,
    schema=UnevenRequest,
    example=api.UNEVEN,
    template="design/subsurface/uneven.html",
    calculate=uneven.simulate,
    outcome=_outcome,
    charts=_charts,
    extras=_extras,
    hints=hints.catalog_hints,
    carry=lambda result: hints.carried_by_summary(result.lateral, result.even),
)
