"""What counts against a reading, in the measure of `weights`."""

import math
import re
from statistics import fmean

from app.base.numbers import may_be_round_thousands
from app.formats.tables import weights as W
from app.formats.tables.cells import LARGEST_SUMMED, Cells, looks_numeric, parts
from app.formats.tables.grid import TOP_ROWS, Line
from app.formats.tables.headers import is_bare_unit, name_and_unit
from app.formats.tables.lines import counts_up, steps_of
from app.formats.tables.reading import Reading
from app.formats.tables.splitting import SPACES

_FIGURE = r"-?\d+(?:\+\d+)?(?:\.\d+)?"
_HARD_JOIN = re.compile(r"\d ?[;\t|]|[;\t|] ?-?\d")
_SOFT_JOIN = re.compile(rf"(?:^|[ ,]){_FIGURE}[ ,]+{_FIGURE}(?:$|[ ,])")
_HEADER_JOIN = re.compile(r"[;\t|]|,(?=[^\s\d])")
_SOFT = (",", SPACES, "")
_USUAL_MARKS = {",": ".", ";": ","}
_USUAL_SCATTER, _SCATTER_SLOPE = 0.2, 30
_SCALE = 30


def against_shape(reading: Reading) -> float:
    """All that does not depend on the decimal mark."""
    layout, rows = reading.layout, reading.rows
    against = layout.against + reading.units.against + (0 if reading.grid.sheet else _against_split(reading))
    if not layout.lines:
        return against + W.NOTHING_READ
    if reading.faulty:
        against += W.ANY_FAULT + W.FAULTS * reading.faulty / len(rows)
    against += W.NOTHING_IN_A_ROW * _with_digits(reading.barren) / len(layout.lines)
    left = _with_digits(layout.around) + len(reading.gaps)
    return against + W.PASSED_OVER * left / (left + len(layout.lines))


def _with_digits(lines: list[Line]) -> int:
    return sum(bool(re.search(r"\d", str(line.cells))) for line in lines)


def _against_split(reading: Reading) -> float:
    layout, separator = reading.layout, reading.grid.separator
    lines = layout.lines[:TOP_ROWS] or layout.around[:TOP_ROWS]
    texts = {at for at, column in layout.places.items() if not column.is_numeric}

    def is_joined(line: Line) -> bool:
        cells = (str(cell)[:200] for at, cell in enumerate(line.cells) if at not in texts and not looks_numeric(cell))
        return any(_HARD_JOIN.search(cell) or (separator in _SOFT and _SOFT_JOIN.search(cell)) for cell in cells)

    against = W.JOINED_CELLS * fmean(map(is_joined, lines)) if lines else 0.0
    against += W.TABS_AS_SPACES * reading.grid.hides_tabs
    if layout.header:
        titles = [re.sub(r"\([^()]*\)", "", str(cell)[:2000]) for cell in layout.header.cells]
        is_narrow = len(layout.header.cells) == 1 or separator == SPACES
        against += W.JOINED_HEADER * (is_narrow and any(map(_HEADER_JOIN.search, titles)))
        widest = max((len(line.cells) for line in lines), default=0)
        against += W.LONG_HEADER * (separator == SPACES and len(titles) > widest)
        if separator == "," and len(titles) == 2 and is_bare_unit(titles[1]):
            against += W.TORN_HEADER * _is_one_title(reading)
    if separator == ",":
        against += W.TORN_NUMBER * any(
            re.fullmatch(r"0\d+", str(line.at(at))) for line in lines for at in layout.places if at
        )
        if reading.sender.way != "uploaded" and reading.sender.decimal_mark == ",":
            against += W.TYPISTS_NUMBERS_SPLIT * all("," in parts(",".join(map(str, line.cells)))[0] for line in lines)
    numbers = (str(line.at(at)) for line in lines for at in layout.places if at not in texts)
    return against + W.THOUSANDS_BY_SPACE * (separator in _SOFT and any(re.search(r"\d \d", each) for each in numbers))


def _is_one_title(reading: Reading) -> bool:
    """Whether "Flow, L/h" is a name and its unit, where "Cup, mL" is two columns."""
    name, unit = name_and_unit(reading.layout.title(0))
    return not unit and any(
        name in column.keys and (reading.layout.is_list or column.unit(reading.layout.title(1)))
        for column in reading.layout.places.values()
    )


def against_values(reading: Reading) -> float:
    """A list's readings are much alike, and nobody's readings count up from one."""
    if len({column.name for column in reading.layout.places.values()}) != 1 and not reading.layout.is_list:
        return 0
    values = [value for row in reading.rows for value in row.values.values() if isinstance(value, float)]
    values = [max(min(value, LARGEST_SUMMED), -LARGEST_SUMMED) for value in values]
    against, wholes = 0.0, [math.floor(value) for value in values]
    if "," in {mark for cells in reading.cells.values() for mark in cells.proven}:
        against = W.COUNTING_VALUES * (
            counts_up(wholes) or (reading.layout.is_list and min(steps_of(wholes), default=0) > 0)
        )
    if not values or reading.layout.refusal:
        return against
    if (largest := max(map(abs, values))) > next(iter(reading.cells.values())).column.largest:
        return W.IMPOSSIBLE_SIZE + W.DECISIVE
    if reading.layout.is_list:
        mean = fmean(values) or largest or 1
        scatter = fmean(abs(value / mean - 1) for value in values)
        against += _SCATTER_SLOPE * max(scatter - _USUAL_SCATTER, 0)
    return min(against, W.MOST_FOR_SCATTER)


def against_mark(reading: Reading, mark: str, *, is_stated: bool) -> float:
    sender, columns = reading.sender, reading.cells.values()
    proven = {each for cells in columns for each in cells.proven}
    is_doubtful = any(cells.doubtful for cells in columns)
    against: float = W.OTHER_MARK * bool(proven - {mark})
    if is_stated:
        return against + W.AGAINST_OPTION * (mark == reading.grid.separator and "," not in proven and not is_doubtful)
    doubtful = (text for cells in columns for _, text, _ in cells.doubtful)
    habit = "" if sender.has_either_mark and any(map(may_be_round_thousands, doubtful)) else sender.decimal_mark
    if habit not in ("", mark) and (proven or is_doubtful or reading.grid.separator == ","):
        against += W.AGAINST_UPLOADER if sender.way == "uploaded" else W.AGAINST_TYPIST
    if reading.grid.separator == "," and mark == "," and not proven:
        against += W.AGAINST_SEPARATOR + W.AGAINST_UPLOADER * (sender.decimal_mark == "," and not is_doubtful)
    elif is_doubtful and not proven and sender.way == "uploaded":
        against += W.AGAINST_SEPARATOR * (_USUAL_MARKS.get(reading.grid.separator, mark) != mark)
    if is_doubtful:
        is_habit = mark == "." and sender.types_thousands and not reading.layout.is_list
        against += max(_against_doubtful(cells, mark, sender.way == "typed", is_habit) for cells in columns)
        against += W.OTHER_MARK_NEARBY * (not proven and bool(_proven_nearby(reading) - {mark}))
    return against


def _against_doubtful(cells: Cells, mark: str, is_typed: bool, is_habit: bool) -> float:
    if not cells.doubtful:
        return 0
    sizes = [abs(worth[mark]) for _, _, worth in cells.doubtful]
    against = 0.0
    if not is_habit and any(mark not in text for _, text, _ in cells.doubtful):
        against += W.THOUSANDS_AMONG_WHOLES if cells.certain and not is_typed else W.THOUSANDS
    if max(sizes) > cells.column.largest:
        return against + W.IMPOSSIBLE_SIZE
    if not is_typed and (known := [abs(each) for each in cells.certain if each]):
        against += W.OUT_OF_SCALE * (min(sizes) < min(known) / _SCALE or max(sizes) > max(known) * _SCALE)
    return against


def _proven_nearby(reading: Reading) -> set[str]:
    lines, places = reading.layout.lines[:TOP_ROWS], reading.layout.places
    worths = (parts(cell)[0] for line in lines for at, cell in enumerate(line.cells) if at not in places)
    return {mark for worth in worths if len(worth) == 1 for mark in worth}
