"""The list of projects, and each project's page."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response, UploadFile
from sqlalchemy.orm import Session

from app.accounts.access import MEMBER, Me
from app.accounts.hashing import digest
from app.accounts.schemas import Account
from app.base.database import Db
from app.base.faults import Fault, Refusal, not_found
from app.base.languages import N_
from app.base.schema import Identifier
from app.projects import comparing, designs, exports, places, quoting, service, sharing
from app.projects.access import Opened, OwnProject, OwnProjectEvenDeleted, ProjectToEdit, ProjectToView, open_design
from app.projects.api import detail
from app.projects.schemas import NewMember, NewProject, ProjectChanges
from app.web.addresses import redirect
from app.web.downloads import download
from app.web.paging import PAGE_SIZE, PageNumber, Words
from app.web.posted import Posted, filled, refused
from app.web.problems import problem_of
from app.web.readers import Reader
from app.web.streaming import csv_download
from app.web.templating import render

router = APIRouter(prefix="/projects", include_in_schema=False, dependencies=[MEMBER])


def _list(
    request: Request, session: Session, me: Account, q: str = "", page: int = 1, deleted: bool = False, **values: Any
) -> Response:
    projects, total = service.search(session, me, q, PAGE_SIZE, (page - 1) * PAGE_SIZE, deleted=deleted)
    values |= {"projects": projects, "total": total, "q": q, "page": page, "page_size": PAGE_SIZE, "deleted": deleted}
    return render(request, "projects/list.html", **values)


def _seen(opened: Opened) -> str:
    """A mark of the details that a form was drawn with."""
    return digest(repr([getattr(opened.project, name) for name in NewProject.model_fields]))


def _page(request: Request, opened: Opened, **values: Any) -> Response:
    values["issued"] = quoting.issued(opened.session, opened.project)
    return render(request, "projects/project.html", project=detail(opened, request), seen=_seen(opened), **values)


def _back_to(opened: Opened, **query: str) -> Response:
    return redirect(f"/projects/{opened.project.id}", **query)


@router.get("")
def list_page(
    request: Request, session: Db, me: Me, q: Words = "", page: PageNumber = 1, deleted: bool = False
) -> Response:
    return _list(request, session, me, q, page, deleted)


@router.post("")
def create(request: Request, typed: Posted, session: Db, me: Me) -> Response:
    try:
        return _back_to(service.create(session, me, filled(NewProject, typed)))
    except Refusal as refusal:
        return _list(request, session, me, **refused(request, refusal, typed))


@router.post("/import")
def import_file(request: Request, file: UploadFile, session: Db, me: Me, voice: Reader) -> Response:
    try:
        return _back_to(exports.imported(session, me, exports.from_file(file.file.read())))
    except Refusal as refusal:
        errors = {"file": problem_of(refusal, voice).detail.removeprefix("format: ").removeprefix("format_version: ")}
        return _list(request, session, me, status=422, typed={"form": "import"}, errors=errors)


@router.get("/{project_id}")
def project_page(request: Request, opened: ProjectToView) -> Response:
    return _page(request, opened)


@router.post("/{project_id}")
def change(request: Request, opened: ProjectToEdit, typed: Posted) -> Response:
    try:
        changes = filled(ProjectChanges, typed)
        service.touch(opened)
        if typed.get("seen") != _seen(opened):
            text = N_("Someone changed these details meanwhile: theirs are shown above. Save again to replace them.")
            raise Refusal(Fault("conflict", text), status=409)
    except Refusal as refusal:
        return _page(request, opened, **refused(request, refusal, typed))
    service.change(opened, changes)
    return _back_to(opened, done="details")


@router.post("/{project_id}/delete")
def delete(opened: OwnProject) -> Response:
    service.set_deleted(opened, True)
    return redirect("/projects", undo=opened.project.id)


@router.post("/{project_id}/restore")
def restore(opened: OwnProjectEvenDeleted) -> Response:
    service.set_deleted(opened, False)
    return _back_to(opened)


@router.post("/{project_id}/purge")
def purge(opened: OwnProjectEvenDeleted) -> Response:
    service.purge(opened)
    return redirect("/projects", deleted="true")


@router.post("/{project_id}/duplicate")
def duplicate(opened: ProjectToView, voice: Reader) -> Response:
    name = designs.copy_name(opened.project.name, voice)
    return _back_to(exports.imported(opened.session, opened.me, exports.exported(opened, as_a_copy=True), name))


@router.get("/{project_id}/export")
def export(opened: ProjectToView) -> Response:
    content, extension, media_type = exports.as_file(exports.exported(opened))
    return download(content, f"{opened.project.name}.{extension}", media_type)


@router.post("/{project_id}/members")
def add_member(request: Request, opened: OwnProject, typed: Posted) -> Response:
    try:
        sharing.add_member(opened, filled(NewMember, typed))
    except Refusal as refusal:
        return _page(request, opened, **refused(request, refusal, typed))
    return _back_to(opened)


@router.post("/{project_id}/members/{user_id}/remove")
def remove_member(opened: ProjectToView, user_id: Identifier) -> Response:
    sharing.remove_member(opened, user_id)
    return redirect("/projects") if user_id == opened.me.id else _back_to(opened)


@router.post("/{project_id}/link")
def make_link(opened: OwnProject) -> Response:
    sharing.make_link(opened)
    return _back_to(opened)


@router.post("/{project_id}/link/revoke")
def revoke_link(opened: OwnProject) -> Response:
    sharing.revoke_link(opened)
    return _back_to(opened, done="revoked")


@router.get("/{project_id}/compare")
def compare(
    request: Request,
    opened: ProjectToView,
    voice: Reader,
    design: Annotated[list[str] | None, Query()] = None,
    csv: str = "",
) -> Response:
    """Each `design` is an id, or an id and a revision joined by a dot. `csv` asks for that chart's data."""
    if not design or not 2 <= len(design) <= comparing.MOST_COMPARED:
        message = voice.say("Tick from 2 to {limit} to compare them.", limit=comparing.MOST_COMPARED)
        return _page(request, opened, status=422, errors={"design": message})
    compared = []
    for chosen in design:
        design_id, _, number = chosen.partition(".")
        each = open_design(opened.session, opened.me, design_id, "viewer")
        if number and not (number.isdecimal() and len(number) < 10):
            raise not_found()
        at = int(number or 0) or each.design.revision
        name = each.design.name + (f" #{at}" if number else "")
        address = places.REVISION.format(design_id=each.design.id, number=at)
        compared.append(comparing.Compared(name, address, places.revision_in_brief(each, at, voice)))
    charts = comparing.overlays(compared)
    if chart := next((chart for chart in charts if chart.id == csv), None):
        return csv_download(chart.rows(voice), voice.decimal_mark, f"gotejo-{chart.id}.csv")
    rows = {N_("Results"): comparing.result_rows(compared, voice), N_("Inputs"): comparing.input_rows(compared)}
    return render(
        request, "projects/compare.html", project=opened.project, compared=compared, rows=rows, overlays=charts
    )
