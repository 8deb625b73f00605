"""Which of a list's rows hold readings, and which hold headers, positions, conditions or summaries."""

import re
from dataclasses import replace
from itertools import pairwise

from app.formats.tables.cells import rough
from app.formats.tables.columns import key, words
from app.formats.tables.dimensions import is_unit
from app.formats.tables.grid import TOP_ROWS, Line
from app.formats.tables.layout import Layout
from app.formats.tables.lines import (
    Certainty,
    Shape,
    are_positions,
    counts_up,
    is_comment,
    is_figure,
    is_prose,
    is_word,
    names_a_summary,
)

PLACES = {
    *("no", "n", "nr", "num", "number", "id", "x", "y", "row", "col", "column", "line", "lateral", "position", "pos"),
    *("emitter", "dripper", "outlet", "cup", "can", "point", "sample", "distance", "block", "plot", "station"),
    *("numero", "linha", "coluna", "posicao", "emissor", "gotejador", "coletor", "ponto", "amostra", "distancia"),
    *("bloco", "setor", "linea", "fila", "posicion", "emisor", "gotero", "punto", "muestra", "bloque", "sector"),
}
CONDITIONS = {
    *("pressure", "temperature", "temp", "date", "year", "time", "duration", "spacing", "nominal"),
    *("pressao", "temperatura", "data", "ano", "tempo", "duracao", "espacamento", "presion", "fecha", "tiempo"),
}


def count_figures(lines: list[Line]) -> int:
    return sum(is_figure(cell) for line in lines for cell in line.cells)


def header_of_two(lines: list[Line], at: int) -> tuple[Line, int]:
    """The header and the index after it, where line `at` may be units under names, or a title over them."""

    def is_units(line: Line) -> bool:
        return all(is_unit(str(line.at(each))) for each in line.filled)

    line, above, below = lines[at], lines[at - 1], lines[at + 1]
    if at and is_units(line) and len(above.filled) >= len(line.filled) and not count_figures([above]):
        return above, at
    if len(below.filled) > len(line.filled) and not count_figures([below]) and not is_units(below):
        # "Lateral" may be merged down over both rows.
        over = {each: line.at(each) for each in line.filled if key(str(line.at(each))) in PLACES}
        return Line(below.number, [cell or over.get(each, "") for each, cell in enumerate(below.cells)]), at + 2
    return line, at + 1


def is_condition(line: Line) -> bool:
    """Such as "Pressure (kPa), 100"."""
    return is_word(line.first) and bool(set(words(str(line.first))[:3]) & CONDITIONS)


def starts_with_positions(lines: list[Line]) -> Certainty:
    """Whether the first line of figures gives the positions of those under it."""
    if len(lines) < 2:
        return "no"
    first, second = lines[:2]
    values = [value for cell in first.cells if (value := rough(cell)) is not None]
    rises = all(before < after for before, after in pairwise(values))
    corner = words(str(first.at(0)))
    is_corner = (
        set(corner) & PLACES and not re.search(r"\d", str(first.at(0))) and corner[:1] != words(str(second.at(0)))[:1]
    )
    if values[1:] and rises and (is_corner or first.filled[0] > second.filled[0]):
        return "yes"
    if not (rises and values[2:]):
        return "no"
    if are_positions(values):
        return "yes"
    below = [value for line in lines[1:TOP_ROWS] for cell in line.cells[1:] if (value := rough(cell))]
    apart = [value for value in values if below and not min(below) / 1.5 <= value <= max(below) * 1.5]
    return "maybe" if apart[1:] else "no"


def with_rows_sorted(layout: Layout) -> Layout:
    """With the lines that hold no readings put aside. A lone word may stand for a blocked outlet, so it stays."""
    numbered = [line for line in layout.lines if line.filled[1:] and is_figure(line.first)]
    last = numbered[-1].number if counts_up([rough(line.first) for line in numbered]) else None
    shape = Shape(layout.lines)
    data: list[Line] = []
    around, summaries = list(layout.around), []
    for line in layout.lines:
        first, has_figure = line.first, any(map(is_figure, line.cells))
        is_heading = is_word(first) and words(str(first))[0] in PLACES and line.filled[0] in shape.numeric
        if layout.header and line.cells == layout.header.cells:
            continue
        is_count = key(str(first)) == "n" and rough(line.cells[-1]) == len(data) > 2
        if names_a_summary(first) or is_count or (last and line.number > last and is_word(first) and has_figure):
            summaries.append(line.number)
        elif (
            is_comment(line)
            or is_condition(line)
            or (is_prose(line) and (not line.cells[1:] or str(first).endswith(":")))
            or (is_heading and len(line.filled) <= 2 and (not has_figure or len(line.filled) not in shape.widths))
        ):
            around.append(line)
        else:
            data.append(line)
    return replace(layout, lines=data, around=around, summaries=summaries)
