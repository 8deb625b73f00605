"""The warnings that a solved lateral earns."""

from collections.abc import Iterator
from dataclasses import replace

from app.engine.emitters.backpressure import backpressure_notices
from app.engine.findings import SLACK_M, Notice
from app.engine.pipes.lateral import PipeChange
from app.engine.pipes.outlets import SolvedOutlets
from app.engine.water import GRAVITY

_ATMOSPHERE_M = 101.325 / GRAVITY


def unused_pipe_notices(changes: tuple[PipeChange, ...], end_m: float, *, manifold: bool = False) -> Iterator[Notice]:
    if unused := [change.from_m for change in changes if change.from_m >= end_m]:
        notice = Notice("pipe_change_beyond_end", "length", unused[0], end_m)
        yield notice if manifold else replace(notice, subject="lateral_pipe_change")


def outlet_notices(solution: SolvedOutlets) -> Iterator[Notice]:
    emitter, heads = solution.lateral.emitter, solution.head_m
    least, most = emitter.working_from_m, emitter.max_head_m
    lowest, highest = solution.min_head_m, solution.max_head_m
    faults = [("dry_outlets", solution.is_dry, lowest, emitter.closing_head_m)] if solution.dry_outlets else []
    if least is not None and min(lowest, solution.min_net_head_m) < least:
        faults.append(("below_working_range", heads < least - SLACK_M, lowest, least))
        pushed_out = (solution.net_head_m < least - SLACK_M) & (heads >= least - SLACK_M)
        faults.append(("backpressure_below_range", pushed_out, solution.min_net_head_m, least))
    if most is not None and highest > most:
        faults.append(("above_working_range", heads > most + SLACK_M, highest, most))
    for code, outside, value, limit in faults:
        if outside.any():
            distance, row = solution.place_of(int(outside.argmax()))
            yield Notice(code, "head", value, limit, distance, int(outside.sum()), row=row)
    if solution.lateral.backpressure:
        yield from backpressure_notices(solution.lateral.backpressure, float(solution.backpressure_m.max()))


def pipe_notices(
    lowest_head: float,
    place: tuple[float, int | None],
    rated: tuple[float, float, float] | None,
    rated_row: int | None = None,
) -> Iterator[Notice]:
    if lowest_head < -SLACK_M:
        yield Notice("suction", "head", lowest_head, 0.0, place[0], row=place[1])
    if lowest_head < -_ATMOSPHERE_M:
        yield Notice("column_breaks", "head", lowest_head, -_ATMOSPHERE_M, place[0], row=place[1])
    if rated is not None and rated[0] > rated[1] + SLACK_M:
        yield Notice("above_pipe_rating", "head", *rated, row=rated_row)
