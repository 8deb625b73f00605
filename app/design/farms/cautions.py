"""A farm's warnings, and its system's, each with its place."""

from collections.abc import Iterator

import numpy as np

from app.base import units as U
from app.design.farms import WORDS
from app.design.farms.ground import UNCOVERED_M
from app.design.farms.locating import place_of, position_of, unfed_of
from app.design.farms.noting import Noted
from app.design.farms.results import FarmWarning
from app.design.farms.solving import SolvedFarm
from app.design.farms.working_out import ASSUMED_LEAST_KPA
from app.design.systems.results import SystemWarning
from app.engine import Notice
from app.engine.compiled import Floats
from app.engine.farms.joints import Stretch

SLIGHTLY_UNFED = 0.005
"""Of the rows' length. The corners of an irregular field always leave a little."""
_MOST_SAMPLES, _UNUSUAL_LOSS_M, _STUB_M = 20_000, U.head_of(100), 5.0
_STRAY = 1.5  # times the length that 85% of a block's laterals keep within
_COSTLY_M, _TOWER_M, _DEEP_M, _OFF_THE_GROUND_M = 5.0, 10.0, 10.0, 3.0  # our own figures
_LAST = "no_ground", "beyond_ground", "coarse_ground", "surge"
"""The verdict quotes the first warning, and these stand on most farms until the very end."""
_FIELDS = {
    "mains.closing_time_s": "design.closing_time_s",
    "design.hours_per_year": "design.economics.days_per_year",
}


def _pipes_everywhere(farm: SolvedFarm) -> Floats:
    ends = [farm.lateral_ends(each) for each in farm.blocks.values()]
    every = np.concatenate([np.empty((0, 3, 2)), *ends])
    some = every[:: 1 + len(every) // _MOST_SAMPLES]
    mains = (each.path.at(np.linspace(0, each.path.length_m, min(len(each.along), 20))) for each in farm.routes)
    return np.concatenate((some[:, 0], (some[:, 0] + some[:, 2]) / 2, some[:, 2], *mains))


def _dead_ends(farm: SolvedFarm) -> Iterator[Noted]:
    """The stretches of each main that water reaches, but that lead to no valve."""
    if not (farm.piping and farm.system):
        return
    system, idle = farm.system.prepared.system, dict[int, list[Stretch]]()
    for stretch, valves in zip(farm.piping.stretches, system.carried(np.ones(len(system.valves))), strict=True):
        if not valves:
            idle.setdefault(stretch.main, []).append(stretch)
    for main, stretches in idle.items():
        if (length := sum(each.to_m - each.from_m for each in stretches)) > _STUB_M:
            route, middle = farm.routes[main], (stretches[-1].from_m + stretches[-1].to_m) / 2
            yield Noted(Notice("dead_end", "length", length, place=route.spec.id), route.path.at([middle])[0])


def _stray_laterals(farm: SolvedFarm) -> Iterator[Noted]:
    """The costliest of those that set their block's pressure, and are far longer than most of its others."""
    found = []
    for block in farm.blocks.values():
        solution, lengths = block.solution, block.solution.layout.lengths_m
        if lengths.max() > _STRAY * (usual := float(np.sort(lengths)[int(0.85 * len(lengths))])):
            lowest = int(solution.head_m.argmin())
            if (length := float(lengths[solution.lateral_of(lowest)])) > _STRAY * usual:
                cost = float(solution.by_lateral.min_head_m[lengths <= _STRAY * usual].min()) - solution.min_head_m
                notice = Notice("stray_lateral", "length", length, usual, place=block.id)
                if cost > _COSTLY_M:
                    notice = Notice("costly_lateral", "head", cost, place=block.id)
                found.append((cost, Noted(notice, farm.emitter_at(block, lowest))))
    if found:
        yield max(found, key=lambda each: each[0])[1]


def _lift_m(farm: SolvedFarm) -> float:
    if farm.request.source is None or farm.piping is None:
        return 0.0
    pump_m = farm.piping.nodes[0].elevation_m
    return 0.0 if (level := farm.request.source.level_m(pump_m)) is None else pump_m - level


def _of_the_source(farm: SolvedFarm) -> Iterator[Notice]:
    """A slip in one of its elevations changes the pump's head by as much, and nothing else would show it."""
    if (source := farm.request.source) is None or farm.piping is None:
        return
    pump, land = farm.piping.nodes[0], farm.site.ground.as_given
    if not source.is_head_given:
        yield Notice("no_water_level", field="source.water_depth_m")
    elif (above := -_lift_m(farm)) > _TOWER_M:
        yield Notice("water_above", "water_head", above, field="source.water_level_m")
    if source.elevation_m is None and source.below_field_m is None:
        return
    given = "source.below_field_m" if source.elevation_m is None else "source.elevation_m"
    is_known = farm.site.ground.heights and land.doubts(pump.at[None])[0][0] <= UNCOVERED_M
    if is_known and abs(pump.elevation_m - (ground := float(land.elevation(pump.at[None])[0]))) > _OFF_THE_GROUND_M:
        yield Notice("pump_off_ground", "water_head", pump.elevation_m, ground, field=given)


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
    yield from (Noted(each, farm.source) for each in _of_the_source(farm))
    yield from _dead_ends(farm)
    yield from _stray_laterals(farm)
    if assumed := next((each for each in farm.blocks.values() if each.is_need_assumed), None):
        head = U.head_of(ASSUMED_LEAST_KPA)
        yield Noted(Notice("need_assumed", "head", head, field="criteria.min_pressure_kpa"), assumed.plot.valve)
    share, field, at = unfed_of(farm)
    if share and farm.blocks:
        subject = "few_unfed_rows" if share <= SLIGHTLY_UNFED else None
        yield Noted(Notice("unfed_rows", "fraction", share, subject=subject, place=field), at)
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
        if each.subject == "no_column" and _lift_m(farm) > _DEEP_M:
            each = each.model_copy(update={"severity": "warning"})
        is_placed = each.place is not None or each.severity == "warning"
        found.append((each, place_of(farm, each.place, each.code) if is_placed else None))
    found.sort(key=lambda each: (each[0].severity == "note", each[0].code in _LAST, each[0].code == "surge"))
    return [
        FarmWarning(**dict(each) | {"field": _FIELDS.get(each.field or "", each.field)}, position=position_of(farm, at))
        for each, at in found
    ]
