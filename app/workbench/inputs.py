"""A design's inputs as a report lists them: those that were given, and what stood in for the blank ones."""

from collections.abc import Iterator
from typing import NamedTuple

from app.views.records import Cell
from app.web.fields import Checkbox, Number, Numbers, Picker, Slope, Switch
from app.web.points import Points
from app.workbench.pickers import picked_source
from app.workbench.routes import AnySheet


class Input(NamedTuple):
    """In the reader's language and units. `number` is None where the input is no single number."""

    section: str
    label: str
    text: str
    number: float | None
    unit: str
    note: str


def inputs_of(sheet: AnySheet) -> Iterator[Input]:
    voice, words, hints = sheet.voice, sheet.inputs(), sheet.bench.hints(sheet.values, sheet.catalog)
    for section in sheet.form.sections:
        title = section.title
        for field in section.fields:
            if isinstance(field, Switch) and field.is_heading:
                title = field.label
            if field.name not in words:
                continue
            given, text, number, note = sheet.values.get(field.name, ""), words[field.name], None, ""
            if isinstance(field, Picker):
                note = picked_source(field, given, sheet.catalog, voice)
            if not given or (isinstance(field, Checkbox) and not field.value(given)):
                stand_in = hints.get(field.name, field.placeholder)
                if stand_in == "":
                    continue
                text, number = (voice.say(stand_in), None) if isinstance(stand_in, str) else ("", stand_in)
                note = (
                    voice.say("from the catalog") if field.name in hints else voice.say("default") if not text else ""
                )
            elif isinstance(field, Number) and not isinstance(field, Numbers):
                number, note = float(given), voice.say("positive is uphill") if isinstance(field, Slope) else ""
            unit = "" if number is None else voice.symbol(field.quantity)
            if number is not None:
                text, number = (
                    f"{field.show(field.text(number), voice)}\u00a0{unit}".strip(),
                    voice.convert(number, field.quantity),
                )
            yield Input(voice.say(title), voice.say(field.label), text, number, unit, note)


def point_tables(sheet: AnySheet) -> Iterator[tuple[str, list[list[Cell]]]]:
    """Each input of many rows, with its label. The first row is the header."""
    voice = sheet.voice
    for field in sheet.form.active(sheet.values):
        if isinstance(field, Points) and field.name in sheet.values:
            field = field.beside(sheet.values)
            rows = field.value(sheet.values[field.name])
            rows = [row if isinstance(row, dict) else {field.columns[0].name: row} for row in rows]
            used = [column for column in field.columns if any(column.name in row for row in rows)]
            table: list[list[Cell]] = [[voice.heading(column.label, column.quantity) for column in used]]
            table += [
                [voice.convert(row[each.name], each.quantity) if each.name in row else None for each in used]
                for row in rows
            ]
            yield voice.say(field.label), table
