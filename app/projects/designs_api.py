"""Saved designs over REST."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Response

from app.accounts.access import MEMBER
from app.catalog.service import Catalog, OpenCatalog
from app.parts.lateral.examples import SOLVE
from app.projects import designs, schemas
from app.projects.access import DesignEvenDeleted, DesignToEdit, DesignToView, OpenedDesign, ProjectToEdit, open_project
from app.projects.places import Number
from app.web.openapi import body_with
from app.web.paging import Page
from app.web.readers import Reader

router = APIRouter(tags=["Projects"], dependencies=[MEMBER])
_INPUTS = SOLVE["A catalog dripline"]


def _detail(opened: OpenedDesign) -> schemas.DesignDetail:
    revision = designs.revision_of(opened.session, opened.design)
    return schemas.DesignDetail(
        **dict(schemas.DesignInList.model_validate(opened.design)),
        inputs=revision.inputs,
        catalog=revision.catalog,
        newer_figures=designs.newer_in(opened.design, revision, Catalog(opened.session, opened.me)),
    )


def _created(opened: OpenedDesign, response: Response) -> schemas.DesignDetail:
    response.headers["Location"] = f"/api/v1/designs/{opened.design.id}"
    return _detail(opened)


@router.post("/projects/{project_id}/designs", status_code=201)
def create_design(
    opened: ProjectToEdit,
    new: Annotated[
        schemas.NewDesign, body_with({"A lateral": {"name": "Row 1", "kind": "lateral", "inputs": _INPUTS}})
    ],
    response: Response,
) -> schemas.DesignDetail:
    """The design keeps a copy of the catalog figures that it uses."""
    return _created(designs.create(opened, new), response)


@router.get("/designs/{design_id}")
def get_design(opened: DesignToView) -> schemas.DesignDetail:
    return _detail(opened)


@router.get("/designs/{design_id}/result")
def calculate_design(
    opened: DesignToView,
    catalog: OpenCatalog,
    voice: Reader,
    revision: Annotated[int | None, Query(ge=1, le=10**9)] = None,
) -> dict[str, Any]:
    """The answer of the kind's own route, with the figures that the design has kept."""
    saved = designs.revision_of(opened.session, opened.design, revision)
    return designs.result_of(opened.design, saved, catalog, voice).model_dump(mode="json")


@router.patch("/designs/{design_id}")
def rename_design(
    opened: DesignToEdit, renaming: Annotated[schemas.Renaming, body_with({"Rename": {"name": "Row 2"}})]
) -> schemas.DesignDetail:
    designs.rename(opened, renaming.name)
    return _detail(opened)


@router.delete("/designs/{design_id}", status_code=204)
def delete_design(opened: DesignToEdit) -> None:
    """It stays among the project's `deleted_designs`, from where it can be restored."""
    designs.set_deleted(opened, True)


@router.post("/designs/{design_id}/restore")
def restore_design(opened: DesignEvenDeleted) -> schemas.DesignDetail:
    designs.set_deleted(opened, False)
    return _detail(opened)


@router.post("/designs/{design_id}/duplicate", status_code=201)
def duplicate_design(
    opened: DesignToView,
    response: Response,
    voice: Reader,
    copying: Annotated[schemas.DesignCopying | None, body_with({"Named": {"name": "Row 1, wider pipe"}})] = None,
) -> schemas.DesignDetail:
    copying = copying or schemas.DesignCopying()
    into = open_project(opened.session, opened.me, copying.project_id or opened.project.id, "editor")
    return _created(
        designs.duplicate(opened, into, copying.name or designs.copy_name(opened.design.name, voice)), response
    )


@router.post("/designs/{design_id}/revisions", status_code=201)
def save_design(
    opened: DesignToEdit,
    new: Annotated[
        schemas.NewRevision, body_with({"Shorter": {"base_revision": 1, "inputs": _INPUTS | {"length_m": 80}}})
    ],
) -> schemas.DesignDetail:
    """Answers 409, and changes nothing, if someone has saved since `base_revision`."""
    designs.save(opened, new)
    return _detail(opened)


@router.get("/designs/{design_id}/revisions")
def list_revisions(
    opened: DesignToView,
    limit: Annotated[int, Query(ge=1, le=500)] = 100,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> Page[schemas.RevisionInList]:
    """The latest first."""
    items = [
        *map(schemas.RevisionInList.model_validate, designs.revisions_of(opened.session, opened.design, limit, offset))
    ]
    return Page(items=items, total=opened.design.revision, limit=limit, offset=offset)


@router.get("/designs/{design_id}/revisions/{number}")
def get_revision(opened: DesignToView, number: Number) -> schemas.RevisionDetail:
    return schemas.RevisionDetail.model_validate(designs.revision_of(opened.session, opened.design, number))


@router.post("/designs/{design_id}/revisions/{number}/restore", status_code=201)
def restore_revision(opened: DesignToEdit, number: Number) -> schemas.DesignDetail:
    """Saves it again as the latest. No revision is lost."""
    designs.restore_revision(opened, number)
    return _detail(opened)
