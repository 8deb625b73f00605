"""The layouts of a plain list of readings, which people keep as a column, a row or a grid, in a unit of their own."""

import re
from collections.abc import Iterator
from dataclasses import replace

from app.base.faults import Refusal
from app.base.languages import N_
from app.base.units import Quantity, Unit
from app.formats.tables import weights
from app.formats.tables.cells import parts
from app.formats.tables.columns import Column
from app.formats.tables.dimensions import is_unit, unit_in
from app.formats.tables.faults import Question, Remark
from app.formats.tables.grid import TOP_ROWS, Grid, Line, too_many_cells
from app.formats.tables.headers import is_bare_unit, is_units_row, match, name_and_unit
from app.formats.tables.layout import EMPTY, Layout, chosen_places, letter, with_and_without
from app.formats.tables.lines import (
    Certainty,
    Shape,
    is_comment,
    is_figure,
    is_word,
    names_a_summary,
    sums_up,
    unlabelled_summaries,
)
from app.formats.tables.list_columns import are_one_grid, holds_labels, is_flow, numeric_places, unit_below, unit_of
from app.formats.tables.list_rows import (
    count_figures,
    header_of_two,
    is_condition,
    starts_with_positions,
    with_rows_sorted,
)
from app.formats.tables.list_times import are_equal, holds_times, times_in_a_row
from app.formats.tables.options import Options, Sender
from app.formats.tables.splitting import SPACES
from app.formats.tables.timed import TIME, VOLUME

EVERY_COLUMN = "*"
"""The `columns` option that takes a whole grid."""
_MOST_CHOICES, _MOST_CELLS = 30, 100_000


class Listed:
    def __init__(self, column: Column, options: Options, sender: Sender) -> None:
        self.column, self.options, self.sender = column, options, sender
        self.declared, self.known = (column,), (column, TIME)
        self.takes_all = options.columns == EVERY_COLUMN
        self.chosen = {} if self.takes_all else chosen_places(options.columns, self.known, repeats=True)

    def layouts(self, grid: Grid, lines: list[Line]) -> Iterator[Layout]:
        if sum(len(line.cells) for line in lines) > _MOST_CELLS:
            raise too_many_cells(_MOST_CELLS)
        header, start = self._top(lines)
        around = [line for line in lines[:start] if not header or line.number != header.number]
        body = lines[start:]
        heads = self._settled("no" if header and header.filled[1:] else starts_with_positions(body))
        if heads != "yes":
            yield from self._under(grid, Layout(header, body, around, is_list=True, has_twin=heads == "maybe"))
        if heads != "no":
            around += filter(None, [header])
            text = N_("Row {value} was taken as positions, not as readings.")
            note = Remark("positions_passed_over", text, value=str(body[0].number))
            yield from self._under(
                grid, Layout(body[0], body[1:], around, is_list=True, has_twin=heads == "maybe", notes=[note])
            )

    def _settled(self, is_no_reading: Certainty) -> Certainty:
        """Once the rows to skip are given, a doubtful row that is still there is a reading."""
        return "no" if is_no_reading == "maybe" and self.options.skip_rows else is_no_reading

    def _top(self, lines: list[Line]) -> tuple[Line | None, int]:
        """The header in words, if there is one, and the index of the first line of figures."""
        for at, line in reversed(list(enumerate(lines[:TOP_ROWS]))):
            is_header = line.filled[1:] and not any(map(is_figure, line.cells)) and not is_comment(line)
            is_first = is_header and not any(line.cells == other.cells for other in lines[:at])
            # Figures above it are the test's conditions only if there are more below.
            if (
                is_first
                and any(self._is_named(str(cell)) for cell in line.cells)
                and count_figures(lines[at + 1 : at + TOP_ROWS]) > count_figures(lines[:at]) / 2
            ):
                return header_of_two(lines, at)
        shape = Shape(lines)
        start = shape.start(lines)
        while start < len(lines) - 1 and is_condition(lines[start]):
            start += 1 + shape.start(lines[start + 1 :])
        above = [line for line in lines[:start][-2:] if not any(map(is_figure, line.cells))]
        if above[1:] and all(is_unit(str(above[1].at(each))) for each in above[1].filled):
            return above[0], start - 1
        return (above[-1] if above else None), start

    def _is_named(self, title: str) -> bool:
        name, unit = name_and_unit(title)
        if not name:
            return any(unit_in(unit, each) for each in ("L", "L/h"))
        return any(match(each, self.declared) for each in (title, re.sub(r"\d+", "", name)))

    def _under(self, grid: Grid, layout: Layout) -> Iterator[Layout]:
        used = {at: self.column for line in layout.lines[:TOP_ROWS] for at in line.filled}
        if layout.header and layout.lines and is_units_row(layout.lines[0], used):
            layout.units_row, layout.lines = layout.lines[0], layout.lines[1:]
        layout = with_rows_sorted(layout)
        numeric = numeric_places(layout.lines)
        if (
            (title := layout.header)
            and len(title.filled) == 1
            and numeric
            and numeric != title.filled
            and title.filled[0] <= numeric[0]
        ):
            layout.around, layout.header = [*layout.around, title], None
            layout.against += weights.RAGGED * (grid.separator == ",")
        named = [at for at in used if self._is_named(layout.title(at))]
        times = [
            at for at in used if (self.chosen[at] is TIME if at in self.chosen else holds_times(layout, at, named))
        ]
        places = [at for at, column in self.chosen.items() if column is self.column]
        places = places or self._readings(layout, [at for at in numeric if at not in times])
        if not places or not any(is_figure(line.at(at)) for line in layout.lines for at in places):
            yield replace(layout, lines=[], refusal=Refusal(EMPTY))
            return
        layout.is_named = any(self._is_named(layout.title(at)) for at in places)
        layout.against += weights.NAMED_COLUMN * layout.is_named + _torn(grid, layout, places)
        rows, certainty = unlabelled_summaries(layout.lines, places)
        is_own_text = self.sender.way == "typed" and len(used) == 1
        for each in with_and_without(layout, rows, "no" if is_own_text else self._settled(certainty)):
            yield self._placed(replace(each, notes=list(each.notes)), places, times)

    def _readings(self, layout: Layout, numeric: list[int]) -> list[int]:
        """The columns that could hold readings. If it is unclear that they all do, the layout gets a question."""
        named = [at for at in numeric if self._is_named(layout.title(at)) or self._is_named(unit_below(layout, at))]
        places = (
            named if named and not self.takes_all else [at for at in numeric if not holds_labels(layout, at, numeric)]
        )
        plain = [at for at in places if not names_a_summary(layout.title(at))]
        places = plain if plain[1:] or (plain and not named) else places
        flows = [at for at in named if is_flow(layout, at)]
        if len(flows) == 1 and flows[0] in places and not self.takes_all:
            places = flows  # worked out from the volumes beside them
        last: Certainty = "no"
        if places[2:] and layout.lines[1:] and not self.takes_all:
            last = sums_up([[line.at(at) for at in places] for line in layout.lines])
        if last == "yes":
            places = places[:-1]
        if left := [at for at in range(max(numeric, default=0) + 1) if at not in places and layout.example(at)]:
            text = N_("Columns that label, number or sum up the rows were passed over: {value}.")
            if not named:
                layout.notes.append(Remark("labels_passed_over", text, value=", ".join(map(letter, left[:10]))))
        if places[1:] and not self.takes_all and (last == "maybe" or not are_one_grid(layout, places)):
            layout.against += 0 if layout.header or last == "maybe" else weights.UNLIKE_COLUMNS
            layout.refusal = self._which_columns(layout, places)
        return places

    def _which_columns(self, layout: Layout, places: list[int]) -> Question:
        def span(some: list[int]) -> str:
            return f"{letter(some[0])}–{letter(some[-1])}"

        choices = {EVERY_COLUMN: span(places)}
        for some in (places[1:], places[:-1]) if 2 < len(places) <= _MOST_CHOICES else ():
            choices[",".join(f"{self.column.name}={letter(at)}" for at in some)] = span(some)
        shown = places[:_MOST_CHOICES]
        choices |= {f"{self.column.name}={letter(at)}": f"{letter(at)}: {layout.example(at)}" for at in shown}
        text = N_("Several columns have figures: {value}. Choose those that hold the readings.")
        titles = ", ".join(f"“{layout.example(at)}”" for at in shown)
        return Question("columns", Remark("ambiguous_column", text, value=titles), choices)

    def _placed(self, layout: Layout, places: list[int], times: list[int]) -> Layout:
        """In the first unit that the list states, to which any others are converted."""
        spelled = {at: unit_of(layout, at) for at in places}
        if places[1:] or not (layout.is_named or spelled[places[0]] in ("g", "kg")):
            spelled = {at: unit if is_unit(unit) and not TIME.unit(unit) else "" for at, unit in spelled.items()}
        in_cells = (parts(line.at(at))[1] for line in layout.lines for at in places)
        beside = (str(layout.lines[0].at(at + 1)) for at in places)
        rows = (*layout.around, *(layout.lines if len(layout.lines) == 1 else ()))
        titles = (str(cell) for line in rows for cell in line.cells if not is_figure(cell))
        in_titles = (name_and_unit(title)[1] for title in titles if self._is_named(title))
        own = next(filter(None, (*spelled.values(), *in_cells, *filter(is_bare_unit, beside), *in_titles)), "")
        column = replace(self.column, quantity=Quantity(Unit(own, 3)))
        is_rate = is_flow(layout, places[0]) or unit_in(own, "L/h") or unit_in(own, "mm/h")
        if not is_rate:
            layout.refusal = layout.refusal or times_in_a_row(layout)
        if times and not is_rate:
            spans = [cell for line in layout.lines for at in times if (cell := line.at(at)) != ""]
            has_units = own and all(unit_of(layout, at) or parts(layout.lines[0].at(at))[1] for at in times)
            if spans and (has_units or not are_equal(spans)):
                if not own or VOLUME.unit(own):
                    column = replace(column, quantity=VOLUME.quantity, likely_units=() if own else VOLUME.likely_units)
                    spelled = {at: unit or own for at, unit in spelled.items()}
                spelled |= {at: unit_of(layout, at) for at in times}
        layout.places = {at: column if at in places else TIME for at in spelled}
        layout.spelled, layout.units_row = spelled, None
        return layout


def _torn(grid: Grid, layout: Layout, places: list[int]) -> float:
    lines = layout.lines[:TOP_ROWS]
    if grid.separator == SPACES and places[0] and lines[1:]:
        labels = [line.at(places[0] - 1) for line in lines]
        return weights.TORN_LABEL * (all(map(is_word, labels)) and len(set(labels)) <= len(labels) / 2)
    widths = [len(line.cells) for line in lines]
    return weights.RAGGED * (grid.separator == "," and (len(set(widths[:-1])) > 1 or widths[-1] > widths[0]))
