"""Changing the catalog. Each change is checked for who may make it, and is written with its line of history."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, cast

from sqlalchemy import Table, bindparam, false, func, insert, select, text, update
from sqlalchemy.orm import Session

from app.accounts.access import forbidden
from app.accounts.schemas import Account
from app.base.database import new_id, now
from app.base.faults import Fault, Refusal, validated
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.history import Action, differences
from app.catalog.kinds import AnEntry, Kind
from app.catalog.models import CatalogChange, SoilRow
from app.catalog.names import search_text, sort_key
from app.catalog.plausibility import impossible
from app.catalog.schemas import Entry, Figures
from app.catalog.service import Catalog, not_in_catalog

_POSTGRESQL_LOCK = 0x436174616C6F67  # "Catalog"
_LONGEST_NAME = 100
_MANY_ROWS = 1000


class Write(NamedTuple):
    """Checked figures for an entry, or for a new one."""

    old: Entry | None
    figures: Figures


def create_entry(
    catalog: Catalog,
    kind: Kind[AnEntry],
    figures: Figures | Mapping[str, Any],
    *,
    private: bool,
    action: Action = "created",
) -> AnEntry:
    """A new entry by the catalog's account. Refuses impossible figures, and a shared entry from a designer."""
    require_right(catalog, private)
    write = Write(None, checked(kind, figures_of(kind, figures) if isinstance(figures, Figures) else figures))
    return _stored(catalog, kind, write_all(catalog, kind, [write], action, private)[0])


def edit_entry(
    catalog: Catalog, kind: Kind[AnEntry], entry_id: str, changes: Mapping[str, Any], version: int | None = None
) -> AnEntry:
    """Set some figures. Given the `version` that the editor saw, it refuses if there is a newer one."""
    entry = editable(catalog, kind, entry_id)
    if version is not None and version != entry.version:
        message = N_("This entry is now at version {limit}, not {value}. Read it again, and make your change to that.")
        raise Refusal(Fault("version_conflict", message, "version", version, entry.version), status=409)
    figures = checked(kind, figures_of(kind, entry) | dict(changes))
    if differences(entry, figures):
        write_all(catalog, kind, [Write(entry, figures)], "edited", entry.private)
    return _stored(catalog, kind, entry_id)


def copy_entry(catalog: Catalog, kind: Kind[AnEntry], entry_id: str, voice: Voice, private: bool | None) -> AnEntry:
    """The copy is as private as the original, unless `private` says otherwise."""
    entry = _stored(catalog, kind, entry_id)
    private = entry.private if private is None else private
    return create_entry(catalog, kind, figures_of_copy(kind, entry, voice), private=private, action="copied")


def set_retired(catalog: Catalog, kind: Kind[AnEntry], entry_id: str, retired: bool) -> AnEntry:
    entry = editable(catalog, kind, entry_id)
    if entry.retired != retired:
        version = entry.version + 1
        catalog.session.execute(
            update(kind.row).where(kind.row.id == entry_id).values(retired=retired, version=version)
        )
        change = {"entry_id": entry_id, "version": version, "changes": {"retired": (entry.retired, retired)}}
        _record(catalog, kind, "retired" if retired else "restored", [change])
    return _stored(catalog, kind, entry_id)


def figures_of(kind: Kind[Entry], entry: Figures) -> dict[str, Any]:
    return {name: getattr(entry, name) for name in kind.figures.model_fields}


def figures_of_copy(kind: Kind[Entry], entry: Entry, voice: Voice) -> dict[str, Any]:
    figures, mark = figures_of(kind, entry), " " + voice.say("(copy)")
    return figures | {kind.named_by: figures[kind.named_by][: _LONGEST_NAME - len(mark)] + mark}


def checked(kind: Kind[Entry], figures: Mapping[str, Any]) -> Figures:
    """None is a figure that is not given."""
    valid = validated(kind.figures, {name: value for name, value in figures.items() if value is not None})
    if faults := impossible(valid):
        raise Refusal(*faults)
    return valid


def may_write(account: Account | None, private: bool) -> bool:
    """A private entry that one can see is one's own."""
    return account is not None and (private or account.is_at_least("staff"))


def require_right(catalog: Catalog, private: bool) -> None:
    if not may_write(catalog.account, private):
        raise forbidden("role", N_("Only staff can change the shared catalog. You can keep private entries."))


def editable(catalog: Catalog, kind: Kind[AnEntry], entry_id: str) -> AnEntry:
    """An entry that this person may change, and that nobody else can until the request ends."""
    require_right(catalog, _stored(catalog, kind, entry_id).private)
    lock(catalog.session)
    return _stored(catalog, kind, entry_id)


def lock(session: Session) -> None:
    """Make other writers of the catalog, in any process, wait for this transaction. Readers do not wait."""
    if _is_postgresql(session):
        session.execute(select(func.pg_advisory_xact_lock(_POSTGRESQL_LOCK)))
    else:  # SQLite has one writer at a time, from its first write, even one that touches no row
        session.execute(update(SoilRow).where(false()).values(version=SoilRow.version))


def write_all(catalog: Catalog, kind: Kind[Entry], writes: Sequence[Write], action: Action, private: bool) -> list[str]:
    """Store them and give their ids. Old entries must have been read under the `lock`. `private` is for new ones."""
    assert catalog.account
    added, changed, lines = [], [], []
    for old, figures in writes:
        entry_id, version = (old.id, old.version + 1) if old else (new_id(), 1)
        row = vars(figures) | {"version": version, "sort_key": sort_key(figures), "search_text": search_text(figures)}
        if old:
            changed.append(row | {"entry_id": entry_id})
        else:
            added.append(row | {"id": entry_id, "owner_id": catalog.account.id if private else None})
        lines.append({"entry_id": entry_id, "version": version, "changes": differences(old, figures)})
    table = cast(Table, kind.row.__table__)
    if added:
        catalog.session.execute(insert(table), added)
    if changed:
        catalog.session.execute(update(table).where(table.c.id == bindparam("entry_id")), changed)
    _record(catalog, kind, action, lines)
    if len(lines) >= _MANY_ROWS and _is_postgresql(catalog.session):
        # Until its own next survey, PostgreSQL would plan for the table as it was, and sort all of it for each list.
        catalog.session.execute(text(f"ANALYZE {table.name}"))
    return [str(line["entry_id"]) for line in lines]


def _record(catalog: Catalog, kind: Kind[Entry], action: Action, lines: Sequence[Mapping[str, Any]]) -> None:
    assert catalog.account
    common = {"kind": kind.name, "action": action, "user_id": catalog.account.id, "at": now()}
    if lines:
        catalog.session.execute(insert(cast(Table, CatalogChange.__table__)), [{**each, **common} for each in lines])


def _is_postgresql(session: Session) -> bool:
    return session.get_bind().dialect.name == "postgresql"


def _stored(catalog: Catalog, kind: Kind[AnEntry], entry_id: str) -> AnEntry:
    if (entry := catalog.stored(kind, entry_id)) is None:
        raise not_in_catalog(entry_id, "id", 404)
    return entry
