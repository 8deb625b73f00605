"""The longest lateral by the statistical method of Anyoji & Wu (1987), as given by Thebaldi (2014, chapter 4)."""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from app.engine.compiled import Floats
from app.engine.findings import DesignError
from app.engine.pipes.criteria import Criteria
from app.engine.pipes.friction import Blasius
from app.engine.pipes.lateral import Lateral
from app.engine.pipes.longest import LongestLateral, longest_lateral, search_limit
from app.engine.pipes.solution import InletHead, solve_lateral
from app.engine.pipes.terrain import Slope
from app.engine.water import GRAVITY, bore_area

_M = Blasius.flow_exponent
_BEYOND_RANGE = 1e3


def flow_cv(lateral: Lateral, inlet_head_m: float, length_m: Floats) -> Floats:
    """CV(q) = √(CVk² + x²·CVH²)/(1 + ½·x·(x − 1)·CVH²), at each length.

    CVH = √(0.082735·hf² + 0.083335·ΔZ² + 0.15439·hf·ΔZ)/(H − (m + 1)/(m + 2)·hf − ΔZ/2), with m = 1.75.
    hf is the Blasius loss at the inlet flow over m + 1, every emitter giving its flow at the inlet head.
    A backpressure lowers that flow, and leaves H as it is.
    Where a denominator is not above zero the formula has run out, and the result is a huge number.
    """
    emitter, diameter = lateral.emitter, lateral.pipe.inner_diameter_m
    head = inlet_head_m - lateral.riser_m
    c = lateral.friction.c if isinstance(lateral.friction, Blasius) else Blasius().c
    flow = emitter.flows(np.array([head]), lateral.backpressure)[0]
    velocity = flow * length_m / lateral.spacing_m / bore_area(diameter)
    gradient = c * (lateral.viscosity_m2_per_s / diameter) ** 0.25 * velocity**_M / (2 * GRAVITY * diameter)
    loss, rise = gradient * length_m / (_M + 1), lateral.terrain.elevation(length_m)
    mean_head = head - (_M + 1) / (_M + 2) * loss - rise / 2
    with np.errstate(divide="ignore", invalid="ignore"):
        head_cv_squared = (0.082735 * loss**2 + 0.083335 * rise**2 + 0.15439 * loss * rise) / mean_head**2
        mean_flow = 1 + emitter.x * (emitter.x - 1) * head_cv_squared / 2
        cv = np.sqrt(emitter.cv**2 + emitter.x**2 * head_cv_squared) / mean_flow
    return np.where((mean_head > 0) & (mean_flow > 0), cv, _BEYOND_RANGE)


def longest_by_anyoji_wu(lateral: Lateral, inlet_head_m: float, criteria: Criteria) -> LongestLateral:
    """The first length at which the formula's CV(q) reaches its limit; any other criterion is checked stepwise.

    The formula needs one bore and one slope, and knows nothing of local loss or working ranges. So the
    resulting lateral is also solved outlet by outlet: read that solution's notices.
    """
    if (limit := criteria.max_flow_cv) is None:
        raise DesignError("anyoji_wu_needs_cv", "number")
    if lateral.pipe_changes or not isinstance(lateral.terrain, Slope):
        raise DesignError("anyoji_wu_needs_uniform", "number")
    ceiling, binding = search_limit(lateral)
    lengths = lateral.first_m + lateral.spacing_m * np.arange(ceiling, dtype=float)
    over = np.flatnonzero(flow_cv(lateral, inlet_head_m, lengths) > limit)
    count, binding = (int(over[0]), "max_flow_cv") if len(over) else (ceiling, binding)
    if count == 0:
        return LongestLateral(0, 0.0, binding, None)
    length = float(lengths[count - 1])
    if len(over):
        length = brentq(lambda at: flow_cv(lateral, inlet_head_m, np.array([at]))[0] - limit, length, lengths[count])
    if (others := replace(criteria, max_flow_cv=None)) != Criteria():
        stepwise = longest_lateral(lateral, inlet_head_m, others, up_to=count)
        if stepwise.outlet_count < count:
            return stepwise
    return LongestLateral(count, length, binding, solve_lateral(lateral, count, InletHead(inlet_head_m)))
