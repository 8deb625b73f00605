"""Putting the application together."""

import gc
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import APIRouter, FastAPI
from fastapi.middleware.gzip import GZipMiddleware
from sqlalchemy import select

from app.accounts.access import PUBLIC
from app.accounts.rate_limit import RateLimit
from app.base.database import Db
from app.base.resources import STATIC, VERSION
from app.catalog.names import catalog_text, entry_name
from app.design.kinds import DESIGN_KINDS, TOOLS, WAYS_IN, WORKBENCHES, taking
from app.jobs.worker import working
from app.routes import API_ROUTERS, PAGE_ROUTERS, UNHURRIED
from app.settings import Settings
from app.startup import JOBS, announce_setup, open_database, tune_for_threads, warm_up
from app.web import openapi
from app.web.gate import Gate
from app.web.lanes import Lanes
from app.web.middleware import Guard
from app.web.problems import PROBLEM_RESPONSES, handle_errors
from app.web.static_files import TypedFiles
from app.web.templating import environment

root = APIRouter()


@root.get("/healthz", tags=["Service"], dependencies=[PUBLIC])
def health(session: Db) -> dict[str, str]:
    """Answers 200 once the database can be read and the solver is ready."""
    session.execute(select(1))
    return {"status": "ok", "version": VERSION}


def create_app(settings: Settings | None = None) -> FastAPI:
    settings = settings or Settings()

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        tune_for_threads()
        app.state.engine = open_database(settings)
        warm_up()
        gc.freeze()  # what is loaded by now stays, and walking it would stall a request now and then
        announce_setup(app.state.engine, settings)
        with working(app.state.engine, settings, JOBS) as app.state.job_queue:
            yield
        app.state.engine.dispose()

    app = FastAPI(
        title="Gotejo",
        version=VERSION,
        description=openapi.DESCRIPTION,
        openapi_url=openapi.OPENAPI_URL,
        docs_url=None,
        redoc_url=None,
        lifespan=lifespan,
    )
    app.state.settings, app.state.workbenches = settings, WORKBENCHES
    app.state.rate_limit = RateLimit(settings.rate_limit_per_minute)
    app.state.lanes = Lanes(settings.long_calculations, settings.calculation_queue_limit)
    environment.globals.update(WAYS_IN=WAYS_IN, TOOLS=TOOLS, DESIGN_KINDS=DESIGN_KINDS, workbenches_taking=taking)
    environment.globals.update(entry_name=entry_name, catalog_text=catalog_text)
    app.mount("/static", TypedFiles(directory=STATIC))
    for router in API_ROUTERS:
        app.include_router(router, prefix="/api/v1", responses=PROBLEM_RESPONSES)
    for router in root, *PAGE_ROUTERS:
        app.include_router(router)
    app.add_middleware(Gate, app.state.lanes, settings.calculation_wait_s, UNHURRIED)
    app.add_middleware(GZipMiddleware, compresslevel=1)
    app.add_middleware(Guard)
    handle_errors(app)
    openapi.describe_problems(app)
    return app
