"""Reports, workbooks, bills and quotes over REST: for a design's inputs, a saved design, or a project."""

from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

from fastapi import APIRouter, Query, Response
from pydantic import ConfigDict, Field

from app.accounts.access import CALCULATE, MEMBER
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.schema import ShortText, derived
from app.catalog.service import OpenCatalog
from app.design.kinds import DESIGN_KINDS
from app.formats.tables.writer import XLSX_TYPE
from app.projects.access import DesignToView, ProjectToView
from app.quotes.changes import require_known
from app.quotes.results import Bill, Quote
from app.quotes.specs import QuoteSpec
from app.reports import characters, files, saved, subjects
from app.reports.schemas import DesignOptions, ReportOptions
from app.reports.subjects import Report
from app.web.openapi import body_with
from app.web.readers import Reader
from app.workbench.kinds import Kind

router = APIRouter(tags=["Reports"])
_FROM_TEXT = ConfigDict(strict=False)


class Output(NamedTuple):
    make: Callable[[Report], Response | Bill | Quote]
    words: str
    media_type: str | None = None
    model: type[Bill | Quote] = Bill

    def route(self) -> dict[str, Any]:
        if self.media_type is None:
            return {"description": self.words, "response_model": self.model}
        responses: dict[int, Any] = {200: {"content": {self.media_type: {}}}}
        return {"description": self.words, "response_model": None, "response_class": Response, "responses": responses}


OUTPUTS = {
    "report": Output(
        files.pdf,
        "The PDF, in the language of `Accept-Language`. "
        f"If the server has no font for some characters, the header `{characters.HEADER}` lists them.",
        files.PDF_TYPE,
    ),
    "workbook": Output(files.workbook, "An XLSX workbook with the bill, the inputs and the results.", XLSX_TYPE),
    "materials": Output(Report.require_bill, "The bill of materials, at cost. The catalog's prices need an account."),
    "quote": Output(Report.quote, "The client's price and a year's running, with no cost or markup.", model=Quote),
}


class DesignQuery(DesignOptions):
    model_config = _FROM_TEXT

    title: ShortText | None = None


class ProjectQuery(ReportOptions):
    model_config = _FROM_TEXT

    title: ShortText | None = None
    design: list[Annotated[str, Field(pattern=r"^\w{1,32}(:[0-9]{1,5})?$")]] = Field([])
    """An id, or id:N for one that is built N times. With none, the project's settings choose."""


def _for_inputs(kind: Kind[Any, Any], name: str, output: Output, body: Any) -> None:
    example = {"title": "North field", **kind.calculation.example, "report": {"client": "Boa Vista farm"}}

    def answer(
        request: Annotated[body, body_with({"With a title": example})], catalog: OpenCatalog, voice: Reader
    ) -> Any:
        voice = request.report.voice(voice.language)
        case = kind.open(request.model_dump(exclude_unset=True, exclude={"title", "report", "quote"}), catalog, voice)
        if not case.is_ready:
            text = N_("Simulate these inputs first, and send that simulation's id once it is done.")
            raise Refusal(Fault("not_done", text, "simulation_id"), status=409)
        subject = subjects.of_case(kind, case, voice, copies=request.report.copies)
        report = Report(
            catalog.session, catalog.account, voice, request.title, request.report, [subject], spec=request.quote
        )
        if request.quote.lines:
            require_known(report.require_bill(), request.quote)
        return output.make(report)

    router.post(
        f"{kind.calculation.api}/{name}", name=f"{kind.name}_{name}", dependencies=[CALCULATE], **output.route()
    )(answer)


def _for_saved(name: str, output: Output) -> None:
    def of_design(opened: DesignToView, query: Annotated[DesignQuery, Query()], voice: Reader) -> Any:
        return output.make(saved.of_design(opened, query, query.title, voice.language))

    def of_project(opened: ProjectToView, query: Annotated[ProjectQuery, Query()], voice: Reader) -> Any:
        parts = (each.partition(":") for each in query.design)
        copies = {design_id: int(count or 1) for design_id, _, count in parts} or None
        return output.make(saved.of_project(opened, query, query.title, voice.language, copies))

    for kind, answer in ("design", of_design), ("project", of_project):
        router.get(
            f"/{kind}s/{{{kind}_id}}/{name}", name=f"saved_{kind}_{name}", dependencies=[MEMBER], **output.route()
        )(answer)


def _add_routes() -> None:
    for kind in (each for each in DESIGN_KINDS.values() if each.calculation.api):
        fields: dict[str, Any] = {"title": (ShortText | None, None), "report": (DesignOptions, DesignOptions())}
        fields["quote"] = QuoteSpec, QuoteSpec()
        body = derived(f"{kind.calculation.schema.__name__}Report", kind.calculation.schema, **fields)
        for name, output in OUTPUTS.items():
            if kind.has_materials or output.media_type:
                _for_inputs(kind, name, output, body)
    for name, output in OUTPUTS.items():
        _for_saved(name, output)


_add_routes()
