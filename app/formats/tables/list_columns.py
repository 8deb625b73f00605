"""Which of a list's columns hold readings, and in which unit."""

import re
from statistics import median

from app.formats.tables.cells import parts, rough, says_nothing
from app.formats.tables.columns import key, words
from app.formats.tables.dimensions import is_unit, unit_in
from app.formats.tables.grid import Line
from app.formats.tables.headers import name_and_unit
from app.formats.tables.layout import Layout
from app.formats.tables.lines import are_positions, counts_up, is_figure, is_slip, span_a_grid, steps_of
from app.formats.tables.list_rows import CONDITIONS, PLACES

_FLOWS = {"flow", "discharge", "q", "vazao", "vazoes", "descarga", "caudal", "caudales", "gasto"}


def unit_below(layout: Layout, at: int) -> str:
    return str(layout.units_row.at(at)).strip("()[]- ") if layout.units_row else ""


def unit_of(layout: Layout, at: int) -> str:
    title = layout.title(at)
    return unit_below(layout, at) or (
        "" if is_figure(title) else title if title in ("s", "L") else name_and_unit(title)[1]
    )


def is_flow(layout: Layout, at: int) -> bool:
    unit = unit_of(layout, at)
    return bool(unit_in(unit, "L/h") if is_unit(unit) else set(words(layout.title(at))) & _FLOWS)


def numeric_places(lines: list[Line]) -> list[int]:
    """The columns with figures. In a single row, anything between two figures is meant as one."""
    found = sorted({at for line in lines for at in line.filled if is_figure(line.at(at))})
    if len(lines) == 1:
        found = sorted({*found, *(at for at in lines[0].filled if is_slip(lines[0].at(at)))})
        return [at for at in lines[0].filled if found and found[0] <= at <= found[-1]]
    cells = [cell for line in lines if found and (cell := line.at(found[0])) != "" and not says_nothing(cell)]
    are_labels = (
        found[1:]
        and 2 * sum(is_figure(cell) and not parts(cell)[1] for cell in cells) < len(cells)
        and not all(map(is_figure, cells))
    )
    return found[1:] if are_labels else found


def holds_labels(layout: Layout, at: int, numeric: list[int]) -> bool:
    """Whether a column of figures tells where or how the readings were taken."""
    values = [rough(line.at(at)) for line in layout.lines]
    if not numeric[1:]:
        return bool(layout.header) and counts_up(values)
    name, unit = name_and_unit(layout.title(at))
    if name in PLACES | CONDITIONS or key(layout.title(at)) in PLACES:
        return name not in ("x", "y", "n") or at != numeric[-1]
    is_measured = any(unit_in(unit, each) for each in ("°C", "kPa")) and not unit_in(unit, "m")
    if is_measured or counts_up(values) or (values[0] == 0 and are_positions(values)):
        return True
    beside = ([rough(line.at(each)) for line in layout.lines] for each in numeric if abs(each - at) == 1)
    if numeric[2:] and any(span_a_grid(values, others) or span_a_grid(others, values) for others in beside):
        return True
    return at != numeric[-1] and (are_positions(values) or steps_of(values) == {1})


def are_one_grid(layout: Layout, places: list[int]) -> bool:
    """Headed columns could be laterals or positions, but also times or pressures. So could those of unlike sizes."""
    titles = [layout.title(at) for at in places]
    stems = {re.sub(r"\d+|\b[^\W\d]\b", "", " ".join(words(title))).strip() for title in titles}
    if layout.header and len(stems) == 1 and not set(map(key, titles)) & {"h", "p", "q", "t", "v", "z"}:
        return True
    columns = [[value for line in layout.lines if (value := rough(line.at(at))) is not None] for at in places]
    sizes = [abs(median(values)) for values in columns if values]
    if not layout.header:
        return not layout.lines[1:] or max(sizes) <= 2 * min(sizes)
    return len({unit_of(layout, at) for at in places}) == 1 and len(places) > 2 and max(sizes) <= 1.5 * min(sizes)
