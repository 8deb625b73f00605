"""The verdict and the results that the farm's page gets with every answer."""

from collections import defaultdict
from typing import Any

from app.base.languages import N_
from app.base.voice import Voice
from app.design.farms import cards, showing
from app.design.farms.picking import Topic, selection_of
from app.design.farms.results import FarmBlockResult, FarmResult, Place
from app.design.farms.service import solved_of
from app.views.view import criteria_card
from app.web.templating import environment

TOPICS: dict[Topic, str] = {
    "bad-days": N_("Bad days"),
    "curves": N_("Pump and system curves"),
    "head": N_("Where the head goes"),
    "mains": N_("Mains"),
    "surge": N_("Surge and fertiliser"),
    "air": N_("Air valves"),
    "bill": N_("Bill of materials"),
    "working": N_("Show the working"),
}
_MOST_LISTED = 40


def _aim(result: FarmResult, name: str | None, code: str, position: Place | None) -> dict[str, Any] | None:
    """Where a click goes, and what it selects."""
    if not position:
        return None
    return {"position": position, "select": selection_of(solved_of(result), name, code, position)}


def _topics(result: FarmResult) -> dict[Topic, str]:
    system = solved_of(result).system
    known = {"curves": system and system.summary.max_pump_head_m, "mains": result.pipes, "air": result.air_valves}
    known |= dict.fromkeys(("bill", "working"), result.summary.outlet_count)
    return {name: label for name, label in TOPICS.items() if known.get(name, system)}


def html_of(result: FarmResult, voice: Voice) -> dict[str, str]:
    """By the id of the element that each fills."""
    verdict, outcome, keys = result.verdict, showing.outcome(result, voice), showing.keys(result, voice)
    failed = next((each.place for each in verdict.checks if not each.passes), None)
    by_shift: dict[int | None, list[FarmBlockResult]] = defaultdict(list)
    for block in result.blocks:
        by_shift[block.shift if block.state == "solved" else None].append(block)
    said = {severity: [it for it in result.warnings if it.severity == severity] for severity in ("warning", "note")}
    shown = {
        "v": voice,
        "result": result,
        "outcome": outcome,
        "aim": _aim(result, failed, verdict.binding_criterion or "", verdict.position),
        "headline": showing.headline(keys),
        "figures": list(keys.values()),
        "hydraulic": showing.HYDRAULIC,
        "counts": {severity: len(found) for severity, found in said.items()},
        "said": {
            severity: [(it.message, _aim(result, it.place, it.code, it.position)) for it in found[:_MOST_LISTED]]
            for severity, found in said.items()
        },
        "by_shift": sorted(by_shift.items(), key=lambda each: each[0] or 0),
        "marks": showing.block_marks(result, voice),
        "criteria": criteria_card(outcome.checks, voice) if result.summary.outlet_count else None,
        "plants": plants.table(voice) if (plants := cards.by_plant(result)).rows else None,
        "pipes": showing.pipe_totals(result),
        "topics": _topics(result),
    }
    pieces = {"farm-verdict": "results_verdict", "farm-results": "results"}
    return {name: environment.get_template(f"design/farms/{it}.html").render(shown) for name, it in pieces.items()}
