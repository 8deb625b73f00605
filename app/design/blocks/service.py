"""Solving a block, for pages and the API alike."""

from contextlib import suppress
from dataclasses import dataclass, replace

from app import engine
from app.base.faults import AT_MOST, Fault, Refusal
from app.base.units import LPH_PER_M3_PER_S, head_of
from app.base.voice import Voice
from app.catalog.kinds import PIPES
from app.catalog.kinds.pipes import PipeEntry
from app.catalog.service import Catalog
from app.design.blocks import WORDS, from_engine
from app.design.blocks.results import BlockFlush, BlockResult, BuriedBlock, CautiousBlock, DutyPoint
from app.design.blocks.schemas import BlockRequest
from app.engine.pipes.network import MAX_INLET_HEAD_M, time_limit
from app.engine.unknowns import Unknown
from app.parts.block import to_engine
from app.parts.block.resolve import fields_at_fault, notices_of, written_out
from app.parts.block.specs import BlockFlushSpec, ManifoldSpec
from app.parts.block.summary import block_summary
from app.parts.criteria.specs import judged_by
from app.parts.criteria.verdicts import verdict
from app.parts.lateral.buried import extra_run_time_percent, flow_notices, on_the_surface
from app.parts.lateral.cautious import NO_ANSWER, described, weigh
from app.parts.lateral.from_engine import flush as flush_figures
from app.parts.lateral.resolve import Resolver
from app.parts.lateral.results import with_law_used
from app.parts.lateral.specs import LateralSpec
from app.parts.lateral.unknowns import unknowns_of

MOST_SECONDS = 45
"""For each search. Only a huge block that is mostly dry comes near it."""
_CURVE_SHARES = 0.5, 0.65, 0.8, 1.0, 1.25, 1.5  # of the inlet pressure


@dataclass(frozen=True)
class SolvedBlock:
    resolver: Resolver
    lateral: LateralSpec
    manifold: ManifoldSpec
    entries: list[PipeEntry | None]  # of the manifold's pipes
    given: engine.InletHead | engine.MeanFlow
    solution: engine.BlockSolution

    @property
    def unknowns(self) -> list[Unknown]:
        return unknowns_of(self.solution.lateral, self.resolver.assumed)

    def notices(self) -> list[engine.Notice]:
        return notices_of(self.solution, self.manifold, self.resolver.assumed)


def solve_only(request: BlockRequest, catalog: Catalog, voice: Voice) -> SolvedBlock:
    """The engine's solution, and what went into it."""
    resolver = Resolver(catalog, voice)
    lateral, manifold = written_out(request, resolver)
    pipes = request.manifold.pipe, *(change.pipe for change in request.manifold.pipe_changes)
    entries = [catalog.get(PIPES, pipe.catalog_id) if pipe.catalog_id else None for pipe in pipes]
    with WORDS.refusing(**fields_at_fault(request)), time_limit(MOST_SECONDS):
        given = to_engine.given(request)
        solution = engine.solve_block(to_engine.block(request, lateral, manifold), given)
    return SolvedBlock(resolver, lateral, manifold, entries, given, solution)


def _flush(spec: BlockFlushSpec, solution: engine.BlockSolution) -> tuple[BlockFlush, tuple[engine.Notice, ...]]:
    flushing, opened = engine.flush_block(
        solution, spec.lateral_count, spec.velocity_m_per_s, head_of(spec.end_pressure_kpa)
    )
    rows = sorted({int(solution.layout.rows[each]) + 1 for each in opened})
    figures = dict(flush_figures(flushing, spec.velocity_m_per_s))
    return BlockFlush(**figures, lateral_count=len(opened), rows=rows), flushing.notices


def _curve(solution: engine.BlockSolution) -> list[DutyPoint]:
    network, now, points = solution.layout.network, solution.inlet_head_m, []
    for at in dict.fromkeys(min(share * now, MAX_INLET_HEAD_M) for share in _CURVE_SHARES):
        flow = solution.inlet_flow_m3_per_s if at == now else network.inlet_flow(network.solve(at))
        points.append(DutyPoint(inlet_pressure_kpa=at * engine.GRAVITY, inlet_flow_lph=flow * LPH_PER_M3_PER_S))
    return points


def _beside_surface(solved: SolvedBlock, depth_mm: float | None) -> BuriedBlock:
    buried = solved.solution
    block = replace(buried.block, lateral=on_the_surface(solved.lateral))
    surface = engine.solve_block(block, engine.InletHead(buried.inlet_head_m))
    return BuriedBlock(
        max_backpressure_kpa=buried.backpressure_m.max() * engine.GRAVITY,
        extra_run_time_percent=extra_run_time_percent(surface.inlet_flow_m3_per_s, buried.inlet_flow_m3_per_s),
        surface=block_summary(surface, depth_mm),
    )


def _cautious(
    request: BlockRequest, solved: SolvedBlock, voice: Voice
) -> tuple[CautiousBlock | None, list[engine.Notice]]:
    """Also the warnings, if the pass rests on an unknown figure."""
    if not (unknowns := solved.unknowns):
        return None, []
    criteria, flushed = judged_by(request.criteria), None
    with time_limit(MOST_SECONDS):
        weighed = weigh(solved.solution, solved.given, criteria, unknowns)
        if (solution := weighed.solution) and request.flush:
            with suppress(*NO_ANSWER):
                flushed = _flush(request.flush, solution)[0]
    cautious = CautiousBlock(
        **described(weighed.unknowns, voice),
        summary=solution and block_summary(solution, request.depth_mm),
        verdict=solution and criteria and verdict(engine.check_lateral(solution, criteria), [], voice),
        flush=flushed,
    )
    return cautious, weighed.notices


def solve(
    request: BlockRequest, catalog: Catalog, voice: Voice, *, profile: bool = False, curve: bool = False
) -> BlockResult:
    return result_of(request, solve_only(request, catalog, voice), voice, profile=profile, curve=curve)


def result_of(
    request: BlockRequest, solved: SolvedBlock, voice: Voice, *, profile: bool = False, curve: bool = False
) -> BlockResult:
    solution, criteria = solved.solution, judged_by(request.criteria)
    cautious, doubts = _cautious(request, solved, voice)
    at_worst = cautious.verdict if cautious else None
    with WORDS.refusing(), time_limit(MOST_SECONDS):
        flush, flush_notices = _flush(request.flush, solution) if request.flush else (None, ())
        summary = block_summary(solution, request.depth_mm)
        buried = _beside_surface(solved, request.depth_mm) if solved.lateral.backpressure else None
        of_burial = flow_notices(buried.surface.inlet_flow_lph, summary.inlet_flow_lph) if buried else []
        warnings = WORDS.warnings_of([*doubts, *solved.notices(), *of_burial, *flush_notices], voice)
        result = BlockResult(
            summary=summary,
            verdict=criteria and verdict(engine.check_lateral(solution, criteria), warnings, voice, at_worst),
            warnings=warnings,
            lateral=solved.lateral,
            manifold=with_law_used(solved.manifold, warnings),
            sources=solved.resolver.sources,
            sections=from_engine.sections(solution, solved.entries, voice),
            laterals=from_engine.laterals(solution),
            flush=flush,
            manifold_profile=from_engine.manifold_profile(solution) if profile else None,
            curve=_curve(solution) if curve else None,
            buried=buried,
            cautious=cautious,
        )
    result._solution = solution
    return result


def add_outlets(result: BlockResult, row: int) -> None:
    """Give the laterals of one row their per-outlet values."""
    if row > result.summary.row_count:
        raise Refusal(Fault("less_than_equal", AT_MOST, "row", row, result.summary.row_count))
    for index, line in enumerate(result.laterals):
        if line.row == row:
            line.outlets = from_engine.outlets(result.solution, index)
