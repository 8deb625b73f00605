"""Solving a system, for pages and the API alike."""

from collections.abc import Iterator
from contextlib import contextmanager

from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.systems import WORDS, from_engine, judging
from app.design.systems.blocks import Blocks
from app.design.systems.cautions import warnings_of
from app.design.systems.preparing import Prepared
from app.design.systems.results import SystemResult
from app.design.systems.schemas import SystemRequest
from app.design.systems.troubles import bad_days_of
from app.engine.pipes.network import time_limit
from app.engine.systems.pump import LeastHead
from app.engine.systems.solution import head_at_rest
from app.engine.systems.solving import solve_system, survey
from app.views.working import Source

MOST_SECONDS = 60


@contextmanager
def working() -> Iterator[None]:
    with WORDS.refusing(), time_limit(MOST_SECONDS):
        yield


def _sources(prepared: Prepared) -> list[Source]:
    """Each entry once."""
    of_blocks = (source for block in filter(None, prepared.fed) for source in block.resolver.sources)
    return list({each.catalog_id: each for each in (*of_blocks, *prepared.resolver.sources)}.values())


def result_of(prepared: Prepared, *, brief: bool) -> SystemResult:
    pump, economics = prepared.system.source.pump, prepared.request.design.economics
    if pump and (isinstance(pump, LeastHead) or pump.variable_speed):
        prepared.require_needs()
    solutions = solve_system(prepared.system)
    if not brief:
        survey(prepared.system.valves)
    at_rest = head_at_rest(prepared.system, solutions)
    shifts = [
        from_engine.shift(prepared, solution, spec.hours_per_year, at_rest, brief=brief)
        for solution, spec in zip(solutions, prepared.shift_specs, strict=True)
    ]
    mains = list(from_engine.mains(prepared, solutions))
    warnings = warnings_of(prepared, list(zip(solutions, shifts, strict=True)))
    checks = judging.checks_of(prepared, solutions, shifts, mains)
    result = SystemResult(
        verdict=judging.verdict(checks, warnings, prepared, solutions, shifts),
        summary=from_engine.summary(shifts, economics.energy_price_per_kwh if economics else None),
        warnings=warnings,
        shifts=shifts,
        pipes=mains,
        air_valves=list(from_engine.air(prepared)),
        bad_days=None if brief else bad_days_of(prepared, solutions),
        sources=_sources(prepared),
    )
    result._prepared, result._solutions = prepared, solutions
    return result


def solve(request: SystemRequest, catalog: Catalog, voice: Voice, *, brief: bool = False) -> SystemResult:
    """A `brief` answer has no curves and no bad days."""
    with working():
        return result_of(Prepared(request, Blocks(catalog, voice)), brief=brief)
