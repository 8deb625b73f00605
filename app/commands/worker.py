"""`gotejo worker`."""

import argparse
import logging
import signal
import time
from contextlib import suppress

from app.jobs.worker import working
from app.settings import Settings
from app.startup import JOBS, open_database


def _work(settings: Settings, _: argparse.Namespace) -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("app.jobs").setLevel(logging.INFO)
    threads = settings.job_threads or 1  # 0 is for the web processes, which may have the same variables
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        database = open_database(settings)
        with working(database, settings.model_copy(update={"job_threads": threads}), JOBS):
            print(f"Waiting for jobs, {threads} at a time.", flush=True)
            while True:
                time.sleep(1)  # a signal that another thread receives is handled only once this one wakes


def add_to(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    worker = commands.add_parser(
        "worker", help="run simulations and farm designs for the servers that share this database"
    )
    purpose = "how many at a time (default: GOTEJO_JOB_THREADS, or 1)"
    worker.add_argument("--threads", dest="job_threads", type=int, metavar="N", help=purpose)
    worker.set_defaults(run=_work)
