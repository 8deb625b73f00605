"""Solving one lateral, for pages and the API alike."""

from contextlib import suppress

from app import engine
from app.base.faults import Fault, Refusal
from app.base.units import head_of
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.laterals import WORDS
from app.design.laterals.advice import Asked, advise, find_smallest_pipe
from app.design.laterals.results import CautiousLateral, SmallestPipe, SolveResult
from app.design.laterals.schemas import SolveRequest
from app.engine.unknowns import cautious_guess, changes_flows
from app.parts.criteria.specs import NEEDS_A_CRITERION, engine_criteria, judged_by
from app.parts.criteria.verdicts import verdict
from app.parts.lateral import from_engine
from app.parts.lateral.buried import beside_surface, flow_notices
from app.parts.lateral.cautious import NO_ANSWER, Weighed, described, weigh
from app.parts.lateral.resolve import Resolver
from app.parts.lateral.solving import Solved, solve_only
from app.parts.lateral.specs import FlushSpec, engine_given, engine_lateral


def _flushed(solution: engine.LateralSolution, spec: FlushSpec) -> engine.Flushing:
    end_head = head_of(spec.end_pressure_kpa)
    return engine.flush_lateral(solution.lateral, solution.outlet_count, spec.velocity_m_per_s, end_head)


def _cautious(
    request: SolveRequest, weighed: Weighed[engine.LateralSolution], as_assumed: engine.Flushing, voice: Voice
) -> CautiousLateral:
    solution, criteria = weighed.solution, judged_by(request.criteria)
    differs = changes_flows(cautious_guess(weighed.unknowns))
    flushing = None if differs else as_assumed
    if solution and differs:
        with suppress(*NO_ANSWER):
            flushing = _flushed(solution, request.flush)
    result = CautiousLateral(
        **described(weighed.unknowns, voice),
        summary=solution and from_engine.summary(solution),
        verdict=solution and criteria and verdict(engine.check_lateral(solution, criteria), [], voice),
        flush=flushing and from_engine.flush(flushing, request.flush.velocity_m_per_s),
    )
    result._solution = solution if differs else None
    return result


def result_of(request: SolveRequest, solved: Solved, voice: Voice, *, outlets: bool) -> SolveResult:
    """The answer without its advice."""
    solution, criteria = solved.solution, judged_by(request.criteria)
    with WORDS.refusing():
        flushing = _flushed(solution, request.flush)
        buried = beside_surface(solved.spec, solution, outlets=outlets) if solved.spec.backpressure else None
        weighed = weigh(solution, solved.given, criteria, solved.unknowns)
        cautious = _cautious(request, weighed, flushing, voice) if weighed.unknowns else None
    summary, at_worst = from_engine.summary(solution), cautious.verdict if cautious else None
    of_burial = flow_notices(buried.surface.inlet_flow_lph, summary.inlet_flow_lph) if buried else []
    warnings = WORDS.warnings_of([*weighed.notices, *solved.notices(), *of_burial, *flushing.notices], voice)
    return SolveResult(
        buried=buried,
        summary=summary,
        verdict=criteria and verdict(engine.check_lateral(solution, criteria), warnings, voice, at_worst),
        flush=from_engine.flush(flushing, request.flush.velocity_m_per_s),
        advice=None,
        cautious=cautious,
        warnings=warnings,
        lateral=solved.spec,
        sources=solved.resolver.sources,
        outlets=from_engine.outlets(solution) if outlets else None,
    )


def _asked(
    request: SolveRequest, lateral: engine.Lateral, count: int, given: engine.Given, resolver: Resolver
) -> Asked:
    return Asked(
        lateral=lateral,
        outlet_count=count,
        given=given,
        criteria=engine_criteria(request.criteria),
        assumed=resolver.assumed,
        cautious=request.cautious_advice,
        standard=request.pipe_standard,
        pipes=resolver.catalog.pipes(request.pipe_standard),
    )


def solve(
    request: SolveRequest, catalog: Catalog, voice: Voice, *, outlets: bool = True, advice: bool = False
) -> SolveResult:
    solved = solve_only(request, catalog, voice)
    result, solution = result_of(request, solved, voice, outlets=outlets), solved.solution
    if advice and result.verdict:
        asked = _asked(request, solution.lateral, solution.outlet_count, solved.given, solved.resolver)
        with WORDS.refusing():
            result.advice = advise(asked, solution, voice)
    return result


def smallest_pipe(request: SolveRequest, catalog: Catalog, voice: Voice) -> SmallestPipe:
    """The request's own pipe plays no part, and may be left out."""
    if request.criteria.is_empty:
        raise Refusal(Fault("missing_criterion", NEEDS_A_CRITERION, "criteria"))
    resolver = Resolver(catalog, voice)
    lateral = engine_lateral(resolver.lateral(request.lateral.with_any_pipe()))
    given = engine_given(request.inlet_pressure_kpa, request.end_pressure_kpa, request.mean_flow_lph)
    count = request.outlet_count or lateral.outlets_within(request.length_m or 0)
    with WORDS.refusing(outlet_count="length_m"):
        found = find_smallest_pipe(_asked(request, lateral, count, given, resolver), voice)
    return found.model_copy(update={"warnings": [*found.warnings, *WORDS.warnings_of(resolver.assumed, voice)]})
