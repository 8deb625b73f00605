"""The numbers that instruments and rasters write where they have no data."""

import re
from collections.abc import Iterable, Sequence

from app.formats.tables.cells import rough, says_nothing
from app.formats.tables.grid import Raw

_ALWAYS = re.compile(
    r"-(?:9{3,}(?:\.9+|\.25)?|9{3,}8|8{4,}|7{4,}|1000000?|3276[78]|214748364[78])|9{5,}(?:\.9+)?|32767|65535"
)
_IF_APART = re.compile(r"0|-\d+|-99\.9+|9{3,4}(?:\.9+)?")
_APART = 30
_HUGE = 1e15  # the largest numbers of single and double precision


def is_mark(value: float) -> bool:
    return abs(value) > _HUGE or bool(_ALWAYS.fullmatch(f"{value:z.15g}"))


def is_unfilled(cells: Iterable[Raw]) -> bool:
    """Whether a column has only blanks, zeros and marks, as a receiver's grid columns do when no grid is set."""
    return all(cell == "" or says_nothing(cell) or rough(cell) == 0 or is_mark(rough(cell) or 0) for cell in cells)


def no_place(cells: Sequence[Raw]) -> set[int]:
    """The indices of the marks among coordinates or distances, where any figure could be true if others are near it."""
    values = {at: value for at, cell in enumerate(cells) if (value := rough(cell)) is not None}
    marks = set(filter(is_mark, set(values.values())))
    others = [value for value in values.values() if value not in marks]
    if not marks or len(others) < 2:
        return set()
    low, high = min(others), max(others)
    reach = max(_APART, high - low)
    return {at for at, value in values.items() if value in marks and not low - reach <= value <= high + reach}


def no_data(cells: Sequence[Raw], *, keeps_zero: bool) -> set[int]:
    """The indices of such cells. A mark that could be a true figure, such as 0, counts only far from all others."""
    values = {at: value for at, cell in enumerate(cells) if (value := rough(cell)) is not None}
    texts = {value: f"{value:z.15g}" for value in set(values.values())}
    marks = set(filter(is_mark, texts))
    doubtful = {value for value, text in texts.items() if _IF_APART.fullmatch(text)} - marks
    others = [value for value in values.values() if value not in marks and value not in doubtful]
    if len(others) >= 3 and len(doubtful) <= 2:  # more are the levels of low ground
        low, high = min(others), max(others)
        reach = max(_APART, 3 * (high - low))
        marks |= {value for value in doubtful if not low - reach <= value <= high + reach and (value or not keeps_zero)}
    return {at for at, value in values.items() if value in marks}
