"""A lateral in uneven soil with uneven emitters, for pages and the API alike."""

import math

import numpy as np

from app import engine
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.units import COUNT, PERCENT
from app.base.units import LPH_PER_M3_PER_S as LPH
from app.base.voice import Voice
from app.base.warnings import with_caution
from app.catalog.service import Catalog
from app.design.subsurface import WORDS
from app.design.subsurface.schemas import Chance, FlowRange, Spread, UnevenRequest, UnevenResult
from app.engine.compiled import Floats
from app.engine.emitters.backpressure import backpressure_notices
from app.parts.criteria.specs import engine_criteria
from app.parts.criteria.verdicts import CRITERIA, public_name
from app.parts.lateral import from_engine
from app.parts.lateral.solving import solve_only

MAX_OUTLET_DRAWS = 10_000_000
_Z_95 = 1.959964


def _spread(even: float | None, values: Floats, factor: float) -> Spread:
    levels = (np.percentile(values, range(101)) * factor).tolist()
    return Spread(even=(even or 0) * factor, p5=levels[5], p50=levels[50], p95=levels[95], percentiles=levels)


def wilson_interval(successes: int, trials: int) -> tuple[float, float]:
    """In percent."""
    centre = (successes + _Z_95**2 / 2) / (trials + _Z_95**2)
    half = _Z_95 * math.sqrt(successes * (trials - successes) / trials + _Z_95**2 / 4) / (trials + _Z_95**2)
    return 100 * max(centre - half, 0), 100 * min(centre + half, 1)


def simulate(request: UnevenRequest, catalog: Catalog, voice: Voice) -> UnevenResult:
    solved = solve_only(request, catalog, voice)
    even, count, judged = solved.solution, request.draws, not request.criteria.is_empty
    if even.dry_outlets == even.outlet_count:
        raise Refusal(
            Fault("no_flow", N_("No outlet gives any water, so there is nothing to draw."), "inlet_pressure_kpa")
        )
    if count * even.outlet_count > MAX_OUTLET_DRAWS:
        text = N_("A lateral with this many outlets can be drawn at most {limit} times.")
        raise Refusal(Fault("too_many_draws", text, "draws", count, MAX_OUTLET_DRAWS // even.outlet_count, COUNT))
    ks_cv, criteria = (request.ks_cv_percent or 0) / 100, engine_criteria(request.criteria)
    with WORDS.refusing():
        draws = engine.draw_laterals(even, criteria, count, request.seed, ks_cv, request.correlation_length_m)
    chances = [
        Chance(criterion=public_name(name), chance_percent=100 * passes / count)
        for name, passes in draws.passes_by_criterion.items()
    ]
    low, high = np.percentile(draws.flows, (5, 95), axis=0) * LPH
    traced = zip(even.distance_m[draws.traced], even.flow_m3_per_s[draws.traced] * LPH, low, high, strict=True)
    usual_peak = backpressure_notices(even.lateral.backpressure, float(np.median(draws.max_backpressure_m)))
    doubts = (
        [engine.Notice("depends_on_unknown", subject="chance")] if judged and draws.passes and solved.unknowns else []
    )
    warnings = WORDS.warnings_of(
        [*doubts, *usual_peak, *(each for each in solved.notices() if each.subject != "philip")], voice
    )
    shares, du = even.uniformity, _spread(even.uniformity.du, draws.du, 100)
    message = _message(chances if judged else [], 100 * draws.passes / count, du, voice)
    return UnevenResult(
        message=with_caution(message, warnings, voice) if judged and draws.passes == count else message,
        draws=count,
        chance_percent=100 * draws.passes / count if judged else None,
        chance_interval_percent=wilson_interval(draws.passes, count) if judged else None,
        chances=chances,
        flow_variation_percent=_spread(shares.variation, draws.flow_variation, 100),
        cuc_percent=_spread(shares.cuc, draws.cuc, 100),
        du_percent=du,
        cv_percent=_spread(shares.hydraulic_cv, draws.cv, 100),
        inlet_flow_lph=_spread(even.inlet_flow_m3_per_s, draws.inlet_flow_m3_per_s, LPH),
        max_backpressure_kpa=_spread(float(even.backpressure_m.max()), draws.max_backpressure_m, engine.GRAVITY),
        flows=[FlowRange(distance_m=at, even_lph=flow, p5_lph=p5, p95_lph=p95) for at, flow, p5, p95 in traced],
        even=from_engine.summary(even),
        warnings=warnings,
        lateral=solved.spec,
        sources=solved.resolver.sources,
    )


def _message(chances: list[Chance], chance: float, du: Spread, voice: Voice) -> str:
    if not chances:
        low, high = voice.amount(du.p5, PERCENT), voice.amount(du.p95, PERCENT)
        return voice.say("In nine draws out of ten, the DU is from {low} to {high}.", low=low, high=high)
    if chance == 100:
        return voice.say("Every draw meets the criteria.")
    what = voice.say(CRITERIA[min(chances, key=lambda each: each.chance_percent).criterion].in_a_sentence)
    return voice.say(
        "The chance of meeting the criteria is {chance}, limited most by {what}.", chance=PERCENT.of(chance), what=what
    )
