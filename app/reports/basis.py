"""A design's inputs on paper. The engineer's copy has none of their prices."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.base.warnings import DesignWarning
from app.formats.pdf.cards import Block, cell, grid
from app.reports.stated_once import Sources
from app.views.pieces import Styled
from app.views.records import Cell
from app.workbench.kinds import Input

IN_WORKBOOK = N_("The workbook lists all {count} rows.")
_MOST_POINTS, _MOST_COLUMNS, _LONG_CELL, _LONG_VALUE = 40, 8, 16, 36
_OF_PRICES = N_("Prices and energy"), N_("Prices and proposals")
_PRICE_IN_JSON = re.compile(r'"\w*price\w*": [\d.e+-]*(, )?')


def without_prices(inputs: Iterable[Input], voice: Voice) -> Iterator[Input]:
    titles = set(map(voice.say, _OF_PRICES))
    for each in inputs:
        if "price" not in each.name.rpartition(".")[2]:
            yield each._replace(section=voice.say("Sizing")) if each.section in titles else each


def is_noted(it: Input, notes: Iterable[DesignWarning], voice: Voice) -> bool:
    """Whether it was left blank, and a note says what was taken for it."""
    name = it.name.rpartition(".")[2].removesuffix("_percent")
    values = [each.value for each in notes if (each.subject or "").removesuffix("_percent") == name]
    if it.note == voice.say("default"):
        return any(math.isclose(each, it.number or 0) for each in values if each is not None)
    return bool(values) and it.text == voice.say("unknown")


def input_cards(inputs: Iterable[Input], title: str, sources: Sources) -> Iterator[Block]:
    sections: dict[str, list[list[Block]]] = {}
    for each in inputs:
        note = sources.cite_in(each.note)
        row = [cell(each.label, left=True), cell(each.text, note)]
        if len(each.text) >= _LONG_VALUE:
            row = [cell(Styled(f"{each.label}: {each.text}", "text", 2), note) | {"inline": True}]
        sections.setdefault(each.section or title, []).append(row)
    return ({"title": section, "tables": [grid(rows)], "notes": []} for section, rows in sections.items())


def _unpriced(table: list[list[Cell]], voice: Voice) -> list[list[Cell]]:
    price = voice.heading(N_("Price"), U.PER_LENGTH)
    kept = ([it for it, name in zip(row, table[0], strict=True) if name != price] for row in table)
    return [[_PRICE_IN_JSON.sub("", it) if isinstance(it, str) else it for it in row] for row in kept]


def _table_cards(label: str, head: Sequence[Cell], rows: Sequence[Sequence[Cell]], voice: Voice) -> Iterator[Block]:
    """One with too many columns for the paper becomes a list for each row."""
    texts = [
        [voice.number(each, trim=True) if isinstance(each, float) else str(each or "") for each in row] for row in rows
    ]
    if len(head) > _MOST_COLUMNS:
        for row in texts:
            lines = [[cell(str(name), left=True), cell(text)] for name, text in zip(head, row, strict=True) if text]
            yield {"title": label, "tables": [grid(lines, wide=(0, 1))], "notes": []}
        return
    worded = {at for row in rows for at, each in enumerate(row) if isinstance(each, str)}
    top, *lines = ([cell(str(each), left=at in worded) for at, each in enumerate(row)] for row in (head, *texts))
    wide = {at for row in texts for at, each in enumerate(row) if len(each) > _LONG_CELL}
    yield {"title": label, "tables": [grid(lines, top, wide=wide)], "notes": []}


def table_cards(tables: Iterable[tuple[str, list[list[Cell]]]], voice: Voice, *, priced: bool) -> Iterator[Block]:
    for label, table in tables:
        head, *rows = table if priced else _unpriced(table, voice)
        if len(rows) > _MOST_POINTS or label.endswith(voice.say("Surveyed points")):
            yield {"title": label, "tables": [], "notes": [voice.say(IN_WORKBOOK, count=voice.amount(len(rows)))]}
        elif head:
            yield from _table_cards(label, head, rows, voice)
