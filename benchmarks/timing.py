"""Timing and reporting for every benchmark.

Times are medians of many short runs, and things that are compared take turns, so that other work on the machine
weighs on them alike.
"""

import os
import platform
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from fastapi.testclient import TestClient

from app.main import create_app
from app.settings import Settings


def median_seconds(*jobs: Callable[[], object], rounds: int = 50, batch: int = 1) -> list[float]:
    """The median time of one call of each job. In each round, each job in turn is called `batch` times."""
    times: list[list[float]] = [[] for _ in jobs]
    for job in jobs:
        job()
    for _ in range(rounds):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            for _ in range(batch):
                job()
            taken.append((time.perf_counter() - start) / batch)
    return [statistics.median(taken) for taken in times]


@contextmanager
def fresh_app() -> Iterator[TestClient]:
    """The app in this process, on a database of its own."""
    with (
        tempfile.TemporaryDirectory() as folder,
        TestClient(create_app(Settings(data_dir=Path(folder), database_url=None))) as client,
    ):
        yield client


def hardware() -> str:
    listing = Path("/proc/cpuinfo")
    lines = listing.read_text().splitlines() if listing.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    processor = next(names, platform.processor() or platform.machine())
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"


def print_table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """As Markdown, ready for docs/maintainer/benchmarks.md."""
    print(f"\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |")
