"""Finding entries in the catalog."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Annotated, Any, cast

from fastapi import Depends
from sqlalchemy import ColumnElement, Select, func, or_, select
from sqlalchemy.orm import Session

from app.accounts.access import Visitor
from app.accounts.schemas import Account
from app.base.database import Db
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.catalog.kind import AnEntry, Kind
from app.catalog.kinds import EMITTERS, PIPES
from app.catalog.kinds.emitters.kind import EmitterEntry
from app.catalog.kinds.emitters.names import product_name
from app.catalog.kinds.pipes import PipeEntry
from app.catalog.models import CatalogRow, EmitterRow, PipeRow
from app.catalog.names import folded
from app.catalog.schemas import PRICES, Entry
from app.catalog.searching import search_conditions

PipeChoice = Callable[[list[PipeEntry]], PipeEntry | None]


def not_in_catalog(entry_id: str, field: str, status: int) -> Refusal:
    """Also the answer for someone else's private entry."""
    return Refusal(Fault("not_in_catalog", N_("The catalog has no entry “{value}”."), field, entry_id), status=status)


@cache
def _everything(kind: Kind[Entry]) -> Select[Any]:
    columns = (getattr(kind.row, name) for name in kind.entry.model_fields if name != "private")
    return select(*columns, kind.row.owner_id.is_not(None).label("private"))


class Catalog:
    """The catalog as one person sees it, for the length of one request."""

    def __init__(self, session: Session, account: Account | None = None) -> None:
        self.session, self.account = session, account
        self.project_id: str | None = None  # set while a saved design is calculated, which may see its project's jobs
        self._found: dict[tuple[str, str], Entry | None] = {}
        self._variants: dict[tuple[str, str], list[EmitterEntry]] = {}

    @property
    def overlay(self) -> dict[str, Any] | None:
        """Whatever it has over the live catalog, as JSON, so that a job can see the same."""
        return None

    def _visible(self, row: type[CatalogRow]) -> ColumnElement[bool]:
        shared = row.owner_id.is_(None)
        return or_(shared, row.owner_id == self.account.id) if self.account else shared

    def _read(self, kind: Kind[AnEntry], query: Select[Any]) -> list[AnEntry]:
        """Every entry comes through here, which leaves out others' private ones, and prices without an account."""
        hidden = {} if self.account else {name: None for name in PRICES if name in kind.entry.model_fields}
        rows = self.session.execute(query.where(self._visible(kind.row)))
        names = list(rows.keys())
        found: list[dict[str, Any]] = [dict(zip(names, row, strict=True)) | hidden for row in rows]
        return [cast(AnEntry, kind.entry.model_construct(**each)) for each in found]

    def stored(self, kind: Kind[AnEntry], entry_id: str) -> AnEntry | None:
        """An entry as the database has it at this moment, retired or not."""
        found = self._read(kind, _everything(kind).where(kind.row.id == entry_id)) if entry_id.isprintable() else []
        self._found[kind.name, entry_id] = entry = found[0] if found else None
        return entry

    def find(self, kind: Kind[AnEntry], entry_id: str) -> AnEntry | None:
        if (kind.name, entry_id) not in self._found:
            return self.stored(kind, entry_id)
        return cast(AnEntry | None, self._found[kind.name, entry_id])

    def today(self, kind: Kind[AnEntry], entry: AnEntry) -> AnEntry:  # type: ignore[misc]
        """An entry that a saved design may have kept, with today's figures and price if this person can see them."""
        return cast(AnEntry | None, Catalog.find(self, kind, entry.id)) or entry

    def get(self, kind: Kind[AnEntry], entry_id: str, field: str = "", status: int = 422) -> AnEntry:
        if (entry := self.find(kind, entry_id)) is None:
            raise not_in_catalog(entry_id, field, status)
        return entry

    def search(
        self,
        kind: Kind[AnEntry],
        words: str = "",
        limit: int | None = None,
        offset: int = 0,
        where: Sequence[ColumnElement[bool]] = (),
        *,
        retired: bool | None = False,
        private: bool | None = None,
    ) -> tuple[list[AnEntry], int]:
        """One page of the entries that match all the words and figures, and how many there are in all.

        `retired` and `private` each keep only the entries that are so, or that are not. None keeps both.
        """
        row = kind.row
        where = [*where, *search_conditions(row, words)]
        if retired is not None:
            where.append(row.retired == retired)
        if private is not None:
            where.append(row.owner_id.is_not(None) if private else row.owner_id.is_(None))
        query = _everything(kind).where(*where).order_by(row.sort_key, row.id).limit(limit).offset(offset)
        entries = self._read(kind, query)
        if (entries or not offset) and (limit is None or len(entries) < limit):
            return entries, offset + len(entries)
        count = select(func.count()).select_from(row).where(*where, self._visible(row))
        return entries, self.session.scalar(count) or 0

    def products(self, words: str, limit: int) -> tuple[list[list[Any]], int]:
        """The first products with a matching emitter in use, and how many there are in all.

        Each is the id, nominal flow and spacing of those that match.
        """
        row = EmitterRow
        where = ~row.retired, self._visible(row), *search_conditions(row, words)
        first = select(row.maker, row.product, func.max(row.sort_key), func.count().over()).where(*where)
        first = first.group_by(row.maker, row.product).order_by(func.min(row.sort_key), func.min(row.id)).limit(limit)
        if not (products := self.session.execute(first).all()):
            return [], 0
        found: dict[tuple[str, str], list[Any]] = {(maker, product): [] for maker, product, _, _ in products}
        query = select(row.maker, row.product, row.id, row.nominal_flow_lph, row.spacing_m)
        query = query.where(*where, row.sort_key <= max(last for _, _, last, _ in products))
        for each in self.session.execute(query.order_by(row.sort_key, row.id)):
            found.get((each.maker, each.product), []).append(each)
        return [variants for variants in found.values() if variants], products[0][-1]

    def variants(self, emitter: EmitterEntry) -> list[EmitterEntry]:
        """The emitters in use of the same maker and product, as they are today."""
        if (key := (emitter.maker, emitter.product)) not in self._variants:
            start = folded(product_name(emitter))[:400]  # of their sort keys, which have an index
            nearby = EmitterRow.sort_key.between(start, start + "\U0010ffff")
            where = nearby, EmitterRow.maker == emitter.maker, EmitterRow.product == emitter.product
            self._variants[key] = self.search(EMITTERS, where=where)[0]
        return self._variants[key]

    def pipes(self, standard: str | None, field: str = "pipe_standard") -> list[PipeEntry]:
        """The pipes in use of one standard, or of any; narrowest first, and the lightest first among equals."""
        query = _everything(PIPES).where(~PipeRow.retired)
        query = query.order_by(PipeRow.inner_diameter_mm, PipeRow.outer_diameter_mm.nulls_last(), PipeRow.id)
        pipes = self._read(PIPES, query.where(PipeRow.standard == standard) if standard else query)
        if standard and not pipes:
            text = N_("The catalog has no pipe of the standard “{value}”. It has: {limit}.")
            raise Refusal(Fault("not_in_catalog", text, field, standard, "; ".join(self.pipe_standards())))
        return pipes

    def choose_pipe(self, standard: str | None, choose: PipeChoice) -> PipeEntry | None:
        """For a design whose figures rest on a pipe that is chosen for it, so that a saved one can keep that pipe."""
        return choose(self.pipes(standard))

    def pipe_standards(self) -> list[str]:
        query = select(PipeRow.standard).where(~PipeRow.retired, self._visible(PipeRow))
        return sorted(filter(None, self.session.scalars(query.distinct())))


async def _catalog(visitor: Visitor, session: Db) -> Catalog:
    return Catalog(session, visitor)


OpenCatalog = Annotated[Catalog, Depends(_catalog, scope="function")]
