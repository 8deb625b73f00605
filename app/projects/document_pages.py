"""Saving and downloading from a kind's own page. Its script posts the inputs, and keeps them whatever the answer."""

from collections.abc import Callable, Mapping
from typing import Any

from fastapi import APIRouter, Depends, Request, Response
from sqlalchemy.orm import Session

from app.accounts.access import CALCULATE, LINK_HOLDER, MEMBER, READER, Me
from app.accounts.schemas import Account
from app.base.database import Db
from app.base.faults import Fault, Refusal, validated
from app.base.languages import N_
from app.base.schema import Schema
from app.base.storage_errors import storing
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.kinds import OWN_PAGES
from app.projects import comparing, designs, places, saving
from app.projects.access import OpenedDesign
from app.projects.contents import calculated
from app.projects.places import DocumentInProject, SavedDocument
from app.projects.schemas import Renaming
from app.web.posted import filled
from app.web.readers import Reader
from app.web.templating import render
from app.workbench.bench import Place
from app.workbench.documents import Document, Sent, own_document
from app.workbench.routes import only

router = APIRouter(include_in_schema=False)
_MOST_DIFFERENCES = 12


class Saving(Schema):
    typed: dict[str, str]
    inputs: dict[str, Any]


def _differences(document: SavedDocument, inputs: Mapping[str, Any], voice: Voice) -> list[comparing.Row]:
    """Between the latest revision and these inputs."""
    design, catalog = document.design, document.catalog
    latest, live = designs.revision_of(catalog.session, design), Catalog(catalog.session, catalog.account)
    cases = (
        designs.case_of(design, latest, live, voice, briefly=True),
        document.page.kind.open(inputs, catalog, voice, briefly=True),
    )
    compared = [comparing.Compared("", "", each) for each in cases]
    rows = [*comparing.input_rows(compared), *comparing.result_rows(compared, voice)]
    return [each for each in rows if each.differs][:_MOST_DIFFERENCES]


def _form(request: Request, document: Document, session: Session, me: Account, **values: Any) -> Response:
    projects, overtaken = saving.project_choices(session, me), None
    if isinstance(document, SavedDocument):
        if document.design.revision != document.revision.number:
            overtaken = designs.revisions_of(session, document.design, 1)[0]
    elif isinstance(document, DocumentInProject):
        projects.setdefault(document.project.id, document.project.name)
    return render(
        request, "projects/save_document.html", place=document, projects=projects, overtaken=overtaken, **values
    )


def _saved(document: Document, sent: Saving, session: Session, me: Account) -> OpenedDesign:
    kind, kept, stocked = document.page.kind.name, {}, None
    if isinstance(document, SavedDocument) and document.opened:
        if sent.typed.get("form") == "revision":
            return saving.as_revision(document.opened, document.revision, sent.inputs, sent.typed)
        kept, stocked = document.revision.catalog, designs.stock_of(document.design, document.revision)
    name = filled(Renaming, sent.typed).name
    content = calculated(Catalog(session, me), kind, sent.inputs, kept, as_saved=False, stocked=stocked)
    return designs.add(saving.chosen_project(session, me, sent.typed), name, kind, content)


def _worded(fault: Fault, voice: Voice) -> tuple[str, str]:
    """A fault's place on the form, and its message."""
    if fault.field.startswith("inputs"):
        where = fault.field.removeprefix("inputs").removeprefix(".")
        return "", " ".join(
            filter(None, (voice.say("Mend these inputs first."), where and f"{where}:", fault.message(voice)))
        )
    return fault.field, fault.message(voice)


def _add_routes(prefix: str, find: Callable[..., Place | Document], rule: Any) -> None:
    here = Depends(only(Document, find), scope="function")

    @router.get(f"{prefix}/keep", dependencies=[MEMBER])
    def save_form(request: Request, session: Db, me: Me, document: Document = here) -> Response:
        return _form(request, document, session, me)

    @router.post(f"{prefix}/keep", dependencies=[MEMBER])
    def save(request: Request, session: Db, me: Me, voice: Reader, sent: Saving, document: Document = here) -> Response:
        """Answers with the page's new head, or with the form and what is wrong."""
        try:
            with storing():
                opened = _saved(document, sent, session, me)
                session.commit()  # here, so that a full disk is told on the form, with what was typed
        except Refusal as refusal:
            session.rollback()
            faults, shown = refusal.faults, dict[str, Any]()
            if refusal.status == 404:
                faults = (
                    Fault("not_found", N_("That project is deleted, or no longer shared with you."), "project_id"),
                )
            if isinstance(document, SavedDocument) and faults[0].field == "base_revision" and refusal.status == 409:
                shown["differences"] = _differences(document, sent.inputs, voice)
            errors = dict(_worded(each, voice) for each in reversed(faults))
            return _form(
                request, document, session, me, status=refusal.status, typed=sent.typed, errors=errors, **shown
            )
        there = places.saved_design(session, opened.project, opened.design, None, opened)
        return render(request, document.page.head, 201, document=there)

    @router.post(f"{prefix}/check", status_code=204, dependencies=[rule])
    def check(inputs: Sent, document: Document = here) -> None:
        """Whether a file holds such a design."""
        validated(document.page.kind.calculation.schema, inputs)

    @router.post(f"{prefix}/files/{{file}}", dependencies=[rule])
    def file(file: str, request: Request, inputs: Sent, voice: Reader, document: Document = here) -> Response:
        return document.file(file, inputs, voice, request.query_params)


_add_routes(places.NEW_DESIGN, places.new_design_place, READER)
_add_routes(places.REVISION, places.revision_place, READER)
for _page in OWN_PAGES.values():
    _add_routes(_page.kind.path, own_document(_page), CALCULATE)
    router.include_router(_page.router(places.NEW_DESIGN, places.new_design_place, READER))
    router.include_router(_page.router(places.REVISION, places.revision_place, READER))
    router.include_router(_page.router(places.SHARED, places.shared_place, LINK_HOLDER))
