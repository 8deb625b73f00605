"""A solved shift in EPANET's terms.

Its nodes are the pump's two sides, the mains' from the head unit on, one after each valve, and then each block's.
"""

from collections import Counter
from dataclasses import replace

import numpy as np

from app.engine import BlockSolution
from app.engine.pipes.newton import VELOCITY_HEAD
from app.engine.systems.draws import Demand
from app.engine.systems.mains import HEAD_UNIT, SUCTION
from app.engine.systems.pump import Pump
from app.engine.systems.solution import ShiftSolution
from app.formats.epanet.model import (
    SHORTEST_M,
    VISCOSITY_M2_PER_S,
    Model,
    PumpLink,
    ValveLink,
    model_of,
    roughness_of,
    shared_law,
)

DISCHARGE = 1
_CURVE_POINTS = 200  # EPANET joins them by straight lines
_DEVICE_BORE_M = 0.1
_THEIR_VELOCITY_HEAD = 0.02517 / 0.3048  # it rounds its constant, and takes g as 32.2 ft/s²
# It starts with a cubic foot a second in each emitter. Judged on such flows, the pump is shut and may stay so.
_LATE_CHECKS = {"MAXCHECK": 1}
# Its rounding error makes about 0.0001 L/s flow to and fro in a main that is idle, so it could never settle to less.
_IDLE_NOISE_LPS, _LAST_SHARE = 5e-4, 1e-5
_BY_NODE = "elevation_m", "length_m", "diameter_mm", "roughness", "loss_k", "emitter_k", "demand"


def _pump(solution: ShiftSolution) -> tuple[PumpLink | None, bool]:
    """Also whether it is only a duty point. EPANET's curves must fall all the way, so a hump is left out."""
    duty, pump = solution.duty, solution.pump
    if duty is None or duty.head_m < 1e-3 or duty.flow_m3_per_s < 1e-9:
        return None, duty is not None and abs(duty.head_m) >= 1e-3
    if isinstance(pump, Pump):
        curve: list[tuple[float, float]] = []
        for flow in np.linspace(max(pump.flow_range[1], 1.01 * duty.flow_m3_per_s), 0, _CURVE_POINTS).tolist():
            if not curve or pump.head_at(flow) > curve[0][1] + 1e-6:
                curve.insert(0, (1000 * flow / pump.count, pump.head_at(flow)))
        flows, heads = np.array(curve).T
        if (
            len(curve) > 3
            and abs(np.interp(1000 * duty.flow_m3_per_s / pump.count, flows, heads, np.inf) - duty.head_m) < 0.01
        ):
            return PumpLink(curve, pump.count), False
    return PumpLink([(1000 * duty.flow_m3_per_s, duty.head_m)]), True


def _with_exponent(model: Model, block: BlockSolution, exponent: float) -> Model:
    if (own := model.options["EMITTER EXPONENT"]) == exponent or not model.emitter_k.any():
        return model
    assert isinstance(own, float | int)
    emitter_k = model.emitter_k.copy()
    emitter_k[block.layout.tree.outlet_k > 0] *= np.maximum(np.abs(block.net_head_m), 1e-6) ** (own - exponent)
    return replace(model, emitter_k=emitter_k, approximations=[*model.approximations, "exponent"])


def _blocks(solution: ShiftSolution, law: str | None) -> tuple[dict[int, Model], dict[str, object]]:
    """By the index of the valve in its shift, and the options that they share."""
    levels, found = solution.system.elevations_m, {}
    blocks = {at: (each.block, levels[each.valve.node]) for at, each in enumerate(solution.valves) if each.block}
    if not blocks:
        return {}, {"ACCURACY": 1e-5}
    exponents = Counter[float]()
    for at, (block, level) in blocks.items():
        found[at] = model = model_of(block, block.layout.tree, level, law)
        exponents[float(str(model.options["EMITTER EXPONENT"]))] += int(np.count_nonzero(model.emitter_k))
    options = min((each.options for each in found.values()), key=lambda each: float(str(each["FLOWCHANGE"])))
    exponent = exponents.most_common(1)[0][0]
    models = {at: _with_exponent(each, blocks[at][0], exponent) for at, each in found.items()}
    return models, options | {"EMITTER EXPONENT": exponent}


def shift_model(solution: ShiftSolution) -> tuple[Model, float]:
    """And the head of its reservoir."""
    layout, system, states = solution.layout, solution.system, solution.valves
    tree = layout.tree([(each.valve.node, each.valve.resistance) for each in states])
    is_pipe = tree.length > 0
    pipes = [tree._replace(law_rows=tree.law_rows[is_pipe])] if is_pipe.any() else []
    trees = [*pipes, *(each.block.layout.tree for each in states if each.block)]
    law, length = shared_law(*trees) if trees else "H-W", np.maximum(tree.length, SHORTEST_M)
    roughness = roughness_of(tree, solution.flows._replace(outflow=np.zeros(1)), length, law)
    of_device = tree.loss_k * VELOCITY_HEAD / _THEIR_VELOCITY_HEAD * _DEVICE_BORE_M**4
    demand = np.zeros(len(length))
    demand[layout.first :] = [0.0 if each.block else 1000 * each.flow_m3_per_s for each in states]
    own = (
        tree.elevation + layout.datum,
        length,
        1000 * np.where(is_pipe, tree.diameter, _DEVICE_BORE_M),
        np.where(is_pipe, roughness, 0.001 if law == "D-W" else 150.0),
        np.where(is_pipe, tree.loss_k, of_device),
        0 * demand,
        demand,
    )
    # The pump's link comes between the suction pipe and the head unit, as a copy of the head unit's node.
    columns = {name: [np.insert(each, DISCHARGE, each[HEAD_UNIT])] for name, each in zip(_BY_NODE, own, strict=True)}
    upstream = [np.concatenate(([-1, SUCTION], tree.parents[HEAD_UNIT:] + 1))]
    columns["loss_k"][0][DISCHARGE] = 0.0
    (pump, is_a_point), (blocks, options) = _pump(solution), _blocks(solution, law)
    devices: dict[int, ValveLink | PumpLink] = {DISCHARGE: pump or ValveLink("TCV"), HEAD_UNIT + 1: ValveLink("TCV")}
    for at, state in enumerate(states):
        node, setting = layout.first + 1 + at, state.valve.set_head_m
        devices[node] = ValveLink("TCV") if setting is None else ValveLink("PRV", setting)
        if block := blocks.get(at):
            upstream.append(np.where(block.upstream < 0, node, block.upstream + sum(map(len, upstream))))
            for name, parts in columns.items():
                parts.append(getattr(block, name))
    made = {
        "friction": law is None,
        "fittings": any(each.fittings_share for each in system.mains),
        "duty_point": is_a_point,
        "short_demand": any(
            isinstance(it := each.valve.feeds, Demand) and each.flow_m3_per_s < 0.999 * it.flow_m3_per_s
            for each in states
        ),
    }
    said = [name for name, applies in made.items() if applies] + [
        name for each in blocks.values() for name in each.approximations
    ]
    water = {"HEADLOSS": law or "H-W", "VISCOSITY": system.viscosity_m2_per_s / VISCOSITY_M2_PER_S, "TRIALS": 1000}
    if blocks and not solution.flows.flow[: layout.first].all():
        least = max(_IDLE_NOISE_LPS, _LAST_SHARE * 1000 * solution.flow_m3_per_s, float(str(options["FLOWCHANGE"])))
        options["FLOWCHANGE"] = f"{least:.2g}"
    model = Model(
        np.concatenate(upstream),
        **{name: np.concatenate(parts) for name, parts in columns.items()},
        options=water | _LATE_CHECKS | options,
        approximations=list(dict.fromkeys(said)),
        devices=devices,
    )
    return model, system.source.head_m if pump else solution.flows.inlet_head + layout.datum
