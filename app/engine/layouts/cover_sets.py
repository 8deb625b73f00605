"""The likeliest ways to cover a whole farm, over its fields' bearings and the levels that it might be run at."""

import math
from typing import NamedTuple

from app.engine.layouts.brief import Brief, Wish
from app.engine.layouts.covers import Cover, cover_with, line_counts, refined, unlike
from app.engine.layouts.crops import Crop
from app.engine.layouts.levels import Level, levels_of
from app.engine.layouts.records import Setting
from app.engine.layouts.setting import Regime, setting_of
from app.engine.layouts.terrain import Terrain
from app.engine.layouts.workers import Workers

_ROUGH_ROWS, _SETS, _HOPELESS = 70, 5, 1.15
_ENERGY_WEIGHTS = 0.4, 1.0, 2.5


class _Run(NamedTuple):
    level: Level
    crop: Crop
    lines: int
    energy: float = 1.0


class CoverSets:
    """Covers are first found on only some of a field's rows, which is quicker."""

    def __init__(self, brief: Brief, terrain: Terrain, wish: Wish, effort: float, workers: Workers) -> None:
        self.brief, self.terrain, self.wish, self.workers = brief, terrain, wish, workers
        self.fields, self.levels = range(len(brief.plantings)), levels_of(brief, wish)
        self.effort = effort * min(max(6 / len(self.fields), 0.3), 1.0)
        self.whole: dict[Crop, Crop] = {}
        """By each field at each bearing, as it is first covered."""
        kept = {each.field for each in brief.kept_blocks}
        for index, planting in enumerate(brief.plantings):
            for option, rows in enumerate(planting.rows):
                whole, stride = Crop(brief, index, option), 1 if index in kept else rows.count // _ROUGH_ROWS
                rough = Crop(brief, index, option, stride) if stride > 1 else whole
                self.whole[rough if len(rough.rows.rows) else whole] = whole

    def _alone(self, crop: Crop, level: Level) -> Setting:
        regime = Regime((crop,), (level.means[crop.index],), level.shifts[0], self.wish)
        return setting_of(self.brief, self.terrain, regime, whole=level.flow)

    def _run(self, runs: list[_Run], first_seed: int, until: float) -> list[tuple[_Run, Cover]]:
        def work(run: _Run, at: int) -> tuple[_Run, Cover]:
            setting = self._alone(run.crop, run.level)
            setting.terms["head_price"] *= run.energy
            found = cover_with(run.crop, setting, run.lines, self.effort, first_seed + at)
            return run, found._replace(energy=found.energy / run.energy)

        return self.workers.each(work, runs, until)

    def _rough(self) -> list[tuple[_Run, Cover]]:
        """Each field at each level and bearing, and then the best of those with other prices on energy."""
        runs = [
            _Run(level, crop, count)
            for level in self.levels
            for crop in self.whole
            for count in line_counts(crop, self._alone(crop, level), 4 if len(crop.planting.rows) == 1 else 2)
        ]
        found, again = self._run(runs, 0, 0.15), list[_Run]()
        for index in self.fields:
            own = [each for each in found if each[0].crop.index == index]
            own.sort(key=lambda each: each[0].level.energy / len(self.fields) + each[1].cost())
            best = own[: math.ceil(3 * self.effort)]
            again += [run._replace(energy=weight) for run, _ in best for weight in _ENERGY_WEIGHTS]
        return found + self._run(again, len(runs), 0.25)

    def found(self) -> dict[Level, list[list[Cover]]]:
        """By level, a few sets that each have a cover for every field, the likeliest first."""
        rough, picks = self._rough(), dict[Level, list[tuple[int, ...]]]()
        for level in self.levels:
            own = [(at, cover) for at, (run, cover) in enumerate(rough) if run.level == level]
            ranked = [unlike([each for each in own if each[1].crop.index == index]) for index in self.fields]
            sets = (tuple(each[min(rank, len(each) - 1)] for each in ranked) for rank in range(_SETS))
            picks[level] = list(dict.fromkeys(sets))

        def cost(level: Level, pick: tuple[int, ...]) -> float:
            return level.energy + sum(rough[at][1].cost() for at in pick)

        least, first = min(cost(level, each[0]) for level, each in picks.items()), picks[self.levels[0]][0]
        for level, own_picks in picks.items():
            picks[level] = [each for each in own_picks if each == first or cost(level, each) < _HOPELESS * least]

        def refine(at: int, seed: int) -> Cover:
            (run, cover), crop = rough[at], self.whole[rough[at][0].crop]
            return refined(cover, crop, self._alone(crop, run.level), self.effort * (run.crop is not crop), seed)

        wanted = sorted({at for each in picks.values() for pick in each for at in pick})
        fine = dict(zip(wanted, self.workers.each(refine, wanted, 0.3), strict=True))
        return {level: [[fine[at] for at in pick] for pick in each] for level, each in picks.items()}
