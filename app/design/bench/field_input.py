"""The input that holds a field test's grid: a table for each measure, one under the other.

An address holds it as laterals*1_2*Start_End*volumes_ml~66_61~64_*pressures_kpa~110_96: what the rows are, their
labels, those of the columns, and the tables. Last, *not_used~Temp names the figures of the sheet that it leaves out.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self
from urllib.parse import unquote

from app.base import units as U
from app.base.faults import Refusal, validated
from app.base.languages import LANGUAGES, N_
from app.base.numbers import exact_text
from app.base.voice import Voice
from app.design.bench.field_flows import MILLILITRES, placed
from app.design.bench.field_schemas import LONGEST_LABEL, MEASURES, MOST_NOT_USED, CatchGrid
from app.design.bench.inputs import FLOW_NAMES
from app.formats.tables.catch_leftovers import NOT_USED, not_used
from app.formats.tables.catch_titles import INLETS, CatchColumns
from app.formats.tables.columns import Column, words
from app.formats.tables.options import Options
from app.formats.tables.reader import read_catches
from app.formats.tables.table import Row, Table
from app.formats.tables.timed import TIME, VOLUME
from app.web.fields import Number
from app.web.points import Points

COLUMNS = CatchColumns(
    Column("lateral", N_("Lateral"), kind="text"),
    Column("position", N_("Position"), kind="text"),
    Column("volume_ml", VOLUME.label, f"{VOLUME.aliases}, v, catches, coleta", quantity=MILLILITRES, required=False),
    replace(TIME, name="time_s", aliases=f"{TIME.aliases}, times, tempos, time to fill", required=False),
    Column("flow_lph", N_("Flow"), f"{FLOW_NAMES}, flows", quantity=U.OUTLET_FLOW, required=False),
    Column(
        "pressure_kpa",
        N_("Pressure"),
        "pressures, p, pressões, presión, presiones",
        quantity=U.PRESSURE,
        required=False,
        largest=5000,
    ),
)
COLUMN_OF = dict(zip(MEASURES, COLUMNS[2:], strict=True))
GAP = "-"
_NUMBER = Number("", "")


def corner(grid: CatchGrid, voice: Voice) -> str:
    return voice.say("Lateral") if grid.rows_are == "laterals" else voice.say("Position")


def in_use(grid: CatchGrid, *measures: str) -> tuple[list[int], list[int]]:
    """The rows and the columns of a table of these measures: all but those that only other measures fill."""
    own, every = list(grid.places(*measures)), list(grid.places(*MEASURES))
    rows, columns = (
        sorted(set(range(size)) - ({place[axis] for place in every} - {place[axis] for place in own}))
        for axis, size in enumerate(grid.shape)
    )
    return rows, columns


def held(value: Mapping[str, Any]) -> str:
    """A request's grid as an address holds it."""
    labels = ("_".join(map(_escaped, value.get(name) or ())) for name in ("rows", "columns"))
    tables = (
        "~".join([name, *("_".join("" if it is None else exact_text(it) for it in row) for row in value[name])])
        for name in MEASURES
        if value.get(name) is not None
    )
    others = ["~".join([NOT_USED, *map(_escaped, names)])] if (names := value.get(NOT_USED)) else []
    return "*".join([value.get("rows_are", "laterals"), *labels, *tables, *others])


def table_text(heading: str, rows: list[list[str]]) -> str:
    """Spaces line the columns up, and tabs set them apart."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join([heading, *("\t".join(map(str.ljust, row, widths)).rstrip() for row in rows)])


@dataclass(frozen=True, kw_only=True)
class Catches(Points):
    """Typed figures with no heading are volumes, or times once the input named `filled` has the volume to fill."""

    columns: tuple[Column, ...] = tuple(COLUMNS)
    filled: str
    bare: Column = COLUMNS.volume
    is_listed: ClassVar[bool] = False

    def beside(self, others: Mapping[str, str]) -> Self:
        return replace(self, bare=COLUMNS.time) if others.get(self.filled, "").strip() else self

    def table(self, content: bytes | str, options: Options, voice: Voice, *, typed: bool = False) -> Table:
        """With a row for each place."""
        content, named = _without_names(content) if isinstance(content, str) else (content, [])
        read = read_catches(
            content, COLUMNS, self.bare, options, unit_of=voice.unit, page_mark=voice.typed_marks, typed=typed
        )
        places: dict[tuple[str, str], Row] = {}
        for row in sorted(read.rows, key=lambda each: each.number):
            place = places.setdefault((row.values["lateral"], row.values["position"]), Row(row.number, {}))
            place.values.update(row.values)
        # The reader's letters are those of its own columns, not the file's.
        sources = {name: it._replace(title="") if it.title == it.letter else it for name, it in read.sources.items()}
        return replace(read, rows=list(places.values()), sources=sources, notes=(*read.notes, *not_used(named)))

    def _held(self, table: Table) -> str:
        values = [row.values for row in table.rows]
        labels = {"lateral": list(dict.fromkeys(each["lateral"] for each in values)), "position": _in_order(values)}
        down, across = table.present[:2]
        at = {(each[down], each[across]): each for each in values}
        grid: dict[str, Any] = {"rows_are": f"{down}s", "rows": labels[down], "columns": labels[across]}
        if len(labels[down]) * len(labels[across]) <= self.most_rows:  # or the labels alone get it refused
            grid |= {
                measure: [[at.get((row, it), {}).get(column.name) for it in labels[across]] for row in labels[down]]
                for measure, column in COLUMN_OF.items()
                if any(column.name in each for each in values)
            }
        names = [*dict.fromkeys(_name(note.value) for note in table.notes if note.code == NOT_USED)]
        if names[MOST_NOT_USED:]:
            names[MOST_NOT_USED - 1 :] = ["…"]
        return self.text(grid | {NOT_USED: [*filter(None, names)]})

    def text(self, value: Any) -> str:
        return held(value)

    def value(self, text: str) -> Any:
        """A fault in a cell is named by its place, as the form could only count rows."""
        rows_are, rows, columns, *tables = [*text.split("*"), "", ""]
        grid: dict[str, Any] = {} if rows_are == "laterals" else {"rows_are": rows_are}
        grid |= {name: [*map(unquote, it.split("_"))] for name, it in (("rows", rows), ("columns", columns)) if it}
        for name, *lines in (each.split("~") for each in tables if each):
            if name == NOT_USED:
                grid[name] = [*map(unquote, lines)]
            else:
                grid[name] = [[_NUMBER.value(cell) if cell else None for cell in line.split("_")] for line in lines]
        try:
            validated(CatchGrid, grid)
        except Refusal as refusal:
            fault = refusal.faults[0]
            name, *place = fault.field.split(".")
            if name in COLUMN_OF and place[1:] and not any(each.field.count(".") < 2 for each in refusal.faults):
                fault, unchecked = replace(fault, quantity=COLUMN_OF[name].quantity), CatchGrid.model_construct(**grid)
                if all(len(it) >= size for it, size in zip(unchecked.labels, unchecked.shape, strict=True)):
                    fault = placed(fault, unchecked, (int(place[0]), int(place[1])))
            raise Refusal(fault) from None
        return grid

    def read(self, typed: str, voice: Voice) -> str:
        """What could not be shown again stays as it was typed."""
        self.value(text := Points.read(self, typed, voice))
        return text

    def show(self, text: str, voice: Voice) -> str:
        return "\n\n".join(_tables(CatchGrid(**self.value(text)), voice))

    def summary(self, text: str, voice: Voice) -> str:
        try:
            count = len(list(CatchGrid(**self.value(text)).places(*MEASURES)))
        except Refusal:
            count = 0
        return voice.say("{count} points", count=count)


def _escaped(label: str) -> str:
    return re.sub(r"[%_~*]", lambda found: f"%{ord(found[0]):X}", label)


def _name(text: object) -> str:
    name = " ".join("".join(each if each.isprintable() else " " for each in str(text).replace(";", ",")).split())
    return name if len(name) <= LONGEST_LABEL else f"{name[: LONGEST_LABEL - 1]}…"


def _without_names(text: str) -> tuple[str, list[str]]:
    """The input shows a file or a paste as it was read, so a line of its own keeps the names of what was not."""
    starts = (re.escape(Voice(language).say("Not used: {names}", names="")) for language in LANGUAGES)
    line = re.compile(rf"^(?:{'|'.join(starts)})(.*)", re.M)
    return line.sub("", text), [name.strip() for names in line.findall(text) for name in names.split(";")]


def _in_order(values: list[dict[str, Any]]) -> list[str]:
    """The positions, each after the one before it on its lateral. A gauge at the inlet goes before them all."""
    caught = {each["position"] for each in values if each.keys() & {column.name for column in COLUMNS[2:5]}}
    positions: list[str] = []
    before: dict[str, int] = {}
    for lateral, label in ((each["lateral"], each["position"]) for each in values):
        if label not in positions:
            positions.insert(before.get(lateral, len(positions) - 1) + 1, label)
        before[lateral] = positions.index(label)
    return sorted(positions, key=lambda label: label in caught or not (INLETS & set(words(label)) or label == "0"))


def _tables(grid: CatchGrid, voice: Voice) -> Iterator[str]:
    down, across = ([" ".join(label.split()) for label in labels] for labels in grid.labels)
    for name in grid.tables:
        column, (rows, columns) = COLUMN_OF[name], in_use(grid, name)
        lines = [[down[row], *(_shown(grid.at(name, (row, at)), column, voice) for at in columns)] for row in rows]
        head = [corner(grid, voice), *(across[at] for at in columns)]
        yield table_text(voice.heading(column.label, column.quantity), [head, *lines])
    if grid.not_used:
        yield voice.say("Not used: {names}", names="; ".join(grid.not_used))


def _shown(value: float | None, column: Column, voice: Voice) -> str:
    return GAP if value is None else voice.formula(f"{voice.convert(value, column.quantity):z.6g}")
