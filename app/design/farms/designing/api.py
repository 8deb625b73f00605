"""Designing a whole farm over REST."""

from typing import Annotated, Any

from fastapi import APIRouter, Request, Response

from app.accounts.access import CALCULATE, NO_READ_ONLY_KEY
from app.base.database import Db
from app.catalog.service import OpenCatalog
from app.design.farms.designing.jobs import FarmDesignJob, Found, start, state_of
from app.design.farms.designing.schemas import FarmDesignRequest
from app.design.farms.examples import EXAMPLE
from app.jobs import service as jobs
from app.web.openapi import body_with
from app.web.readers import Reader

router = APIRouter(prefix="/farms/design", tags=["Farms"], dependencies=[CALCULATE])

_OUTLINE = {"type": "Polygon", "coordinates": [[[10, 0], [130, 0], [130, 80], [10, 80], [10, 0]]]}
_PLOT: dict[str, Any] = {
    "coordinates": "plan",
    "fields": [EXAMPLE["fields"][0] | {"outline": _OUTLINE}],
    "ground": {"points": [[0, 0, 100], [130, 80, 102]], "levelled": True},
    "source": EXAMPLE["source"],
    "criteria": EXAMPLE["criteria"],
    "design": {"pipe_price_per_m": 2, "valve": {"price_each": 150}, "economics": {"energy_price_per_kwh": 0.15}},
    "alternatives": False,
}


@router.post("", status_code=202)
def start_farm_design(
    question: Annotated[FarmDesignRequest, body_with({"A hectare beside a pond": _PLOT})],
    request: Request,
    response: Response,
    catalog: OpenCatalog,
    voice: Reader,
) -> FarmDesignJob:
    """Search for the whole layout. Poll the `Location` until its `status` is done, failed or cancelled."""
    job = start(question, catalog, request, voice)
    response.headers["Location"] = f"/api/v1/farms/design/{job.id}"
    return state_of(catalog.session, job, voice)


@router.get("/{job_id}")
def get_farm_design(job: Found, session: Db, voice: Reader) -> FarmDesignJob:
    """A search that finds nothing is still done: its result then has `obstacles`, and no `farm`."""
    return state_of(session, job, voice)


@router.post("/{job_id}/cancel", dependencies=[NO_READ_ONLY_KEY])
def cancel_farm_design(job: Found, catalog: OpenCatalog, voice: Reader) -> FarmDesignJob:
    """It keeps its `best`. One that has ended stays as it is."""
    jobs.cancel(catalog.session, catalog.account, job)
    return state_of(catalog.session, job, voice)
