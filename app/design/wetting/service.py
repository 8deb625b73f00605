"""Starting and reading simulations, for the page and the API alike."""

import math
from dataclasses import asdict
from typing import Any

from fastapi import Request

from app.base.units import HOURS, SOIL_LENGTH
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.wetting import WORDS
from app.design.wetting.preparing import resolved
from app.design.wetting.results import Prepared, Simulated, Simulation, WettingResult
from app.design.wetting.schemas import WettingDesign, WettingRequest
from app.engine import Notice
from app.jobs import service as jobs
from app.jobs.models import Job
from app.parts.lateral.resolve import Resolver
from app.web.problems import problem_of

KIND = "wetting"


def start(question: WettingRequest, catalog: Catalog, request: Request) -> Job:
    resolver = Resolver(catalog, Voice())
    payload = {"request": resolved(question, resolver).model_dump(), "assumed": [*map(asdict, resolver.assumed)]}
    return jobs.submit(catalog.session, request, catalog.account, KIND, payload)


def find(catalog: Catalog, simulation_id: str | None) -> Job | None:
    job = simulation_id and jobs.find(catalog.session, catalog.account, simulation_id, catalog.project_id)
    return job if job and job.kind == KIND else None


def _message(found: Simulated, request: WettingRequest, voice: Voice) -> str:
    time = voice.amount(request.end_h, HOURS)
    if found.wetted_radius_m is None:
        return voice.say("After {time}, no soil is noticeably wetter than it would have been.", time=time)
    lengths = {"width": 2 * found.wetted_radius_m, "top": found.wetted_top_m, "bottom": found.wetted_bottom_m}
    shown = {name: voice.amount(value, SOIL_LENGTH) for name, value in lengths.items()}
    if found.wetted_top_m:
        return voice.say(
            "After {time}, the wetted soil is {width} wide, and lies from {top} to {bottom} deep.", time=time, **shown
        )
    return voice.say(
        "After {time}, the wetted soil is {width} wide, from the surface down to {bottom}.", time=time, **shown
    )


def simulation_of(job: Job, voice: Voice, *, with_map: bool = False) -> Simulation:
    result = None
    if stored := jobs.result_of(job):
        found = Simulated.model_validate(stored["simulated"] | ({} if with_map else {"map": None}))
        notices = [Notice(**each) for each in (*stored["notices"], *job.payload["assumed"])]
        request = WettingRequest.model_validate(job.payload["request"])
        notices += [Notice("still_moving")] if request.ends_early else []
        if request.spacing_m and request.spacing_m > (found.recommended_spacing_m or math.inf):
            notices.append(Notice("spacing_too_wide", "spacing", request.spacing_m, found.recommended_spacing_m))
        message = _message(found, request, voice)
        result = WettingResult(**dict(found), message=message, warnings=WORDS.warnings_of(notices, voice))
    refusal = jobs.refusal_of(job)
    state = {name: getattr(job, name) for name in ("id", "status", "progress", "expires_at")}
    return Simulation(**state, result=result, error=problem_of(refusal, voice) if refusal else None)


def prepare(design: WettingDesign, catalog: Catalog, voice: Voice) -> Prepared:
    """A simulation of other inputs than the design's does not count as its own."""
    resolver = Resolver(catalog, voice)
    request, job = resolved(design, resolver), find(catalog, design.simulation_id)
    is_current = job and WettingRequest.model_validate(job.payload["request"]) == request
    simulation = simulation_of(job, voice, with_map=True) if job and is_current else None
    warnings = (
        simulation.result.warnings if simulation and simulation.result else WORDS.warnings_of(resolver.assumed, voice)
    )
    return Prepared(request=request, sources=resolver.sources, warnings=warnings, simulation=simulation)


def keep(inputs: dict[str, Any], catalog: Catalog, project_id: str) -> None:
    if simulation_id := inputs.get("simulation_id"):
        jobs.keep(catalog.session, catalog.account, simulation_id, project_id)
