"""The threads that run jobs, in a web process or in `gotejo worker`."""

import logging
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from time import monotonic

from huey.consumer import Worker as Consumer
from sqlalchemy import Engine
from sqlalchemy.exc import SQLAlchemyError

from app.jobs import expiry
from app.jobs.attempt import Attempt, Runs
from app.jobs.queue import Queue
from app.jobs.rescue import Rescuer
from app.settings import Settings

_LOOK_S = 0.25  # for jobs that another process queued
_AFTER_ERROR_S = 5
_TIDY_S = 60
_STOP_S = 1  # how long a stop waits for a job that has been handed back to notice
_log = logging.getLogger(__name__)


class Worker:
    def __init__(self, database: Engine, queue: Queue, settings: Settings, runs: Runs) -> None:
        self._database, self._queue, self._settings, self._runs = database, queue, settings, runs
        self._stopping = threading.Event()
        self._attempts: set[Attempt] = set()
        self._claiming = threading.Lock()  # so that a stop misses no attempt
        self._threads: list[threading.Thread] = []

    def start(self) -> None:
        self._queue.receive = self._run
        patience_s = self._settings.job_patience_s
        self._spawn(self._repeat, Rescuer(self._database, self._queue, patience_s).look, min(patience_s / 4, 5))
        self._spawn(self._repeat, self._tidy, _TIDY_S)
        for _ in range(self._settings.job_threads):
            self._spawn(self._consume)

    def stop(self) -> None:
        with self._claiming:
            self._stopping.set()
            attempts = list(self._attempts)
        self._queue.bell.set()
        for attempt in attempts:
            try:
                if attempt.hand_back():
                    self._queue.send(attempt.job_id, attempt.created_at)
            except SQLAlchemyError:
                _log.exception("Job %s could not be handed back. A worker will find it later.", attempt.job_id)
        deadline = monotonic() + _STOP_S
        for thread in self._threads:
            thread.join(max(deadline - monotonic(), 0))

    def _spawn(self, target: Callable[..., None], *arguments: object) -> None:
        self._threads.append(threading.Thread(target=target, args=arguments, name="job-worker", daemon=True))
        self._threads[-1].start()

    def _consume(self) -> None:
        """huey's own loop for one thread. Its `Consumer` is not used, as that takes over the process's signals."""
        consumer = Consumer(self._queue.huey, self._stopping, _AFTER_ERROR_S, _AFTER_ERROR_S, backoff=1)
        consumer.sleep = self._idle
        while not self._stopping.is_set():
            consumer.loop()

    def _idle(self) -> None:
        if sys.exception():  # the queue could not be read, and huey logs each try
            self._stopping.wait(_AFTER_ERROR_S)
        elif self._queue.bell.wait(_LOOK_S) and not self._stopping.is_set():
            self._queue.bell.clear()

    def _run(self, job_id: str) -> None:
        with self._claiming:
            if self._stopping.is_set() or not (attempt := Attempt.claiming(self._database, self._settings, job_id)):
                return
            self._attempts.add(attempt)
        try:
            attempt.run(self._runs)
        finally:
            with self._claiming:
                self._attempts.remove(attempt)
        if not self._stopping.is_set():
            self._tidy()

    def _tidy(self) -> None:
        expiry.tidy(self._database, self._settings.job_unsaved_mb * 10**6)

    def _repeat(self, chore: Callable[[], None], every_s: float) -> None:
        while not self._stopping.is_set():
            try:
                chore()
            except Exception:
                _log.exception("The jobs could not be checked. Trying again in %g s.", every_s)
            self._stopping.wait(every_s)


@contextmanager
def working(database: Engine, settings: Settings, runs: Runs) -> Iterator[Queue]:
    """The queue, with a worker on it unless the settings give it no threads."""
    with closing(Queue(database)) as queue:
        worker = Worker(database, queue, settings, runs)
        try:
            if settings.job_threads:
                worker.start()
            yield queue
        finally:
            worker.stop()
