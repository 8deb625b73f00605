"""The plan that a farm's report leads with."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Literal

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.farms.blocks import FarmBlock
from app.design.farms.contours import Level, levels_of
from app.design.farms.features import Feature, features_of
from app.design.farms.patches import Patch, patches_of
from app.design.farms.results import FarmResult
from app.design.farms.service import solved_of
from app.design.farms.solving import SolvedFarm
from app.engine import GRAVITY
from app.engine.blocks.drawn import Path
from app.engine.compiled import Floats
from app.views.charts import Axis, Series
from app.views.plans import FOOT_MM, Lines, Plan, Signs, Tint, Wash, Words, tells_apart, tint_of

_SAMPLES, _MOST_LATERALS, _MOST_NAMED, _MOST_WORDS = 24, 6000, 100, 1500
_MOST_TOLD, _FLAT = 12, 0.02
_WIDTH_MM, _HEIGHTS_MM = 176, (50, 118)


def _wash(farm: SolvedFarm, block: FarmBlock, every: int) -> Wash:
    """Of one row in `every`, which then stands for the others."""
    solution, layout = block.solution, block.solution.layout
    shown = np.flatnonzero(
        (layout.in_row == 0) & (layout.rows % every == min(every // 2, layout.rows.min() + np.ptp(layout.rows) // 2))
    )
    outlets = solution.starts[shown, None] + (
        layout.counts[shown, None] * (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    ).astype(int)
    ends = farm.lateral_ends(block)[shown]
    return Wash(ends[:, 1], ends[:, 2], GRAVITY * solution.head_m[outlets], every * block.crop.spec.row_spacing_m)


def _height(line: Floats, text: str) -> Words:
    path = Path(line)
    before, after = path.at([0.49 * path.length_m, 0.51 * path.length_m])
    return Words(text, (before + after) / 2, "height", after - before)


def _size(line: Floats, text: str) -> Words:
    """At the middle of its longest straight."""
    steps = np.diff(line, axis=0)
    longest = int(np.hypot(*steps.T).argmax())
    return Words(text, line[longest] + steps[longest] / 2, "size", steps[longest])


def _joints(farm: SolvedFarm, result: FarmResult) -> Floats:
    paths = [each.path for each in farm.plots] + [each.path for each in farm.routes]
    sizes = [each.sections for each in result.blocks] + [each.sections for each in result.mains]
    found = (path.at([each.from_m for each in own[1:]]) for path, own in zip(paths, sizes, strict=True))
    return np.concatenate([np.empty((0, 2)), *found])


def shift_name(shift: int | None, voice: Voice) -> str:
    return voice.say("Not reached") if shift is None else voice.say("Shift {shift}", shift=shift)


def tints_of(patches: list[Patch], voice: Voice) -> Iterator[Tint]:
    shifts = sorted({each.shift for each in patches}, key=lambda each: (each is None, each))
    for shift in shifts:
        rings = [ring for each in patches if each.shift == shift for ring in each.rings]
        yield Tint(tint_of(shift), shift_name(shift, voice) * tells_apart(shifts), rings)


def _names(farm: SolvedFarm, patches: list[Patch], voice: Voice, *, of_pressure: bool) -> Iterator[Words]:
    """Those of very many blocks would hide them."""
    for each in patches if len(patches) <= _MOST_NAMED else ():
        heads = GRAVITY * farm.blocks[each.id].solution.head_m
        pressures = voice.with_unit(voice.span(heads.min(), heads.max(), U.PRESSURE), U.PRESSURE)
        told = pressures if of_pressure else shift_name(each.shift, voice)
        text = f"{each.id}\n{told}" if len(patches) <= _MOST_TOLD else each.id
        yield Words(text, each.spine.mean(axis=0), "area", each.spine[1] - each.spine[0])


def _words(
    drawn: dict[str, list[Feature]], levels: list[Level], pipes: tuple[str, ...], voice: Voice
) -> Iterator[Words]:
    """The more needed first."""
    for kind in pipes:
        longest_first = sorted(drawn[kind], key=lambda each: each.properties["from_m"] - each.properties["to_m"])
        for each in longest_first:
            name = f"{each.properties['id']} · " if kind == "main" else ""
            yield _size(each.parts[0], name + each.properties["label"])
    for each in drawn["field"]:
        yield Words(each.properties["name"], each.parts[0][each.parts[0][:, 1].argmax()], "name")
    for level in sorted(levels, key=lambda each: not each.is_major):
        yield _height(max(level.lines, key=len), voice.amount(level.elevation_m, U.HEAD))


def _extremes(farm: SolvedFarm, voice: Voice) -> tuple[list[Signs], tuple[float, float] | None]:
    if not (blocks := list(farm.blocks.values())):
        return [], None
    low = min(blocks, key=lambda each: each.solution.head_m.min())
    high = max(blocks, key=lambda each: each.solution.head_m.max())
    signs = [
        Signs("lowest", voice.say("Least pressure"), farm.emitter_at(low, int(low.solution.head_m.argmin()))[None]),
        Signs(
            "highest", voice.say("Greatest pressure"), farm.emitter_at(high, int(high.solution.head_m.argmax()))[None]
        ),
    ]
    return signs, (GRAVITY * float(low.solution.head_m.min()), GRAVITY * float(high.solution.head_m.max()))


def _is_flat(washes: list[Wash]) -> bool:
    least, most = np.percentile(np.concatenate([each.values.ravel() for each in washes]), (2, 98))
    return bool(most - least <= _FLAT * abs(most))


def plan_of(result: FarmResult, voice: Voice, by: Literal["pressure", "shift"] = "pressure") -> Plan | None:
    """None if nothing is drawn yet. Where the pressure would be all one colour, the blocks are tinted by shift."""
    farm, say, drawn = solved_of(result), voice.say, defaultdict[str, list[Feature]](list)
    for each in features_of(result):
        drawn[each.kind].append(each)

    def parts(*kinds: str) -> list[Floats]:
        return [part for kind in kinds for each in drawn[kind] for part in each.parts]

    def places(*kinds: str) -> Floats:
        return np.concatenate([np.empty((0, 2)), *parts(*kinds)])

    idle = [each.path.points for each in farm.plots if each.drawn is None] + parts("unreached_main")
    if not len(everything := np.concatenate([places("field", "manifold", "main", "source"), *idle])):
        return None
    spans = np.ptp(everything, axis=0)
    margin = 0.05 * max(float(spans.max()), 20)
    bounds = np.array([everything.min(axis=0) - margin, everything.max(axis=0) + margin])
    levels, (extremes, limits), unfed = levels_of(farm), _extremes(farm, voice), parts("unfed_row")
    lines = [
        Lines("contour", "", [line for each in levels if not each.is_major for line in each.lines]),
        Lines("major_contour", say("Contours"), [line for each in levels if each.is_major for line in each.lines]),
        Lines("unfed", say("Rows that nothing feeds"), unfed[:: 1 + len(unfed) // 400]),
        Lines("outline", say("Fields"), parts("field")),
        Lines("kept_out", say("Keep out"), parts("keep_out")),
        Lines("manifold", say("Manifolds"), parts("manifold")),
        Lines("main", say("Mains"), parts("main")),
        Lines("dry_main", say("Not reached"), idle),
    ]
    signs = [
        Signs("joint", say("Change of size"), _joints(farm, result)),
        Signs("valve", say("Valves"), places("valve", "unreached_valve")),
        Signs("source", say("Water source"), places("source")),
        Signs("air_valve", say("Air valves"), places("air_valve")),
    ]
    every, axis, patches = 1 + len(drawn["lateral"]) // _MOST_LATERALS, Axis("", U.LENGTH), patches_of(farm)
    words, title = list(_names(farm, patches, voice, of_pressure=by == "pressure")), N_("Plan, coloured by pressure")
    if by == "shift":
        washes, title = [], N_("Plan, coloured by shift")
        signs, levels = signs[1:3], [each for each in levels if each.is_major]
        words += _words(drawn, levels, (), voice)
        lines = lines[1:]
    else:
        washes, signs = [_wash(farm, each, every) for each in farm.blocks.values()], signs + extremes
        words += _words(drawn, levels, ("main", "manifold") if len(patches) <= _MOST_NAMED else ("main",), voice)
        if washes and _is_flat(washes):
            washes, title = [], N_("Plan, coloured by shift: the pressure is nearly the same everywhere")
    return Plan(
        "plan",
        title if limits else N_("Plan"),
        axis,
        axis,
        [Series("", *bounds.T.tolist())],
        height_mm=FOOT_MM + float(np.clip(_WIDTH_MM * (spans[1] + 2 * margin) / (spans[0] + 2 * margin), *_HEIGHTS_MM)),
        bounds=bounds,
        washes=washes,
        value=Axis(N_("Pressure at the emitters, each in its shift"), U.PRESSURE),
        limits=limits if washes else None,
        lines=lines,
        signs=signs,
        words=words[:_MOST_WORDS],
        tints=[] if washes else list(tints_of(patches, voice)),
    )
