"""The search itself: covers for each field, many whole layouts made of them, and ever longer annealing of the best.

The work is counted in moves and never in seconds, and each run has its own seed, so one brief has one answer.
"""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TypeVar

import numpy as np

from app.engine.checkpoints import checkpoint
from app.engine.cores import on_all_cores
from app.engine.layouts.annealing import HARSHEST, anneal
from app.engine.layouts.brief import Brief, Draft, Wish
from app.engine.layouts.covers import Cover, cover_with, line_counts, refined, unlike
from app.engine.layouts.crops import Crop, flow_at
from app.engine.layouts.drawing import Drawing, longest_block
from app.engine.layouts.levels import Level, levels_of
from app.engine.layouts.records import VALVE, Records, Setting, State
from app.engine.layouts.setting import Regime, flows_of, setting_of, with_sizes
from app.engine.layouts.starting import first_nodes, state_for
from app.engine.layouts.terrain import terrain_of

MOST_SIZES, _PER_SIZE = 6, 0.007  # our own rules: diameters on a farm, and the share of its cost that each must save
MOST_BLOCKS = 450
_MERGING = 1.5  # a cover counts more blocks than it needs, as it does not know that friction can offset a fall
_ROUGH_ROWS, _HOPELESS, _SETS, _MOST_STARTS = 70, 1.15, 5, 20
_ENERGY_WEIGHTS = 0.4, 1.01, 2.5
_ROUNDS = (1.0, 900, (0.4, 0.01)), (0.3, 2500, (0.25, 0.005)), (0.15, 5000, (0.15, 0.003))
"""The share that goes on, the moves for each block, and the heats."""
_Job = TypeVar("_Job")
_Done = TypeVar("_Done")


def _for_sizes(families: Collection[float]) -> float:
    return _PER_SIZE * (len(families) + 3 * max(len(families) - MOST_SIZES, 0))


@dataclass(frozen=True, eq=False)
class Trial:
    regime: Regime
    lines: Records
    nodes: Records
    cost: float = math.inf
    fault: float = 0.0

    @property
    def score(self) -> float:
        return self.cost + HARSHEST * self.fault

    @property
    def score_with_sizes(self) -> float:
        return self.score + self.cost * _for_sizes(self.regime.families or ())

    @property
    def is_hopeless(self) -> bool:
        """It fails by more than its estimates can be out."""
        return self.fault > 0.03 * self.cost

    @property
    def block_count(self) -> int:
        return int(np.count_nonzero(self.nodes["kind"] == VALVE))


class Search:
    """`effort` scales all its work. Covers that need far more than `most_blocks` are given up."""

    def __init__(self, brief: Brief, effort: float = 1.0, most_blocks: float = MOST_BLOCKS) -> None:
        self.brief, self.effort, self.terrain = brief, effort, terrain_of(brief)
        self.most_blocks = min(most_blocks, MOST_BLOCKS / _MERGING)
        self.done = 0.0
        """About how much of its rounds."""

    def _each(self, work: Callable[[_Job, int], _Done], jobs: Sequence[_Job], until: float = 0.0) -> list[_Done]:
        """On all the cores, each with its index for a seed. They bring the share that is done up to `until`."""
        step = max(until - self.done, 0.0) / max(len(jobs), 1)

        def one(at: int) -> _Done:
            checkpoint()
            found, self.done = work(jobs[at], at), self.done + step
            return found

        return on_all_cores(one, range(len(jobs)), [10**6] * len(jobs))

    @cached_property
    def _crops(self) -> list[list[tuple[Crop, Crop]]]:
        """By field and bearing: with only some of its rows, and with all."""
        brief, kept = self.brief, {each.field for each in self.brief.kept_blocks}
        found: list[list[tuple[Crop, Crop]]] = []
        for index, planting in enumerate(brief.plantings):
            found.append([])
            for option, rows in enumerate(planting.rows):
                whole, stride = Crop(brief, index, option), 1 if index in kept else rows.count // _ROUGH_ROWS
                rough = Crop(brief, index, option, stride) if stride > 1 else whole
                found[-1].append((rough if len(rough.rows.rows) else whole, whole))
        return found

    def _setting(self, regime: Regime, **more: float) -> Setting:
        return setting_of(self.brief, self.terrain, regime, **more)  # type: ignore[arg-type]

    def _alone(self, crop: Crop, level: Level, wish: Wish) -> Setting:
        return self._setting(Regime((crop,), (level.means[crop.index],), level.shifts[0], wish), whole=level.flow)

    def _rough_covers(self, levels: Sequence[Level], wish: Wish, effort: float) -> list[tuple[Level, Cover]]:
        """Each field at each level and bearing, and then the best of those with other prices on energy."""

        def run(jobs: list[tuple[Level, Crop, int, float]], until: float) -> list[tuple[Level, Cover]]:
            def work(job: tuple[Level, Crop, int, float], seed: int) -> tuple[Level, Cover]:
                level, crop, count, weight = job
                setting = self._alone(crop, level, wish)
                setting.terms["head_price"] *= weight
                found = cover_with(crop, setting, count, effort, seed + 1000 * (weight != 1))
                return level, found._replace(energy=found.energy / weight)

            return self._each(work, jobs, until)

        jobs = [
            (level, crop, count, 1.0)
            for level in levels
            for options in self._crops
            for crop, _ in options
            for count in line_counts(crop, self._alone(crop, level, wish), 4 if len(options) == 1 else 2)
        ]
        found, again = run(jobs, 0.15), []
        for index in range(len(self._crops)):
            own = [at for at, job in enumerate(jobs) if job[1].index == index]
            own.sort(key=lambda at: jobs[at][0].energy / len(self._crops) + found[at][1].cost())
            again += [(*jobs[at][:3], weight) for at in own[: math.ceil(3 * effort)] for weight in _ENERGY_WEIGHTS]
        return found + run(again, 0.25)

    def _covers(self, levels: list[Level], wish: Wish) -> dict[Level, list[list[Cover]]]:
        """By level, a few sets that each have a cover for every field, the likeliest first."""
        effort = self.effort * min(max(6 / len(self._crops), 0.3), 1.0)
        rough, picks = self._rough_covers(levels, wish, effort), dict[Level, list[tuple[int, ...]]]()
        for level in levels:
            own = [
                unlike(
                    [(at, cover) for at, (of, cover) in enumerate(rough) if (of, cover.crop.index) == (level, index)]
                )
                for index in range(len(self._crops))
            ]
            picks[level] = list(dict.fromkeys(tuple(it[min(rank, len(it) - 1)] for it in own) for rank in range(_SETS)))

        def cost(level: Level, pick: tuple[int, ...]) -> float:
            return level.energy + sum(rough[at][1].cost() for at in pick)

        least = min(cost(level, each[0]) for level, each in picks.items())
        for level, sets in picks.items():
            picks[level] = [
                it
                for at, it in enumerate(sets)
                if (not at and level is levels[0]) or cost(level, it) < _HOPELESS * least
            ]

        def refine(at: int, seed: int) -> Cover:
            level, cover = rough[at]
            crop = self._crops[cover.crop.index][cover.crop.option][1]
            return refined(cover, crop, self._alone(crop, level, wish), effort * (cover.crop is not crop), seed)

        wanted = sorted({at for each in picks.values() for pick in each for at in pick})
        fine = dict(zip(wanted, self._each(refine, wanted, 0.3), strict=True))
        return {level: [[fine[at] for at in pick] for pick in each] for level, each in picks.items()}

    def _starts(self, wish: Wish) -> Iterator[tuple[float, Regime, Records, int, bool]]:
        """Each with how unlikely it is."""
        for order, (level, sets) in enumerate(self._covers(levels_of(self.brief, wish), wish).items()):
            for rank, covers in enumerate(sets):
                lines = np.concatenate([each.lines for each in covers])
                if not all(len(each.lines) for each in covers) or lines["blocks"].sum() > _MERGING * self.most_blocks:
                    continue
                lines["field"] = [each.crop.index for each in covers for _ in each.lines]
                for fewer, shifts in enumerate(level.shifts):
                    regime = Regime(tuple(each.crop for each in covers), level.means, shifts, wish)
                    setting = self._setting(regime)
                    flow = flows_of(regime.crops, setting.fields).sum()
                    each = max(round(flow / shifts / setting.terms[0]["usual_flow"] - 0.2), 1)
                    least = int(lines["blocks"].sum())
                    counts = [shifts * it for it in (each, each + 1, 2 * each + 1)]
                    counts = list(dict.fromkeys(min(max(it, least), MOST_BLOCKS) for it in counts))
                    for more, count in enumerate(counts):
                        for is_paired in False, True:
                            yield bool(order) + rank / 2 + 2 * fewer + more + is_paired, regime, lines, count, is_paired

    def _run(
        self, trial: Trial, moves: int, heats: tuple[float, float], seed: int, **more: float
    ) -> tuple[Trial, State]:
        setting = self._setting(trial.regime, **more)
        state = state_for(self.brief, setting, trial.lines, trial.nodes)
        cost, fault = anneal(setting, state, trial.lines.copy(), trial.nodes.copy(), moves, heats, seed)
        return Trial(trial.regime, state.lines, state.nodes, cost, fault), state

    def _estimated(self, trial: Trial) -> Trial:
        return self._run(trial, 0, (1.0, 1.0), 0)[0]

    def _annealed(
        self, trials: Sequence[Trial], per_block: int, heats: tuple[float, float], number: int
    ) -> list[Trial]:
        """In the round of that number. The best first, and one that came out worse stays as it was."""

        def work(trial: Trial, at: int) -> Trial:
            count = trial.block_count
            moves = int(self.effort * per_block * min(count + 3, 25 * (25 / count) ** 0.2))
            return min(self._run(trial, moves, heats, 100 * number + at)[0], trial, key=lambda each: each.score)

        return sorted(self._each(work, trials, 0.55 + 0.22 * min(number, 2)), key=lambda each: each.score)

    def rounds(self, wish: Wish, most: int = _MOST_STARTS) -> Iterator[list[Trial]]:
        """After each round, those that are left, the best first. There are none if no cover will do."""
        trials = [
            Trial(regime, lines, first_nodes(self.brief, self.terrain, self._setting(regime), lines, count, is_paired))
            for _, regime, lines, count, is_paired in sorted(self._starts(wish), key=lambda each: each[0])[:most]
        ]
        for number, (share, per_block, heats) in enumerate(_ROUNDS if trials else ()):
            trials = trials[: max(round(share * most), 2)]
            if number == len(_ROUNDS) - 1:
                trials = [self.with_few_sizes(each) for each in trials]
            yield (trials := self._annealed(trials, per_block, heats, number))

    def with_few_sizes(self, trial: Trial) -> Trial:
        """The size that saves least is dropped for as long as that pays, and one may be added or swapped."""
        every = sorted(set(self.brief.families))
        setting = self._setting(replace(trial.regime, families=None))
        state = state_for(self.brief, setting, trial.lines, trial.nodes)

        @cache
        def weight(families: frozenset[float]) -> float:
            narrowed = with_sizes(self.brief, self.terrain, setting, replace(trial.regime, families=families))
            cost, fault = anneal(narrowed, state, trial.lines.copy(), trial.nodes.copy(), 0, (1.0, 1.0), 0)
            return cost + HARSHEST * fault + trial.cost * _for_sizes(families)

        def neighbours(families: frozenset[float]) -> Iterator[frozenset[float]]:
            yield from (families, *(families | {each} for each in every))
            for at, each in ((at, each) for at, each in enumerate(every) if each in families):
                yield from [families - {each}] * (len(families) > 1)
                yield from (families - {each} | {other} for other in every[max(at - 1, 0) : at + 2])

        families = trial.regime.families or frozenset(every)
        while (better := min(neighbours(families), key=weight)) != families:
            checkpoint()
            families = better
        return self._estimated(replace(trial, regime=replace(trial.regime, families=families)))

    def again(self, trial: Trial, wish: Wish) -> Trial:
        """Gently, to other wishes or limits."""
        trial = self._estimated(replace(trial, regime=replace(trial.regime, wish=wish)))
        return self._annealed([trial, trial], 2000, (0.04, 0.002), 9)[0]

    def draft(self, trial: Trial) -> Draft:
        brief, regime = self.brief, trial.regime
        stations = max(longest_block(trial.lines), 21)
        drawing = Drawing(brief, self._setting(regime), self._run(trial, 0, (1.0, 1.0), 0, stations=stations)[1])
        flows = [flow_at(it, mean) if mean else None for it, mean in zip(brief.plantings, regime.means, strict=True)]
        options, families = [each.option for each in regime.crops], regime.families or frozenset(brief.families)
        return Draft(options, flows, drawing.blocks, drawing.mains(), families)
