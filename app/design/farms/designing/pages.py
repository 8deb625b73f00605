"""What the farm's page asks in order to start, follow and cancel a search for a design."""

from collections.abc import Sequence
from typing import Any

from fastapi import APIRouter, Request

from app.accounts.access import CALCULATE
from app.base.database import Db
from app.base.faults import Refusal, validated
from app.base.languages import N_
from app.base.schema import Result, Schema
from app.base.voice import Voice
from app.catalog.service import Catalog, OpenCatalog
from app.design.farms.designing import jobs as designing
from app.design.farms.designing.comparing import Compared, driplines_of
from app.design.farms.designing.jobs import FarmDesignJob, Found
from app.design.farms.designing.schemas import FarmDesignRequest
from app.design.farms.designing.showing import offers_of
from app.jobs import service as jobs
from app.jobs.models import UNDER_WAY
from app.web.problems import problem_of
from app.web.readers import Reader
from app.web.templating import environment

router = APIRouter(prefix="/farm/design", include_in_schema=False, dependencies=[CALCULATE])
_QUEUED, _STARTING = N_("Waiting for its turn"), N_("Starting the search")


class _Asked(Schema):
    farm: FarmDesignRequest
    compared: Compared | None = None


class Offered(Result):
    changes: dict[str, Any]
    pumps: list[dict[str, Any]]


class Shown(Result):
    """With no `id`, the search was refused. The cards in `html` name the `designs` by their index."""

    id: str | None = None
    is_under_way: bool = False
    progress: float = 0.0
    stage: str = ""
    designs: Sequence[Offered] = ()
    html: str


def _html(voice: Voice, **shown: Any) -> str:
    nothing: dict[str, Any] = {"job": None, "offers": [], "problem": None}
    return environment.get_template("design/farms/designs_found.html").render(nothing | shown, v=voice)


def _shown(job: FarmDesignJob, voice: Voice) -> Shown:
    offers, waiting = offers_of(job, voice), _QUEUED if job.status == "queued" else _STARTING
    return Shown(
        id=job.id,
        is_under_way=job.status in UNDER_WAY,
        progress=job.progress,
        stage=job.stage or voice.say(waiting),
        designs=[Offered(changes=it.design.changes, pumps=[each.pump for each in it.design.pumps]) for it in offers],
        html=_html(voice, job=job, offers=offers, problem=job.error),
    )


def start(sent: dict[str, Any], catalog: Catalog, request: Request, voice: Voice) -> Shown:
    """A refusal is an answer like any other."""
    try:
        asked = validated(_Asked, sent)
        question = asked.farm
        if asked.compared and question.fields:
            driplines = driplines_of(asked.compared, question.fields[0].lateral, catalog, voice)
            question = question.model_copy(update={"driplines": driplines})
        job = designing.start(question, catalog, request, voice)
    except Refusal as refusal:
        catalog.session.rollback()  # or a full queue's lock would be held while the answer is drawn
        return Shown(html=_html(voice, problem=problem_of(refusal, voice)))
    return _shown(designing.state_of(catalog.session, job, voice), voice)


@router.get("/{job_id}")
def follow(job: Found, session: Db, voice: Reader) -> Shown:
    return _shown(designing.state_of(session, job, voice), voice)


@router.post("/{job_id}/cancel")
def cancel(job: Found, catalog: OpenCatalog, voice: Reader) -> Shown:
    jobs.cancel(catalog.session, catalog.account, job)
    return _shown(designing.state_of(catalog.session, job, voice), voice)
