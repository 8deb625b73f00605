"""Sharing work among the cores. The kernels let other threads run."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

_Job = TypeVar("_Job")
_Done = TypeVar("_Done")
_SHARED_ABOVE = 8000  # nodes; below this, starting a thread costs more than it saves


def on_all_cores(work: Callable[[_Job], _Done], jobs: Sequence[_Job], sizes: Sequence[int]) -> list[_Done]:
    """The largest are started first, and the answers come in the jobs' order."""
    threads = min(os.cpu_count() or 1, len(jobs)) if sum(sizes) > _SHARED_ABOVE else 1
    waiting, done = iter(sorted(range(len(jobs)), key=sizes.__getitem__, reverse=True)), dict[int, _Done]()

    def take_turns() -> None:
        try:
            for index in waiting:
                done[index] = work(jobs[index])
        finally:
            for _ in waiting:  # so that the others stop with it
                pass

    with ThreadPoolExecutor(max(threads - 1, 1)) as pool:
        helpers = [pool.submit(take_turns) for _ in range(threads - 1)]
        take_turns()  # this thread alone meets the checkpoints and the time limit
        for helper in helpers:
            helper.result()
    return [done[index] for index in range(len(jobs))]
