"""The catalog figures that a design keeps, so that an edit to the catalog never changes it."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, cast

from sqlalchemy import ColumnElement

from app.base.voice import Voice
from app.catalog.forms import figure_text
from app.catalog.kind import AnEntry, Kind
from app.catalog.kinds import KINDS, PIPES
from app.catalog.kinds.pipes import PipeEntry
from app.catalog.names import entry_name
from app.catalog.schemas import PRICES, Entry
from app.catalog.service import Catalog, PipeChoice
from app.projects.schemas import NewerFigure
from app.projects.stock import kept_list, live_lists
from app.workbench.kinds import Stock

Kept = dict[str, dict[str, dict[str, Any]]]
"""Figures by kind of entry and id."""
IN_USE = "in_use"
"""The `field` of a newer figure which says that an entry has joined or left a list."""


def figures_of(kind: Kind[Entry], entry: Entry) -> dict[str, Any]:
    return entry.model_dump(include=set(kind.figures.model_fields))


class KeptCatalog(Catalog):
    """The live catalog with kept entries laid over it. It notes in `used` what a calculation takes from it.

    `as_saved` says that the inputs are the saved ones, so that a pipe chosen for them then still stands.
    `stock` names the lists that were kept whole. Prices decide what is chosen from those, so even a reader with no
    account calculates with them. What is shown comes from `today`, which withholds them.
    """

    def __init__(
        self,
        live: Catalog,
        kept: Kept,
        *,
        as_saved: bool = False,
        project_id: str | None = None,
        stock: Stock | None = None,
    ) -> None:
        super().__init__(live.session, live.account)
        self.kept, self.as_saved, self.project_id, self.stock = kept, as_saved, project_id, stock
        self.used: Kept = {}

    @property
    def overlay(self) -> dict[str, Any]:
        stock = self.stock and [
            self.stock.pipe_standard,
            [it.name for it in self.stock.kinds],
            sorted(self.stock.named),
        ]
        return {"kept": self.kept, "as_saved": self.as_saved, "stock": stock}

    @classmethod
    def with_overlay(cls, live: Catalog, overlay: dict[str, Any]) -> Catalog:
        stock = None
        if overlay["stock"]:
            standard, kinds, named = overlay["stock"]
            stock = Stock(standard, tuple(KINDS[each] for each in kinds), frozenset(named))
        return cls(live, overlay["kept"], as_saved=overlay["as_saved"], stock=stock)

    def _note(self, kind: Kind[Entry], entry: Entry | None) -> None:
        if entry:
            self.used.setdefault(kind.name, {})[entry.id] = figures_of(kind, entry)

    def find(self, kind: Kind[AnEntry], entry_id: str) -> AnEntry | None:
        entry = super().find(kind, entry_id)
        if (figures := self.kept.get(kind.name, {}).get(entry_id)) is not None:
            priced = self.account or self.stock is not None
            figures = {name: value for name, value in figures.items() if priced or name not in PRICES}
            entry = cast(
                AnEntry, kind.entry.model_construct(id=entry_id, retired=bool(entry and entry.retired), **figures)
            )
        self._note(kind, entry)
        return entry

    def today(self, kind: Kind[AnEntry], entry: AnEntry) -> AnEntry:  # type: ignore[misc]
        found = super().today(kind, entry)
        return (
            found if self.account else found.model_copy(update=dict.fromkeys(kind.entry.model_fields.keys() & PRICES))
        )

    def _listed(self, kind: Kind[AnEntry]) -> list[AnEntry] | None:
        if self.stock is None or (listed := kept_list(self.stock, self.kept, kind)) is None:
            return None
        return [cast(AnEntry, kind.entry.model_construct(id=key, retired=False, **it)) for key, it in listed.items()]

    def pipes(self, standard: str | None, field: str = "pipe_standard") -> list[PipeEntry]:
        if self.stock and standard == self.stock.pipe_standard and (listed := self._listed(PIPES)):
            return sorted(listed, key=lambda it: (it.inner_diameter_mm, it.outer_diameter_mm or math.inf, it.id))
        return super().pipes(standard, field)

    def search(
        self,
        kind: Kind[AnEntry],
        words: str = "",
        limit: int | None = None,
        offset: int = 0,
        where: Sequence[ColumnElement[bool]] = (),
        **only: bool | None,
    ) -> tuple[list[AnEntry], int]:
        if not (words or limit or offset or where or only) and (listed := self._listed(kind)) is not None:
            return listed, len(listed)
        return super().search(kind, words, limit, offset, where, **only)

    def choose_pipe(self, standard: str | None, choose: PipeChoice) -> PipeEntry | None:
        if self.as_saved:
            return choose([self.get(PIPES, entry_id) for entry_id in self.kept.get(PIPES.name, {})])
        chosen = super().choose_pipe(standard, choose)
        self._note(PIPES, chosen)
        return chosen


def _restocked(kept: Kept, live: Catalog, stock: Stock) -> Iterator[NewerFigure]:
    """The shared entries that have joined the lists that a design chooses from, and those that were retired."""
    for kind, entries in live_lists(stock, live):
        if (listed := kept_list(stock, kept, kind)) is not None:
            gone = sorted(listed.keys() - {each.id for each in entries} - stock.named)
            changes = {each.id: True for each in entries if each.id not in listed and not each.private}
            changes |= {key: False for key in gone if (entry := live.find(kind, key)) and entry.retired}
            for key, is_in in changes.items():
                yield NewerFigure(kind=kind.name, catalog_id=key, field=IN_USE, kept=not is_in, newer=is_in)


def newer_figures(kept: Kept, live: Catalog, stock: Stock | None = None) -> list[NewerFigure]:
    """A figure that entries did not have when the design was saved is no change."""
    found = list(_restocked(kept, live, stock)) if stock else []
    for name, entries in kept.items():
        for entry_id in entries:
            if entry := live.find(KINDS[name], entry_id):
                old = figures_of(KINDS[name], KINDS[name].entry.model_construct(id=entry_id, **entries[entry_id]))
                found += [
                    NewerFigure(kind=name, catalog_id=entry_id, field=field, kept=old[field], newer=value)
                    for field, value in figures_of(KINDS[name], entry).items()
                    if field in entries[entry_id] and value != old[field]
                ]
    return found


def only_missing(kept: Kept, live: Catalog) -> Kept:
    """What must still be kept when newer figures are taken: a colleague's private entry, say."""
    return {
        name: {entry_id: figures for entry_id, figures in entries.items() if not live.find(KINDS[name], entry_id)}
        for name, entries in kept.items()
    }


def describe_change(change: NewerFigure, catalog: Catalog, voice: Voice) -> str:
    entry = catalog.get(KINDS[change.kind], change.catalog_id)
    if change.field == IN_USE:
        name = entry_name(entry, voice)
        return (
            voice.say("{name}: new to choose from", name=name)
            if change.newer
            else voice.say("{name}: retired", name=name)
        )
    field = KINDS[change.kind].form.fields[change.field]
    kept, newer = (figure_text(field, value, voice) for value in (change.kept, change.newer))
    return f"{entry_name(entry, voice)}, {voice.say(field.label)}: {kept} → {newer}"
