"""Wetting simulations over REST."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request, Response

from app.accounts.access import CALCULATE, NO_READ_ONLY_KEY
from app.base.faults import Fault, Refusal, not_found
from app.base.languages import N_
from app.base.schema import Identifier
from app.catalog.service import OpenCatalog
from app.design.wetting import service
from app.design.wetting.charts import grid_rows
from app.design.wetting.results import Simulation
from app.design.wetting.schemas import WettingRequest
from app.formats.tables.writer import CSV_TYPE
from app.jobs import service as jobs
from app.jobs.models import Job
from app.parts.lateral.examples import TALDRIP, YOLO_LOAM
from app.web.openapi import body_with
from app.web.readers import Reader
from app.web.streaming import csv_download

router = APIRouter(prefix="/wetting/simulations", tags=["Wetting front"], dependencies=[CALCULATE])

BURIED: dict[str, Any] = {
    "layers": [YOLO_LOAM | {"bottom_m": 0.3}, {"catalog_id": "yolo-loam-subsoil"}],
    "initial_theta": 0.2,
    "emitter": TALDRIP,
    "inlet_pressure_kpa": 145,
    "depth_m": 0.2,
    "cavity_radius_mm": 4.6,
    "irrigation_h": 3,
    "duration_h": 4,
    "root_depth_m": 0.4,
}
_PULSED: dict[str, Any] = {
    "layers": [{"catalog_id": "sandy-loam"}],
    "initial_suction_kpa": 100,
    "emitter": {"rated_flow_lph": 2, "rated_pressure_kpa": 100, "x": 0.5},
    "inlet_pressure_kpa": 100,
    "irrigation_h": 3,
    "pulse_count": 3,
    "pause_h": 1,
}


def _job(simulation_id: Identifier, catalog: OpenCatalog) -> Job:
    if (job := service.find(catalog, simulation_id)) is None:
        raise not_found()
    return job


Found = Annotated[Job, Depends(_job, scope="function")]


@router.post("", status_code=202)
def start_simulation(
    question: Annotated[
        WettingRequest, body_with({"Buried, in two layers": BURIED, "On the surface, in pulses": _PULSED})
    ],
    request: Request,
    response: Response,
    catalog: OpenCatalog,
    voice: Reader,
) -> Simulation:
    """Poll the `Location` until its `status` is done, failed or cancelled."""
    job = service.start(question, catalog, request)
    response.headers["Location"] = f"/api/v1/wetting/simulations/{job.id}"
    return service.simulation_of(job, voice)


@router.get("/{simulation_id}")
def get_simulation(
    job: Found, voice: Reader, map: Annotated[bool, Query(description="Add the moisture map.")] = False
) -> Simulation:
    return service.simulation_of(job, voice, with_map=map)


@router.post("/{simulation_id}/cancel", dependencies=[NO_READ_ONLY_KEY])
def cancel_simulation(job: Found, catalog: OpenCatalog, voice: Reader) -> Simulation:
    """One that has ended stays as it is."""
    jobs.cancel(catalog.session, catalog.account, job)
    return service.simulation_of(job, voice)


@router.get("/{simulation_id}/grid.csv", response_class=Response, responses={200: {"content": {CSV_TYPE: {}}}})
def download_grid(job: Found, voice: Reader) -> Response:
    """The water content of every cell of the map, at each of its times."""
    if (result := service.simulation_of(job, voice, with_map=True).result) is None:
        raise Refusal(Fault("not_done", N_("This simulation has no result.")), status=409)
    return csv_download(grid_rows(result, voice), voice.decimal_mark, "gotejo-wetting-grid.csv")
