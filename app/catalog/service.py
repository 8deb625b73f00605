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
from app.catalog.kinds import PIPES, AnEntry, Kind
from app.catalog.models import CatalogRow, PipeRow
from app.catalog.names import search_words
from app.catalog.schemas import PRICES, Entry, PipeEntry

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
        """One page of the entries whose names hold all the words, and how many there are in all.

        `retired` and `private` each keep only the entries that are so, or that are not. None keeps both.
        """
        row = kind.row
        where = [*where, *(row.search_text.contains(word, autoescape=True) for word in search_words(words))]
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

    def pipes(self, standard: str | None, field: str = "pipe_standard") -> list[PipeEntry]:
        """The pipes in use of one standard, or of all; narrowest first, and the lightest first among equals."""
        query = _everything(PIPES).where(~PipeRow.retired)
        query = query.order_by(PipeRow.inner_diameter_mm, PipeRow.outer_diameter_mm, PipeRow.id)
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
        return sorted(self.session.scalars(query.distinct()))


async def _catalog(visitor: Visitor, session: Db) -> Catalog:
    return Catalog(session, visitor)


OpenCatalog = Annotated[Catalog, Depends(_catalog, scope="function")]
