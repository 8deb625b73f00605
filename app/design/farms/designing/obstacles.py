"""Why no design passes, and the least change that was found to give one.

The input that is to blame is eased by steps, with a quick search at each. It is then set to what the design that
passed really needs, and that farm is solved again.
"""

import copy
from collections.abc import Iterator
from typing import Any

from app.base import units as U
from app.base.languages import N_
from app.design.farms.designing.blaming import FLOW, HOURS, LOCKS, PUMP, Change, Way, foreseen, seen
from app.design.farms.designing.briefing import Briefing
from app.design.farms.designing.offering import offered
from app.design.farms.designing.proving import OF_FLOW, Proof, proof_of, without_mean_flows
from app.design.farms.designing.results import Cause, DesignObstacle
from app.design.farms.designing.searching import QUICK, Searcher, passes
from app.design.systems.equipping import Body
from app.engine.layouts.brief import Wish
from app.engine.layouts.crops import run_time_h, window_of
from app.engine.layouts.levels import volume_m3
from app.parts.criteria.verdicts import CRITERIA

_EASED = 1.25, 1.3, 1.4, 1.5, 1.7, 2.0, 2.0
_NEED, _MEAN = "gross_need_mm_per_day", "mean_flow_lph"
_OF_SUPPLY = {"water", "hours"}
_WHY: dict[Cause, str] = {
    "water": N_("Too little water: the fields need {volume} a day, and the source gives {flow} for {hours}."),
    "hours": N_(
        "Too few hours: a shift runs for about {run}, and those that the flow allows do not fit into {hours} a day."
    ),
    "steep": N_("Too steep for this dripline: no blocks of a workable size keep within the criteria."),
    "criteria": N_("This dripline cannot meet the criteria, and the slope is not to blame."),
    "head": N_("Too little pressure: the source cannot give every block what it needs."),
    "pump": N_("Your pump is too small: it cannot give the flow and the head that the shifts need."),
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
    "spare": N_("a pump that gives {head} at {flow}, of which {spare} is kept in hand"),
    "need": N_("a gross need of {value} in {name}"),
    "needs": N_("a gross need of {value} in {name}, and the other fields' in proportion"),
    "criterion": N_("a limit of {value} on {what}"),
    _MEAN: N_("no mean flow asked of the emitters"),
    LOCKS: N_("nothing locked"),
}


def _with(body: Body, field: str, value: Any) -> Body:
    if field == LOCKS:
        return body | {"blocks": [], "mains": []}
    top, *way, last = field.split(".")
    if last == _MEAN:
        return without_mean_flows(body)
    if last == _NEED:
        share = value / body[top][int(way[0])][last]
        return body | {top: [each | {last: round(share * each[last], 9)} for each in body[top]]}
    found: Body = body | {top: copy.deepcopy(body.get(top, {}))}
    part = found[top]
    for step in way:
        part = part[int(step) if step.isdigit() else step]
    part[last] = value
    return found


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
        spare = proof.body["source"]["pump"].get("spare_head_m")
        return say(_TO_DO["spare" if spare else PUMP], spare=U.PUMP_HEAD.of(spare or 0.0), **duty)
    if name in (LOCKS, _MEAN):
        return say(_TO_DO[name])
    value = _quantity(change.field).of(change.value)
    if name in CRITERIA:
        return say(_TO_DO["criterion"], value=value, what=say(CRITERIA[name].in_a_sentence))
    if name != _NEED:
        return say(_TO_DO[change.field], value=value)
    fields = proof.body["fields"]
    return say(_TO_DO["needs" if fields[1:] else "need"], value=value, name=fields[int(way[1])]["name"])


def _why(briefing: Briefing, change: Change, failed: Proof | None) -> str:
    voice, supply, cause = briefing.voice, briefing.supply, change.cause
    if change.field.endswith(_MEAN):
        return voice.say("The emitters cannot be set for the mean flow that is asked, within the criteria.")
    flow = min(supply.most_flow * 3600, 1e9)
    figures = {"volume": U.RESERVOIR.of(volume_m3(briefing.brief)), "hours": U.HOURS.of(supply.hours)}
    run = max(run_time_h(each, window_of(each, 0.0, Wish()).around(0.0)[0]) for each in briefing.brief.plantings)
    said = voice.say(_WHY[cause], flow=U.MAIN_FLOW.of(flow), run=U.HOURS.of(run), **figures)
    if cause == "hours" and run > supply.hours:
        text = N_(
            "Too few hours: this dripline takes about {run} to give a day's need, and the source runs for {hours}."
        )
        said = voice.say(text, run=U.HOURS.of(run), **figures)
    if cause == "water" and volume_m3(briefing.brief) <= flow * supply.hours:
        said = voice.say("Too little water: no shifts that fit into the day keep within the source's flow.")
    is_telling = cause in ("pipe", "locks", "other") and failed and failed.failed
    return f"{said} {failed.result.verdict.message}" if failed and is_telling else said


def _remedied(asked: Body, proof: Proof, changes: list[Change], cause: Cause, why: str) -> DesignObstacle:
    exact, body, voice = [_as_needed(proof, each) for each in changes], proof.body, proof.briefing.voice
    for each in (each for each in exact if each.field not in (PUMP, LOCKS)):
        body = _with(body, each.field, each.value)
    if passes(again := proof_of(proof.briefing, body)):
        changes, proof = exact, again
    what = voice.listed([_in_words(proof, each) for each in changes])
    lead = next((each for each in changes if each.cause == cause), changes[0])
    return DesignObstacle(
        cause=cause,
        message=" ".join((why, voice.say("A design passes with {change}.", change=what))),
        dripline=None,
        field=None if lead.field == LOCKS else lead.field,
        value=lead.value if isinstance(lead.value, float) else None,
        remedy=offered(proof, asked, "remedy", voice.say("With {change}", change=what)),
    )


def _obstacle(searcher: Searcher, asked: Body, body: Body, failed: Proof | None, way: Way) -> DesignObstacle:
    """Locks are to blame only if nothing else turns out to be."""
    briefing, proof, changes, whys = searcher.briefing(body), failed, dict[str, Change](), dict[Cause, str]()
    for times in _EASED:
        change = foreseen(briefing, way) or seen(briefing, proof, way, times)
        whys.pop("locks", None)
        if not (whys and (change.cause == "other" or (whys.keys() & _OF_SUPPLY and change.cause in _OF_SUPPLY))):
            whys.setdefault(change.cause, _why(briefing, change, proof))
        if not change.field or changes.get(change.field) == change:
            break
        changes[change.field], body = change, _with(body, change.field, change.value)
        briefing = searcher.briefing(body)
        proof = None if foreseen(briefing) else searcher.best(briefing, body, Wish(), QUICK)
        if proof and passes(proof):
            return _remedied(asked, proof, list(changes.values()), next(iter(whys)), " ".join(whys.values()))
    message = " ".join(whys.values())
    if "steep" in whys:
        message += " " + searcher.voice.say("Use a dripline that compensates over a wider range of pressures.")
    return DesignObstacle(cause=next(iter(whys)), message=message, dripline=None, field=None, value=None, remedy=None)


def obstacles_of(searcher: Searcher, asked: Body, body: Body, failed: Proof | None) -> Iterator[DesignObstacle]:
    """Where the supply is short, one for each way to ease it: more flow, more hours, or a smaller need."""
    yield (first := _obstacle(searcher, asked, body, failed, "flow"))
    ways: list[Way] = ["hours", "need"] if first.cause in (*_OF_SUPPLY, "pump") else []
    offered_fields = {first.field}
    for way in ways:
        field = (change := foreseen(searcher.briefing(body), way)) and change.field
        if field in offered_fields or (field is None and way == "need"):
            continue
        other = _obstacle(searcher, asked, body, failed, way)
        if other.remedy and other.field not in offered_fields:
            offered_fields.add(other.field)
            also = searcher.voice.say("{remedy}, a design passes too.", remedy=other.remedy.title)
            yield other.model_copy(update={"message": also})
