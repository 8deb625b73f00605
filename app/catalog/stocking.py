"""Stocking a database with the starter catalog."""

import csv
from functools import cache
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.base.resources import PACKAGE
from app.catalog.kind import Kind
from app.catalog.kinds import KINDS
from app.catalog.models import CatalogChange, CatalogRow
from app.catalog.names import sort_key
from app.catalog.schemas import PRICES, Entry, Figures
from app.catalog.searching import search_text
from app.catalog.starter_texts import STARTER_TEXTS
from app.web.points import Points

_STARTER = PACKAGE / "catalog" / "starter"
_DEALERS_OWN = {*PRICES, "supplier_code", "roll_length_m", "stock_length_m", "retired"}


@cache
def starter_entries(kind_name: str) -> dict[str, Figures]:
    """The figures that come with Gotejo, by id. A curve is in one cell, as an address holds it."""
    kind, path = KINDS[kind_name], _STARTER / f"{kind_name}.csv"
    if not path.exists():
        return {}

    def value(name: str, text: str) -> object:
        return field.value(text) if isinstance(field := kind.form.fields[name], Points) else text

    with path.open(encoding="utf-8", newline="") as file:
        lines = {
            line.pop("id"): {name: value(name, text) for name, text in line.items() if text}
            for line in csv.DictReader(file)
        }
    return {entry_id: kind.figures.model_validate(line, strict=False) for entry_id, line in lines.items()}


def offered_table(kind: Kind[Entry]) -> str:
    """Entries that come with Gotejo, but only for those who import them."""
    return (_STARTER / "offered" / f"{kind.name}.csv").read_text(encoding="utf-8") if kind.offer else ""


def _keys(figures: Figures) -> dict[str, str]:
    return {"sort_key": sort_key(figures), "search_text": search_text(figures)}


def _set(row: CatalogRow, values: dict[str, Any]) -> None:
    for name, value in values.items():
        setattr(row, name, value)


def _edited(session: Session, kind: Kind[Entry]) -> set[str]:
    """The starter entries of which someone has changed more than how they are bought."""
    own = CatalogChange.kind == kind.name, CatalogChange.entry_id.in_(starter_entries(kind.name))
    history = session.execute(select(CatalogChange.entry_id, CatalogChange.changes).where(*own))
    return {entry_id for entry_id, changes in history if changes.keys() - _DEALERS_OWN}


def _stock(session: Session, kind: Kind[Entry]) -> None:
    entries, edited = starter_entries(kind.name), _edited(session, kind)
    present = {row.id: row for row in session.scalars(select(kind.row).where(kind.row.id.in_(entries)))}
    for entry_id, figures in entries.items():
        if (row := present.get(entry_id)) is None:
            session.add(kind.row(id=entry_id, **figures.model_dump(), **_keys(figures)))
        elif entry_id not in edited and row.source in STARTER_TEXTS:
            newer = {name: value for name, value in figures if name not in _DEALERS_OWN and value != getattr(row, name)}
            if newer:
                _set(row, newer | {"version": row.version + 1, "search_text": ""})
    session.flush()
    for row in session.scalars(select(kind.row).where(kind.row.search_text == "")).all():
        _set(
            row, _keys(kind.figures.model_construct(**{name: getattr(row, name) for name in kind.figures.model_fields}))
        )


def stock(session: Session) -> None:
    """Add the starter entries that the database has never had, and correct those whose figures nobody has edited.

    It also renews the keys of each row whose `search_text` is blank, which is how a migration asks for that.
    """
    for kind in KINDS.values():
        _stock(session, kind)
