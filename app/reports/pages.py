"""The page that sets up a report and shows its bill, for a design or for a project."""

from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from fastapi import APIRouter, Depends, Request, Response

from app.accounts.access import CALCULATE, MEMBER, PUBLIC, READER
from app.base.database import Db
from app.base.faults import Fault, Refusal, validated
from app.base.languages import N_
from app.base.schema import Identifier
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.kinds import OWN_ADDRESS, OWN_PAGES, own_place
from app.projects import places, service, sharing
from app.projects.access import ProjectToView
from app.projects.models import Project
from app.reports import files, subjects
from app.reports.bill_view import bill_card
from app.reports.form import Choices, design_form, key, project_form
from app.reports.subjects import Report
from app.web.forms import Form, Values
from app.web.readers import Reader, drawn_voice
from app.web.templating import render
from app.web.time_zones import today, zone_of
from app.workbench.bench import Place
from app.workbench.documents import Document, Inputs, Sent, own_document
from app.workbench.kinds import Case, Kind
from app.workbench.routes import answered_at, only

router = APIRouter(include_in_schema=False)
_FILES = {".pdf": files.pdf, ".xlsx": files.workbook}


def _defaults(request: Request, report: Report) -> Values:
    texts = report.title, report.client, report.site, report.author, report.firm_name, report.revision
    names = "title", "client", "site", "author", "firm", "revision"
    named = dict(zip(names, texts, strict=True)) | {"date": today(zone_of(request)).isoformat(), "paper": report.paper}
    return {f"report.{name}": text for name, text in named.items() if text}


def _answer(
    request: Request, voice: Voice, form: Form, opening: Values, report_for: Callable[[Choices], Report], **shown: Any
) -> Response:
    """The file that the address names or, if it names none or an input is wrong, the page."""
    query, path = request.query_params, request.url.path
    values = form.from_typed(query, drawn_voice(query["typed"]), {}) if "typed" in query else opening
    (data, faults), bill = form.request(values, voice), None
    # On this page a text that was emptied stays empty, and does not fall back on the project's.
    data["report"] = dict.fromkeys(("client", "site", "author", "firm", "revision"), "") | data.get("report", {})
    data["report"]["time_zone"] = zone_of(request)
    make = next((make for ending, make in _FILES.items() if path.endswith(ending)), None)
    try:
        report = report_for(validated(Choices, data))
        if not report.subjects:
            raise Refusal(Fault("no_designs", N_("A report needs at least one design.")))
        if make and not faults:
            return make(report)
        counted = None if faults else report.bill()
        bill = counted and bill_card(counted, voice)
        shown["unprintable"] = files.unprintable(report)
    except Refusal as refusal:
        faults += refusal.faults
    hints = {
        name: each.placeholder and each.show(each.text(each.placeholder), voice) for name, each in form.fields.items()
    }
    state = {"errors": {}, "hints": hints, "sources": {}}  # errors stand over the bill, which is what is redrawn
    shown["read_as"] = form.read_as(query, voice) if "hx-request" in request.headers else {}
    shown["problems"] = form.messages(faults, values, voice)
    status, action = 422 if make else 200, path.rpartition("/")[0] + "/report"
    return render(
        request, "reports/report.html", status, form=form, values=values, state=state, bill=bill, action=action, **shown
    )


def _of_case(
    request: Request, voice: Voice, place: Place | Document, kind: Kind[Any, Any], case: Case, back: str, is_saved: bool
) -> Response:
    name, revision = "", "1"
    project = place.project if isinstance(place, places.InProject | places.DocumentInProject) else None
    if isinstance(place, places.SavedDesign | places.SavedDocument):
        name, revision = place.design.name, str(place.revision.number)
        if not is_saved:
            revision = voice.say("{number}, with changes that are not saved", number=revision)

    def report_for(choices: Choices) -> Report:
        subject = subjects.of_case(kind, case, voice, name, revision, choices.report.copies)
        return Report(
            place.catalog.session, place.catalog.account, voice, choices.title, choices.report, [subject], project
        )

    form = design_form(voice, has_materials=kind.has_materials)
    shown = {"back": back, "name": name or voice.say(kind.title), "kept": parse_qsl(urlsplit(back).query)}
    return _answer(request, voice, form, _defaults(request, report_for(Choices())), report_for, designs=None, **shown)


def _of_document(request: Request, voice: Voice, document: Document, inputs: Inputs) -> Response:
    kind, is_saved = document.page.kind, inputs == document.opens_on(voice)
    return _of_case(request, voice, document, kind, kind.open(inputs, document.catalog, voice), document.path, is_saved)


def _add_place(prefix: str, find_place: Callable[..., Place | Document], rule: Any) -> None:
    here = Depends(find_place, scope="function")

    def of_design(request: Request, voice: Reader, place: Place | Document = here) -> Response:
        if isinstance(place, Document):
            return _of_document(request, voice, place, place.opens_on(voice))
        sheet = answered_at(place, request, voice)
        sheet.pins = []
        return _of_case(request, voice, place, place.bench, sheet, sheet.address(pins=[]), place.is_saved(sheet.values))

    for ending in "", *_FILES:
        router.get(f"{prefix}/report{ending}", dependencies=[rule])(of_design)


def _add_document(prefix: str, find: Callable[..., Place | Document], rule: Any) -> None:
    """For inputs that are too large for an address, and so are posted."""
    here = Depends(only(Document, find), scope="function")

    def of_inputs(request: Request, voice: Reader, inputs: Sent, document: Document = here) -> Response:
        return _of_document(request, voice, document, inputs)

    for ending in "", *_FILES:
        router.post(f"{prefix}/report{ending}", dependencies=[rule])(of_inputs)


def _of_whole(request: Request, voice: Voice, project: Project, live: Catalog, link: str = "") -> Response:
    """`link` is the project's address, if it was opened by its read-only link."""
    designs = {key(each): each for each in service.designs_of(live.session, project)}

    def report_for(choices: Choices) -> Report:
        copies = {each.id: choices.copies.get(name, 1) for name, each in designs.items() if choices.included.get(name)}
        chosen = subjects.of_project(project, live, voice, copies)
        return Report(live.session, live.account, voice, choices.title, choices.report, chosen, project, whole=True)

    first, usual = list(designs)[: subjects.MOST_DESIGNS], subjects.usual_copies(live.session, list(designs.values()))
    opening = _defaults(request, report_for(Choices(included=dict.fromkeys(first, True))))
    opening |= {f"included.{name}": "1" for name in first} | {
        f"copies.{name}": str(usual[each.id]) for name, each in designs.items()
    }
    back = link or f"/projects/{project.id}"
    shown = {"back": back, "name": project.name, "kept": [], "designs": designs, "link": link}
    return _answer(request, voice, project_form(voice, list(designs.values())), opening, report_for, **shown)


def of_project(request: Request, voice: Reader, opened: ProjectToView) -> Response:
    return _of_whole(request, voice, opened.project, Catalog(opened.session, opened.me))


def of_shared_project(secret: Identifier, request: Request, voice: Reader, session: Db) -> Response:
    return _of_whole(request, voice, sharing.behind_link(session, secret), Catalog(session, None), f"/shared/{secret}")


_add_place(OWN_ADDRESS, own_place, CALCULATE)
_add_place(places.REVISION, places.revision_place, READER)
_add_place(places.NEW_DESIGN, places.new_design_place, READER)
_add_place(places.SHARED, places.shared_place, PUBLIC)
_add_document(places.REVISION, places.revision_place, READER)
_add_document(places.NEW_DESIGN, places.new_design_place, READER)
for _page in OWN_PAGES.values():
    _add_document(_page.kind.path, own_document(_page), CALCULATE)
for _ending in "", *_FILES:
    router.get(f"/projects/{{project_id}}/report{_ending}", dependencies=[MEMBER])(of_project)
    router.get(f"/shared/{{secret}}/report{_ending}", dependencies=[PUBLIC])(of_shared_project)
