"""A field test's grids, in the shape that they were entered in: for the page and the PDF, and as numbers."""

from collections.abc import Callable, Iterator

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.bench.field_input import COLUMN_OF, corner, in_use
from app.design.bench.field_schemas import MEASURES, Catch, CatchGrid, FieldResult, Mean, Place, State
from app.views.pieces import Mark, Styled, Table, Text
from app.views.records import Cell, Columns, Data, Rows, cells, headings

STATES: dict[State, tuple[str, str, str]] = {
    "clogged": (N_("Clogged"), "×", "bad"),
    "partly_clogged": (N_("Partly clogged"), "▼", "warn"),
    "leaking": (N_("Leaking"), "▲", "warn"),
    "no_pressure": (N_("No pressure"), "○", "bad"),
}
"""Each mark's name, sign and tone. The signs tell them apart without colour."""
_CATCH: Columns = {
    **{column.name: (column.label, column.quantity) for column in COLUMN_OF.values()},
    "relative_flow_percent": (N_("Share of a sound emitter's flow"), U.PERCENT),
}
_MOST_ON_PAPER = 12  # columns


def mark(state: State, text: str) -> Mark:
    _, sign, tone = STATES[state]
    return Mark(f"{sign}\u00a0{text}", tone)


def _by_place(result: FieldResult) -> dict[Place, Catch]:
    return {(each.row - 1, each.column - 1): each for each in result.catches}


def _means(grid: CatchGrid, result: FieldResult) -> tuple[list[Mean], list[Mean]]:
    """Of the rows, and of the columns."""
    return (result.laterals, result.positions) if grid.rows_are == "laterals" else (result.positions, result.laterals)


def _in_parts(columns: list[int]) -> Iterator[list[int]]:
    """A grid too wide for a sheet of paper goes on in another table."""
    return (columns[at : at + _MOST_ON_PAPER] for at in range(0, len(columns), _MOST_ON_PAPER))


def _flow_cell(catch: Catch | None, voice: Voice) -> Text | Styled:
    if catch is None:
        return Styled(voice.number(None), "help")
    flow = voice.number(catch.flow_lph, U.OUTLET_FLOW)
    return flow if catch.state == "sound" else mark(catch.state, flow)


def _mean_cell(flow: float | None, deviation: float | None, voice: Voice) -> Text:
    shown = Mark(voice.number(flow, U.OUTLET_FLOW), "bold")
    return [shown, None if deviation is None else Mark(signed(deviation, voice), "small")]


def signed(percent: float, voice: Voice) -> str:
    return "+" * (round(percent, 1) > 0) + voice.with_unit(voice.number(percent, U.PERCENT), U.PERCENT)


def flow_tables(grid: CatchGrid, result: FieldResult, voice: Voice) -> Iterator[Table]:
    """With the mean of each row and of each column."""
    (rows, columns), (down, across), caught = in_use(grid, *MEASURES[:3]), _means(grid, result), _by_place(result)
    for part in _in_parts(columns):
        lines: list[list[Text | Styled]] = [
            [
                down[row].label,
                *(_flow_cell(caught.get((row, at)), voice) for at in part),
                _mean_cell(down[row].flow_lph, down[row].deviation_percent, voice),
            ]
            for row in rows
        ]
        means = (_mean_cell(across[at].flow_lph, across[at].deviation_percent, voice) for at in part)
        lines.append([Mark(voice.say("Mean"), "bold"), *means, _mean_cell(result.mean_flow_lph, None, voice)])
        yield Table([corner(grid, voice), *(across[at].label for at in part), voice.say("Mean")], lines)


def reading_tables(grid: CatchGrid, voice: Voice) -> Iterator[Table]:
    """One for each measure but flow, which has its own."""
    down, across = grid.labels
    for name in (each for each in grid.tables if each != "flows_lph"):
        quantity, (rows, columns) = COLUMN_OF[name].quantity, in_use(grid, name)
        for part in _in_parts(columns):
            lines = [[down[row], *(voice.number(grid.at(name, (row, at)), quantity) for at in part)] for row in rows]
            head = [corner(grid, voice), *(across[at] for at in part)]
            yield Table(head, lines, group=voice.heading(COLUMN_OF[name].label, quantity))


def _converted(value: float | None, quantity: U.Quantity, voice: Voice) -> Cell:
    return None if value is None else float(f"{voice.convert(value, quantity):.14g}")


def _grid_rows(
    grid: CatchGrid, measures: tuple[str, ...], cell: Callable[[Place], Cell], voice: Voice
) -> list[list[Cell]]:
    (down, across), (rows, columns) = grid.labels, in_use(grid, *measures)
    head: list[Cell] = [corner(grid, voice), *(across[at] for at in columns)]
    return [head, *([down[row], *(cell((row, at)) for at in columns)] for row in rows)]


def _flow_rows(grid: CatchGrid, result: FieldResult, voice: Voice) -> Rows:
    """The flows with their means, and under them the marks in words."""
    caught, (rows, columns), (down, across) = _by_place(result), in_use(grid, *MEASURES[:3]), _means(grid, result)

    def flow(of: Catch | Mean | None) -> Cell:
        return _converted(of.flow_lph if of else None, U.OUTLET_FLOW, voice)

    head, *lines = _grid_rows(grid, MEASURES[:3], lambda place: flow(caught.get(place)), voice)
    yield [voice.heading(N_("Flow"), U.OUTLET_FLOW)]
    yield [*head, voice.say("Mean")]
    yield from ([*line, flow(down[row])] for row, line in zip(rows, lines, strict=True))
    mean = _converted(result.mean_flow_lph, U.OUTLET_FLOW, voice)
    yield [voice.say("Mean"), *(flow(across[at]) for at in columns), mean]
    yield from ([], [voice.say("State")])
    yield from _grid_rows(grid, MEASURES[:3], lambda place: _state(caught.get(place), voice), voice)


def _state(catch: Catch | None, voice: Voice) -> Cell:
    if catch is None:
        return None
    return voice.say("Sound") if catch.state == "sound" else voice.say(STATES[catch.state][0])


def _reading_rows(grid: CatchGrid, voice: Voice) -> Rows:
    """As the input takes them back."""
    for index, name in enumerate(grid.tables):
        column = COLUMN_OF[name]

        def cell(place: Place, name: str = name) -> Cell:
            return _converted(grid.at(name, place), COLUMN_OF[name].quantity, voice)

        yield from [[]] * bool(index)
        yield [voice.heading(column.label, column.quantity)]
        yield from _grid_rows(grid, (name,), cell, voice)


def _catch_rows(result: FieldResult, voice: Voice) -> Rows:
    yield [voice.say("Lateral"), voice.say("Position"), *headings(_CATCH, voice), voice.say("State")]
    yield from ([it.lateral, it.position, *cells(it, _CATCH, voice), _state(it, voice)] for it in result.catches)


def grid_data(grid: CatchGrid, result: FieldResult, voice: Voice) -> list[Data]:
    return [
        Data("flows", N_("Flows in the field"), _flow_rows(grid, result, voice)),
        Data("readings", N_("Readings"), _reading_rows(grid, voice)),
        Data("catches", N_("Emitter by emitter"), _catch_rows(result, voice)),
    ]
