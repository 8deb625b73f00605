"""A saved design's pages: its workbench, and its history."""

from typing import Any

from fastapi import APIRouter, Request, Response

from app.accounts.access import MEMBER, READER
from app.base.faults import Refusal
from app.projects import designs, places
from app.projects.access import DesignEvenDeleted, DesignToEdit, DesignToView, OpenedDesign
from app.projects.schemas import Renaming
from app.web.addresses import redirect
from app.web.paging import PAGE_SIZE, PageNumber
from app.web.posted import Posted, filled, refused
from app.web.readers import Reader
from app.web.templating import render
from app.workbench.routes import workbench_router

router = APIRouter(include_in_schema=False)
router.include_router(workbench_router(places.REVISION, places.revision_place, READER, places.revision_in_brief))
router.include_router(workbench_router(places.NEW_DESIGN, places.new_design_place, READER))
_design = APIRouter(prefix="/designs/{design_id}", dependencies=[MEMBER])


def _history(request: Request, opened: OpenedDesign, page: int = 1, **values: Any) -> Response:
    revisions = designs.revisions_of(opened.session, opened.design, PAGE_SIZE, (page - 1) * PAGE_SIZE)
    return render(
        request, "projects/history.html", opened=opened, revisions=revisions, page=page, page_size=PAGE_SIZE, **values
    )


@_design.get("")
def latest(opened: DesignToView) -> Response:
    return redirect(places.REVISION.format(design_id=opened.design.id, number=opened.design.revision))


@_design.get("/history")
def history(request: Request, opened: DesignToView, page: PageNumber = 1) -> Response:
    return _history(request, opened, page)


@_design.post("/rename")
def rename(request: Request, opened: DesignToEdit, typed: Posted) -> Response:
    try:
        designs.rename(opened, filled(Renaming, typed).name)
    except Refusal as refusal:
        return _history(request, opened, **refused(request, refusal, typed))
    return redirect(f"/projects/{opened.project.id}")


@_design.post("/duplicate")
def duplicate(opened: DesignToEdit, voice: Reader) -> Response:
    designs.duplicate(opened, opened, designs.copy_name(opened.design.name, voice))
    return redirect(f"/projects/{opened.project.id}")


@_design.post("/delete")
def delete(opened: DesignToEdit) -> Response:
    designs.set_deleted(opened, True)
    return redirect(f"/projects/{opened.project.id}", undo=opened.design.id)


@_design.post("/restore")
def restore(opened: DesignEvenDeleted) -> Response:
    designs.set_deleted(opened, False)
    return redirect(f"/projects/{opened.project.id}")


@_design.post("/revisions/{number}/restore")
def restore_revision(opened: DesignToEdit, number: places.Number) -> Response:
    designs.restore_revision(opened, number)
    return latest(opened)


router.include_router(_design)
