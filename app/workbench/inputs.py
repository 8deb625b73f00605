"""A form's inputs in words: those that were given, and what stood in for the blank ones."""

import json
import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from textwrap import shorten
from typing import Any

from app.base.numbers import exact_text
from app.base.voice import Voice
from app.catalog.kinds import KINDS
from app.catalog.names import catalog_text, entry_name
from app.catalog.service import Catalog
from app.formats.tables.columns import Column
from app.views.records import Cell
from app.web.fields import Checkbox, Choice, Field, Hidden, Number, Numbers, Picker, Slope, Switch
from app.web.forms import Form, Values, value_at
from app.web.points import Points
from app.web.records import Records
from app.workbench.kinds import Input

_LONGEST_REST = 600


def _given(field: Field, text: str, typed: str, catalog: Catalog, voice: Voice) -> str:
    if isinstance(field, Picker):
        return picked_name(field, text, catalog, voice)
    if isinstance(field, Choice):
        return voice.say(field.choices.get(text, ""))
    if isinstance(field, Checkbox):
        return voice.say("yes") if typed else voice.say("no")
    if not text:
        return voice.say("blank")
    if isinstance(field, Points | Records):
        return field.summary(text, voice)
    return f"{typed}\u00a0{voice.symbol(field.quantity)}".strip()


def _is_number(text: str) -> bool:
    with suppress(ValueError):
        return math.isfinite(float(text))
    return False


def _as_number(said: Input, field: Field, number: float, note: str, voice: Voice) -> Input:
    unit = voice.symbol(field.quantity)
    text = f"{field.show(field.text(number), voice)}\u00a0{unit}".strip()
    return said._replace(text=text, number=voice.convert(number, field.quantity), unit=unit, note=note)


def inputs_of(
    form: Form, values: Values, hints: Mapping[str, float | str], catalog: Catalog, voice: Voice
) -> Iterator[Input]:
    """Each input that applies."""
    typed, active = form.shown(values, voice), {field.name for field in form.active(values)}
    for section in form.sections:
        title = section.title
        for field in section.fields:
            if isinstance(field, Switch) and field.is_heading:
                title = field.label
            if field.name not in active or isinstance(field, Switch | Hidden):
                continue
            text, stand_in = values.get(field.name, ""), hints.get(field.name, field.placeholder)
            given = _given(field, text, typed[field.name], catalog, voice)
            said = Input(field.name, voice.say(title), voice.say(field.label), given, field.name in values)
            if isinstance(field, Records):
                yield said  # its table says it all
            elif not text or (isinstance(field, Checkbox) and not field.value(text)):
                note = voice.say("from the catalog") if field.name in hints else ""
                if isinstance(stand_in, str):
                    yield said._replace(text=voice.say(stand_in), note=note)
                else:
                    yield _as_number(said, field, stand_in, note or voice.say("default"), voice)
            elif isinstance(field, Number) and not isinstance(field, Numbers) and _is_number(text):
                note = voice.say("positive is uphill") if isinstance(field, Slope) else ""
                yield _as_number(said, field, float(text), note, voice)
            else:
                note = picked_source(field, text, catalog, voice) if isinstance(field, Picker) else ""
                yield said._replace(text=given, note=note)


def _record_table(field: Records, text: str, catalog: Catalog, voice: Voice) -> list[list[Cell]]:
    rows, names = field.cells(text), cell_names(field, text, catalog, voice)
    used = [(at, column) for at, column in enumerate(field.columns) if any(row[at] for row in rows)]

    def cell(column: Field, held: str) -> Cell:
        if not held or isinstance(column, Picker):
            return names.get(held, held) or None
        if isinstance(column, Number):
            return voice.convert(float(held), column.quantity)
        return _given(column, held, column.show(held, voice), catalog, voice)

    head: list[Cell] = [voice.heading(column.label, column.quantity) for _, column in used]
    table = [head, *([cell(column, row[at]) for at, column in used] for row in rows)]
    rests = [{key: it for key, it in each.items() if key not in field.inner_forms} for each in field.rests(text)]
    if any(rests):
        shown = (shorten(json.dumps(each), _LONGEST_REST, placeholder=" …") if each else None for each in rests)
        for line, rest in zip(table, (voice.say("Further figures, as in the API"), *shown), strict=True):
            line.append(rest)
    return table


def _inner_tables(field: Records, text: str, catalog: Catalog, voice: Voice) -> Iterator[tuple[str, list[list[Cell]]]]:
    """For each row that holds a design: the figures of it that no column shows."""
    columns = {each.name for each in field.columns}
    for cells, record in zip(field.cells(text), field.value(text), strict=True):
        for key in filter(record.get, field.inner_forms):
            form = field.inner_forms[key]
            values, rows = form.from_request(record[key]), list[list[Cell]]()
            for each in inputs_of(form, values, {}, catalog, voice):
                path = form.fields[each.name].request_path
                if f"{key}.{path}" not in columns and value_at(record[key], path) not in (None, []):
                    rows.append([f"{each.section}: {each.label}" if each.section else each.label, each.text])
            if rows:
                head: list[Cell] = [voice.say("Input"), voice.say("Value")]
                yield voice.say("More of {name}", name=cells[0]), [head, *rows]
            for label, table in point_tables(form, values, catalog, voice):
                yield f"{cells[0]}: {label}", table


def cell_names(field: Field, text: str, catalog: Catalog, voice: Voice) -> dict[str, str]:
    """Of the catalog entries in its cells, by id."""
    entries = (catalog.find(KINDS[kind], entry_id) for kind, entry_id in field.picks(text) if kind in KINDS)
    return {entry.id: entry_name(entry, voice) for entry in entries if entry}


def _point_cell(value: float | None, column: Column, voice: Voice) -> Cell:
    if value is None:
        return None
    return voice.convert(value, column.quantity) if column.is_numeric else exact_text(value)  # as a year is


def point_tables(form: Form, values: Values, catalog: Catalog, voice: Voice) -> Iterator[tuple[str, list[list[Cell]]]]:
    """Each input of many rows, with its label. The first row is the header."""
    for field in form.active(values):
        if isinstance(field, Records) and field.name in values:
            yield voice.say(field.label), _record_table(field, values[field.name], catalog, voice)
            yield from _inner_tables(field, values[field.name], catalog, voice)
        if isinstance(field, Points) and field.is_listed and field.name in values:
            field = field.beside(values)
            rows = field.value(values[field.name])
            rows = [row if isinstance(row, dict) else {field.columns[0].name: row} for row in rows]
            used = [column for column in field.columns if any(column.name in row for row in rows)]
            table: list[list[Cell]] = [[voice.heading(column.label, column.quantity) for column in used]]
            table += [[_point_cell(row.get(each.name), each, voice) for each in used] for row in rows]
            yield voice.say(field.label), table


def input_state(
    form: Form,
    values: Values,
    hints: Mapping[str, float | str],
    carry: Mapping[str, Any],
    catalog: Catalog,
    voice: Voice,
) -> dict[str, Any]:
    """What a page's script copies to the inputs after each calculation, but for the errors."""
    fields = form.fields

    def shown(name: str, value: Any) -> str:
        return fields[name].show(fields[name].text(value), voice)

    return {
        "hints": {
            name: voice.say(hint) if isinstance(hint := hints.get(name, each.placeholder), str) else shown(name, hint)
            for name, each in fields.items()
        },
        "carry": {
            name: {"shown": shown(name, value), "exact": fields[name].text(value)}
            for name, value in carry.items()
            if name in fields and value is not None
        },
        "sources": {
            name: picked_source(each, values.get(name, ""), catalog, voice)
            for name, each in fields.items()
            if isinstance(each, Picker)
        },
        "names": {
            name: names
            for name, each in fields.items()
            if (names := cell_names(each, values.get(name, ""), catalog, voice))
        },
    }


def picked_name(picker: Picker, entry_id: str, catalog: Catalog, voice: Voice) -> str:
    if not entry_id:
        return voice.say(picker.blank)
    entry = catalog.find(KINDS[picker.kind], entry_id)
    return entry_name(entry, voice) if entry else entry_id


def picked_source(picker: Picker, entry_id: str, catalog: Catalog, voice: Voice) -> str:
    entry = catalog.find(KINDS[picker.kind], entry_id) if entry_id else None
    return voice.say("Source: {source}", source=catalog_text(entry.source, voice)) if entry else ""
