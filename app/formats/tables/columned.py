"""The layouts of a table, in which each declared column has a place of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median_low

from app.base.faults import Refusal
from app.base.languages import N_
from app.formats.tables import weights
from app.formats.tables.across import upright
from app.formats.tables.cells import STATION, looks_numeric, rough, says_nothing
from app.formats.tables.columns import Column, Recipe, words
from app.formats.tables.faults import Remark
from app.formats.tables.gaps import is_unfilled
from app.formats.tables.grid import TOP_ROWS, Grid, Line, Raw
from app.formats.tables.headers import Match, is_bare_unit, is_units_row, matches, name_and_unit, regrouped
from app.formats.tables.layout import EMPTY, Layout, chosen_places, letter, with_and_without
from app.formats.tables.lines import (
    Shape,
    counts_up,
    is_comment,
    is_figure,
    is_prose,
    is_word,
    names_a_summary,
    unlabelled_summaries,
)
from app.formats.tables.options import Options, Sender
from app.formats.tables.splitting import SPACES

_MOST_CHOICES = 30
_FIELD_DEGREES = 0.2  # some 20 km


class Columned:
    def __init__(self, columns: Sequence[Column], options: Options, sender: Sender, *, across: bool = False) -> None:
        self.declared, self.options, self.sender, self.across = tuple(columns), options, sender, across
        self.recipe = next((column.made_from for column in columns if column.made_from), None)
        self.known = (*self.declared, *(self.recipe.columns if self.recipe else ()))
        self.chosen = chosen_places(options.columns, self.known)
        self.required = [column for column in columns if column.required]
        # Goods may have words for a price, or nothing, so only the caller can tell them from captions and totals.
        self.is_of_goods = any(column.kind == "price" for column in self.required)
        self.is_all_figures = {column.is_numeric for column in self.required} == {True} and not self.is_of_goods

    def layouts(self, grid: Grid, lines: list[Line]) -> Iterator[Layout]:
        lines = list(grid.filled_down(lines)) if grid.merged else lines
        if self.across:
            lines = upright(lines, self.known) or lines
        named = self._named(grid, lines)
        found = [named] if named else []
        if not named or named.refusal:
            found += self._unnamed(grid, lines, named)
        for layout in found:
            layout = self._sorted(layout)
            layout.against += weights.GOODS_AT_SPACES * (self.is_of_goods and grid.separator == SPACES)
            if not layout.lines:
                yield replace(layout, refusal=layout.refusal or Refusal(EMPTY))
            elif len(self.required) == 1 and self.is_all_figures and not layout.refusal and not self.options.skip_rows:
                place = [at for at, column in layout.places.items() if column.required]
                rows, certainty = unlabelled_summaries(layout.lines, place)
                if len(layout.lines[0].filled) == 1 and certainty == "yes":  # a row can be as long as three others
                    certainty = "maybe"
                yield from with_and_without(layout, rows, "no" if self.sender.way == "typed" else certainty)
            else:
                yield layout

    def _named(self, grid: Grid, lines: list[Line]) -> Layout | None:
        """Under the line that names the most columns."""
        counts = [
            len({each.column.name for each in self._matches(line, self.known).values()}) for line in lines[:TOP_ROWS]
        ]
        if not max(counts):
            return None
        at = counts.index(max(counts))
        header, body = lines[at], lines[at + 1 :]
        rows = (line for line in body[:TOP_ROWS] if any(map(is_figure, line.cells)) and not is_comment(line))
        width = max((len(line.cells) for line in rows), default=0)
        if grid.separator == SPACES and len(header.cells) > width > 0:
            header = regrouped(header, width, self.known)
            if len(header.cells) > width and _has_a_long_name(self._matches(header, self.known)):
                return None
        wanted, named = self._wanted(header, body[:TOP_ROWS])
        layout = Layout(
            header, body, lines[:at], is_named=True, recipe=None if wanted is self.declared else self.recipe
        )
        rivals = {}
        for column in wanted:
            own = {at: each for at, each in named.items() if each.column is column}
            own = {at: each for at, each in own.items() if any(line.at(at) != "" for line in body)} or own
            own = {at: each for at, each in own.items() if not each.is_fallback} or own
            if own and column not in self.chosen.values():
                index, found = next(iter(own.items()))
                layout.places[index], layout.spelled[index], rivals[column] = column, found.unit, list(own)
                if found.is_fallback:
                    text = N_("The column “{value}” was taken as {label}.")
                    layout.notes.append(Remark("assumed_column", text, value=layout.title(index), label=column.label))
        layout.against = weights.NAMED_COLUMN * len(named)
        return self._settled(layout, wanted, rivals)

    def _matches(self, line: Line, columns: Sequence[Column]) -> dict[int, Match]:
        """By name or, where a header is just a unit, as the one missing column that could be in it."""
        named = matches(line, columns)
        if any(map(looks_numeric, line.cells)):
            return named
        missing = [each for each in columns if each.required and all(each is not it.column for it in named.values())]
        for index in line.filled:
            if index not in named and is_bare_unit(unit := str(line.at(index))):
                fitting = [column for column in missing if column.is_numeric and column.unit(unit)]
                if len(fitting) == 1:
                    named[index] = Match(fitting[0], unit, True)
        return named

    def _wanted(self, header: Line, body: list[Line]) -> tuple[Sequence[Column], dict[int, Match]]:
        """The declared columns, or their stand-ins where the file has only those, and the headers that name them."""

        def unchosen(columns: Sequence[Column]) -> dict[int, Match]:
            return {at: each for at, each in self._matches(header, columns).items() if at not in self.chosen}

        named = unchosen(self.declared)
        if self.recipe:
            filled = (each for at, each in named.items() if not is_unfilled(line.at(at) for line in body))
            has = {*(each.column for each in filled if not each.is_fallback), *self.chosen.values()}
            others = unchosen(instead := self._instead(self.recipe))
            has_parts = set(self.recipe.columns) <= {*(each.column for each in others.values()), *self.chosen.values()}
            lacks = any(column.made_from and column not in has for column in self.declared)
            if (has_parts and lacks) or set(self.recipe.columns) & set(self.chosen.values()):
                return instead, others
        return self.declared, named

    def _instead(self, recipe: Recipe) -> list[Column]:
        return [*recipe.columns, *(column for column in self.declared if not column.made_from)]

    def _unnamed(self, grid: Grid, lines: list[Line], named: Layout | None) -> Iterator[Layout]:
        shape = Shape(lines)
        first = shape.start(lines) if shape.figures else 1
        if (
            named
            and named.header
            and not is_comment(named.header)
            and (first >= len(lines) or named.header.number >= lines[max(first - 1, 0)].number)
        ):
            return
        body = [line for line in lines[first : first + TOP_ROWS] if not shape.is_aside(line)]
        numeric = sorted({at for line in body for at in line.filled if _is_measure(line, at)})
        width = max(len(numeric), min(max((len(line.filled) for line in body), default=0), 2))
        last_setting = max((line.number for line in lines[:first] if any(map(is_figure, line.cells))), default=0)

        def could_head(line: Line) -> bool:
            if len(line.filled) < width or any(map(is_figure, line.cells)) or _is_note(line):
                return False
            is_sentence = grid.separator == SPACES and len(line.filled) > max(shape.widths, default=0) + is_comment(
                line
            )
            return bool(self._matches(line, self.known)) or (line.number > last_setting and not is_sentence)

        above = list(filter(could_head, lines[:first]))
        if self.chosen and above[1:] and len(above[-1].cells) < min(shape.widths, default=0):
            above = []  # an instrument's records
        wanted: Sequence[Column] = self.declared
        if self.recipe and set(self.recipe.columns) & set(self.chosen.values()):
            wanted = self._instead(self.recipe)
        header = above[-1] if above else None  # one that we do not know may hold another order, or other units
        start = lines.index(header) + 1 if header else 0 if self.is_of_goods else first
        around = [line for line in lines[:start] if line is not header]
        layout = Layout(header, lines[start:], around, recipe=None if wanted is self.declared else self.recipe)
        orders = [] if header or self.chosen or not self.is_all_figures else self._orders(layout, body, numeric)
        for places, against in orders:
            option = ",".join(f"{column.name}={letter(at)}" for at, column in places.items())
            shown = ", ".join(f"{each.label} = {layout.example(at)}" for at, each in sorted(places.items())[:2])
            text = N_("There is no header, so the columns were taken in order, with {label} first.")
            notes = [Remark("no_header", text, label=places[min(places)].label)] if len(places) > 1 else []
            recipe = None if set(places.values()) <= set(self.declared) else self.recipe
            answers = {"columns": (option, shown)}
            yield replace(layout, places=places, against=against, notes=notes, answers=answers, recipe=recipe)
        if not orders:
            yield self._settled(layout, wanted, {})

    def _orders(self, layout: Layout, body: list[Line], numeric: list[int]) -> list[tuple[dict[int, Column], float]]:
        """The ways for columns with no header to be the wanted ones, each with what counts against it."""
        used = sorted({at for line in body for at in line.filled})
        if not numeric:
            return []
        names = [line.at(used[0]) for line in body]
        leader = next((column for column in self.required if column.leads_after_name), None)
        if leader and len(used) > len(self.required) and _are_names(names):
            rest = used[1 : len(self.required) + 1]
            if set(rest) <= set(numeric) and (used[0] not in numeric or len(numeric) > len(rest)):
                return self._after_a_name(layout, body, rest, leader)
        if len(self.required) == 1 and len(numeric) == 2 and counts_up([rough(line.at(numeric[0])) for line in body]):
            return [({numeric[1]: self.required[0]}, weights.UNNAMED_LABEL)]
        positional = [column for column in self.declared if column.by_position and column.is_numeric]
        against = weights.UNNAMED_LABEL * (len(used) > len(numeric))
        fitting = [each for each in (positional, self.required) if len(each) == len(numeric)]
        if not fitting and self.recipe and all(column.kind == "degrees" for column in self.recipe.columns):
            is_numbered = used[0] in numeric and _are_names(names)
            return [(each, against) for each in _in_degrees(body, numeric[is_numbered:], self._instead(self.recipe))]
        return [(dict(zip(numeric, each, strict=True)), against) for each in fitting[:1]]

    def _after_a_name(
        self, layout: Layout, body: list[Line], places: list[int], leader: Column
    ) -> list[tuple[dict[int, Column], float]]:
        """PNEZD and PENZD, unless the text around says which."""
        said = {word[:4] for line in layout.around for cell in line.cells for word in words(str(cell))}
        usual = [leader, *(column for column in self.required if column is not leader)]
        orders = []
        for order, other, against in (usual, {"penz", "pxyz"}, 0), (self.required, {"pnez"}, weights.UNUSUAL_ORDER):
            found = dict(zip(places, order, strict=True))
            is_large = any((rough(body[0].at(at)) or 0) > column.seldom_over for at, column in found.items())
            if not said & other:
                orders.append((found, float(against + weights.UNUSUAL_SIZE * is_large)))
        return orders

    def _settled(self, layout: Layout, wanted: Sequence[Column], rivals: dict[Column, list[int]]) -> Layout:
        """With the chosen columns, and the question about any that is missing or there twice."""
        for index, column in self.chosen.items():
            layout.places[index] = column
            layout.spelled[index] = "" if column.is_headed else name_and_unit(layout.title(index))[1]
        layout.places = dict(sorted(layout.places.items(), key=lambda place: self.known.index(place[1])))
        missing = [
            each for each in wanted if each not in layout.places.values() and (each.required or not layout.places)
        ]
        missing = [each for each in missing if each.required] or missing
        if missing:
            layout.against += weights.MISSING_COLUMN
            layout.refusal = self._which_is(missing[0], layout)
        elif twice := next((column for column, places in rivals.items() if places[1:]), None):
            text = N_("More than one column could be {label}: {value}. Choose one, or remove the others.")
            layout.refusal = layout.which("ambiguous_column", text, twice, rivals[twice], self.options.columns)
        if layout.header and layout.lines and is_units_row(layout.lines[0], layout.places):
            layout.units_row, layout.lines = layout.lines[0], layout.lines[1:]
        return layout

    def _which_is(self, column: Column, layout: Layout) -> Refusal:
        used = {at for line in ([layout.header] if layout.header else layout.lines[:TOP_ROWS]) for at in line.filled}
        free = sorted(used - {at for at, each in layout.places.items() if each.is_numeric or each.required})
        if not free:
            return Refusal(Remark("missing_column", N_("There is no column for {label}."), label=column.label))
        text = N_("No column is headed “{label}”. Give one that header, or choose among these: {value}.")
        if layout.header is None:
            text = N_(
                "Without a header, it is unclear which column is {label}: {value}. "
                "Add a header, or give every row just the numbers that are needed."
            )
        return layout.which("missing_column", text, column, free[:_MOST_CHOICES], self.options.columns)

    def _sorted(self, layout: Layout) -> Layout:
        """With the lines that hold no data put aside."""
        needed = [at for at, column in layout.places.items() if column.required]
        shape, header = Shape(layout.lines), layout.header.cells if layout.header else None
        data, around, summaries = [], list(layout.around), []
        for line in layout.lines:
            if line.cells == header and not self.is_of_goods:
                continue
            if not layout.places or self.is_of_goods:
                data.append(line)
            elif not self.is_all_figures:
                if line is layout.lines[-1] and _is_a_total(line):
                    summaries.append(line.number)
                else:
                    is_read = any(line.at(at) != "" for at in layout.places) and words(" ".join(map(str, line.cells)))
                    (data if is_read else around).append(line)
            elif (is_whole := all(is_figure(line.at(at)) for at in needed)) and not is_word(line.first):
                (around if is_comment(line) else data).append(line)
            elif names_a_summary(line.first, plainly=is_whole and len(needed) > 1) and (
                len(needed) == 1 or not is_whole or line.number >= layout.lines[-3:][0].number
            ):
                summaries.append(line.number)
            elif is_comment(line) or (not is_whole and _is_caption(line, needed, shape)):
                around.append(line)
            else:
                data.append(line)
        return replace(layout, lines=data, around=around, summaries=summaries)


def _in_degrees(body: list[Line], places: list[int], columns: list[Column]) -> Iterator[dict[int, Column]]:
    """Latitude and longitude in each order that they could be in, if the first two columns hardly change."""
    angles = [[value for line in body if (value := rough(line.at(at))) is not None] for at in places[:2]]
    if len(places) == len(columns) and all(each and max(each) - min(each) < _FIELD_DEGREES for each in angles):
        for order in columns, [columns[1], columns[0], *columns[2:]]:
            if all(abs(each[0]) <= column.largest for each, column in zip(angles, order, strict=False)):
                yield dict(zip(places, order, strict=True))


def _has_a_long_name(named: dict[int, Match]) -> bool:
    """Whether unknown words that may be one name stand before a known one, which would then be over other figures."""
    return any(at not in named and at + 1 not in named for at in range(max(named, default=0)))


def _is_a_total(line: Line) -> bool:
    """Among named things, one of which could be called Total Drip."""
    texts = [words(str(cell)) for cell in line.cells if is_word(cell)]
    return texts in ([["total"]], [["totals"]], [["totais"]], [["totales"]])


def _is_measure(line: Line, at: int) -> bool:
    return is_figure(cell := line.at(at)) or bool(STATION.fullmatch(str(cell)))


def _is_note(line: Line) -> bool:
    """Whether a line of text above the figures is plainly no header of theirs."""
    said = words(" ".join(map(str, line.cells)))
    is_setting = any(str(cell).endswith((":", "=")) for cell in line.cells)
    return not said or is_setting or said[0] in ("unit", "units") or bool({"pnezd", "penzd"} & set(said))


def _are_names(cells: Sequence[Raw]) -> bool:
    """Whether a first column names its rows, with words or with numbers that mostly follow on."""
    numbers = [value for cell in cells if (value := rough(cell)) is not None]
    steps = [abs(after - before) for before, after in pairwise(numbers)] or [1]
    return not any(value % 1 for value in numbers) and 1 <= median_low(steps) <= 10 and max(numbers, default=0) < 1e5


def _is_caption(line: Line, needed: list[int], shape: Shape) -> bool:
    own = [cell for at in needed if (cell := line.at(at)) != ""]
    if len(needed) == 1:  # a row with no length is a fault, and no caption
        return is_prose(line)
    if not any(is_figure(cell) or says_nothing(cell) or str(cell)[0].isdigit() for cell in own):
        return not own or is_word(line.first) or not words(str(line.first))
    return shape.is_aside(line)
