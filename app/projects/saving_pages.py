"""Saving from a workbench. The address holds the inputs, so they outlast a sign-in or a refusal."""

from collections.abc import Callable, Mapping
from typing import Any

from fastapi import APIRouter, Depends, Request, Response
from sqlalchemy.orm import Session

from app.accounts.access import MEMBER, Me
from app.accounts.schemas import Account
from app.base.database import Db
from app.base.faults import Refusal
from app.base.storage_errors import storing
from app.catalog.service import Catalog
from app.design.kinds import OWN_ADDRESS, own_place
from app.projects import designs, places, saving
from app.projects.access import OpenedDesign
from app.projects.contents import calculated
from app.projects.places import InProject, SavedDesign
from app.projects.schemas import NewDesign, Renaming
from app.web.addresses import redirect
from app.web.posted import Posted, filled, refused
from app.web.readers import Reader
from app.web.templating import render
from app.workbench.bench import Place, Sheet
from app.workbench.documents import Document
from app.workbench.routes import AnySheet, only, values_at

router = APIRouter(include_in_schema=False, dependencies=[MEMBER])


def _inputs(sheet: AnySheet) -> dict[str, Any]:
    if isinstance(sheet.place, SavedDesign) and sheet.place.is_saved(sheet.values):
        return sheet.place.revision.inputs
    return sheet.form.request(sheet.values, sheet.voice)[0]


def _as_new_design(sheet: AnySheet, session: Session, me: Account, typed: Mapping[str, str]) -> OpenedDesign:
    place = sheet.place
    new = NewDesign(name=filled(Renaming, typed).name, kind=sheet.bench.name, inputs=_inputs(sheet))
    kept, as_saved = place.revision.catalog if isinstance(place, SavedDesign) else {}, place.is_saved(sheet.values)
    content = calculated(Catalog(session, me), new.kind, new.inputs, kept, as_saved=as_saved)
    return designs.add(saving.chosen_project(session, me, typed), new.name, new.kind, content)


def _page(request: Request, sheet: AnySheet, session: Session, me: Account, **values: Any) -> Response:
    place, projects = sheet.place, saving.project_choices(session, me)
    overtaken = None
    if isinstance(place, SavedDesign) and place.design.revision != place.revision.number:
        overtaken = designs.revision_of(session, place.design)
        theirs: AnySheet = Sheet(place, sheet.form.from_request(overtaken.inputs), sheet.voice, pinned=True)
        values |= {"theirs": theirs.differences(sheet), "ours": sheet.differences(theirs)}
    if isinstance(place, InProject) and not isinstance(place, SavedDesign):
        projects.setdefault(place.project.id, place.project.name)
    return render(request, "projects/save.html", sheet=sheet, projects=projects, overtaken=overtaken, **values)


def _add_routes(prefix: str, find_place: Callable[..., Place | Document]) -> None:
    here = Depends(only(Place, find_place), scope="function")

    @router.get(f"{prefix}/save")
    def save_page(request: Request, session: Db, me: Me, voice: Reader, place: Place = here) -> Response:
        return _page(request, Sheet(place, values_at(place, request, voice), voice, pinned=True), session, me)

    @router.post(f"{prefix}/save")
    def save(request: Request, typed: Posted, session: Db, me: Me, voice: Reader, place: Place = here) -> Response:
        sheet: AnySheet = Sheet(place, values_at(place, request, voice), voice, pinned=True)
        if sheet.errors:
            return _page(request, sheet, session, me, status=422)
        try:
            with storing():
                if typed.get("form") == "revision" and isinstance(place, SavedDesign) and place.opened:
                    design = saving.as_revision(place.opened, place.revision, _inputs(sheet), typed).design
                else:
                    design = _as_new_design(sheet, session, me, typed).design
                session.commit()  # here, so that a full disk is told on the form, with what was typed
        except Refusal as refusal:
            session.rollback()
            return _page(request, sheet, session, me, **refused(request, refusal, typed))
        there = places.REVISION.format(design_id=design.id, number=design.revision)
        return redirect(there, pin=request.query_params.getlist("pin"))


_add_routes(OWN_ADDRESS, own_place)
_add_routes(places.NEW_DESIGN, places.new_design_place)
_add_routes(places.REVISION, places.revision_place)
