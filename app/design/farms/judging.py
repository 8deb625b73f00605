"""What a farm must meet besides what its system must, and its verdict."""

from collections.abc import Iterator
from typing import NamedTuple

from app.base import units as U
from app.base.languages import N_
from app.base.warnings import serious, with_caution
from app.design.farms.locating import OF_THE_HIGHEST, in_block, place_of, position_of, unfed_of
from app.design.farms.results import FarmVerdict, FarmWarning
from app.design.farms.solving import SolvedFarm
from app.design.systems import judging
from app.design.systems.judging import Rule
from app.design.systems.results import SystemCheck
from app.engine.compiled import Floats
from app.parts.criteria.verdicts import CRITERIA, public_check

MOST_UNFED = 0.03  # of the rows' length: our own limit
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
    "main_velocity_m_per_s": Rule(
        N_("Velocity in a main"),
        U.VELOCITY,
        False,
        N_("Fails: the water in {name} reaches {value}, against a limit of {limit}. Widen it, or open fewer valves."),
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


class Placed(NamedTuple):
    check: SystemCheck
    at: Floats | None


def label_of(criterion: str) -> tuple[str, U.Quantity]:
    return (rule.label, rule.quantity) if (rule := RULES.get(criterion)) else judging.label_of(criterion)


def _check(name: str, value: float, limit: float, place: str | None = None, at: Floats | None = None) -> Placed:
    passes = value <= limit * (1 + 1e-9)
    return Placed(
        SystemCheck(criterion=name, value=value, limit=limit, is_minimum=False, passes=passes, place=place, shift=None),
        at,
    )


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


def _of_the_mains(farm: SolvedFarm) -> Iterator[Placed]:
    if (limit := farm.request.criteria.max_velocity_m_per_s) and farm.piping and farm.system and farm.system.pipes:
        speeds = [max(it.max_velocity_m_per_s for it in each.sections) for each in farm.system.pipes]
        stretch = farm.piping.stretches[speeds.index(max(speeds))]
        route, middle = farm.routes[stretch.main], (stretch.from_m + stretch.to_m) / 2
        yield _check("main_velocity_m_per_s", max(speeds), limit, route.spec.id, route.path.at([middle])[0])


def _of_the_rest(farm: SolvedFarm) -> Iterator[Placed]:
    """A block that fails alone comes first, as it is best mended before its main is drawn."""
    unreached = [each for each in farm.blocks.values() if each.id not in farm.shift_of]
    failing = ((check, block) for block in unreached for check in block.fed.checks(block.solution) if not check.passes)
    if worst := min(failing, key=lambda each: each[0].margin, default=None):
        check = SystemCheck(**dict(public_check(worst[0])), place=worst[1].id, shift=None)
        yield Placed(check, in_block(farm, worst[1], check.criterion))
    if unreached:
        yield _check("unreached_valves", len(unreached), 0, unreached[0].id, unreached[0].plot.valve)
    share, field, at = unfed_of(farm)
    yield _check("unfed_percent", 100 * share, 100 * MOST_UNFED, field, at)
    if farm.request.source and farm.system:
        hours = sum(filter(None, farm.shift_hours.values()))
        yield _check("hours_per_day", hours, farm.request.source.hours_per_day, at=farm.source)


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
    way = "uneven" if is_uneven else "high" if name.startswith(OF_THE_HIGHEST) else "low" if check.is_minimum else ""
    if (block := farm.blocks.get(check.place or "")) and block.plot.spec.set_pressure_kpa is not None:
        way = "low" if any(it.is_floor and not it.passes for it in block.fed.checks(block.solution)) else way
    return f"{said} {voice.say(_TO_MEND.get(way, ''))}".strip()


def verdict_of(farm: SolvedFarm, warnings: list[FarmWarning]) -> FarmVerdict:
    say, of_system = farm.voice.say, farm.system.verdict.checks if farm.system else []
    every = [
        *_of_the_layout(farm),
        *(Placed(each, None) for each in of_system),
        *_of_the_mains(farm),
        *_of_the_rest(farm),
    ]
    checks, failed = [each.check for each in every], next((each for each in every if not each.check.passes), None)
    if not farm.blocks:
        text = (
            N_("Not finished: have it designed for you, or draw a manifold across the rows.")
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
            "position": position_of(farm, at),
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
