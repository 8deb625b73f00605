"""A design that has passed, as it is offered: what it costs, its figures, and the pumps that would do."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import fclusterdata

from app.base import units as U
from app.base.faults import Refusal
from app.catalog.kinds import PUMPS
from app.catalog.names import entry_name
from app.design.farms.designing.pricing import family_of, litres_per_m
from app.design.farms.designing.proving import Proof, proof_of, without_reserves
from app.design.farms.designing.results import Aim, Alternative, DesignCost, DesignFigures, FittingPump
from app.design.systems.equipping import Body
from app.design.systems.pipes import ResolvedPipe
from app.design.systems.source_specs import CurvePumpSpec, LeastHeadSpec
from app.design.systems.sources import of_pump
from app.engine.farms.joints import JOINS_WITHIN_M
from app.engine.systems.pump import Pump
from app.parts.lateral.cautious import NO_ANSWER

MANY_BLOCKS, _SMALL_BLOCK_HA = 12, 0.2  # our own figures
_MOST_PUMPS, _MOST_OVER = 3, 1.6  # our own figure: a pump with more head than this times the need is not offered
_OF_ANY_PUMP = "variable_speed", "margin_percent", "spare_head_m", "motor_efficiency_percent"


class Weighed(NamedTuple):
    """With stand-ins for the prices that are unknown."""

    pipes: float
    valves: float
    energy: float
    recovery: float

    @property
    def to_build(self) -> float:
        return self.pipes + self.valves

    @property
    def per_year(self) -> float:
        return self.recovery * self.to_build + self.energy


def _laid(proof: Proof) -> tuple[list[tuple[ResolvedPipe, float]], list[tuple[ResolvedPipe, float]]]:
    """The manifolds' pipes and the mains', each with its length."""
    farm = proof.farm
    manifolds = [(pipe, end - start) for block in farm.blocks.values() for start, end, pipe in farm.manifold_of(block)]
    return manifolds, [
        (pipe, route.laid_to(end) - route.laid_to(start))
        for route, laid in zip(farm.routes, farm.mains, strict=True)
        for start, end, pipe in laid
    ]


def _valves(proof: Proof) -> list[tuple[float | None, float | None]]:
    """Each one's Kv and price."""
    assert proof.farm.system is not None
    prepared, usual = proof.farm.system.prepared, proof.briefing.whole.design.valve.price_each
    return [
        (spec.kv_m3_per_h or (entry and entry.clean_kv), (entry and entry.price_each) or usual)
        for spec, entry in zip(prepared.request.valves, prepared.valve_entries, strict=True)
    ]


def _kwh(proof: Proof) -> float | None:
    """A year. None if the pump's power is unknown."""
    shifts = [(each.pump.input_power_kw if each.pump else 0.0, each.run_time_h) for each in proof.result.shifts]
    if any(power is None for power, _ in shifts):
        return None
    return proof.briefing.prices.days * sum((power or 0.0) * (hours or 0.0) for power, hours in shifts)


def _is_a_bound(proof: Proof) -> bool:
    return any(each.pump and each.pump.is_power_a_bound for each in proof.result.shifts)


def weighed(proof: Proof) -> Weighed:
    prices = proof.briefing.prices
    pipes = sum(
        (prices.of_pipe(pipe) + prices.laying_weight) * length for each in _laid(proof) for pipe, length in each
    )
    valves = sum(prices.valve_weight(*each) for each in _valves(proof))
    return Weighed(pipes, valves, prices.per_kwh * (_kwh(proof) or 0.0), prices.recovery)


def _cost(proof: Proof, dripline_per_m: float | None) -> DesignCost:
    prices, weights, kwh, each = proof.briefing.prices, weighed(proof), _kwh(proof), [it for _, it in _valves(proof)]
    pipes = weights.pipes if prices.are_pipes_priced else None
    valves = None if None in each else sum(filter(None, each))
    length = sum(it.plot.row_length_m * it.crop.spec.laterals_per_row for it in proof.farm.blocks.values())
    dripline = None if dripline_per_m is None else dripline_per_m * length
    energy = None if kwh is None or (kwh and prices.economics.energy_price_per_kwh is None) else weights.energy
    to_build = None if pipes is None or valves is None else pipes + valves + (dripline or 0.0)
    per_year = None if to_build is None or energy is None else prices.recovery * to_build + energy
    return DesignCost(
        pipes=pipes, valves=valves, dripline=dripline, to_build=to_build, energy_per_year=energy, per_year=per_year
    )


def figures_of(proof: Proof) -> DesignFigures:
    summary, blocks, (manifolds, mains) = proof.result.summary, list(proof.farm.blocks.values()), _laid(proof)
    assert summary.system is not None
    assert summary.depth is not None
    valves, pipes = np.array([each.plot.valve for each in blocks]), manifolds + mains
    places = fclusterdata(valves, 2 * JOINS_WITHIN_M, "distance").max() if len(valves) > 1 else 1
    has_walls = all(pipe.wall_mm for pipe, _ in pipes)
    return DesignFigures(
        block_count=len(blocks),
        valve_place_count=int(places),
        shift_count=len(proof.result.shifts),
        hours_per_day=summary.hours_per_day or 0.0,
        manifolds_m=sum(length for _, length in manifolds),
        mains_m=sum(length for _, length in mains),
        size_count=len({family_of(pipe) for pipe, _ in pipes}),
        plastic_litres=sum(litres_per_m(pipe) * length for pipe, length in pipes) if has_walls else None,
        longest_lateral_m=max(float(each.solution.layout.lengths_m.max()) for each in blocks),
        flow_m3_per_h=summary.system.max_flow_m3_per_h,
        least_flow_m3_per_h=min(each.flow_m3_per_h for each in proof.result.shifts),
        pump_head_m=summary.system.max_pump_head_m,
        pump_power_kw=summary.system.max_input_power_kw,
        energy_kwh_per_year=_kwh(proof),
        is_power_a_bound=_is_a_bound(proof),
        du_percent=summary.depth.du_percent,
        flow_variation_percent=100 * max(each.solution.uniformity.variation or 0.0 for each in blocks),
        watered_percent=summary.watered_percent,
    )


def fitting_pumps(proof: Proof) -> list[FittingPump]:
    """Of those whose curves pass just over every shift's duty, the ones that the solver then passes."""
    briefing, spec, likely = proof.briefing, proof.farm.request.source, []
    duties = [(each.flow_m3_per_h / 3600, each.pump.head_m) for each in proof.result.shifts if each.pump]
    if not (spec and isinstance(spec.pump, LeastHeadSpec) and duties and max(head for _, head in duties) > 0.01):
        return []
    for entry in (each for each in briefing.catalog.search(PUMPS)[0] if each.submersible == spec.pump.submersible):
        pump = of_pump(CurvePumpSpec(model="curve", catalog_id=entry.id), entry).pump
        assert isinstance(pump, Pump)
        overs = [pump.head_at(flow) / max(head, 0.01) * (flow <= pump.flow_range[1]) for flow, head in duties]
        if 1 <= min(overs) <= _MOST_OVER:
            likely.append((min(overs), entry))
    found, source = [], proof.body["source"]
    kept = {name: each for name, each in source["pump"].items() if name in _OF_ANY_PUMP}
    for _, entry in sorted(likely, key=lambda each: each[0])[:_MOST_PUMPS]:
        chosen = {"model": "curve", "catalog_id": entry.id} | kept
        with suppress(Refusal, *NO_ANSWER):
            if not (tried := proof_of(briefing, proof.body | {"source": source | {"pump": chosen}})).failed:
                name, caution = entry_name(entry, briefing.voice), tried.result.verdict.caution
                figures = {"price": entry.price_each, "energy_kwh_per_year": _kwh(tried), "caution": caution}
                figures["is_power_a_bound"] = _is_a_bound(tried)
                found.append(FittingPump.model_validate({"name": name, "pump": chosen} | figures))
    return sorted(found, key=lambda each: each.energy_kwh_per_year or np.inf)


def _notes(proof: Proof, asked: Body) -> Iterator[str]:
    say, body = proof.briefing.voice.say, proof.body
    for given, field in zip(asked["fields"], body["fields"], strict=True):
        if given.get("row_bearing_deg") is None:
            bearing = U.DEGREES.of(field["row_bearing_deg"])
            yield say("The rows of {name} were given a bearing of {bearing}.", name=field["name"], bearing=bearing)
    if (body["source"].get("pump") or {}).get("submersible") and not (asked["source"].get("pump") or {}).get(
        "submersible"
    ):
        yield say("The water lies too deep for a pump at the surface, so the pump is a submersible one.")
    if without_reserves(asked) != asked and without_reserves(body) == body:
        yield say("The source has no head to spare, so the margin and the head kept in hand were set to zero.")
    if len(body["blocks"]) > max(MANY_BLOCKS + len(body["fields"]), proof.result.summary.area_ha / _SMALL_BLOCK_HA):
        yield say(
            "It takes many small blocks. A compensating dripline, easier criteria or more flow would allow fewer."
        )
    if _kwh(proof) is None:
        yield say("The pump's efficiency is not given, so its energy is unknown.")
    if any("set_pressure_kpa" in each and each.get("locked") != "all" for each in body["blocks"]):
        yield say("The valves are set for a chosen flow, which fits the shifts into the day or evens out the slope.")


def offered(proof: Proof, asked: Body, aim: Aim, title: str, dripline_per_m: float | None = None) -> Alternative:
    """`asked` is the request without its ground. It has no pumps yet."""
    changes = {
        name: each for name, each in proof.body.items() if name in ("blocks", "mains") or each != asked.get(name)
    }
    return Alternative(
        aim=aim,
        title=title,
        changes=changes,
        verdict=proof.result.verdict,
        cost=_cost(proof, dripline_per_m),
        figures=figures_of(proof),
        pumps=[],
        notes=list(_notes(proof, asked)),
    )
