"""The catalog's lists over REST."""

from typing import Annotated

from fastapi import APIRouter, Query
from sqlalchemy import ColumnElement, func

from app.accounts.access import CALCULATE
from app.base.schema import Name
from app.catalog.entry_api import entry_router
from app.catalog.kinds import EMITTERS, KINDS, PIPES, SOILS, AnEntry, Kind
from app.catalog.models import EmitterRow, PipeRow
from app.catalog.schemas import EmitterEntry, PipeEntry, SoilEntry
from app.catalog.service import Catalog, OpenCatalog
from app.web.paging import Page, PageQuery

router = APIRouter(prefix="/catalog", tags=["Catalog"])
Conditions = list[ColumnElement[bool]]


class EntryQuery(PageQuery):
    retired: bool = False
    """Lists the retired entries, in place of those in use."""
    private: bool | None = None
    """Keeps only your private entries, or only the shared ones."""


class BoreQuery(EntryQuery):
    min_inner_diameter_mm: float | None = None
    max_inner_diameter_mm: float | None = None

    def bore_conditions(self, row: type[EmitterRow | PipeRow]) -> Conditions:
        least, most, bore = self.min_inner_diameter_mm, self.max_inner_diameter_mm, row.inner_diameter_mm
        return [*([] if least is None else [bore >= least]), *([] if most is None else [bore <= most])]


class EmitterQuery(BoreQuery):
    maker: Name | None = None
    compensating: bool | None = None


class PipeQuery(BoreQuery):
    standard: Name | None = None
    material: Name | None = None


def _page(catalog: Catalog, kind: Kind[AnEntry], query: EntryQuery, where: Conditions) -> Page[AnEntry]:
    items, total = catalog.search(
        kind, query.q, query.limit, query.offset, where, retired=query.retired, private=query.private
    )
    return Page(items=items, total=total, limit=query.limit, offset=query.offset)


@router.get("/emitters", dependencies=[CALCULATE])
def list_emitters(catalog: OpenCatalog, query: Annotated[EmitterQuery, Query()]) -> Page[EmitterEntry]:
    where = query.bore_conditions(EmitterRow)
    if query.maker is not None:
        where.append(func.lower(EmitterRow.maker) == func.lower(query.maker))
    if query.compensating is not None:
        where.append(EmitterRow.compensating == query.compensating)
    return _page(catalog, EMITTERS, query, where)


@router.get("/pipes", dependencies=[CALCULATE])
def list_pipes(catalog: OpenCatalog, query: Annotated[PipeQuery, Query()]) -> Page[PipeEntry]:
    where = query.bore_conditions(PipeRow)
    for column, wanted in (PipeRow.standard, query.standard), (PipeRow.material, query.material):
        if wanted is not None:
            where.append(func.lower(column) == func.lower(wanted))
    return _page(catalog, PIPES, query, where)


@router.get("/soils", dependencies=[CALCULATE])
def list_soils(catalog: OpenCatalog, query: Annotated[EntryQuery, Query()]) -> Page[SoilEntry]:
    return _page(catalog, SOILS, query, [])


for each in KINDS.values():
    router.include_router(entry_router(each))
