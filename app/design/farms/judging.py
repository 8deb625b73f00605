"""What a farm must meet besides what its system must, its warnings with their places, and its verdict."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.warnings import serious, with_caution
from app.design.farms import WORDS
from app.design.farms.blocks import FarmBlock
from app.design.farms.noting import Noted
from app.design.farms.results import FarmVerdict, FarmWarning
from app.design.farms.solving import SolvedFarm
from app.design.farms.working_out import ASSUMED_LEAST_KPA
from app.design.systems import judging
from app.design.systems.judging import Rule
from app.design.systems.results import SystemCheck, SystemWarning
from app.engine import Notice
from app.engine.compiled import Floats
from app.parts.criteria.verdicts import CRITERIA, public_check

# Our own limits, as shares of the rows' length. The corners of an irregular field always leave a little.
MOST_UNFED, SLIGHTLY_UNFED = 0.03, 0.005
RULES = {
    "kept_out_m": Rule(
        N_("Pipe in ground that is kept out"),
        U.LENGTH,
        False,
        N_("Fails: {name} runs for {value} through ground that is kept out. Lead it round."),
    ),
    "loops": Rule(
        N_("Loops in the mains"),
        U.COUNT,
        False,
        N_("Fails: {name} closes a loop, and is solved as if cut. Shorten or remove it: the mains must be a tree."),
    ),
    "unreached_valves": Rule(
        N_("Valves that no main reaches"),
        U.COUNT,
        False,
        N_("Not finished: no main from the source reaches {name}. Valves that are not reached: {value}."),
    ),
    "unfed_percent": Rule(
        N_("Rows that nothing feeds"),
        U.PERCENT,
        False,
        N_("Not finished: nothing feeds {value} of the rows, most of it in {name}. Draw or lengthen a manifold there."),
    ),
    "hours_per_day": Rule(
        N_("Hours a day"),
        U.HOURS,
        False,
        N_(
            "Fails: the shifts take {value} a day, and the source runs for {limit}. "
            "Use fewer shifts, or a dripline that gives more."
        ),
    ),
}
_ALONE = N_("Fails: at {name}, {what} is {value}, against a limit of {limit}.")
_TO_MEND = {
    "uneven": N_("Shorten its laterals with another manifold, split it, or move its valve uphill."),
    "high": N_("Split it where it falls, or lower its setting."),
    "low": N_("Raise its setting, or leave that to be chosen for you."),
}
_OF_THE_HIGHEST = "max_pressure", "max_working", "above_", "pipe_rating"
_OF_THE_LOWEST = "min_", "max_flow", "max_pressure_variation", "dry_", "below_", "suction", "column", "backpressure"
_MOST_SAMPLES, _UNUSUAL_LOSS_M = 20_000, U.head_of(100)


class Placed(NamedTuple):
    check: SystemCheck
    at: Floats | None


def label_of(criterion: str) -> tuple[str, U.Quantity]:
    return (rule.label, rule.quantity) if (rule := RULES.get(criterion)) else judging.label_of(criterion)


def _in_block(farm: SolvedFarm, block: FarmBlock, code: str) -> Floats:
    if code.startswith(_OF_THE_LOWEST) or code.startswith(_OF_THE_HIGHEST):
        heads = block.solution.head_m
        return farm.emitter_at(block, int(heads.argmin() if code.startswith(_OF_THE_LOWEST) else heads.argmax()))
    return block.plot.valve


def place_of(farm: SolvedFarm, name: str | None, code: str) -> Floats | None:
    """Of a system's warning or check. One that names nothing is about the source."""
    is_of_main = "main_" in code or code in ("outside_range", "unrated_main")
    if name in farm.blocks and not is_of_main:
        return _in_block(farm, farm.blocks[name], code)
    if (piping := farm.piping) is None:
        return None
    if name in piping.names and "main_pressure" not in code:
        stretch = piping.stretches[piping.names.index(name)]
        return np.asarray(farm.routes[stretch.main].path.at([(stretch.from_m + stretch.to_m) / 2])[0])
    if name in farm.blocks:
        return _in_block(farm, farm.blocks[name], code)
    return next((each.at for each in piping.nodes if each.name == name), farm.source)


def _check(name: str, value: float, limit: float, place: str | None = None, at: Floats | None = None) -> Placed:
    passes = value <= limit * (1 + 1e-9)
    return Placed(
        SystemCheck(criterion=name, value=value, limit=limit, is_minimum=False, passes=passes, place=place, shift=None),
        at,
    )


def _unfed(farm: SolvedFarm) -> tuple[float, str | None, Floats | None]:
    """Their share of all the rows, the field that has most, and the middle of its longest."""
    lengths = [each.unfed_lengths_m for each in farm.crops]
    if not (total := sum(float(each.sum()) for each in lengths)):
        return 0.0, None, None
    worst = max(range(len(lengths)), key=lambda at: lengths[at].sum())
    middle = farm.crops[worst].unfed[lengths[worst].argmax()].reshape(2, 2).mean(axis=0)
    return total / sum(each.planted.rows.length_m for each in farm.crops), farm.crops[worst].spec.name, middle


def _of_the_layout(farm: SolvedFarm) -> Iterator[Placed]:
    if farm.request.keep_out:
        pipes = [(each.spec.id, each.path.points) for each in farm.routes]
        pipes += [
            (it.id, it.plot.path.between(*span[:2])) for it in farm.blocks.values() for span in farm.manifold_of(it)
        ]
        found = [(*inside, name) for name, points in pipes if (inside := farm.site.trespass(points))]
        length, at, name = max(found, key=lambda each: each[0], default=(0.0, None, None))
        yield _check("kept_out_m", length, 0, name, at)
    if farm.piping and (loops := farm.piping.loops):
        route = farm.routes[loops[0].main]
        yield _check("loops", len(loops), 0, route.spec.id, route.path.at([(loops[0].from_m + loops[0].to_m) / 2])[0])


def _of_the_rest(farm: SolvedFarm) -> Iterator[Placed]:
    """A block that fails alone comes first, as it is best mended before its main is drawn."""
    unreached = [each for each in farm.blocks.values() if each.id not in farm.shift_of]
    failing = ((check, block) for block in unreached for check in block.fed.checks(block.solution) if not check.passes)
    if worst := min(failing, key=lambda each: each[0].margin, default=None):
        check = SystemCheck(**dict(public_check(worst[0])), place=worst[1].id, shift=None)
        yield Placed(check, _in_block(farm, worst[1], check.criterion))
    if unreached:
        yield _check("unreached_valves", len(unreached), 0, unreached[0].id, unreached[0].plot.valve)
    share, field, at = _unfed(farm)
    yield _check("unfed_percent", 100 * share, 100 * MOST_UNFED, field, at)
    if farm.request.source and farm.system:
        hours = sum(filter(None, farm.shift_hours.values()))
        yield _check("hours_per_day", hours, farm.request.source.hours_per_day, at=farm.source)


def _pipes_everywhere(farm: SolvedFarm) -> Floats:
    ends = [farm.lateral_ends(each) for each in farm.blocks.values()]
    every = np.concatenate([np.empty((0, 3, 2)), *ends])
    some = every[:: 1 + len(every) // _MOST_SAMPLES]
    mains = (each.path.at(each.along[:: 1 + len(each.along) // 20]) for each in farm.routes)
    return np.concatenate((some[:, 0], (some[:, 0] + some[:, 2]) / 2, some[:, 2], *mains))


def _notices(farm: SolvedFarm) -> Iterator[Noted]:
    yield from farm.site.notices
    if farm.crops:
        yield from farm.site.ground.notices(_pipes_everywhere(farm))
    for plot in (each for each in farm.plots if each.drawn is None):
        yield Noted(Notice("no_rows", place=plot.spec.id, field=f"blocks.{plot.index}.manifold"), plot.valve)
    for block in (each for each in farm.blocks.values() if each.id not in farm.shift_of and farm.source is not None):
        yield Noted(Notice("valve_unreached", place=block.id), block.plot.valve)
    wet = {each.main for each in (*farm.piping.stretches, *farm.piping.loops)} if farm.piping else None
    for route in (each for at, each in enumerate(farm.routes) if wet is not None and at not in wet):
        yield Noted(Notice("main_unreached", place=route.spec.id), route.path.points[0])
    if assumed := next((each for each in farm.blocks.values() if each.is_need_assumed), None):
        head = U.head_of(ASSUMED_LEAST_KPA)
        yield Noted(Notice("need_assumed", "head", head, field="criteria.min_pressure_kpa"), assumed.plot.valve)
    share, field, at = _unfed(farm)
    if share and farm.blocks:
        subject = "few_unfed_rows" if share <= SLIGHTLY_UNFED else None
        yield Noted(Notice("unfed_rows", "fraction", share, subject=subject, place=field), at)
    source = farm.request.source
    if source and source.water_level_m is None and source.pressure_kpa is None:
        yield Noted(Notice("assumed_figure", subject="water_level", field="source.water_level_m"), farm.source)
    if farm.system and (loss := max(each.head_unit_loss_m for each in farm.system.solutions)) > _UNUSUAL_LOSS_M:
        yield Noted(Notice("head_unit_loss", "head", loss, field="source.head_unit"), farm.source)
    if farm.compiled:
        for each in farm.compiled.notices:
            yield Noted(each, place_of(farm, each.place, each.code) if each.place else None)
        if farm.compiled.gave_up:
            yield Noted(Notice("sized_by_velocity"), farm.source)


def _together(farm: SolvedFarm) -> Iterator[SystemWarning]:
    """The system's, with the worst standing for all the blocks that differ only in their figures."""
    alike: dict[object, list[SystemWarning]] = {}
    for index, each in enumerate(farm.system.warnings if farm.system else ()):
        is_of_blocks = each.place in farm.blocks and each.message.startswith(each.place)
        alike.setdefault((each.code, each.subject) if is_of_blocks else index, []).append(each)
    for found in alike.values():
        worst = max(found, key=lambda each: abs((each.value or 0) - (each.limit or 0)))
        more = " " + farm.voice.say("Other blocks have the like, and this is the worst.") if found[1:] else ""
        yield worst.model_copy(update={"message": worst.message + more, "on_paper": worst.on_paper + more})


def warnings_of(farm: SolvedFarm) -> list[FarmWarning]:
    """Warnings before notes."""
    found: list[tuple[SystemWarning, Floats | None]] = []
    for notice, at in _notices(farm):
        warning = SystemWarning(**dict(WORDS.warning_of(notice, farm.voice)), place=notice.place, shift=notice.shift)
        if notice.code == "sized_by_velocity" and farm.compiled and farm.compiled.gave_up:
            message = f"{warning.message} {farm.compiled.gave_up.faults[0].message(farm.voice)}"
            warning = warning.model_copy(update={"message": message, "on_paper": message})
        found.append((warning, at))
    for each in _together(farm):
        is_placed = each.place is not None or each.severity == "warning"
        found.append((each, place_of(farm, each.place, each.code) if is_placed else None))
    found.sort(key=lambda each: (each[0].severity == "note", each[0].code == "surge"))
    return [
        FarmWarning(**dict(each) | {"field": _FIELDS.get(each.field or "", each.field)}, position=_position(farm, at))
        for each, at in found
    ]


_FIELDS = {
    "mains.closing_time_s": "design.closing_time_s",
    "design.hours_per_year": "design.economics.days_per_year",
}


def _position(farm: SolvedFarm, at: Floats | None) -> list[float] | None:
    return None if at is None else farm.site.frame.to_place(at)


def _failure(farm: SolvedFarm, check: SystemCheck) -> str:
    voice, name = farm.voice, check.criterion
    shown = voice.contrast(check.value, check.limit, label_of(name)[1])
    if name == "unreached_valves" and farm.source is None:
        return voice.say("Not finished: place the water source, and draw mains from it to the valves.")
    if name in RULES:
        return voice.say(RULES[name].failure, name=check.place, **shown)
    said = (
        farm.system.verdict.message if (farm.system and check.shift) or (name not in CRITERIA and farm.system) else ""
    )
    if name not in CRITERIA:
        return said
    said = said or voice.say(_ALONE, name=check.place, what=voice.say(CRITERIA[name].in_a_sentence), **shown)
    is_uneven = any(each in name for each in ("variation", "_eu_", "_cuc_", "_cv_"))
    way = "uneven" if is_uneven else "high" if name.startswith(_OF_THE_HIGHEST) else "low" if check.is_minimum else ""
    return f"{said} {voice.say(_TO_MEND.get(way, ''))}".strip()


def verdict_of(farm: SolvedFarm, warnings: list[FarmWarning]) -> FarmVerdict:
    say, of_system = farm.voice.say, farm.system.verdict.checks if farm.system else []
    every = [*_of_the_layout(farm), *(Placed(each, None) for each in of_system), *_of_the_rest(farm)]
    checks, failed = [each.check for each in every], next((each for each in every if not each.check.passes), None)
    if not farm.blocks:
        text = (
            N_("Not finished: draw a manifold across the rows.")
            if farm.crops
            else N_("Not finished: draw a field, or open a file that has one.")
        )
        return FarmVerdict(
            passes=False, binding_criterion=None, message=say(text), checks=checks, caution=False, position=None
        )
    if failed:
        check = failed.check
        at = failed.at if failed.at is not None else place_of(farm, check.place, check.criterion)
        found = {
            "binding_criterion": check.criterion,
            "message": _failure(farm, check),
            "position": _position(farm, at),
        }
        return FarmVerdict.model_validate({"passes": False, "checks": checks, "caution": False} | found)
    assert farm.system is not None
    is_judged = all(each.fed.criteria for each in farm.blocks.values())
    said = judging.passing(farm.system.prepared, farm.system.shifts) or ""
    if not is_judged:
        said += f" {say('No criteria are set, so the blocks’ uniformity was not checked.')}"
    return FarmVerdict(
        passes=True,
        binding_criterion=farm.system.verdict.binding_criterion,
        message=with_caution(said, warnings, farm.voice),
        checks=checks,
        caution=not is_judged or bool(serious(warnings)),
        position=None,
    )
