"""Sharing a search's runs among the cores, and telling how far it has come."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from app.engine.checkpoints import checkpoint
from app.engine.cores import on_all_cores

_Job = TypeVar("_Job")
_Done = TypeVar("_Done")
_WORTH_A_THREAD = 10**6


class Workers:
    """`done` is about the share of the search that is."""

    done = 0.0

    def each(self, work: Callable[[_Job, int], _Done], jobs: Sequence[_Job], until: float) -> list[_Done]:
        """Each job gets its index, for a seed. Together they bring `done` up to `until`."""
        step = max(until - self.done, 0.0) / max(len(jobs), 1)

        def one(at: int) -> _Done:
            checkpoint()
            found, self.done = work(jobs[at], at), self.done + step
            return found

        return on_all_cores(one, range(len(jobs)), [_WORTH_A_THREAD] * len(jobs))
