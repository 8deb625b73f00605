"""huey's queue. A message holds only a job's id, so one that is lost, repeated or out of date does no harm."""

import json
import logging
import threading
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

from huey import PostgresHuey, SqliteHuey
from huey.registry import Message
from sqlalchemy import Engine, inspect

from app.base.database import SQLITE_PATIENCE_S, upgrading

TABLE_PREFIX = "huey"
"""Of the tables that huey makes for itself on PostgreSQL. No migration knows them."""
_log = logging.getLogger(__name__)


class _Json:
    """In place of pickle, with which whoever can write to the queue could run code in every worker."""

    def serialize(self, message: Message) -> bytes:
        return json.dumps(message).encode()

    def deserialize(self, data: bytes) -> Message:
        return Message(*json.loads(data))


def _huey(database: Engine) -> Any:
    options = {"name": "gotejo", "results": False, "serializer": _Json()}
    if database.name == "sqlite":
        # A file of its own, so that backups hold no queue and a restore takes no table from under a worker.
        live = Path(database.url.database or "")
        return SqliteHuey(filename=str(live.with_stem(f"{live.stem}-queue")), timeout=SQLITE_PATIENCE_S, **options)
    arguments, keywords = database.dialect.create_connect_args(database.url)
    with upgrading(database) as connection:  # of two processes that create a table at once, PostgreSQL refuses one
        return PostgresHuey(
            connection=lambda: database.dialect.connect(*arguments, **keywords),
            table_prefix=TABLE_PREFIX,
            # Even an index that exists waits for every writer, and one of those may be frozen.
            create_tables=not inspect(connection).has_table(f"{TABLE_PREFIX}_task"),
            blocking=False,  # a thread that waits on LISTEN cannot be told to stop
            **options,
        )


class Queue:
    def __init__(self, database: Engine) -> None:
        self.huey = _huey(database)
        self.bell = threading.Event()  # wakes this process's idle worker, which would otherwise wait for its next look
        self.receive: Callable[[str], None] | None = None
        self._task = self.huey.task(name="run_job")(lambda job_id: self.receive and self.receive(job_id))

    def send(self, job_id: str, created_at: datetime) -> None:
        """The oldest job goes first, so one that is sent again keeps its place."""
        try:
            self._task(job_id, priority=-created_at.timestamp())
        except Exception:
            _log.exception("Job %s could not be put in the queue. A worker will find it later.", job_id)
        self.bell.set()

    def waiting(self) -> set[str]:
        return {task.args[0] for task in self.huey.pending()}

    def close(self) -> None:
        self.huey.storage.close()
