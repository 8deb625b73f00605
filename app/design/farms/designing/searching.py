"""One search for one request, from its first round to a proof."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from app.base.faults import validated
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms import WORDS
from app.design.farms.designing.briefing import Briefing
from app.design.farms.designing.offering import MANY_BLOCKS, figures_of, weighed
from app.design.farms.designing.proving import Proof, proved
from app.design.farms.designing.results import Alternative, DesignProgress
from app.design.farms.ground import Heights
from app.design.farms.schemas import FarmRequest
from app.design.systems.equipping import Body
from app.engine.checkpoints import watched_by
from app.engine.layouts.brief import Wish
from app.engine.layouts.levels import levels_of
from app.engine.layouts.search import Search, Trial, for_sizes
from app.engine.layouts.setting import UNFED

Tell = Callable[[float, DesignProgress], None]
"""Is told the share done, several times a second. To stop the search, it raises."""
# Our own rule: no crew would build many blocks that are this small on average, unless the source is.
LEAST_BLOCK_M2 = 800.0


_AS_GOOD = 1.01


class Effort(NamedTuple):
    starts: int
    moves: float
    of_the_stage: float = 1.0
    """The share of what is left of its stage that it is shown to take."""


FULL, HALF, SOME, QUICK = Effort(20, 1.0), Effort(12, 0.8), Effort(6, 0.6), Effort(4, 0.3, 0.4)


def _most_blocks(briefing: Briefing) -> float:
    area = sum(each.planted.shape.area for each in briefing.crops)
    for_the_source = 2 * levels_of(briefing.brief, Wish())[0].flow / briefing.supply.most_flow
    return len(briefing.plots) + 2 * len(briefing.crops) + max(MANY_BLOCKS, area / LEAST_BLOCK_M2, for_the_source)


def is_fragmented(proof: Proof) -> bool:
    return len(proof.farm.blocks) > _most_blocks(proof.briefing)


def passes(proof: Proof | None) -> bool:
    return bool(proof and proof.result.verdict.passes and not proof.failed and not is_fragmented(proof))


class Searcher:
    """It takes farms without their ground, which is the same for all."""

    def __init__(self, heights: Heights | None, catalog: Catalog, voice: Voice, tell: Tell) -> None:
        self.heights, self.catalog, self.voice, self._tell = heights, catalog, voice, tell
        self._share, self._until, self._progress = 0.0, 0.0, DesignProgress(stage="", best=None)

    def _say(self, _: int = 0) -> None:
        self._tell(self._share, self._progress)

    @contextmanager
    def stage(self, text: str, until: float) -> Iterator[None]:
        self._progress, self._until = DesignProgress(stage=text, best=self._progress.best), max(until, self._share)
        with watched_by(self._say), WORDS.refusing():
            self._say()
            yield

    def show(self, best: Alternative) -> None:
        self._progress = DesignProgress(stage=self._progress.stage, best=best)
        self._say()

    def briefing(self, body: Body) -> Briefing:
        return Briefing(validated(FarmRequest, body), self.heights, self.catalog, self.voice)

    def best(
        self, briefing: Briefing, body: Body, wish: Wish, effort: Effort, early: Callable[[Proof], None] | None = None
    ) -> Proof | None:
        """One that passes, or else the likeliest. `early` is shown one that passes after the first round."""
        search, start = Search(briefing.brief, effort.moves, _most_blocks(briefing)), self._share

        def watch(_: int) -> None:
            self._share = start + effort.of_the_stage * search.workers.done * (self._until - start)
            self._say()

        with watched_by(watch):
            return _searched(briefing, body, search, search.rounds(wish, effort.starts), early)


def _weight(proof: Proof, energy: float) -> float:
    """As solved, which tells apart layouts whose estimates are as good."""
    cost, figures = weighed(proof), figures_of(proof)
    untidy = for_sizes(figures.size_count) + UNFED * (1 - figures.watered_percent / 100)
    return (cost.recovery * cost.to_build + energy * cost.energy) * (1 + untidy)


def _searched(
    briefing: Briefing, body: Body, search: Search, rounds: Iterator[list[Trial]], early: Callable[[Proof], None] | None
) -> Proof | None:
    first, trials, tried = None, list[Trial](), list[Proof | None]()
    for number, trials in enumerate(rounds):
        if early and not number and not trials[0].fault:
            first = proved(briefing, body, search, search.with_few_sizes(trials[0]))
            if first and passes(first):
                early(first)
    trials = sorted(map(search.with_few_sizes, trials), key=lambda each: each.score_with_sizes)
    for trial in trials[: 1 if trials and trials[0].is_hopeless else None]:
        if trial.score_with_sizes < _AS_GOOD * trials[0].score_with_sizes or not any(map(passes, tried)):
            tried.append(proved(briefing, body, search, trial))
    if passing := [each for each in tried if each and passes(each)]:
        return min(passing, key=lambda each: _weight(each, trials[0].regime.wish.energy))
    return first if passes(first) else next(filter(None, tried), None)
