"""Why no design passes, and the least change that was found to give one.

The input that is to blame is eased by steps, with a quick search at each. It is then set to what the design that
passed really needs, and that farm is solved again.
"""

import copy
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from app.base import units as U
from app.base.languages import N_
from app.design.farms.designing.briefing import Briefing
from app.design.farms.designing.offering import offered
from app.design.farms.designing.proving import (
    OF_FLOW,
    OF_HEAD,
    OF_RATINGS,
    OF_ROUTES,
    OF_SPEED,
    Proof,
    is_of_blocks,
    proof_of,
)
from app.design.farms.designing.results import Cause, DesignObstacle
from app.design.farms.designing.searching import QUICK, Searcher, is_fragmented, passes
from app.design.systems.equipping import Body
from app.engine.layouts.brief import Wish
from app.engine.layouts.levels import is_out_of_reach, least_supply, steepness, volume_m3, widest_m
from app.engine.statistics.uniformity import manufacturing_factor
from app.parts.criteria.specs import engine_criteria
from app.parts.criteria.verdicts import CRITERIA

FLOW, HOURS, PUMP = "source.max_flow_m3_per_h", "source.hours_per_day", "source.pump"
_EASED = 1.25, 1.3, 1.4, 1.5, 1.7, 2.0, 2.0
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
_WHY: dict[Cause, str] = {
    "water": N_("Too little water: the fields need {volume} a day, and the source gives {flow} for {hours}."),
    "hours": N_("Too few hours: the shifts do not fit into {hours} a day with this dripline."),
    "steep": N_("Too steep for this dripline: no blocks of a workable size keep within the criteria."),
    "criteria": N_("This dripline cannot meet the criteria, and the slope is not to blame."),
    "head": N_("Too little pressure: the source cannot give every block what it needs."),
    "pipe": N_("None of the pipes or valves is wide or strong enough."),
    "route": N_(
        "The source stands in ground that is kept out, or that ground cuts it off from a field. Move one of them."
    ),
    "rows": N_("The outline breaks the rows into pieces that manifolds cannot all reach. Try another bearing."),
    "locks": N_("What is locked stands in the way. Unlock some of it."),
    "other": N_("No design was found that passes."),
}
_TO_DO = {
    FLOW: N_("a source that gives {value}"),
    HOURS: N_("{value} of pumping a day"),
    PUMP: N_("a pump that gives {head} at {flow}"),
    "need": N_("a gross need of {value} in {name}"),
    "criterion": N_("a limit of {value} on {what}"),
    "locks": N_("nothing locked"),
}


class Change(NamedTuple):
    cause: Cause
    field: str = ""
    value: Any = None


def _with(body: Body, field: str, value: Any) -> Body:
    if field == "locks":
        return body | {"blocks": [], "mains": []}
    top, *way, last = field.split(".")
    found: Body = body | {top: copy.deepcopy(body.get(top, {}))}
    part = found[top]
    for step in way:
        part = part[int(step) if step.isdigit() else step]
    part[last] = value
    return found


def _criteria_of(briefing: Briefing, index: int) -> str:
    return "criteria" if briefing.whole.fields[index].criteria.is_empty else f"fields.{index}.criteria"


def _of_supply(briefing: Briefing, by_hours: bool) -> Change | None:
    """By more hours if that is asked for and a day has them, or else by more flow, or else by less water."""
    if (least := least_supply(briefing.brief)) is None:
        return None
    (flow, hours), supply = least, briefing.supply
    cause: Cause = "water" if volume_m3(briefing.brief) > 3600 * supply.most_flow * supply.hours and flow else "hours"
    if (by_hours or flow is None) and hours <= 24:
        return Change(cause, HOURS, min(1.01 * hours, 24.0))
    if flow is None:
        index = int(np.argmax([each.gross_need_mm_per_day for each in briefing.whole.fields]))
        need = briefing.whole.fields[index].gross_need_mm_per_day * max(0.98 * supply.hours / hours, 0.2)
        return Change(cause, f"fields.{index}.gross_need_mm_per_day", round(need, 2))
    if 3600 * flow < (briefing.source.max_flow_m3_per_h or np.inf):
        return _new_pump(briefing, "water")
    return Change(cause, FLOW, 1.015 * 3600 * flow)


def _new_pump(briefing: Briefing, cause: Cause) -> Change:
    own = briefing.source.pump
    kept = own.model_dump(include=set(_OF_ANY_PUMP), exclude_unset=True) if own else {}
    return Change(cause, PUMP, kept | {"model": "least_head"})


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


def foreseen(briefing: Briefing, by_hours: bool = False) -> Change | None:
    """What can be told without a search."""
    source = shapely.Point(briefing.place)
    if not briefing.site.barred.is_empty:
        world = shapely.union_all([briefing.site.barred, source, *(it.planted.shape for it in briefing.crops)])
        free = shapely.get_parts(world.envelope.buffer(20).difference(briefing.site.barred.buffer(-0.05)))
        own = shapely.union_all(free[shapely.intersects(free, source)])
        if any(it.planted.shape.difference(own).area > 0.03 * it.planted.shape.area for it in briefing.crops):
            return Change("route")
    found = next(_of_criteria(briefing), None) or _of_supply(briefing, by_hours)
    return found or (_new_pump(briefing, "head") if is_out_of_reach(briefing.brief) else None)


def _eased(briefing: Briefing, times: float, proof: Proof | None) -> Change:
    """Of the field that fails, or else the steepest: the criterion whose easing allows the widest range of heads."""
    plantings, failed = (
        briefing.brief.plantings,
        (it.place for it in (proof.failed if proof else ()) if is_of_blocks(it)),
    )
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


def _seen(briefing: Briefing, proof: Proof | None, by_hours: bool, times: float) -> Change:
    """What a search has failed on. A criterion is eased so many `times`."""
    if briefing.plots or briefing.mains:
        return Change("locks", "locks")
    is_steep = any(steepness(briefing.brief, each) > _STEEP for each in briefing.brief.plantings)
    if proof is None:
        return _eased(briefing, times, None) if is_steep else Change("other")
    failed, source = {each.criterion: each for each in proof.failed}, briefing.source
    if failed.keys() & {*OF_HEAD, *OF_FLOW[1:]} and not (source.pump and source.pump.model == "least_head"):
        return _new_pump(briefing, "head")
    if any(map(is_of_blocks, proof.failed)) or (is_steep and (is_fragmented(proof) or "unfed_percent" in failed)):
        return _eased(briefing, times, proof)._replace(cause="steep" if is_steep else "criteria")
    if is_fragmented(proof):
        return Change("rows")
    if check := failed.get(OF_FLOW[0]) or failed.get("hours_per_day"):
        more = min(max((check.value or 0.0) / check.limit, 1.03), 1.3)
        if source.max_flow_m3_per_h and not (by_hours and source.hours_per_day * more <= 24):
            return Change("water", FLOW, source.max_flow_m3_per_h * more)
        return Change("hours", HOURS, min(source.hours_per_day * more, 24.0))
    kinds: dict[Cause, tuple[str, ...]] = {"pipe": (*OF_RATINGS, *OF_SPEED), "rows": ("unfed_percent",)}
    kinds["route"] = OF_ROUTES[:1]
    return Change(next((cause for cause, names in kinds.items() if failed.keys() & set(names)), "other"))


def _as_needed(proof: Proof, change: Change) -> Change:
    """What the design needs of that input, rounded the safe way in the reader's units."""
    name, voice = change.field.rpartition(".")[2], proof.briefing.voice
    criterion = {FLOW: OF_FLOW[0], HOURS: "hours_per_day"}.get(change.field, name)
    check = next((each for each in proof.result.verdict.checks if each.criterion == criterion), None)
    if check is None or check.value is None or change.field.startswith("fields"):
        return change
    step = 5.0 if "kpa" in name else 0.1 if change.field == HOURS or check.value < 30 else 1.0
    value = voice.unit(_quantity(change.field)).rounded(check.value, step, up=not check.is_minimum)
    return change._replace(value=min(value, 24.0) if change.field == HOURS else value)


def _quantity(field: str) -> U.Quantity:
    name = field.rpartition(".")[2]
    return (
        CRITERIA[name].quantity if name in CRITERIA else {FLOW: U.MAIN_FLOW, HOURS: U.HOURS}.get(field, U.DAILY_DEPTH)
    )


def _in_words(proof: Proof, change: Change) -> str:
    say, (*way, name), system = proof.briefing.voice.say, change.field.split("."), proof.result.summary.system
    if change.field == PUMP and system:
        duty = {"head": U.PUMP_HEAD.of(system.max_pump_head_m), "flow": U.MAIN_FLOW.of(system.max_flow_m3_per_h)}
        return say(_TO_DO[PUMP], **duty)
    if change.field == "locks":
        return say(_TO_DO["locks"])
    value = _quantity(change.field).of(change.value)
    if name in CRITERIA:
        return say(_TO_DO["criterion"], value=value, what=say(CRITERIA[name].in_a_sentence))
    field = proof.body["fields"][int(way[1])]["name"] if way[0] == "fields" else ""
    return say(_TO_DO.get(change.field, _TO_DO["need"]), value=value, name=field)


def _why(briefing: Briefing, cause: Cause, failed: Proof | None) -> str:
    voice, supply = briefing.voice, briefing.supply
    flow = min(supply.most_flow * 3600, 1e9)
    figures = {"volume": U.RESERVOIR.of(volume_m3(briefing.brief)), "hours": U.HOURS.of(supply.hours)}
    said = voice.say(_WHY[cause], flow=U.MAIN_FLOW.of(flow), **figures)
    if cause == "water" and volume_m3(briefing.brief) <= flow * supply.hours:
        said = voice.say("Too little water: no shifts that fit into the day keep within the source's flow.")
    is_telling = cause in ("pipe", "locks", "other") and failed and failed.failed
    return f"{said} {failed.result.verdict.message}" if failed and is_telling else said


def _obstacle(searcher: Searcher, asked: Body, body: Body, failed: Proof | None, by_hours: bool) -> DesignObstacle:
    first = briefing = searcher.briefing(body)
    changes, proof, cause = dict[str, Change](), failed, None
    for times in _EASED:
        change = foreseen(briefing, by_hours) or _seen(briefing, proof, by_hours, times)
        cause = change.cause if cause in (None, "locks") and change.field != "locks" else cause or change.cause
        if not change.field or changes.get(change.field) == change:
            break
        changes[change.field], body = change, _with(body, change.field, change.value)
        briefing = searcher.briefing(body)
        proof = None if foreseen(briefing) else searcher.best(briefing, body, Wish(), QUICK)
        if proof and passes(proof):
            exact, tight = [_as_needed(proof, each) for each in changes.values()], proof.body
            for each in (each for each in exact if each.field not in (PUMP, "locks")):
                tight = _with(tight, each.field, each.value)
            if not passes(again := proof_of(briefing, tight)):
                exact, again = list(changes.values()), proof
            what = searcher.voice.listed([_in_words(again, each) for each in exact])
            remedy = searcher.voice.say("A design passes with {change}.", change=what)
            lead = (
                next(each for each in exact if each.cause == cause)
                if any(it.cause == cause for it in exact)
                else exact[0]
            )
            return DesignObstacle(
                cause=cause,
                message=f"{_why(first, cause, failed)} {remedy}",
                dripline=None,
                field=None if lead.field == "locks" else lead.field,
                value=lead.value if isinstance(lead.value, float) else None,
                remedy=offered(again, asked, "remedy", searcher.voice.say("With {change}", change=what)),
            )
    message = _why(first, cause or "other", failed)
    if cause == "steep":
        message += " " + searcher.voice.say("Use a dripline that compensates over a wider range of pressures.")
    return DesignObstacle(cause=cause or "other", message=message, dripline=None, field=None, value=None, remedy=None)


def obstacles_of(searcher: Searcher, asked: Body, body: Body, failed: Proof | None) -> list[DesignObstacle]:
    """Where either more water or more hours would do, one for each."""
    found = [_obstacle(searcher, asked, body, failed, False)]
    if found[0].field == FLOW and (other := _obstacle(searcher, asked, body, failed, True)).field == HOURS:
        found.append(other)
    return found
