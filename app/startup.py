"""What must be done before the first request."""

import ctypes
import os
import platform
import sys
from dataclasses import replace
from functools import partial

import numpy as np
from sqlalchemy import Engine
from sqlalchemy.orm import Session

from app import engine
from app.accounts import links
from app.base.database import connect, migrate, upgrading
from app.catalog.stocking import stock
from app.design.farms.designing import jobs as designing
from app.design.wetting import running as wetting
from app.engine.blocks.drawn import spread_out
from app.engine.farms.depths import Watered, evenness
from app.engine.farms.surface import Grid, through
from app.engine.pipes.friction import friction_gradients
from app.engine.pipes.lateral import Layout
from app.jobs.attempt import Runs
from app.projects.kept import KeptCatalog
from app.settings import Settings

JOBS: Runs = {"wetting": wetting.run, designing.KIND: partial(designing.run, KeptCatalog.with_overlay)}
_M_ARENA_MAX = -8  # of glibc's malloc.h


def open_database(settings: Settings) -> Engine:
    database = connect(settings)
    bring_up_to_date(database)
    return database


def bring_up_to_date(database: Engine) -> None:
    """Migrate the tables and stock the catalog: all of it or, if anything fails, none."""
    with upgrading(database) as connection:
        migrate(connection)
        with Session(connection) as session:
            stock(session)
            session.flush()


def announce_setup(database: Engine, settings: Settings) -> None:
    """Until there is an admin, each start prints a link that creates one."""
    with Session(database) as session, session.begin():
        token = links.for_setup(session)
    if token:
        host = "127.0.0.1" if settings.host in ("0.0.0.0", "::") else settings.host
        base = settings.public_url or f"http://{f'[{host}]' if ':' in host else host}:{settings.port}"
        print(f"To create the first admin, open this one-time link:\n{base.rstrip('/')}/welcome/{token}", flush=True)


def tune_for_threads() -> None:
    """So that long work on one thread costs the others little."""
    sys.setswitchinterval(0.001)  # a small request waits this long for a busy thread, dozens of times over
    if platform.libc_ver()[0] == "glibc" and "MALLOC_ARENA_MAX" not in os.environ:
        # Or each thread would keep, for itself, much of the memory of the largest block that it has solved.
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 2)


def warm_up() -> None:
    """Compile the kernels, or load them from Numba's cache, so that no request has to wait for that."""
    lateral = engine.Lateral(
        pipe=engine.Pipe(inner_diameter_m=0.016), emitter=engine.Emitter(k=1e-7, x=0.5), spacing_m=1
    )
    engine.longest_lateral(lateral, 10.0, engine.Criteria(max_flow_variation=0.1))
    swelling = replace(lateral, pipe=replace(lateral.pipe, swelling_per_m=0.001))
    engine.solve_lateral(swelling, 10, engine.InletHead(10.0))
    friction_gradients(0, 0.3, 1e-6, np.ones(1), np.ones(1))
    Layout(lateral, 10).network().solve(10.0, with_gain=True)
    engine.friction_gradient(lateral.friction, lateral.emitter.flow(10.0), 0.016, 1e-6)
    block = engine.Block(lateral=lateral, manifold=engine.Manifold(pipe=lateral.pipe, spacing_m=1), right_counts=(2,))
    engine.solve_block(block, engine.InletHead(10.0)).rating_margin()
    corners = np.array([[0.0, 0], [1, 0], [0, 1], [1, 1]])
    along = spread_out(corners, corners, np.ones(4, dtype=np.int64), np.ones(1))
    for land in through(np.column_stack((corners, np.ones(4)))), Grid(np.ones((2, 2)), corners, corners):
        evenness([Watered(land.elevation(along), 1.0, 1.0)])
