"""A farm's outcome, key figures and totals, for its page and its report alike."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.farms.judging import RULES, label_of
from app.design.farms.results import FarmBlockResult, FarmResult, FarmVerdict
from app.design.farms.service import solved_of
from app.design.systems import judging, view
from app.views.pieces import Figure, Mark
from app.views.records import figures
from app.views.view import Check, Outcome, passing

_STILL_TO_DRAW = None, "unreached_valves", "unfed_percent"
HYDRAULIC = N_(
    "Uniformity is of the depth that each emitter applies, with each block run for its own time. It is hydraulic: "
    "manufacturing variation and clogging will lower it."
)
ALONE = N_("A block that no main reaches is solved alone, at the pressure that it needs.")


def is_unfinished(verdict: FarmVerdict) -> bool:
    return not verdict.passes and verdict.binding_criterion in _STILL_TO_DRAW


def watered_ha(result: FarmResult) -> float:
    """That of the blocks that water reaches, and so without headlands."""
    return (result.summary.system and result.summary.system.area_ha) or 0.0


def _checks(result: FarmResult, voice: Voice) -> Iterator[Check]:
    alone = {each.id for each in result.blocks if each.state == "unreached"}
    for each in result.verdict.checks:
        label, quantity = label_of(each.criterion)
        if each.criterion not in RULES and each.criterion not in judging.RULES:
            label = voice.say("{criterion}, in the blocks", criterion=voice.say(label))
            if each.place in alone:
                label = voice.say("{item} (not reached)", item=label)
        yield Check(Figure(label, each.value, quantity), each.limit, each.is_minimum, each.passes)


def outcome(result: FarmResult, voice: Voice) -> Outcome:
    """A farm that is still being drawn is not judged."""
    verdict, summary, depth = result.verdict, result.summary, result.summary.depth
    of_system = {name: each for name, each in view.FIGURES.items() if name != "area_ha"}
    brief = [
        Figure(N_("Area"), summary.area_ha, U.AREA),
        Figure(N_("Area watered"), watered_ha(result), U.AREA),
        Figure(N_("Blocks"), len(result.blocks), U.COUNT),
        Figure(N_("Emitters"), summary.outlet_count, U.COUNT),
        *(figures(summary.system, of_system) if summary.system else ()),
        Figure(N_("Hours a day"), summary.hours_per_day, U.HOURS),
        Figure(N_("Hydraulic CUC of depth"), depth and depth.cuc_percent, U.PERCENT),
        Figure(N_("Hydraulic DU of depth"), depth and depth.du_percent, U.PERCENT),
    ]
    passes = None if is_unfinished(verdict) else verdict.passes
    return Outcome(verdict.message, passes, brief, verdict.caution, list(_checks(result, voice)), result.warnings)


def keys(result: FarmResult, voice: Voice) -> dict[str, Figure]:
    """Those that it has so far."""
    farm, summary, found, say = solved_of(result), result.summary, dict[str, Figure](), voice.say
    if result.fields:
        note = say("of {area}", area=U.AREA.of(summary.area_ha))
        found["area"] = Figure(N_("Area watered"), watered_ha(result), U.AREA, note)
    if summary.outlet_count:
        note = say("Blocks: {count}", count=len(farm.blocks))
        found["emitters"] = Figure(N_("Emitters"), summary.outlet_count, U.COUNT, note)
    if farm.system and (source := farm.request.source):
        names = {it[0]: name for name, it in view.FIGURES.items()}
        found |= {names.get(it.label, "spare"): it for it in view.keys(farm.system, voice) if it.quantity is not U.AREA}
        note = say("of {hours} available", hours=U.HOURS.of(source.hours_per_day))
        found["hours"] = Figure(N_("Hours a day"), summary.hours_per_day, U.HOURS, note)
    if depth := summary.depth:
        span = voice.with_unit(voice.span(depth.min_percent, depth.max_percent, U.PERCENT), U.PERCENT)
        note = say("over the whole farm") if len(farm.reached) == len(farm.blocks) else say("where water reaches")
        found["cuc"] = Figure(N_("Hydraulic CUC of depth"), depth.cuc_percent, U.PERCENT, note)
        note = say("{share} of the need", share=span)
        found["du"] = Figure(N_("Hydraulic DU of depth"), depth.du_percent, U.PERCENT, note)
    return found


def headline(found: dict[str, Figure]) -> list[Figure]:
    """The few of the `keys` that stay in view, under short names."""
    short = {"max_flow_m3_per_h": N_("Flow"), "max_pump_head_m": N_("Pump"), "spare": N_("To spare")}
    short |= {"hours": N_("Hours a day"), "du": N_("DU, hydraulic")}
    chosen = [replace(found[name], label=label) for name, label in short.items() if name in found]
    return chosen or list(found.values())


def block_mark(block: FarmBlockResult, voice: Voice, *, is_starved: bool = False) -> Mark:
    if block.state == "no_rows":
        return Mark(voice.say("No rows"), "warn")
    if not block.passes:
        return passing(False, voice)
    if block.state == "unreached":
        return Mark(voice.say("Not reached"), "warn")
    return Mark(voice.say("Under its setting"), "warn") if is_starved else passing(True, voice)


def block_marks(result: FarmResult, voice: Voice) -> dict[str, Mark]:
    starved = {each.id for shift in result.shifts for each in shift.valves if each.state == "starved"}
    return {each.id: block_mark(each, voice, is_starved=each.id in starved) for each in result.blocks}


@dataclass
class PipeTotal:
    name: str
    inner_diameter_mm: float
    mains_m: float = 0.0
    manifolds_m: float = 0.0

    @property
    def total_m(self) -> float:
        return self.mains_m + self.manifolds_m


def pipe_totals(result: FarmResult) -> list[PipeTotal]:
    """The widest first. Mains are measured over the ground, as they are solved and bought."""
    found: dict[tuple[str, float], PipeTotal] = {}

    def total(name: str, bore: float) -> PipeTotal:
        return found.setdefault((name, bore), PipeTotal(name, bore))

    for each in (section for main in result.pipes for section in main.sections):
        total(each.name, each.inner_diameter_mm).mains_m += each.to_m - each.from_m
    for laid in (section for block in result.blocks for section in block.sections):
        total(laid.name, laid.inner_diameter_mm).manifolds_m += laid.to_m - laid.from_m
    return sorted(found.values(), key=lambda each: -each.inner_diameter_mm)
