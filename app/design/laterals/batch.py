"""Many laterals in one call."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field, SkipValidation

from app.base.faults import Fault, Refusal, validated
from app.base.languages import N_
from app.base.schema import Result, Schema
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.laterals import service
from app.design.laterals.results import SolveResult
from app.design.laterals.schemas import SolveRequest
from app.engine.checkpoints import checkpoint
from app.parts.lateral.solving import solve_only
from app.web.problems import Problem, problem_of

MAX_LISTED_OUTLETS = 500_000
_OUTLETS_PER_REQUEST = 250  # what reading one and wording its answer cost


class BatchRequest(Schema):
    requests: Annotated[list[SkipValidation[SolveRequest]], Field(min_length=1, max_length=1000)]
    """Each is a body for `/laterals/solve`. A bad one does not stop the others."""


class BatchItem(Result):
    """Exactly one of `result` and `error` is set."""

    index: int
    result: SolveResult | None = None
    error: Problem | None = None


class BatchResult(Result):
    results: list[BatchItem]


def solve_all(batch: BatchRequest, catalog: Catalog, voice: Voice, *, outlets: bool) -> Iterator[BatchItem]:
    """Each is solved when it is asked for."""
    checkpoint(_OUTLETS_PER_REQUEST * len(batch.requests))
    room = MAX_LISTED_OUTLETS
    for index, body in enumerate(batch.requests):
        try:
            request = validated(SolveRequest, body)
            solved = solve_only(request, catalog, voice)
            if outlets:
                if (count := solved.solution.outlet_count) > room:
                    text = N_("One batch lists at most {limit} outlets. Send this lateral in another.")
                    raise Refusal(Fault("too_many_outlets", text, "outlet_count", count, MAX_LISTED_OUTLETS))
                room -= count
            yield BatchItem(index=index, result=service.result_of(request, solved, voice, outlets=outlets))
        except Refusal as refusal:
            yield BatchItem(index=index, error=problem_of(refusal, voice))
