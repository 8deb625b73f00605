"""A project's report settings, its working quote and its issued quotes, over REST."""

from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import ConfigDict, Field

from app.accounts.access import MEMBER
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.schema import WHOLE, Identifier, Result, Schema, ShortText
from app.projects import quoting, service
from app.projects.access import Opened, ProjectToEdit, ProjectToView
from app.projects.models import Design
from app.projects.places import Number
from app.quotes.results import Quote
from app.quotes.specs import DesignSettings, ProjectSettings
from app.reports import files, saved
from app.reports.schemas import DesignOptions
from app.web.openapi import body_with
from app.web.readers import Reader

router = APIRouter(prefix="/projects/{project_id}", tags=["Reports"], dependencies=[MEMBER])
_QUOTE = {"markup_percent": 25, "lines": [{"key": "takeoff:16", "unit_price": 1.2}], "valid_days": 30}


class ReportSettings(ProjectSettings):
    version: Annotated[int, Field(ge=0, le=10**9), WHOLE]
    """Send the one that you read. If they have changed since, the answer is 409."""
    designs: dict[Identifier, DesignSettings] = {}  # noqa: RUF012
    """By id. A design that is left out stays as it is."""


class NewQuote(Schema):
    design_id: Identifier | None = None
    """The whole project if left out."""
    title: ShortText | None = None
    report: DesignOptions = DesignOptions()
    """In place of those that the project remembers. The `reader` is always the client."""


class IssuedQuote(Result):
    model_config = ConfigDict(from_attributes=True)

    number: int
    title: str
    author: str
    issued_at: datetime
    quote: Quote


def _design(opened: Opened, design_id: str, field: str) -> Design:
    design = opened.session.get(Design, design_id)
    if design is None or design.project_id != opened.project.id or design.deleted_at:
        raise Refusal(Fault("not_in_project", N_("The project has no design “{value}”."), field, design_id))
    return design


@router.get("/report-settings")
def read_report_settings(opened: ProjectToView) -> ReportSettings:
    """What the reports, bills and quotes of this project and its designs are made with."""
    kept, version = quoting.settings_of(opened.session, opened.project)
    designs = {each.id: quoting.of_design(each) for each in service.designs_of(opened.session, opened.project)}
    return ReportSettings(**dict(kept), version=version, designs=designs)


@router.put("/report-settings")
def replace_report_settings(
    new: Annotated[ReportSettings, body_with({"A markup and a price": {"version": 0, "quote": _QUOTE}})],
    opened: ProjectToEdit,
) -> ReportSettings:
    designs = {_design(opened, design_id, "designs"): each for design_id, each in new.designs.items()}
    quoting.remember(opened, new.version, ProjectSettings(title=new.title, report=new.report, quote=new.quote), designs)
    return read_report_settings(opened)


@router.get("/issued-quotes")
def list_issued_quotes(opened: ProjectToView) -> list[IssuedQuote]:
    return [*map(IssuedQuote.model_validate, quoting.issued(opened.session, opened.project))]


@router.post("/issued-quotes", status_code=201)
def issue_quote(
    new: Annotated[NewQuote, body_with({"The whole project": {"title": "North field"}})],
    opened: ProjectToEdit,
    voice: Reader,
    response: Response,
) -> IssuedQuote:
    """Numbers the working quote, and keeps its prices and the client's PDF as they are now."""
    if new.design_id:
        one = opened.at(_design(opened, new.design_id, "design_id"))
        report = saved.of_design(one, new.report, new.title, voice.language)
    else:
        report = saved.of_project(opened, new.report, new.title, voice.language)
    row = quoting.issue(opened, *saved.to_issue(opened, report))
    response.headers["Location"] = f"/api/v1/projects/{opened.project.id}/issued-quotes/{row.number}"
    return IssuedQuote.model_validate(row)


@router.get("/issued-quotes/{number}")
def read_issued_quote(opened: ProjectToView, number: Number) -> IssuedQuote:
    return IssuedQuote.model_validate(quoting.one_issued(opened.session, opened.project, number))


@router.get(
    "/issued-quotes/{number}/report", response_class=Response, responses={200: {"content": {files.PDF_TYPE: {}}}}
)
def issued_quote_as_pdf(opened: ProjectToView, number: Number) -> Response:
    """The very file that was issued."""
    return saved.as_download(quoting.one_issued(opened.session, opened.project, number))
