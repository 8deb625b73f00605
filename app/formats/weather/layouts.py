"""Laying the weather's columns over a grid, for the tables' reader."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from app.base.faults import Refusal
from app.base.languages import N_
from app.formats.tables import weights
from app.formats.tables.cells import looks_numeric, parts, rough
from app.formats.tables.columns import Column
from app.formats.tables.faults import Question, Remark, listed
from app.formats.tables.gaps import is_mark
from app.formats.tables.grid import TOP_ROWS, Grid, Line, Raw
from app.formats.tables.layout import EMPTY, Layout, chosen_places, letter
from app.formats.tables.options import Options, Sender
from app.formats.weather import columns as C
from app.formats.weather.calendar import could_be_when
from app.formats.weather.gaps import OfColumns
from app.formats.weather.headings import Heading, heading_of
from app.formats.weather.shapes import Shape, climwat, months_across
from app.formats.weather.units import in_unit, likely_units, stated_unit

_NO_DATA = {"m", "*", "**", "***", "////", "x", "t", "tr"}  # and a trace of rain
_MARKS = {-99.0, -99.9, -99.99, 999.9, 999.99, 9999.9, -6999.0}
_NOT_WEATHER = N_(
    "No weather was found. The table needs a date or a month, and either ETo or both the greatest and the least "
    "temperature, under headers such as Date, Tmax, Tmin and Rain."
)


def _headings(line: Line) -> dict[int, Heading]:
    texts = ((at, str(cell)) for at in line.filled[:200] if not looks_numeric(cell := line.at(at)))
    return {at: found for at, text in texts if (found := heading_of(text))}


def _upright(lines: list[Line]) -> Shape:
    """Under the first line that names the most columns, and has figures below it."""

    def fit(at: int) -> tuple[bool, int]:
        has_figures = any(sum(map(looks_numeric, line.cells)) > len(line.filled) / 3 for line in lines[at + 1 : at + 4])
        count = 0 if any(map(looks_numeric, lines[at].cells)) else len({*_headings(lines[at]).values()})
        return bool(count) and has_figures, count

    at = max(range(min(len(lines), TOP_ROWS)), key=fit)
    return Shape(lines[at], lines[at + 1 :], lines[:at])


def _has_no_data(cell: Raw, column: Column) -> bool:
    if (value := rough(cell)) is None:
        return str(cell).casefold() in _NO_DATA
    if -90 < value < 999:
        return False
    is_large = C.TOTALS.get(column, column) is C.RADIATION
    return is_mark(value) or value in _MARKS or (not is_large and value in (999, 9999) and column is not C.RAIN)


class WeatherLayouts:
    def __init__(self, options: Options, sender: Sender) -> None:
        self.declared = self.known = C.COLUMNS
        self.given, self.sender = options, sender
        self.options = replace(options, column_units="")  # they are applied here, as one may change the column
        self.chosen = chosen_places(options.columns, (*C.TIMES, *C.FIGURES))

    def layouts(self, grid: Grid, lines: list[Line]) -> Iterator[Layout]:
        header, body, around = climwat(lines) or months_across(lines) or _upright(lines)
        layout = Layout(header, body, around, is_named=True)
        try:
            self._place(layout, header)
            self._sort(layout, header)
            self._measure(layout)
        except Refusal as refusal:  # its rows are left unread, which must not count against it
            against = weights.ANY_FAULT if isinstance(refusal, Question) else weights.MISSING_COLUMN
            layout.refusal, layout.against = refusal, layout.against + against - weights.NOTHING_READ
        yield replace(layout, lines=[]) if layout.refusal else layout

    def _place(self, layout: Layout, header: Line) -> None:
        rivals: dict[Column, dict[int, Heading]] = defaultdict(dict)
        for at, heading in _headings(header).items():
            if at not in self.chosen and heading.column not in self.chosen.values():
                rivals[heading.column][at] = heading
        layout.against = weights.NAMED_COLUMN * (len(rivals) + len(self.chosen))
        if rivals and not layout.lines:
            raise Refusal(EMPTY)
        layout.places = dict(self.chosen)
        for column, own in rivals.items():
            own = {at: each for at, each in own.items() if any(line.at(at) != "" for line in layout.lines)} or own
            best = [at for at, each in own.items() if each.rank == min(it.rank for it in own.values())]
            if best[1:] and column not in (*C.TIMES, C.MEAN):
                text = N_("More than one column could be {label}: {value}. Choose one, or remove the others.")
                raise layout.which("ambiguous_column", text, column, best, self.given.columns)
            layout.places[best[0]] = column
        columns = set(layout.places.values())
        if not columns & {C.ETO, C.RAIN, C.MEAN, C.HIGH, C.LOW}:
            raise Refusal(Remark("not_weather", _NOT_WEATHER))
        if not columns & {C.DATE, C.MONTH} and not (C.YEAR in columns and columns & {C.DAY, C.DAY_OF_YEAR}):
            self._find_dates(layout, header)
        if C.DATE in layout.places.values():  # any others only repeat it
            layout.places = {at: each for at, each in layout.places.items() if each not in (C.DAY, C.DAY_OF_YEAR)}
        layout.places = dict(sorted(layout.places.items(), key=lambda place: self.known.index(place[1])))

    def _find_dates(self, layout: Layout, header: Line) -> None:
        """Under another header or none. Twelve rows without any are the months."""
        rows = [line for line in layout.lines if any(looks_numeric(line.at(at)) for at in layout.places)]
        free = [at for at in range(len(header.cells)) if layout.places.get(at) in (None, C.DAY, C.HOUR)]
        for at in free:
            if rows and all(could_be_when(str(cell := line.at(at))) and not parts(cell)[0] for line in rows[:10]):
                layout.places[at] = C.DATE
                text = N_("The column “{value}” was taken as {label}.")
                layout.notes.append(Remark("assumed_column", text, value=layout.title(at) or letter(at), label="Date"))
                return
        if len(rows) == 12 and not set(layout.places.values()) & set(C.TIMES):
            width = max(len(line.cells) for line in (header, *rows))
            layout.header, layout.places[width] = Line(header.number, [*map(header.at, range(width)), "MM"]), C.MONTH
            layout.lines = [Line(it.number, [*map(it.at, range(width)), str(at)]) for at, it in enumerate(rows, 1)]
            layout.notes.append(Remark("assumed_months", N_("The twelve rows were taken as January to December.")))
            return
        text = N_("No column is headed “{label}”. Give one that header, or choose among these: {value}.")
        if not free:
            raise Refusal(Remark("not_weather", _NOT_WEATHER))
        raise layout.which("ambiguous_column", text, C.DATE, free[:30], self.given.columns)

    def _sort(self, layout: Layout, header: Line) -> None:
        """Puts aside what is no time's row, and blanks the marks for “no data”."""
        when = next(at for at, column in layout.places.items() if column in (C.DATE, C.YEAR, C.MONTH))
        times = [at for at, column in layout.places.items() if column in (C.DATE, C.MONTH)] or [when]
        figures = {at: column for at, column in layout.places.items() if column not in C.TIMES}
        data, marked = [], defaultdict(list)
        for line in layout.lines:
            text = str(line.at(times[0]))
            is_dated = could_be_when(text) and (len(line.filled) > 1 or len(text) < 20)
            if is_dated or (not text and any(looks_numeric(line.at(at)) for at in figures)):
                lacking = [at for at, column in figures.items() if _has_no_data(line.at(at), column)]
                for at in lacking:
                    marked[figures[at]].append((line.number, line.at(at)))
                data.append(Line(line.number, ["" if at in lacking else it for at, it in enumerate(line.cells)]))
            elif not data and layout.units_row is None:
                layout.units_row = line
            elif line.cells != header.cells:
                layout.around.append(line)
        if not data:
            raise Refusal(EMPTY)
        layout.lines = data
        if cells := sorted((each for own in marked.values() for each in own), key=lambda each: each[0]):
            text = N_("Cells marked as having no data, such as “{value}”: {count}, for {label}. Rows: {rows}.")
            details = {"count": len(cells), "rows": listed(list(dict.fromkeys(number for number, _ in cells)))}
            labels = tuple(column.label for column in marked)
            layout.notes.append(OfColumns("no_data", text, value=str(cells[0][1]), details=details, labels=labels))

    def _chosen_units(self) -> dict[Column, tuple[Column, str]]:
        found, named = {}, {each.name: each for each in C.FIGURES}
        for part in filter(None, map(str.strip, self.given.column_units.split(","))):
            name, _, spelling = part.partition("=")
            if name not in named or not (unit := in_unit(named[name], spelling)):
                text = N_("“{value}” must be the name of a column and a unit for it, such as wind_m_per_s=mph.")
                raise Refusal(Remark("bad_units", text, "column_units", part))
            found[named[name]] = unit
        return found

    def _measure(self, layout: Layout) -> None:
        """Gives each column of figures its unit."""
        chosen, below, layout.units_row = self._chosen_units(), layout.units_row, None
        places = {column: at for at, column in layout.places.items() if column not in C.TIMES}
        legend = {text.split()[0]: text for it in layout.around if (text := " ".join(map(str, it.cells)).strip("# "))}
        units = {}
        for column, at in places.items():
            cell = next((cell for line in layout.lines[:TOP_ROWS] if (cell := line.at(at)) != ""), "")
            elsewhere = str(below.at(at)) if below else "", parts(cell)[1], legend.get(layout.title(at).strip(), "")
            if unit := stated_unit(column, layout.title(at), *elsewhere) or chosen.get(column):
                units[column] = unit
        figures = {
            column: [value for line in layout.lines if (value := rough(line.at(at))) is not None]
            for column, at in places.items()
            if column not in units
        }
        telling = [unit for column, (_, unit) in units.items() if column.quantity.us]
        likely = likely_units(figures, telling, _step(layout), self.given.column_units, self.sender)
        units |= {column: in_unit(column, spelling) or (column, spelling) for column, spelling in likely.items()}
        if named := [f"{layout.title(places[it])[:30]} ({unit})" for it, unit in likely.items() if figures[it]]:
            text = N_("These columns state no unit, and were read so: {columns}.")
            layout.notes.append(Remark("assumed_unit", text, details={"columns": ", ".join(named)}))
        for column, at in places.items():
            layout.places[at], layout.spelled[at] = units[column]


def _step(layout: Layout) -> str:
    """Roughly, before the dates are read."""
    columns = {column: at for at, column in layout.places.items()}
    dates = [str(line.at(columns[C.DATE])) for line in layout.lines[:30]] if C.DATE in columns else []
    if C.HOUR in columns or len({each.rpartition(" ")[2] for each in dates if ":" in each}) > 1:
        return "hour"
    return "day" if dates or columns.keys() & {C.DAY, C.DAY_OF_YEAR} else "month"
