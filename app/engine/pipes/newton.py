"""Newton's method on a tree of pipes: the compiled core of `network`.

The unknowns are the flows in the segments. They give the losses, so the heads, so what the outlets draw; the
solution is where the two sets of flows agree. One linear step takes a sweep from the leaves to the root and one
back, so it costs O(n) and needs no matrix.

Plain steps settle an ordinary design in three or four rounds. When they stop shrinking, the solver starts again
with the emitters' opening band as wide as the whole pressure range, which makes them linear, and narrows it by
stages. Within a stage each step is cut back until it goes down the network's co-content, which is convex.
"""

import math
from typing import NamedTuple

import numpy as np

from app.engine.compiled import Floats, Indices, inlined, kernel
from app.engine.emitters.law import OPENING_BAND_M, buried_unit_flow, unit_flow
from app.engine.emitters.tabulated import tabulated_flow
from app.engine.pipes.friction import (
    BLASIUS,
    BLASIUS_UP_TO,
    COLEBROOK_WHITE,
    FLAMANT,
    HAZEN_WILLIAMS,
    SMOOTH_PIPE,
    SWAMEE_JAIN,
    gradient_per_flow,
    resistance,
)
from app.engine.vector_math import power
from app.engine.water import GRAVITY

HEAD_TOLERANCE_M = 1e-6
_PLAIN_STEPS = 12
_STEPS_PER_STAGE = 200
_BAND_SHRINK = 0.2
VELOCITY_HEAD = 8 / (GRAVITY * math.pi**2)
"""V²/2g is this times Q²/D⁴."""

# Columns of the table of laws.
FRICTION, PARAMETER, VISCOSITY, EXTRA_LENGTH, LOSS_A, LOSS_B = range(6)
EXPONENT, COMPENSATING, CLOSING, RISER, BACKPRESSURE, SOIL_SUCTION = range(6, 12)
NO_SOIL: Floats = np.empty(0)
NO_CURVES: Floats = np.empty((0, 3, 0))


class Tree(NamedTuple):
    """Runs of pipe, laid end to end in flat arrays. Each node comes with the segment that feeds it.

    Run r holds nodes `starts[r]` to `starts[r + 1]`, hangs from node `parents[r]` of an earlier run (−1 is the
    inlet), follows row `law_rows[r]` of `laws`, and lets `end_flows[r]` out of its far end.
    """

    starts: Indices
    parents: Indices
    law_rows: Indices
    end_flows: Floats
    laws: Floats
    length: Floats
    diameter: Floats
    elevation: Floats  # above the inlet
    loss_k: Floats
    outlet_k: Floats  # 0 where the node has no outlet
    soil_resistance: Floats = NO_SOIL  # Philip's, by node
    curves: Floats = NO_CURVES  # by node, the knots of `tabulated_flow`, in place of the emitter's law


class _State(NamedTuple):
    flow: Floats
    head: Floats
    outflow: Floats
    friction_loss: Floats
    local_loss: Floats
    resistance: Floats
    loss_slope: Floats
    outflow_slope: Floats
    flow_step: Floats
    head_step: Floats


@kernel
def _find_resistances(tree: Tree, state: _State) -> None:
    for run in range(len(tree.parents)):
        law = tree.laws[tree.law_rows[run]]
        diameter = factor = 0.0
        for i in range(tree.starts[run], tree.starts[run + 1]):
            if tree.diameter[i] != diameter:
                diameter = tree.diameter[i]
                factor = resistance(int(law[FRICTION]), law[PARAMETER], diameter)
            state.resistance[i] = factor


@inlined
def _find_losses(tree: Tree, state: _State, run: int, code: int) -> None:
    row = tree.law_rows[run]
    parameter, viscosity, extra = tree.laws[row, PARAMETER], tree.laws[row, VISCOSITY], tree.laws[row, EXTRA_LENGTH]
    for i in range(np.uint64(tree.starts[run]), np.uint64(tree.starts[run + 1])):
        flow, diameter, length = state.flow[i], tree.diameter[i], tree.length[i]
        secant, tangent = gradient_per_flow(code, parameter, viscosity, diameter, state.resistance[i], abs(flow))
        local = tree.loss_k[i] * VELOCITY_HEAD / diameter**4 * abs(flow)
        extra_length = extra if tree.outlet_k[i] > 0 else 0.0
        state.friction_loss[i] = secant * length * flow
        state.local_loss[i] = (local + secant * extra_length) * flow
        state.loss_slope[i] = tangent * (length + extra_length) + 2 * local


@inlined
def _is_within_blasius(tree: Tree, state: _State, run: int) -> bool:
    most_per_bore, beyond = BLASIUS_UP_TO * math.pi / 4 * tree.laws[tree.law_rows[run], VISCOSITY], 0
    for i in range(np.uint64(tree.starts[run]), np.uint64(tree.starts[run + 1])):
        beyond += abs(state.flow[i]) > most_per_bore * tree.diameter[i]
    return beyond == 0


@kernel
def _find_heads(tree: Tree, state: _State, inlet_head: float) -> None:
    """Losses and total heads that follow from the segments' flows."""
    for run in range(len(tree.parents)):
        row = tree.law_rows[run]
        # A constant code gives each law a loop of its own, which can then be vectorised.
        code = int(tree.laws[row, FRICTION])
        if code == BLASIUS or (code == SMOOTH_PIPE and _is_within_blasius(tree, state, run)):
            _find_losses(tree, state, run, BLASIUS)
        elif code == SMOOTH_PIPE:
            _find_losses(tree, state, run, SMOOTH_PIPE)
        elif code == COLEBROOK_WHITE:
            _find_losses(tree, state, run, COLEBROOK_WHITE)
        elif code == SWAMEE_JAIN:
            _find_losses(tree, state, run, SWAMEE_JAIN)
        elif code == HAZEN_WILLIAMS:
            _find_losses(tree, state, run, HAZEN_WILLIAMS)
        else:
            _find_losses(tree, state, run, FLAMANT)
        first, end = np.uint64(tree.starts[run]), np.uint64(tree.starts[run + 1])
        loss_a, loss_b = tree.laws[row, LOSS_A], tree.laws[row, LOSS_B]
        if loss_a > 0:
            for i in range(first, end):
                secant = loss_a * power(abs(state.flow[i]), loss_b - 1) if tree.outlet_k[i] > 0 else 0.0
                state.local_loss[i] += secant * state.flow[i]
                state.loss_slope[i] += secant * loss_b
        head = inlet_head if tree.parents[run] < 0 else state.head[tree.parents[run]]
        for i in range(first, end):
            head -= state.friction_loss[i] + state.local_loss[i]
            state.head[i] = head


@kernel
def _find_outflows(tree: Tree, state: _State, band: float) -> None:
    if len(tree.curves):
        rounded = band if band > OPENING_BAND_M else HEAD_TOLERANCE_M  # a curve has its emitters' own band in it
        for i in range(len(tree.curves)):
            found = tabulated_flow(tree.curves[i], state.head[i] - tree.elevation[i], rounded)
            state.outflow[i], state.outflow_slope[i] = found
        return
    for run in range(len(tree.parents)):
        law = tree.laws[tree.law_rows[run]]
        x, compensating, closing, lift = law[EXPONENT], law[COMPENSATING], law[CLOSING], law[RISER] + law[BACKPRESSURE]
        first, end = np.uint64(tree.starts[run]), np.uint64(tree.starts[run + 1])
        if len(tree.soil_resistance):
            for i in range(first, end):
                k, head = tree.outlet_k[i], state.head[i] - tree.elevation[i] - lift
                soil = k * tree.soil_resistance[i]
                flow, slope = buried_unit_flow(head, x, compensating, closing, band, soil, law[SOIL_SUCTION])
                state.outflow[i], state.outflow_slope[i] = k * flow, k * slope
            continue
        for i in range(first, end):
            flow, slope = unit_flow(state.head[i] - tree.elevation[i] - lift, x, compensating, closing, band)
            state.outflow[i] = tree.outlet_k[i] * flow
            state.outflow_slope[i] = tree.outlet_k[i] * slope


@kernel
def _gather(tree: Tree, outflow: Floats, flow: Floats) -> None:
    """The flow that each segment must carry to feed everything beyond it."""
    for i in range(len(flow)):
        flow[i] = outflow[i]
    for run in range(len(tree.parents) - 1, -1, -1):
        total = tree.end_flows[run]
        for i in range(tree.starts[run + 1] - 1, tree.starts[run] - 1, -1):
            total += flow[np.uint64(i)]
            flow[np.uint64(i)] = total
        if tree.parents[run] >= 0:
            flow[tree.parents[run]] += total


@kernel
def _find_step(tree: Tree, state: _State) -> float:
    """Solve the linearised network. Returns the largest change of head, or infinity after an overflow."""
    # Going up, each segment's new flow is written as base + gain × (change of head at its upper end).
    bases, gains = state.flow_step, state.head_step
    for i in range(len(bases)):
        bases[i], gains[i] = state.outflow[i], state.outflow_slope[i]
    for run in range(len(tree.parents) - 1, -1, -1):
        base, gain, scale = tree.end_flows[run], 0.0, 1.0  # both times `scale`, so that no node waits for a division
        for node in range(tree.starts[run + 1] - 1, tree.starts[run] - 1, -1):
            j = np.uint64(node)
            gain += gains[j] * scale
            base += bases[j] * scale + gain * (state.loss_slope[j] * state.flow[j])
            scale += gain * state.loss_slope[j]
            share = 1 / scale
            bases[j], gains[j] = base * share, gain * share
            if scale > 1e50:
                base, gain, scale = bases[j], gains[j], 1.0
        if tree.parents[run] >= 0:
            bases[tree.parents[run]] += base / scale
            gains[tree.parents[run]] += gain / scale
    largest = 0.0
    for run in range(len(tree.parents)):
        change = 0.0 if tree.parents[run] < 0 else state.head_step[tree.parents[run]]
        for i in range(np.uint64(tree.starts[run]), np.uint64(tree.starts[run + 1])):
            lack, slope = bases[i] - state.flow[i], state.loss_slope[i]
            step, change = lack + gains[i] * change, (1 - slope * gains[i]) * change - slope * lack
            state.flow_step[i], state.head_step[i] = step, change
            largest = max(largest, abs(change))
        if not math.isfinite(change):
            return math.inf
    return largest


@inlined
def _advance(tree: Tree, state: _State, inlet_head: float, band: float, share: float) -> None:
    for i in range(len(state.flow)):
        state.flow[i] += share * state.flow_step[i]
    _find_heads(tree, state, inlet_head)
    _find_outflows(tree, state, band)


@kernel
def _restart(tree: Tree, state: _State, inlet_head: float, band: float) -> None:
    """Start from the flows that the outlets would draw if the pipes lost nothing."""
    state.head[:] = inlet_head
    _find_outflows(tree, state, band)
    _gather(tree, state.outflow, state.flow)
    _find_heads(tree, state, inlet_head)
    _find_outflows(tree, state, band)


@kernel
def _finish(tree: Tree, state: _State, inlet_head: float) -> bool:
    """Take the last step so that flows balance exactly, then check the heads that those flows really give."""
    # An outlet's new flow is read off the pipes' flows. Its slope times the change of head is the same thing,
    # but on the steep opening band that product magnifies rounding error.
    expected = state.head_step
    for run in range(len(tree.parents) - 1, -1, -1):
        onward = tree.end_flows[run]
        for node in range(tree.starts[run + 1] - 1, tree.starts[run] - 1, -1):
            j = np.uint64(node)
            arriving = state.flow[j] + state.flow_step[j]
            if state.outflow_slope[j] > 0:
                state.outflow[j] = max(arriving - onward, 0.0)
            onward = arriving
            expected[j] += state.head[j]
        if tree.parents[run] >= 0:
            state.outflow_slope[tree.parents[run]] = 0.0  # an outlet at a junction keeps the flow that it has
    if len(tree.curves):  # a starved demand can be so steep that even that would put its rounding error in the mains
        for i in range(len(expected)):
            state.flow[i] = max(state.flow[i] + state.flow_step[i], 0.0)
    else:
        _gather(tree, state.outflow, state.flow)
    _find_heads(tree, state, inlet_head)
    misses = 0
    for i in range(len(expected)):
        misses += not abs(state.head[i] - expected[i]) <= HEAD_TOLERANCE_M
    return misses == 0


@kernel
def _downhill_rate(tree: Tree, state: _State, old_loss: Floats, demand: Floats) -> float:
    """The co-content's gradient here, times the change in the losses. If that is negative, the co-content fell."""
    _gather(tree, state.outflow, demand)
    rate = 0.0
    for i in range(len(demand)):
        rate += (state.flow[i] - demand[i]) * (state.friction_loss[i] + state.local_loss[i] - old_loss[i])
    return rate


@kernel
def _damped_step(tree: Tree, state: _State, inlet_head: float, band: float, scratch: Floats) -> None:
    """Go along the step to about the lowest co-content, by the Illinois method on its rate of change."""
    old_loss, demand = scratch[0], scratch[1]
    _gather(tree, state.outflow, demand)
    first = 0.0
    for i in range(len(demand)):
        old_loss[i] = state.friction_loss[i] + state.local_loss[i]
        first += (state.flow[i] - demand[i]) * state.loss_slope[i] * state.flow_step[i]
    low, low_rate, high, high_rate = 0.0, min(first, 0.0), 1.0, 0.0
    share, side = 1.0, 0
    _advance(tree, state, inlet_head, band, 1.0)
    for _ in range(40):
        rate = _downhill_rate(tree, state, old_loss, demand) / share
        if rate <= 1e-3 * abs(first) and (rate >= 0.5 * first or share >= 0.999 * high):
            return
        if rate > 0:
            high, high_rate, low_rate, side = share, rate, low_rate * (0.5 if side > 0 else 1.0), 1
        else:
            low, low_rate, high_rate, side = share, rate, high_rate * (0.5 if side < 0 else 1.0), -1
        target = low + (high - low) * min(max(low_rate / (low_rate - high_rate), 0.1), 0.9)
        _advance(tree, state, inlet_head, band, target - share)
        share = target


@kernel
def _solve_by_stages(tree: Tree, state: _State, inlet_head: float) -> int:
    scratch = np.empty((2, len(state.flow)))
    band = max(inlet_head - tree.elevation.min(), OPENING_BAND_M)
    _restart(tree, state, inlet_head, band)
    steps, close_enough = 0, HEAD_TOLERANCE_M
    while True:
        last_stage = band == OPENING_BAND_M
        for _ in range(_STEPS_PER_STAGE):
            steps += 1
            change = _find_step(tree, state)
            if change == math.inf:
                return -1
            if last_stage and change <= close_enough:
                if _finish(tree, state, inlet_head):
                    return steps
                close_enough *= 0.1
                _find_outflows(tree, state, band)
                continue
            _damped_step(tree, state, inlet_head, band, scratch)
            if not last_stage and change <= 0.05 * band:
                break
        if last_stage:
            return -1
        band = max(band * _BAND_SHRINK, OPENING_BAND_M)
        _find_outflows(tree, state, band)


@kernel
def solve_tree(tree: Tree, inlet_head: float, rows: Floats, work: Floats, is_started: bool) -> int:
    """Fills `rows` with flow, head, outflow, friction loss and local loss. Returns the steps, or −1 if it failed.

    If it `is_started`, the flows are already there, and nearly right.
    """
    state = _State(rows[0], rows[1], rows[2], rows[3], rows[4], work[0], work[1], work[2], work[3], work[4])
    _find_resistances(tree, state)
    if is_started:
        _find_heads(tree, state, inlet_head)
        _find_outflows(tree, state, OPENING_BAND_M)
    else:
        _restart(tree, state, inlet_head, OPENING_BAND_M)
    previous = math.inf
    for step in range(1, _PLAIN_STEPS + 1):
        change = _find_step(tree, state)
        if change <= HEAD_TOLERANCE_M and _finish(tree, state, inlet_head):
            return step
        if not HEAD_TOLERANCE_M < change < 0.8 * previous:
            break
        previous = change
        _advance(tree, state, inlet_head, OPENING_BAND_M, 1.0)
    return _solve_by_stages(tree, state, inlet_head)


@kernel
def inlet_gain(tree: Tree, work: Floats) -> float:
    """How fast the inlet's flow grows with its head. It uses up the `work` that `solve_tree` has just left."""
    loss_slope, gains, total = work[1], work[2], 0.0
    for run in range(len(tree.parents) - 1, -1, -1):
        gain = 0.0
        for node in range(tree.starts[run + 1] - 1, tree.starts[run] - 1, -1):
            gain += gains[np.uint64(node)]
            gain /= 1 + gain * loss_slope[np.uint64(node)]
        if tree.parents[run] < 0:
            total += gain
        else:
            gains[tree.parents[run]] += gain
    return total


@kernel
def linearised(tree: Tree, inlet_head: float, flow: Floats) -> tuple[Floats, Floats, Floats]:
    """At these flows: each segment's loss, its slope by flow, and the slope of its outlet's flow by head."""
    rows = np.empty((9, len(flow)))
    state = _State(flow, rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], rows[7], rows[8])
    _find_resistances(tree, state)
    _find_heads(tree, state, inlet_head)
    _find_outflows(tree, state, OPENING_BAND_M)
    return state.friction_loss + state.local_loss, state.loss_slope, state.outflow_slope
