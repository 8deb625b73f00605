"""What it takes to flush a lateral through its open far end. Everything is in SI."""

from dataclasses import dataclass

from app.engine.findings import SLACK_M, Notice
from app.engine.pipes.lateral import Lateral, Layout
from app.engine.pipes.network import MAX_INLET_HEAD_M, Flows
from app.engine.water import bore_area

_LEAST_M_PER_S = 0.3  # as commonly quoted


@dataclass(frozen=True)
class Flushing:
    """The inlet figures are None when no inlet head is enough."""

    end_flow_m3_per_s: float
    inlet_head_m: float | None
    inlet_flow_m3_per_s: float | None
    notices: tuple[Notice, ...]


def out_of_reach(end_flow_m3_per_s: float) -> Flushing:
    return Flushing(end_flow_m3_per_s, None, None, (Notice("flush_out_of_reach", "head", limit=MAX_INLET_HEAD_M),))


def above_rating(
    margin: tuple[float, float, float] | None, emitter_head_m: float, most_emitter_head_m: float | None
) -> list[Notice]:
    """One notice at most: for the pipe, by its `rating_margin`, or else for the emitter."""
    limits = [margin[:2]] if margin else []
    if most_emitter_head_m is not None:
        limits.append((emitter_head_m, most_emitter_head_m))
    return [Notice("flush_above_rating", "head", head, limit) for head, limit in limits if head > limit + SLACK_M][:1]


def too_slow(slowest_m_per_s: float, asked_m_per_s: float, distance_m: float, row: int | None = None) -> list[Notice]:
    least = min(asked_m_per_s, _LEAST_M_PER_S)  # or asking for more could never answer the warning
    if slowest_m_per_s >= 0.99 * least:
        return []
    return [Notice("flush_too_slow", "velocity", slowest_m_per_s, least, distance_m, row=row)]


def flush_lateral(
    lateral: Lateral, outlet_count: int, velocity_m_per_s: float = 0.3, end_head_m: float = 0.0
) -> Flushing:
    """The least inlet head that drives this velocity out of the far end, with the emitters still running.

    `end_head_m` is what the end valve or flushing main needs. No part of the pipe is allowed under suction.
    """
    layout = Layout(lateral, outlet_count)
    last = lateral.pipes[layout.pipe_index[-1]]
    end_flow = velocity_m_per_s * bore_area(last.inner_diameter_m * (1 + last.swelling_per_m * end_head_m))

    def excess(flows: Flows) -> float:
        heads = layout.pipe_heads(flows)[1]
        return float(min(heads.min(), heads[-1] - end_head_m))

    flows = layout.network(end_flow=end_flow).solve_for(excess, guess=max(layout.elevation.max(), 0) + end_head_m + 4)
    if excess(flows) < 0:
        return out_of_reach(end_flow)
    greatest, slowest = float((flows.head - layout.elevation).max()) - lateral.riser_m, int(flows.velocity.argmin())
    notices = (
        *above_rating(layout.rating_margin(flows), greatest, lateral.emitter.max_head_m),
        *too_slow(float(flows.velocity[slowest]), velocity_m_per_s, float(layout.distance[slowest])),
    )
    return Flushing(end_flow, flows.inlet_head, float(flows.flow[0]), notices)
