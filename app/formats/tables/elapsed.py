"""Times of collection that take two columns: a start and an end, or minutes and seconds."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from itertools import combinations
from typing import NamedTuple

from app.base.languages import N_
from app.formats.tables.cells import looks_numeric, rough
from app.formats.tables.columns import words
from app.formats.tables.faults import Remark
from app.formats.tables.grid import TOP_ROWS, Line, Raw, Stored
from app.formats.tables.headers import match, name_and_unit
from app.formats.tables.layout import letter
from app.formats.tables.timed import ELAPSED, TIME, WORKING_HOURS

_STARTS = {"start", "started", "begin", "initial", "from", "inicio", "inicial", "desde"}
_ENDS = {"end", "ended", "stop", "stopped", "finish", "final", "to", "fim", "fin", "termino", "hasta"}
_MOMENT = re.compile(
    r"(?:(?P<day>\d{1,4}[-/.]\d\d?[-/.]\d{1,4})[ T])?(?P<first>\d{1,3})[:h](?P<second>[0-5]\d)"
    r"(?::(?P<third>[0-5]\d(?:[.,]\d+)?))? ?(?:(?P<half>[ap])\.? ?m\.?)?",
    re.I,
)
_HOUR, _DAY = 3600, 86_400
_LONGEST_OVER_THE_HOUR = 3 * _HOUR
_MOST_COLUMNS = 40


class _Pair(NamedTuple):
    first: int
    second: int
    time: Callable[[Raw, Raw], Stored | None]


def with_elapsed(lines: list[Line]) -> tuple[list[Line], list[Remark]]:
    """With each such pair of columns as one column of times, and the notes that say so."""
    for at, header in _headers(lines):
        if pairs := list(_pairs(header, [line for line in lines[at : at + TOP_ROWS] if line is not header])):
            text = N_("Δt was worked out from “{value}” and “{limit}”.")
            notes = [Remark("elapsed", text, value=str(header.at(a)), limit=str(header.at(b))) for a, b, _ in pairs]
            return [*lines[:at], *(_joined(line, pairs, header) for line in lines[at:])], notes
    return lines, []


def _headers(lines: list[Line]) -> Iterator[tuple[int, Line]]:
    """The lines of words, each with its index. If figures come first, their cells' addresses stand for one."""
    for at, line in enumerate(lines[:TOP_ROWS]):
        if 2 < len(line.filled) <= _MOST_COLUMNS:
            if not any(map(_is_data, line.cells)):
                yield at, line
            elif at == 0 and any(_MOMENT.fullmatch(str(cell)) for cell in line.cells):
                yield (
                    at,
                    Line(0, [f"{letter(each)}{line.number}" * (cell != "") for each, cell in enumerate(line.cells)]),
                )


def _is_data(cell: Raw) -> bool:
    return looks_numeric(cell) or bool(_MOMENT.fullmatch(str(cell)))


def _pairs(header: Line, body: list[Line]) -> Iterator[_Pair]:
    titles = {at: str(header.at(at)) for at in header.filled}
    units = {at: TIME.unit(name_and_unit(title)[1] or title) for at, title in titles.items()}
    starts, ends = ({at for at, title in titles.items() if names & set(words(title))} for names in (_STARTS, _ENDS))
    durations = {at for at, title in titles.items() if match(re.sub(r"\d", "", title), [TIME])} - starts - ends
    clocks = {at for at in titles if any(_MOMENT.fullmatch(str(line.at(at))) for line in body[:3])}
    taken: set[int] = set()
    for a, b in combinations(titles, 2):
        one, other, is_named = units[a], units[b], a in starts and b in ends
        pair = None
        if {a, b} <= clocks and (is_named or b == a + 1) and not durations:
            pair = _Pair(a, b, partial(_between, _unit_of_clocks([line.at(a) for line in body], titles[a])))
            spans = (pair.time(line.at(a), line.at(b)) for line in body)
            if not is_named and not all(0 < each.value < _HOUR for each in spans if each):
                continue
        elif is_named and one and other and one.size == other.size and not durations:
            pair = _Pair(a, b, partial(_weighted, -one.size, one.size))
        elif b == a + 1 and one and other and (round(one.size), round(other.size)) == (60, 1):
            pair = _Pair(a, b, partial(_weighted, 60, 1)) if _are_parts(body, a, titles[a]) else None
        if pair and not taken & {a, b}:
            taken |= {a, b}
            yield pair


def _are_parts(body: list[Line], at: int, title: str) -> bool:
    """Whether minutes and the seconds after them add up. They could be one time twice, or a least and an SD."""
    rows = [line for line in body if looks_numeric(line.at(at + 1))]
    if title.casefold() == "min" and all(line.cells.count(line.at(at)) > 1 for line in rows):
        return False
    return bool(rows) and all(not (rough(line.at(at)) or 0) % 1 and (rough(line.at(at + 1)) or 0) < 60 for line in rows)


def _unit_of_clocks(starts: list[Raw], title: str) -> str:
    """That of the 03 in 10:03. It is blank, and so asked about, where these could be a stopwatch's times."""
    if (spelled := name_and_unit(title)[1]) and (unit := TIME.unit(spelled)):
        return "min" if round(unit.size) == _HOUR else "s"
    hours = [int(found["first"]) for cell in starts if (found := _MOMENT.fullmatch(str(cell)))]
    return "min" if hours[0] in WORKING_HOURS and max(hours) < 24 else ""


def _between(unit: str, start: Raw, end: Raw) -> Stored | None:
    before, after = (_MOMENT.fullmatch(str(cell)) for cell in (start, end))
    if not (before and after):
        return None
    span = _seconds(after) - _seconds(before)
    if before["day"] != after["day"]:
        try:
            span += _DAY * (date.fromisoformat(after["day"]) - date.fromisoformat(before["day"])).days
        except (TypeError, ValueError):  # 03/04 is in March or in April
            return None
    is_of_day = unit == "min" or any(each[part] for each in (before, after) for part in ("day", "third", "half"))
    if not is_of_day:
        return Stored(span / 60, unit)
    if span < 0 and span % (_DAY / 2) < _LONGEST_OVER_THE_HOUR:  # from 12:58 to 1:01, or past midnight
        span %= _DAY / 2
    return Stored(round(span, 6), "s")


def _seconds(moment: re.Match[str]) -> float:
    hours = int(moment["first"])
    if half := moment["half"]:
        hours = hours % 12 + 12 * (half.lower() == "p")
    return _HOUR * hours + 60 * int(moment["second"]) + float((moment["third"] or "0").replace(",", "."))


def _weighted(first_size: float, second_size: float, first: Raw, second: Raw) -> Stored | None:
    one, other = rough(first), rough(second)
    return None if one is None or other is None else Stored(round(one * first_size + other * second_size, 6), "s")


def _joined(line: Line, pairs: list[_Pair], header: Line) -> Line:
    cells = list(line.cells)
    for first, second, time in pairs:
        one, other = line.at(first), line.at(second)
        if one != "" or other != "":
            cells += [""] * (second + 1 - len(cells))
            joined = ELAPSED if line.cells == header.cells else time(one, other) or f"{one} … {other}"
            cells[first], cells[second] = "", joined
    return Line(line.number, cells)
