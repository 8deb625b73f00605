"""Telling a table's figures from what stands around them: titles, settings, comments, numbering and totals."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise, product
from typing import Literal

from app.formats.tables.cells import looks_numeric, parts, rough, says_nothing
from app.formats.tables.columns import words
from app.formats.tables.grid import TOP_ROWS, Line, Raw, Unusable

Certainty = Literal["no", "maybe", "yes"]
_PLAIN_SUMMARIES = {
    *("mean", "means", "average", "averages", "avg", "total", "totals", "subtotal", "sum"),
    *("media", "medias", "soma", "totais", "somatorio", "promedio", "suma", "totales"),
}
_SUMMARIES = {
    *_PLAIN_SUMMARIES,
    *("median", "min", "minimum", "max", "maximum", "sd", "std", "stdev", "stddev", "standard", "variance", "count"),
    *("mediana", "minimo", "minima", "maximo", "maxima", "desvio", "desv", "desvpad", "dp", "desviacion", "variancia"),
    *("cv", "cvf", "cuc", "cud", "du", "eu", "ue", "q25", "quartil", "quartile", "uniformity", "uniformidade"),
    *("coefficient", "coeficiente", "overall", "geral", "σ"),
}
_COMMENT = re.compile(r"#(?![A-ZÚ/0]+[!?]?$)|//|[;!*%]|\W{3,}$")
_WORD = re.compile(r"(?!#\S+[!?]$)\W*[^\W\d]{2}")
_LEAST_NUMBERED = 3


def is_word(cell: Raw) -> bool:
    """Text that is no slip in a number, and no mark for a missing one."""
    return type(cell) is str and bool(_WORD.match(cell)) and not says_nothing(cell) and not looks_numeric(cell)


def is_figure(cell: Raw) -> bool:
    """A number, or a formula that should have given one."""
    return looks_numeric(cell) or isinstance(cell, Unusable)


def is_comment(line: Line) -> bool:
    first = line.first
    if line.cells[2:] and not words(str(line.cells)):
        return True  # a rule, such as - - - -
    is_name = bool(line.cells[1:]) and bool(re.fullmatch(r"#\d+", str(first)))
    is_gap = says_nothing(first) and not is_word(line.at(line.filled[0] + 1))
    return type(first) is str and bool(_COMMENT.match(first)) and not (is_gap or is_name)


def is_prose(line: Line) -> bool:
    text = " ".join(map(str, line.cells))
    return is_word(line.first) and not any(map(is_figure, line.cells)) and (":" in text or len(text.split()) > 2)


def names_a_summary(cell: Raw, *, plainly: bool = False) -> bool:
    """`plainly` leaves out short names, such as CV, that a surveyor might give to a point."""
    found = words(cell[:100]) if isinstance(cell, str) else []
    return bool(set(found[:1]) & (_PLAIN_SUMMARIES if plainly else _SUMMARIES) or set(found[1:2]) & _PLAIN_SUMMARIES)


class Shape:
    """What most of the lines with figures look like."""

    def __init__(self, lines: Sequence[Line]) -> None:
        found = [(line, [at for at, cell in enumerate(line.cells) if is_figure(cell)]) for line in lines[:TOP_ROWS]]
        found = [(line, places) for line, places in found if places and not is_comment(line)]
        # Lines count by their figures, so that a few rows outweigh a long list of settings.
        sizes: Counter[int] = Counter()
        for _, places in reversed(found):
            sizes[len(places)] += len(places) ** 2
        self.figures = max(sizes, key=sizes.__getitem__, default=0)
        usual = [(line, places) for line, places in found if len(places) == self.figures]
        counts = Counter(at for _, places in usual for at in places)
        self.numeric = {at for at, count in counts.items() if 2 * count > len(usual)}
        self.widths = {len(line.filled) for line, places in usual if self.numeric <= set(places)}

    def is_aside(self, line: Line) -> bool:
        """Whether a line is a comment, or an instrument's setting such as "IH 1.550"."""
        if is_comment(line):
            return True
        if self._is_led_by_a_word(line):
            name = str(line.first)
            return name.endswith((":", "=")) or name.isupper() or len(line.filled) not in self.widths
        is_short = 2 * sum(map(is_figure, line.cells)) <= self.figures and len(line.filled) < min(
            self.widths, default=0
        )
        return is_word(line.first) and is_short

    def _is_led_by_a_word(self, line: Line) -> bool:
        """Where the others have a figure. A point with a name among numbered ones is not meant."""
        if not is_word(line.first) or (first := line.filled[0]) not in self.numeric:
            return False
        figures = {at for at in line.filled if is_figure(line.at(at))}
        return len(figures) <= 2 or figures != self.numeric - {first}

    def start(self, lines: Sequence[Line]) -> int:
        """The index of the first line of figures."""
        for at, line in enumerate(lines[:TOP_ROWS]):
            has_figure = any(map(is_figure, line.cells)) or any(is_slip(line.at(each)) for each in self.numeric)
            is_count = self.figures > 2 and at == 0 and not line.cells[1:] and str(line.first) == str(len(lines) - 1)
            # Settings come several together, or are set apart by an empty line.
            after = lines[at + 1] if at + 1 < len(lines) else None
            is_setting = (
                after
                and self._is_led_by_a_word(line)
                and (after.number > line.number + 1 or self._is_led_by_a_word(after))
            )
            if has_figure and not is_count and not is_setting and not self.is_aside(line):
                return at
        return len(lines)


def is_slip(cell: Raw) -> bool:
    """Such as 1o0, which must be refused rather than taken for a label."""
    return isinstance(cell, str) and bool(re.fullmatch(r"\d[\d.,]*[a-zA-Z.,][\d.,]*\d", cell))


def counts_up(values: Sequence[float | None]) -> bool:
    """1, 2, 3… or 0, 1, 2…"""
    return len(values) >= _LEAST_NUMBERED and any(
        all(value == number for number, value in enumerate(values, first)) for first in (0, 1)
    )


def steps_of(values: Sequence[float | None]) -> set[float]:
    """From each whole number to the next, if there are enough to tell anything by."""
    wholes = [value for value in values if value is not None and not value % 1]
    return {after - before for before, after in pairwise(wholes)} if len(values) == len(wholes) > 3 else set()


def are_positions(values: Sequence[float | None]) -> bool:
    """Even steps from the origin, such as 0, 30, 60, which may repeat as on a grid: 1, 1, 2, 2 or 1, 2, 1, 2."""
    known = [value for value in values if value is not None]
    places = list(dict.fromkeys(known))
    if len(places) < 2 or len(known) < _LEAST_NUMBERED:
        return False
    step = places[1] - places[0]
    if step <= 0 or places[0] not in (0, 1, step, step / 2) or (places[0] == 1 and step % 1):
        return False
    if not all(math.isclose(after - before, step) for before, after in pairwise(places)):
        return False
    runs = [(value, len(list(run))) for value, run in groupby(known)]
    in_turn = all(value == places[at % len(places)] for at, (value, _) in enumerate(runs))
    is_even = len({length for _, length in runs}) == 1 and len(runs) % len(places) == 0
    return in_turn and (is_even or len(places) >= _LEAST_NUMBERED)


def span_a_grid(slow: Sequence[float | None], fast: Sequence[float | None]) -> bool:
    """Whether two columns go through every pair of their values in turn, as the places of catch cans do."""
    rows, columns = list(dict.fromkeys(slow)), list(dict.fromkeys(fast))
    if min(len(rows), len(columns)) < 2 or not 6 <= len(slow) == len(rows) * len(columns):
        return False
    return list(zip(slow, fast, strict=True)) == list(product(rows, columns))


def sums_up(groups: Sequence[Sequence[Raw]]) -> Certainty:
    """Whether the last cell of each group is the total or the mean of the others, as far as it is written."""
    totals, means, is_finer, count = True, True, False, 0
    for *others, last in groups:
        values = [value for cell in others if (value := rough(cell)) is not None]
        if len(values) < 2 or not (worth := parts(last)[0].values()):
            return "no"
        digits, total, count = _decimals(last), math.fsum(values), count + len(values)
        slack = 0.51 * 10.0**-digits
        totals &= any(abs(each - total) <= slack and each > 1.2 * max(values) for each in worth)
        means &= any(abs(each - total / len(values)) <= slack for each in worth) and min(values) < max(values)
        is_finer |= digits > max(map(_decimals, others))
    if totals and count >= _LEAST_NUMBERED:
        return "yes"
    if not (groups and means):
        return "no"
    if is_finer and len(groups) > 1:
        return "yes"
    return "maybe" if len(groups) >= _LEAST_NUMBERED or (is_finer and count >= _LEAST_NUMBERED) else "no"


def _decimals(cell: Raw) -> int:
    found = re.search(r"[.,](\d+)\D*$", str(cell))
    return min(len(found[1]), 12) if found else 0


def unlabelled_summaries(lines: list[Line], places: Sequence[int]) -> tuple[list[Line], Certainty]:
    """The rows that give the total or the mean of those above without saying so."""
    labels = sorted({at for line in lines[:2] for at in line.filled if at < min(places)})
    bare = 0
    while labels and bare < len(lines) and all(lines[-1 - bare].at(at) == "" for at in labels):
        bare += 1
    above = lines[: -bare or -1]
    if subtotals := _subtotals(lines[: len(lines) - bare], labels, places):
        return [*subtotals, *lines[len(lines) - bare :]], "yes"
    if len(above) < 2:
        return [], "no"
    groups = [[line.at(at) for line in (*above, lines[len(above)])] for at in places]
    certainty = sums_up(groups)
    if bare and all(any(line.at(at) != "" for at in labels) for line in above):
        return lines[-bare:], "yes" if certainty != "no" or all(
            _is_of(*each, is_mean=True) for each in groups
        ) else "maybe"
    is_labelled = bool(labels) and not bare
    return ([], "no") if certainty == "no" else ([lines[len(above)]], "maybe" if is_labelled else certainty)


def _subtotals(lines: list[Line], labels: list[int], places: Sequence[int]) -> list[Line]:
    """Rows with no label that give the total of those since the last such row or, at the very top, of all."""
    runs = [list(run) for _, run in groupby(lines, lambda line: all(line.at(at) == "" for at in labels))]
    if not labels or not runs[1:]:
        return []
    pairs = list(zip(runs[::2], runs[1::2], strict=False))
    if all(lines[0].at(at) == "" for at in labels):
        pairs = [(runs[1], runs[0])]
    return [
        line
        for others, bare in pairs
        if others[1:] and all(_is_of(*(each.at(at) for each in (*others, bare[0])), is_mean=False) for at in places)
        for line in bare[:1]
    ]


def _is_of(*cells: Raw, is_mean: bool) -> bool:
    """Whether the last is the total, or else the mean, of the others."""
    values, last = [value for cell in cells[:-1] if (value := rough(cell)) is not None], rough(cells[-1])
    if not values or last is None:
        return False
    return abs(last - math.fsum(values) / (len(values) if is_mean else 1)) <= 0.51 * 10.0 ** -_decimals(cells[-1])
