"""The search itself: covers for each field, many whole layouts made of them, and ever longer annealing of the best.

The work is counted in moves and never in seconds, and each run has its own seed, so one brief has one answer.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from app.engine.checkpoints import checkpoint
from app.engine.layouts.annealing import HARSHEST, anneal
from app.engine.layouts.brief import Brief, Draft, Wish
from app.engine.layouts.cover_sets import CoverSets
from app.engine.layouts.crops import flow_at
from app.engine.layouts.drawing import Drawing, longest_block
from app.engine.layouts.records import VALVE, Records, Setting, State
from app.engine.layouts.setting import STATIONS, Regime, flows_of, setting_of, with_sizes
from app.engine.layouts.starting import first_nodes, state_for
from app.engine.layouts.terrain import terrain_of
from app.engine.layouts.workers import Workers

MOST_SIZES, _PER_SIZE = 6, 0.007  # our own rules: diameters on a farm, and the share of its cost that each must save
MOST_BLOCKS = 450
_MERGING = 1.5  # a cover counts more blocks than it needs, as it does not know that friction can offset a fall
_ROUNDS = (1.0, 900, (0.4, 0.01)), (0.3, 2500, (0.25, 0.005)), (0.15, 5000, (0.15, 0.003))
"""The share that goes on, the moves for each block, and the heats."""


def for_sizes(count: int) -> float:
    """The share of its cost that is added to a layout with so many."""
    return _PER_SIZE * (count + 3 * max(count - MOST_SIZES, 0))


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
        return self.score + self.cost * for_sizes(len(self.regime.families or ()))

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
        self.workers = Workers()

    def _setting(self, regime: Regime, stations: int = STATIONS) -> Setting:
        return setting_of(self.brief, self.terrain, regime, stations)

    def _starts(self, wish: Wish) -> Iterator[tuple[float, Regime, Records, int, bool]]:
        """Each with how unlikely it is."""
        found = CoverSets(self.brief, self.terrain, wish, self.effort, self.workers).found()
        for order, (level, sets) in enumerate(found.items()):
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
        self, trial: Trial, moves: int, heats: tuple[float, float], seed: int, stations: int = STATIONS
    ) -> tuple[Trial, State]:
        setting = self._setting(trial.regime, stations)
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

        return sorted(self.workers.each(work, trials, 0.55 + 0.22 * min(number, 2)), key=lambda each: each.score)

    def rounds(self, wish: Wish, most: int) -> Iterator[list[Trial]]:
        """From so many starts. After each round, those that are left, the best first. None, if no cover will do."""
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
            return cost + HARSHEST * fault + trial.cost * for_sizes(len(families))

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
