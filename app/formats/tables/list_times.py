"""Which of a list's columns tell how long each volume was caught for, rather than when."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar

from app.base.faults import Refusal
from app.base.languages import N_
from app.formats.tables.cells import CLOCK, parts, rough
from app.formats.tables.dimensions import is_unit
from app.formats.tables.faults import Remark
from app.formats.tables.grid import Raw
from app.formats.tables.headers import match, name_and_unit
from app.formats.tables.layout import Layout
from app.formats.tables.lines import counts_up, is_figure
from app.formats.tables.list_columns import numeric_places, unit_of
from app.formats.tables.timed import TIME, WORKING_HOURS

_SAME_TIME = 1.01  # as near as a stopwatch is read
_Ordered = TypeVar("_Ordered", str, float)


def holds_times(layout: Layout, at: int, named: list[int]) -> bool:
    """`named` are the columns that are headed as readings."""
    title, spelled = layout.title(at), unit_of(layout, at)
    name, unit = name_and_unit(title)[0], TIME.unit(spelled)
    if at in named or not layout.lines or (is_unit(spelled) and not unit):
        return False
    if _are_in_time_units(layout, at):  # unless they are the readings, as the times to fill a cup are
        others = (each for each in numeric_places(layout.lines) if not _are_in_time_units(layout, each))
        return any(not counts_up([rough(line.at(each)) for line in layout.lines]) for each in others)
    if title.casefold() in ("min", "s"):  # beside several readings, their least and their deviation
        return len(named) == 1
    is_headed = re.sub(r"\d", "", name) in TIME.keys or bool(unit and not re.search(r"\d", name))
    return is_headed and (bool(unit and unit.size < 3599) or not _are_of_the_day(layout, at, named, bool(unit)))


def _are_in_time_units(layout: Layout, at: int) -> bool:
    cells = [cell for line in layout.lines if is_figure(cell := line.at(at))]
    return bool(cells) and all(TIME.unit(parts(cell)[1]) for cell in cells)


def _are_of_the_day(layout: Layout, at: int, named: list[int], is_in_hours: bool) -> bool:
    """Clock times rise. But so do 1:00, 1:30 and 2:00, beside volumes that grow with them."""
    cells = [str(line.at(at)) for line in layout.lines]
    if re.search(r"\d[-/]\d|[ap]m$", cells[0], re.I):
        return True
    clocks = [cell.zfill(8) for cell in cells if CLOCK.fullmatch(cell)]
    if clocks and int(clocks[0].partition(":")[0]) in WORKING_HOURS:
        return is_in_hours or _rise(clocks)
    volumes = ([rough(line.at(each)) or 0 for line in layout.lines] for each in named)
    return _rise(clocks) and not any(_rise(each) for each in volumes)


def _rise(values: Sequence[_Ordered]) -> bool:
    return len(values) > 2 and all(before < after for before, after in pairwise(values))


def are_equal(times: Sequence[Raw]) -> bool:
    numbers = [value for cell in times if (value := rough(cell)) is not None]
    return len(set(times)) == 1 or (len(numbers) == len(times) and max(numbers) <= _SAME_TIME * min(numbers))


def times_in_a_row(layout: Layout) -> Refusal | None:
    """Unequal times, which must not be passed over as a row of conditions."""
    for line in layout.around:
        times = [cell for cell in line.cells if is_figure(cell) or CLOCK.fullmatch(str(cell))]
        is_named = bool(times) and match(str(line.first), [TIME])
        if is_named and len(times) == len(numeric_places(layout.lines)) and not are_equal(times):
            text = N_("These times differ. Put the volumes in one column, and their times in the next.")
            return Refusal(Remark("times_in_a_row", text, row=line.number))
    return None
