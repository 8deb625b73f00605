"""Which input is to blame where no design passes, and a step that eases it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely

from app.base import units as U
from app.design.farms.designing.briefing import Briefing
from app.design.farms.designing.proving import OF_FLOW, OF_HEAD, OF_RATINGS, OF_ROUTES, OF_SPEED, Proof, is_of_blocks
from app.design.farms.designing.results import Cause
from app.design.farms.designing.searching import is_fragmented
from app.engine.layouts.levels import is_out_of_reach, least_supply, steepness, volume_m3, widest_m
from app.engine.statistics.uniformity import manufacturing_factor
from app.parts.criteria.specs import engine_criteria

FLOW, HOURS, PUMP, LOCKS = "source.max_flow_m3_per_h", "source.hours_per_day", "source.pump", "locks"
_STEEP = 1.0  # times the range of heads that a block may have, in a field's relief
_EASABLE = {
    "max_flow_variation_percent": 90.0,
    "max_pressure_variation_percent": 99.0,
    "max_flow_cv_percent": 100.0,
    "max_pressure_kpa": 5000.0,
    "min_eu_percent": 100.0,
    "min_cuc_percent": 100.0,
}
_OF_ANY_PUMP = "variable_speed", "spare_head_m", "motor_efficiency_percent", "submersible"


Way = Literal["flow", "hours", "need"]
"""To ease a supply that is short."""


class Change(NamedTuple):
    cause: Cause
    field: str = ""
    value: Any = None


def _criteria_of(briefing: Briefing, index: int) -> str:
    return "criteria" if briefing.whole.fields[index].criteria.is_empty else f"fields.{index}.criteria"


def _of_supply(briefing: Briefing, way: Way) -> Change | None:
    """In that way if it can be. Otherwise by more flow, more hours or a smaller need, in that order."""
    if (least := least_supply(briefing.brief)) is None:
        return None
    (flow, hours), supply = least, briefing.supply
    cause: Cause = "water" if volume_m3(briefing.brief) > 3600 * supply.most_flow * supply.hours and flow else "hours"
    if flow and 3600 * flow < (briefing.source.max_flow_m3_per_h or np.inf):
        cause = "pump"
    if (way == "hours" or (flow is None and way != "need")) and hours <= 24:
        return Change(cause, HOURS, min(1.01 * hours, 24.0))
    if flow is None or way == "need":
        index = int(np.argmax([each.gross_need_mm_per_day for each in briefing.whole.fields]))
        need = briefing.whole.fields[index].gross_need_mm_per_day * max(0.99 * supply.hours / hours, 0.2)
        return Change(
            cause,
            f"fields.{index}.gross_need_mm_per_day",
            briefing.voice.unit(U.DAILY_DEPTH).rounded(need, 0.02, up=False),
        )
    return _new_pump(briefing) if cause == "pump" else Change(cause, FLOW, 1.015 * 3600 * flow)


def _new_pump(briefing: Briefing) -> Change:
    own = briefing.source.pump
    kept = own.model_dump(include=set(_OF_ANY_PUMP), exclude_unset=True) if own else {}
    return Change("pump" if own else "head", PUMP, kept | {"model": "least_head"})


def _of_criteria(briefing: Briefing) -> Iterator[Change]:
    """Those that the emitters fail on a bench."""
    for index, each in enumerate(briefing.brief.plantings):
        criteria, emitter, place = each.criteria, each.lateral.emitter, _criteria_of(briefing, index)
        most = manufacturing_factor(emitter.cv, each.lateral.emitters_per_plant)
        if (criteria.min_eu or 0.0) >= most:
            yield Change("criteria", f"{place}.min_eu_percent", 100 * most - 3)
        if criteria.max_flow_cv is not None and criteria.max_flow_cv <= emitter.cv:
            yield Change("criteria", f"{place}.max_flow_cv_percent", 100 * emitter.cv + 1)
        if criteria.max_head_m is not None and criteria.max_head_m <= 1.02 * each.floor_m:
            yield Change("criteria", f"{place}.max_pressure_kpa", 1.5 * each.floor_m / U.head_of(1))


def foreseen(briefing: Briefing, way: Way = "flow") -> Change | None:
    """What can be told without a search."""
    source = shapely.Point(briefing.place)
    if not briefing.site.barred.is_empty:
        world = shapely.union_all([briefing.site.barred, source, *(it.planted.shape for it in briefing.crops)])
        free = shapely.get_parts(world.envelope.buffer(20).difference(briefing.site.barred.buffer(-0.05)))
        own = shapely.union_all(free[shapely.intersects(free, source)])
        if any(it.planted.shape.difference(own).area > 0.03 * it.planted.shape.area for it in briefing.crops):
            return Change("route")
    found = next(_of_criteria(briefing), None) or _of_supply(briefing, way)
    return found or (_new_pump(briefing) if is_out_of_reach(briefing.brief) else None)


def _eased(briefing: Briefing, times: float, proof: Proof | None) -> Change:
    """Of the field that fails, or else the steepest: the criterion whose easing allows the widest range of heads."""
    plantings = briefing.brief.plantings
    failed = (each.place for each in (proof.failed if proof else ()) if is_of_blocks(each))
    block = proof and proof.farm.blocks.get(next(failed, None) or "")
    index = block.crop.index if block else int(np.argmax([steepness(briefing.brief, each) for each in plantings]))
    place = _criteria_of(briefing, index)
    given = briefing.whole.criteria if place == "criteria" else briefing.whole.fields[index].criteria

    def width(changes: dict[str, float]) -> float:
        return widest_m(replace(plantings[index], criteria=engine_criteria(given.model_copy(update=changes))))

    eased = [
        {name: max(100 - times * (100 - limit), 1.0) if name.startswith("min") else min(times * limit, most)}
        for name, most in _EASABLE.items()
        if (limit := getattr(given, name)) is not None
    ]
    if not eased or width(best := max(eased, key=width)) < 1.01 * width({}):
        return Change("steep")
    name, value = best.popitem()
    return Change("steep", f"{place}.{name}", value)


def seen(briefing: Briefing, proof: Proof | None, way: Way, times: float) -> Change:
    """What a search has failed on. A criterion is eased so many `times`."""
    if briefing.plots or briefing.mains:
        return Change("locks", LOCKS)
    aimed = [at for at, each in enumerate(briefing.whole.fields) if each.mean_flow_lph]
    if aimed and (proof is None or any(is_of_blocks(each) and "kpa" in each.criterion for each in proof.failed)):
        return Change("criteria", f"fields.{aimed[0]}.mean_flow_lph")
    is_steep = any(steepness(briefing.brief, each) > _STEEP for each in briefing.brief.plantings)
    if proof is None:
        return _eased(briefing, times, None) if is_steep else Change("other")
    failed, source = {each.criterion: each for each in proof.failed}, briefing.source
    if failed.keys() & {*OF_HEAD, *OF_FLOW[1:]} and not (source.pump and source.pump.model == "least_head"):
        return _new_pump(briefing)
    if any(map(is_of_blocks, proof.failed)) or (is_steep and (is_fragmented(proof) or "unfed_percent" in failed)):
        return _eased(briefing, times, proof)._replace(cause="steep" if is_steep else "criteria")
    if check := failed.get(OF_FLOW[0]) or failed.get("hours_per_day"):
        more = min(max((check.value or 0.0) / check.limit, 1.03), 1.3)
        if source.max_flow_m3_per_h and not (way == "hours" and source.hours_per_day * more <= 24):
            return Change("water", FLOW, source.max_flow_m3_per_h * more)
        return Change("hours", HOURS, min(source.hours_per_day * more, 24.0))
    if is_fragmented(proof):
        return Change("rows")
    kinds: dict[Cause, tuple[str, ...]] = {"pipe": (*OF_RATINGS, *OF_SPEED), "rows": ("unfed_percent",)}
    kinds["route"] = OF_ROUTES[:1]
    return Change(next((cause for cause, names in kinds.items() if failed.keys() & set(names)), "other"))
