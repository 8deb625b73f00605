"""Stocking a database with the starter catalog."""

import csv
from functools import cache

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.base.resources import PACKAGE
from app.catalog.kinds import KINDS
from app.catalog.names import search_text, sort_key
from app.catalog.schemas import Figures


@cache
def starter_entries(kind_name: str) -> dict[str, Figures]:
    """The figures that come with Gotejo, by id."""
    figures = KINDS[kind_name].figures
    with (PACKAGE / "catalog" / "starter" / f"{kind_name}.csv").open(encoding="utf-8", newline="") as file:
        lines = {line.pop("id"): {name: text for name, text in line.items() if text} for line in csv.DictReader(file)}
    return {entry_id: figures.model_validate(line, strict=False) for entry_id, line in lines.items()}


def stock(session: Session) -> None:
    """Add the starter entries that the database has never had. Rows that it has are left as they are."""
    for kind in KINDS.values():
        entries = starter_entries(kind.name)
        present = set(session.scalars(select(kind.row.id).where(kind.row.id.in_(entries))))
        for entry_id in entries.keys() - present:
            figures = entries[entry_id]
            keys = {"sort_key": sort_key(figures), "search_text": search_text(figures)}
            session.add(kind.row(id=entry_id, **figures.model_dump(), **keys))
