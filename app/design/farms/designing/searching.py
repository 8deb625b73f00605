"""One search for one request, from its first round to a proof."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from app.base.faults import validated
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms import WORDS
from app.design.farms.designing.briefing import Briefing
from app.design.farms.designing.proving import Proof, proved
from app.design.farms.designing.results import Alternative, DesignProgress
from app.design.farms.ground import Heights
from app.design.farms.schemas import FarmRequest
from app.design.systems.equipping import Body
from app.engine.checkpoints import watched_by
from app.engine.layouts.brief import Wish
from app.engine.layouts.search import Search

Tell = Callable[[float, DesignProgress], None]
"""Is told the share done, several times a second. To stop the search, it raises."""
# Our own rule: no crew would build so many blocks that are this small on average.
MANY_BLOCKS, LEAST_BLOCK_M2 = 12, 500.0
_CREEP = 0.015  # of what is left of a stage, at each checkpoint


class Effort(NamedTuple):
    starts: int
    moves: float


FULL, SOME, QUICK = Effort(20, 1.0), Effort(6, 0.6), Effort(4, 0.3)


def is_fragmented(proof: Proof) -> bool:
    count = sum(each.plot.spec.locked is None for each in proof.farm.blocks.values())
    return count > max(MANY_BLOCKS + 2 * len(proof.farm.crops), 1e4 * proof.result.summary.area_ha / LEAST_BLOCK_M2)


def passes(proof: Proof | None) -> bool:
    return bool(proof and proof.result.verdict.passes and not proof.failed and not is_fragmented(proof))


class Searcher:
    """It takes farms without their ground, which is the same for all."""

    def __init__(self, heights: Heights | None, catalog: Catalog, voice: Voice, tell: Tell) -> None:
        self.heights, self.catalog, self.voice, self._tell = heights, catalog, voice, tell
        self._share, self._until, self._progress = 0.0, 0.0, DesignProgress(stage="", best=None)

    def _creep(self, _: int = 0) -> None:
        self._share += _CREEP * (self._until - self._share)
        self._tell(self._share, self._progress)

    @contextmanager
    def stage(self, text: str, until: float) -> Iterator[None]:
        self._progress, self._until = DesignProgress(stage=text, best=self._progress.best), max(until, self._share)
        with watched_by(self._creep), WORDS.refusing():
            self._creep()
            yield
        self._share = self._until

    def show(self, best: Alternative) -> None:
        self._progress = DesignProgress(stage=self._progress.stage, best=best)
        self._creep()

    def briefing(self, body: Body) -> Briefing:
        return Briefing(validated(FarmRequest, body), self.heights, self.catalog, self.voice)

    def best(
        self, briefing: Briefing, body: Body, wish: Wish, effort: Effort, early: Callable[[Proof], None] | None = None
    ) -> Proof | None:
        """One that passes, or else the likeliest. `early` is shown one that passes after the first round."""
        search, first = Search(briefing.brief, effort.moves), None
        for number, trials in enumerate(search.rounds(wish, effort.starts)):
            if early and not number and not trials[0].fault:
                first = proved(briefing, body, search, search.with_few_sizes(trials[0]))
                if first and passes(first):
                    early(first)
        tried = []
        for trial in trials[: 1 if trials[0].fault > 0.03 * trials[0].cost else 3]:
            tried.append(proved(briefing, body, search, search.with_few_sizes(trial)))
            if passes(tried[-1]):
                return tried[-1]
        return first if passes(first) else next(filter(None, tried), None)
