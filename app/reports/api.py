"""Reports, workbooks and bills over REST: for a design's inputs, a saved design, or a project."""

from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

from fastapi import APIRouter, Query, Response
from pydantic import ConfigDict, Field

from app.accounts.access import CALCULATE, MEMBER
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.schema import ShortText, derived
from app.catalog.service import Catalog, OpenCatalog
from app.design.kinds import DESIGN_KINDS
from app.formats.tables.writer import XLSX_TYPE
from app.projects.access import DesignToView, ProjectToView
from app.reports import characters, files, subjects
from app.reports.bill import Bill
from app.reports.schemas import DesignOptions, ReportOptions
from app.reports.subjects import Report
from app.web.openapi import body_with
from app.web.readers import Reader
from app.workbench.kinds import Kind

router = APIRouter(tags=["Reports"])
_FROM_TEXT = ConfigDict(strict=False)


class Output(NamedTuple):
    make: Callable[[Report], Response | Bill]
    words: str
    media_type: str | None = None

    def route(self) -> dict[str, Any]:
        if self.media_type is None:
            return {"description": self.words, "response_model": Bill}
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
    "materials": Output(files.materials, "The bill of materials. Prices need an account."),
}


class DesignQuery(DesignOptions):
    model_config = _FROM_TEXT

    title: ShortText | None = None


class ProjectQuery(ReportOptions):
    model_config = _FROM_TEXT

    title: ShortText | None = None
    design: list[Annotated[str, Field(pattern=r"^\w{1,32}(:[0-9]{1,5})?$")]] = Field([])
    """An id, or id:N for one that is built N times. With none, each is billed once, alone or within a system."""


def _for_inputs(kind: Kind[Any, Any], name: str, output: Output, body: Any) -> None:
    example = {"title": "North field", **kind.calculation.example, "report": {"client": "Boa Vista farm"}}

    def answer(
        request: Annotated[body, body_with({"With a title": example})], catalog: OpenCatalog, voice: Reader
    ) -> Any:
        voice = request.report.voice(voice.language)
        case = kind.open(request.model_dump(exclude_unset=True, exclude={"title", "report"}), catalog, voice)
        if not case.is_ready:
            text = N_("Simulate these inputs first, and send that simulation's id once it is done.")
            raise Refusal(Fault("not_done", text, "simulation_id"), status=409)
        subject = subjects.of_case(kind, case, voice, copies=request.report.copies)
        return output.make(Report(catalog.session, catalog.account, voice, request.title, request.report, [subject]))

    router.post(
        f"{kind.calculation.api}/{name}", name=f"{kind.name}_{name}", dependencies=[CALCULATE], **output.route()
    )(answer)


def _for_saved(name: str, output: Output) -> None:
    def of_design(opened: DesignToView, query: Annotated[DesignQuery, Query()], voice: Reader) -> Any:
        voice = query.voice(voice.language)
        subject = subjects.of_design(opened.design, Catalog(opened.session, opened.me), voice, query.copies)
        return output.make(Report(opened.session, opened.me, voice, query.title, query, [subject], opened.project))

    def of_project(opened: ProjectToView, query: Annotated[ProjectQuery, Query()], voice: Reader) -> Any:
        voice, parts = query.voice(voice.language), (each.partition(":") for each in query.design)
        copies = {design_id: int(count or 1) for design_id, _, count in parts} or None
        chosen = subjects.of_project(opened.project, Catalog(opened.session, opened.me), voice, copies)
        return output.make(
            Report(opened.session, opened.me, voice, query.title, query, chosen, opened.project, whole=True)
        )

    for kind, answer in ("design", of_design), ("project", of_project):
        router.get(
            f"/{kind}s/{{{kind}_id}}/{name}", name=f"saved_{kind}_{name}", dependencies=[MEMBER], **output.route()
        )(answer)


def _add_routes() -> None:
    for kind in (each for each in DESIGN_KINDS.values() if each.calculation.api):
        fields: dict[str, Any] = {"title": (ShortText | None, None), "report": (DesignOptions, DesignOptions())}
        body = derived(f"{kind.calculation.schema.__name__}Report", kind.calculation.schema, **fields)
        for name, output in OUTPUTS.items():
            if kind.has_materials or output.media_type:
                _for_inputs(kind, name, output, body)
    for name, output in OUTPUTS.items():
        _for_saved(name, output)


_add_routes()
