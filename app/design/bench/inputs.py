"""The inputs that take a test's tables, and those that say what was tested."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from app.base.languages import N_
from app.base.units import PERCENT, Quantity, Unit
from app.base.voice import Voice
from app.design.bench.classes import UsualScale
from app.design.bench.schemas import MOST_POINTS, MOST_VALUES
from app.formats.tables.columns import Column
from app.formats.tables.options import Options
from app.formats.tables.reader import read_list
from app.formats.tables.table import Table
from app.web.fields import Field, Numbers, Picker
from app.web.forms import Section
from app.web.points import Points

FLOW_NAMES = (
    "flow, flow rate, mean flow, average flow, discharge, q, vazão, vazões, vazão média, descarga, caudal, caudales, "
    "caudal medio, gasto"
)
LEAVE_OUT = Column(
    "leave_out",
    N_("Leave out"),
    "left out, exclude, excluded, excluir, excluído, descartar, omitir",
    kind="yes_no",
    required=False,
)


@dataclass(frozen=True, kw_only=True)
class Readings(Points):
    """Points whose last column is `LEAVE_OUT`. The mark is in its row, so it never passes to another reading.

    Columns named in `in_chosen_unit` are pressures, held in the unit that `unit_field` chooses.
    """

    most_rows: int = MOST_POINTS
    in_chosen_unit: tuple[str, ...] = ()

    def beside(self, others: Mapping[str, str]) -> Self:
        chosen = others.get(self.unit_field, "")
        unit = Unit({"m": "mH₂O", "bar": "bar", "psi": "psi"}.get(chosen, "kPa"), 2)  # a bare "m" would be a length
        columns = (
            replace(each, quantity=Quantity(unit, unit)) if each.name in self.in_chosen_unit else each
            for each in self.columns
        )
        return replace(self, columns=tuple(columns))

    def show(self, text: str, voice: Voice) -> str:
        """Headings leave out a chosen unit, so that choosing another one keeps the numbers."""
        columns = (
            replace(each, quantity=Quantity(Unit("", 3))) if each.name in self.in_chosen_unit else each
            for each in self.columns
        )
        return Points.show(replace(self, columns=tuple(columns)), text, voice)

    def show_read(self, table: Table, voice: Voice) -> str:
        """Pressures whose unit the file states keep a heading that says so, and outlast the choice of another."""
        if set(table.with_unit) & set(self.in_chosen_unit):
            return self._lines(self._held(table), voice, headed=True)
        return Points.show_read(self, table, voice)

    def value(self, text: str) -> list[dict[str, Any]]:
        return [
            row | {"leave_out": bool(row["leave_out"])} if "leave_out" in row else row
            for row in Points.value(self, text)
        ]

    def text(self, value: Any) -> str:
        return Points.text(self, [row | {"leave_out": row.get("leave_out") or None} for row in value])


@dataclass(frozen=True, kw_only=True)
class Values(Points):
    """A list of numbers, which may come as a column, a row or a grid."""

    most_rows: int = MOST_VALUES

    def table(self, content: bytes | str, options: Options, voice: Voice, *, typed: bool = False) -> Table:
        return read_list(content, self.columns[0], options, page_mark=voice.typed_marks, typed=typed)

    def show(self, text: str, voice: Voice) -> str:
        return Points.show(Points("", "", columns=self.columns), text, voice)

    def value(self, text: str) -> list[Any]:
        return [row.get(self.columns[0].name) for row in Points.value(self, text)]

    def text(self, value: Any) -> str:
        return Points.text(self, [each if isinstance(each, dict) else {self.columns[0].name: each} for each in value])


def class_limits(name: str, label: str, help_text: str, scale: UsualScale) -> Numbers:
    usual = "; ".join(map(str, scale.limits))
    return Numbers(f"{name}_limits_percent", label, help_text, PERCENT, placeholder=usual, wide=True)


def tested_section(help_text: str) -> Section:
    picker = Picker(
        "emitter.catalog_id", N_("Entry that was tested"), help_text, kind="emitters", blank=N_("None"), wide=True
    )
    return Section(
        N_("For the catalog"),
        picker,
        Field("emitter.maker", N_("Maker"), N_("Of the new entry.")),
        Field("emitter.product", N_("Product"), N_("Of the new entry.")),
        Field("test_name", N_("Name of the test"), N_("Such as the batch. It goes in the source."), wide=True),
    )
