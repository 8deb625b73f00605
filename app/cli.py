"""The `gotejo` command."""

import argparse
import multiprocessing
import os
import sqlite3
import sys
from collections.abc import Sequence
from pathlib import Path

import uvicorn
from pydantic import ValidationError
from sqlalchemy.exc import SQLAlchemyError

from app.base.database import DatabaseRefusal, is_disk_full
from app.base.resources import VERSION
from app.commands import accounts, backups, worker
from app.engine.layouts.readying import compile_search, is_compiled
from app.settings import Settings
from app.startup import open_database, warm_up
from app.web.middleware import MAX_ADDRESS_BYTES

_HEADERS_BYTES = 2**16
_WORKER_PATIENCE_S = 120  # uvicorn kills a worker that is silent for longer, even while it starts


def _serve(settings: Settings, _: argparse.Namespace) -> None:
    print("Starting Gotejo. The first start compiles the solver, which can take a minute.", flush=True)
    open_database(settings).dispose()  # so that a bad setting gives one line, not a traceback
    if not is_compiled():  # on another core, and not waited for
        multiprocessing.get_context("spawn").Process(target=compile_search, daemon=True).start()
    warm_up()  # once, so that the workers find it in the cache
    os.environ.update(GOTEJO_HOST=settings.host, GOTEJO_PORT=str(settings.port))  # the workers see no flags
    uvicorn.run(
        "app.main:create_app",
        factory=True,
        host=settings.host,
        port=settings.port,
        workers=settings.workers,
        timeout_worker_healthcheck=_WORKER_PATIENCE_S,
        http="h11",  # uvicorn would take httptools if it is installed, which reads no address beyond 64 KB
        h11_max_incomplete_event_size=MAX_ADDRESS_BYTES + _HEADERS_BYTES,
    )


def _back_up(settings: Settings, options: argparse.Namespace) -> None:
    backups.back_up(settings, options.file)
    print(f"Backed up to {options.file}")


def _restore(settings: Settings, options: argparse.Namespace) -> None:
    kept = backups.restore(settings, options.file)
    print(f"Restored {options.file}" + (f"\nThe database that it replaced is kept as {kept}" if kept else ""))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="gotejo", description="Hydraulic design of irrigation laterals.")
    parser.add_argument("--version", action="version", version=VERSION)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    serve = commands.add_parser("serve", help="set up the database, then serve the pages and the API")
    serve.add_argument("--host", help="address to listen on (default: GOTEJO_HOST, or 127.0.0.1)")
    serve.add_argument("--port", type=int, help="port to listen on (default: GOTEJO_PORT, or 8000)")
    serve.add_argument("--workers", type=int, help="how many web processes (default: GOTEJO_WORKERS, or 1)")
    serve.set_defaults(run=_serve)
    worker.add_to(commands)
    for name, run, purpose in (
        ("backup", _back_up, "copy the SQLite database to a new file, even while the server runs"),
        ("restore", _restore, "replace the SQLite database with a backup, keeping a copy of it"),
    ):
        command = commands.add_parser(name, help=purpose)
        command.add_argument("file", type=Path, metavar="FILE")
        command.set_defaults(run=run)
    accounts.add_to(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> None:
    options = _parser().parse_args(arguments)
    flags = {
        name: value for name, value in vars(options).items() if name in Settings.model_fields and value is not None
    }
    try:
        settings = Settings(**flags)
    except ValidationError as error:
        sys.exit("\n".join(f"GOTEJO_{str(each['loc'][0]).upper()}: {each['msg']}" for each in error.errors()))
    try:
        options.run(settings, options)
    except DatabaseRefusal as refusal:
        sys.exit(f"gotejo: {refusal}")
    except (OSError, SQLAlchemyError, sqlite3.Error) as error:
        advice = "The disk is full." if is_disk_full(error) else "Check GOTEJO_DATA_DIR and GOTEJO_DATABASE_URL."
        sys.exit(f"gotejo: {getattr(error, 'orig', None) or error}\n{advice}")
