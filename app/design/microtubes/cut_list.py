"""The cut list, for its page and the API alike."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from app import engine
from app.base import units as U
from app.base.units import LPH_PER_M3_PER_S as LPH
from app.base.units import head_of
from app.base.voice import Voice
from app.base.warnings import DesignWarning
from app.catalog.service import Catalog
from app.design.microtubes import WORDS
from app.design.microtubes.cut_schemas import (
    CutCount,
    CutListRequest,
    CutListResult,
    CutOutlet,
    CutRun,
    EqualLengths,
    UnworkableStretch,
)
from app.design.microtubes.tubes import tube_of
from app.engine.pipes.criteria import passes
from app.engine.unknowns import Guess, Unknown, cautious_guess, lateral_with
from app.parts.criteria.specs import CriteriaSpec, engine_criteria
from app.parts.criteria.verdicts import CriterionCheck, Verdict, verdict
from app.parts.lateral import from_engine
from app.parts.lateral.cautious import resting_on
from app.parts.lateral.resolve import Resolver
from app.parts.lateral.results import with_law_used
from app.parts.lateral.specs import engine_lateral
from app.parts.lateral.unknowns import unknowns_of

_MOST_NAMED = 6
_FIELDS: dict[str | None, str] = {"cv_percent": "microtube.cv_percent", "local_loss": "microtube.local_loss_k"}


def calculate(request: CutListRequest, catalog: Catalog, voice: Voice) -> CutListResult:
    resolver = Resolver(catalog, voice)
    spec = resolver.lateral(request.lateral.fitted_with(request.microtube))
    lateral = engine_lateral(spec)
    tube = tube_of(request.microtube.model, request.microtube.inner_diameter_mm, spec.water_temperature_c)
    count = request.outlet_count or lateral.outlets_within(request.length_m or 0)
    head = request.inlet_head_m if request.inlet_pressure_kpa is None else head_of(request.inlet_pressure_kpa)
    with WORDS.refusing(outlet_count="length_m"):
        cutting = engine.Cutting(**dict(request.cutting))
        cut = engine.cut_microtubes(lateral, count, tube, request.flow_lph / LPH, cutting, head)
        unworkable = _unworkable(cut)
        doubts = [] if unworkable else _doubts(cut, _criteria(request), unknowns_of(lateral, resolver.assumed))
    outlets = _outlets(cut)
    lengths = [outlet.cut_length_m for outlet in outlets]
    warnings = WORDS.warnings_of([*doubts, *cut.notices, *resolver.assumed], voice)
    written_out = request.lateral.model_copy(update={name: getattr(spec, name) for name, _ in request.lateral})
    return CutListResult(
        verdict=_verdict(request, cut, unworkable, cutting, warnings, voice),
        inlet_head_m=cut.solution.inlet_head_m,
        min_inlet_head_m=cut.inlet_range_m[0],
        max_inlet_head_m=cut.inlet_range_m[1],
        tubing_m=round(sum(lengths), 6),
        summary=from_engine.summary(cut.solution),
        equal_lengths=EqualLengths(
            cut_length_m=cut.equal_length_m,
            tubing_m=round(count * cut.equal_length_m, 6),
            summary=from_engine.summary(cut.equal_solution),
        ),
        counts=[
            CutCount(cut_length_m=length, count=many, tubing_m=round(length * many, 6))
            for length, many in sorted(Counter(lengths).items())
        ],
        runs=[CutRun(cut_length_m=length, **stretch) for length, _, stretch in _stretches(cut, lengths)],
        unworkable=unworkable,
        outlets=outlets,
        warnings=warnings,
        lateral=with_law_used(written_out, warnings),
        microtube=request.microtube,
        sources=resolver.sources,
    )


def _criteria(request: CutListRequest) -> engine.Criteria:
    return engine_criteria(CriteriaSpec(**dict(request.criteria)))


def _doubts(cut: engine.CutList, criteria: engine.Criteria, unknowns: list[Unknown]) -> list[engine.Notice]:
    """Whether the lengths, once cut, still pass with cautious figures in place of the unknown ones."""

    def holds(guess: Guess) -> bool:
        lateral = lateral_with(cut.solution.lateral, guess)
        return passes(engine.solve_microtubes(lateral, cut.tube, cut.length_m, cut.solution.inlet_head_m), criteria)

    if not unknowns or not passes(cut.solution, criteria) or holds(cautious_guess(unknowns)):
        return []
    return [replace(each, field=_FIELDS.get(each.subject)) for each in resting_on(unknowns, holds)]


def _outlets(cut: engine.CutList) -> list[CutOutlet]:
    columns = {
        "distance_m": cut.solution.distance_m.round(9).tolist(),
        "elevation_m": cut.solution.elevation_m.tolist(),
        "design_head_m": cut.design_head_m.tolist(),
        "ideal_length_m": [None if np.isnan(each) else each for each in cut.ideal_length_m.tolist()],
        "cut_length_m": cut.length_m.tolist(),
        "head_m": cut.solution.head_m.tolist(),
        "flow_lph": (cut.solution.flow_m3_per_s * LPH).tolist(),
        "equal_length_flow_lph": (cut.equal_solution.flow_m3_per_s * LPH).tolist(),
    }
    rows = enumerate(zip(*columns.values(), strict=True), 1)
    return [CutOutlet(number=number, **dict(zip(columns, row, strict=True))) for number, row in rows]


def _stretches(cut: engine.CutList, values: Sequence[Any]) -> Iterator[tuple[Any, slice, dict[str, Any]]]:
    """Each run of outlets that share a value: the value, the run's place in the arrays, and its `Stretch`."""
    start, distances = 0, cut.solution.distance_m.round(9)
    for value, run in groupby(values):
        end = start + len(list(run))
        numbers = {"first_outlet": start + 1, "last_outlet": end, "outlet_count": end - start}
        yield value, slice(start, end), numbers | {"from_m": distances[start], "to_m": distances[end - 1]}
        start = end


def _unworkable(cut: engine.CutList) -> list[UnworkableStretch]:
    found = []
    for side, place, stretch in _stretches(cut, (cut.has_too_much.astype(int) - cut.has_too_little).tolist()):
        heads, (least, most) = cut.design_head_m[place], cut.head_range_m
        if side < 0:
            found.append(
                UnworkableStretch(problem="too_little_head", head_m=heads.min(), needed_head_m=least, **stretch)
            )
        elif side > 0:
            found.append(UnworkableStretch(problem="too_much_head", head_m=heads.max(), needed_head_m=most, **stretch))
    return found


def outlet_numbers(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def _verdict(
    request: CutListRequest,
    cut: engine.CutList,
    unworkable: list[UnworkableStretch],
    cutting: engine.Cutting,
    warnings: list[DesignWarning],
    voice: Voice,
) -> Verdict:
    judged = verdict(engine.check_lateral(cut.solution, _criteria(request)), warnings, voice)
    if not unworkable:
        return judged
    named = [outlet_numbers(each.first_outlet, each.last_outlet) for each in unworkable]
    message = voice.say(
        "Fails: no length from {shortest} to {longest} gives {flow} at these outlets: {outlets}.",
        shortest=U.TUBE_LENGTH.of(cutting.range_m[0]),
        longest=U.TUBE_LENGTH.of(cutting.range_m[1]),
        flow=U.OUTLET_FLOW.of(request.flow_lph),
        outlets=", ".join(named[:_MOST_NAMED]) + (", …" if len(named) > _MOST_NAMED else ""),
    )
    count = sum(each.outlet_count for each in unworkable)
    check = CriterionCheck(criterion="unworkable_outlets", value=count, limit=0, is_minimum=False, passes=False)
    return Verdict(passes=False, binding_criterion=check.criterion, message=message, checks=[check, *judged.checks])
