"""One emitter in one soil. Everything is in SI."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from app.engine.emitters.backpressure import Backpressure, PhilipBackpressure, backpressure_notices
from app.engine.emitters.law import Emitter
from app.engine.findings import SLACK_M, DesignError, Notice


@dataclass(frozen=True)
class BuriedFlow:
    flow_m3_per_s: float
    backpressure_m: float
    notices: tuple[Notice, ...]


def buried_flow(emitter: Emitter, head_m: float, backpressure: Backpressure) -> BuriedFlow:
    """q = k·(p − hs)^x, solved together with the backpressure hs."""
    flow = float(emitter.flows(np.array([float(head_m)]), backpressure)[0])
    back = backpressure.head_m + max(backpressure.resistance * flow - backpressure.suction_m, 0.0)
    return BuriedFlow(flow, back, (*backpressure_notices(backpressure, back), *range_notices(emitter, head_m, back)))


def range_notices(emitter: Emitter, head_m: float, back: float) -> list[Notice]:
    """For one emitter with this head in its pipe, and the backpressure `back`."""
    notices, least, most = [], emitter.working_from_m, emitter.max_head_m
    if least is not None and head_m < least - SLACK_M:
        notices.append(Notice("below_working_range", "head", head_m, least, subject="emitter_below_range"))
    elif least is not None and head_m - back < least - SLACK_M:
        notices.append(Notice("backpressure_below_range", "head", head_m - back, least))
    if most is not None and head_m > most + SLACK_M:
        notices.append(Notice("above_working_range", "head", head_m, most, subject="emitter_above_range"))
    return notices


def backpressure_for_flow(emitter: Emitter, head_m: float, flow_m3_per_s: float) -> float:
    """The backpressure that cuts an emitter's flow to this. Raises `DesignError` unless the flow is really cut."""
    if not 0 < flow_m3_per_s < (free := emitter.flow(head_m)):
        raise DesignError("flow_not_reduced", "flow", flow_m3_per_s, free)
    return head_m - brentq(lambda net: emitter.flow(net) - flow_m3_per_s, 0, head_m, xtol=1e-12)


def largest_buried_flow(emitter: Emitter, head_m: float, soil: PhilipBackpressure, least_flow_m3_per_s: float) -> float:
    """The buried flow of the largest emitter of this kind that is cut no further than this one at `least_flow`.

    A larger emitter of the same kind has a larger k. The result is 0 if this one gives less even with no
    backpressure, and infinite if the soil raises none.
    """
    if emitter.flow(head_m) <= least_flow_m3_per_s:
        return 0.0
    allowed = backpressure_for_flow(emitter, head_m, least_flow_m3_per_s)
    return (allowed + soil.suction_m) / soil.resistance if soil.resistance else float("inf")
