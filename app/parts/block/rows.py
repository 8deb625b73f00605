"""The input for a table of row lengths, which may number its rows and name their sides."""

from dataclasses import dataclass, replace
from itertools import pairwise

from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.formats.tables.columns import Column, key
from app.formats.tables.faults import Remark
from app.formats.tables.options import Options
from app.formats.tables.table import Row, Table
from app.web.points import Points

_RIGHT = Column(
    "length_m",
    N_("Length"),
    "lateral length, row length, right, comprimento da linha, direita, longitud, largo, derecha",
    quantity=U.LENGTH,
    largest=20_000,
)
_LEFT = Column(
    "other_side_length_m",
    N_("Other side"),
    "left, left length, esquerda, izquierda, otro lado",
    quantity=U.LENGTH,
    required=False,
    by_position=False,
    largest=20_000,
)
_NUMBER = Column(
    "row",
    N_("Row no."),
    "row number, lateral, line, no, number, fileira, linha, número, fila, hilera, línea",
    kind="text",
    required=False,
    by_position=False,
)
_SIDE = Column("side", N_("Side"), "lado", kind="text", required=False, by_position=False)
_SIDES = {
    **dict.fromkeys(("r", "right", "d", "dir", "direita", "direito", "derecha", "derecho"), _RIGHT),
    **dict.fromkeys(("l", "left", "e", "esq", "esquerda", "esquerdo", "i", "izquierda", "izquierdo"), _LEFT),
}


@dataclass(frozen=True, kw_only=True)
class RowLengths(Points):
    columns: tuple[Column, ...] = (_RIGHT, _LEFT)

    def table(self, content: bytes | str, options: Options, voice: Voice, *, typed: bool = False) -> Table:
        labelled = replace(self, columns=(*self.columns, _NUMBER, _SIDE))
        table = Points.table(labelled, content, options, voice, typed=typed)
        rows, notes = table.rows, list(table.notes)
        if _SIDE.name in table.present:
            rows = _sides_joined(rows)
        if all(_label(row).isdecimal() and len(_label(row)) < 9 for row in rows):
            if (ordered := _in_order(rows)) != rows:
                notes.append(Remark("sorted", N_("The rows were put in the order of their numbers.")))
            rows = ordered
        return replace(table, rows=rows, notes=tuple(notes))


def _label(row: Row) -> str:
    return str(row.values.get(_NUMBER.name, ""))


def _sides_joined(rows: list[Row]) -> list[Row]:
    """From a line for each lateral to a line for each row. A side that is not listed has no lateral."""
    joined: dict[str, Row] = {}
    for row in rows:
        side = _SIDES.get(key(row.values.get(_SIDE.name, "")))
        both = joined.setdefault(_label(row), Row(row.number, {_NUMBER.name: _label(row)})).values
        if side is None or not _label(row) or side.name in both or _LEFT.name in row.values:
            text = N_("With a column for the side, each line needs its row's number, and left or right once each.")
            raise Refusal(Remark("bad_side", text, row=row.number))
        both[side.name] = row.values[_RIGHT.name]
    return [replace(row, values={_RIGHT.name: 0.0, _LEFT.name: 0.0} | row.values) for row in joined.values()]


def _in_order(rows: list[Row]) -> list[Row]:
    ordered = sorted(rows, key=lambda row: int(_label(row)))
    for before, row in pairwise(ordered):
        if int(_label(row)) != int(_label(before)) + 1:
            text = N_("Number {value} follows {limit}. List each row once, with a length of 0 where it has no lateral.")
            raise Refusal(Remark("row_numbers", text, value=_label(row), limit=_label(before), row=row.number))
    return ordered
