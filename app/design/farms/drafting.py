"""The lines, signs and labels that a farm's plan and its blocks' sheets share."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from app.base import units as U
from app.base.voice import Voice
from app.design.farms.blocks import FarmBlock
from app.design.farms.contours import levels_of
from app.design.farms.features import features_of
from app.design.farms.fittings import flush_places
from app.design.farms.grids import grid_of
from app.design.farms.patches import patches_of
from app.design.farms.results import FarmResult
from app.design.farms.runs import Run, changes, runs_of
from app.design.farms.service import solved_of
from app.engine.compiled import Floats
from app.views.drawings import Label, Marks, Rows, Stroke

MAIN_MM, MANIFOLD_MM, GREY = 1.35, 0.45, "#7d8894"
_EARTH = "#a3825a"


def lines(parts: Iterable[Floats]) -> shapely.MultiLineString:
    return shapely.MultiLineString(list(parts))


def points(parts: Iterable[Floats]) -> Floats:
    return np.concatenate([np.empty((0, 2)), *parts])


def bounds_of(places: Floats) -> Floats:
    return np.array([places.min(axis=0), places.max(axis=0)])


def pipe_strokes(runs: Sequence[Run]) -> Iterator[Stroke]:
    """A manifold often lies in its main's trench, so it goes on top with a white edge."""
    for part, width in ("main", MAIN_MM), ("manifold", MANIFOLD_MM):
        own = [each for each in runs if each.part == part]
        if part == "manifold":
            yield Stroke(lines(each.points for each in own), "#ffffff", width + 0.12)
        for colour in dict.fromkeys(each.kind.colour for each in own):
            yield Stroke(lines(each.points for each in own if each.kind.colour == colour), colour, width)


def run_cells(run: Run, voice: Voice) -> list[str]:
    """Under `run_headings`."""
    start, end, length = (voice.number(each, U.LENGTH) for each in (run.from_m, run.to_m, run.length_m))
    return [run.kind.brief, f"{start}–{end}", length]


def run_headings(voice: Voice) -> list[str]:
    return [voice.say("Pipe"), f"{voice.say('From')}–{voice.say('To').lower()}", voice.say("Length")]


def joints(runs: Sequence[Run]) -> Floats:
    return points(after.points[:1] for _, after in changes(runs))


class Draft:
    def __init__(self, result: FarmResult, voice: Voice) -> None:
        self.result, self.voice, self.farm = result, voice, solved_of(result)
        self.grid, self.patches = grid_of(self.farm.site.frame, voice), patches_of(self.farm)
        self.runs, self.kinds = runs_of(self.farm, voice)
        self.parts = defaultdict[str, list[Floats]](list)
        for each in features_of(result):
            self.parts[each.kind] += each.parts
        self.parts["idle"] = self.parts["unreached_main"] + [it.path.points for it in self.farm.plots if not it.drawn]
        levels, say = sorted(levels_of(self.farm), key=lambda each: not each.is_major), voice.say
        self.heights = [Label([voice.amount(it.elevation_m, U.HEAD)], lines(it.lines), "height") for it in levels]
        self.outlines = Stroke(lines(self.parts["field"]), "#3f5a1e", 0.3, say("Fields"))
        self.ground = [
            Stroke(lines(line for it in levels if not it.is_major for line in it.lines), "#bfa581", 0.1),
            Stroke(lines(line for it in levels if it.is_major for line in it.lines), _EARTH, 0.22, say("Contours")),
            self.outlines,
            Stroke(lines(self.parts["keep_out"]), "#a82219", 0.3, say("Keep out"), "1.5 0.8"),
            Stroke(lines(self.parts["idle"]), GREY, 0.5, say("Pipes that carry no water"), "1.2 1"),
        ]
        self.marks = [
            Marks("source", say("Water source"), points(self.parts["source"])),
            Marks("flush_valve", say("Flush valves"), points(flush_places(self.farm))),
            Marks("valve", say("Valves"), points(self.parts["valve"] + self.parts["unreached_valve"])),
            Marks("air_valve", say("Air valves"), points(self.parts["air_valve"])),
        ]

    def rows(self, block: FarmBlock) -> Rows:
        layout = block.solution.layout
        first = layout.in_row == 0
        return Rows(self.farm.lateral_ends(block)[first, ::2], layout.rows[first] + 1.0, block.crop.spec.row_spacing_m)

    def label(self, run: Run, *, is_needed: bool) -> Label:
        name, kind = f"{run.id} · " * (run.part == "main"), run.kind
        texts = f"{name}{kind.brief} · {self.voice.amount(run.length_m, U.LENGTH)}", name + kind.brief, kind.size
        return Label(texts[:1] if is_needed else texts, shapely.LineString(run.points), "pipe", kind.colour, is_needed)
