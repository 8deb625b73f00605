"""A view's pieces as the plain data that the Typst template sets. Links and widgets are left out."""

from collections.abc import Iterable, Iterator
from typing import Any

from app.base.voice import Voice
from app.views.pieces import (
    Card,
    Figure,
    Figures,
    Link,
    Mark,
    Note,
    Piece,
    Pieces,
    Step,
    Steps,
    Styled,
    Table,
    Text,
    flattened,
)

Block = dict[str, Any]
_BEFORE = {"pill": "· ", "chosen": "▸ "}  # in place of the outline that tells one pill from the next


def _parts(text: Text) -> list[Mark]:
    parts = (each for each in (text if isinstance(text, list) else [text]) if each and not isinstance(each, Link))
    return [Mark(each, "") if isinstance(each, str) else each for each in parts]


def _joined(parts: list[Mark]) -> str:
    return " ".join(_BEFORE.get(each.style, "") + each.text.strip() for each in parts if each.text).strip(" ·")


def cell(content: Text | Styled, small: str = "", *, left: bool = False) -> Block:
    text, style, span = content if isinstance(content, Styled) else (content, "text" if left else "", 1)
    parts = _parts(text)
    styles = {each.style for each in parts}
    return {
        "text": _joined([each for each in parts if each.style != "small"]),
        "small": small or _joined([each for each in parts if each.style == "small"]),
        "left": style == "text",
        "bold": "bold" in styles,
        "span": span,
        "tone": next(iter(styles & {"good", "warn", "bad"}), "muted" if style == "help" else ""),
    }


def grid(rows: list[list[Block]], *head: list[Block], wide: Iterable[int] = ()) -> Block:
    return {"wide": list(wide), "head": head, "rows": rows, "columns": sum(each["span"] for each in rows[0])}


def key(it: Figure, voice: Voice) -> Block:
    return {"label": voice.say(it.label), "value": it.text(voice), "unit": it.unit(voice), "note": it.note}


def _table(table: Table) -> Block:
    end = -1 if table.head and not table.head[-1] else None  # a last column with no heading holds links
    lines = (row[:end] for row in (table.head, *table.rows))
    head, *rows = ([cell(each, left=at in table.left) for at, each in enumerate(line)] for line in lines)
    group = [cell(""), cell(Styled(table.group, span=len(head) - 1))] if table.group else []
    return grid(rows, *filter(None, (group, head)), wide=table.wide)


def _figure(it: Figure, style: str, voice: Voice) -> list[Block]:
    return [cell(voice.say(it.label), left=True), cell(Mark(f"{it.text(voice)} {it.unit(voice)}", style), it.note)]


def _step(it: Step) -> list[Block]:
    return [cell(it.title, left=True), cell(it.formula, it.figures, left=True), cell(Mark(it.result, "bold"))]


def _grids(pieces: Pieces, voice: Voice) -> Iterator[Block]:
    for piece in pieces:
        if isinstance(piece, Table) and piece.rows:
            yield _table(piece)
        elif isinstance(piece, Figures):
            style = "bold" if piece.large else ""
            yield grid([_figure(each, style, voice) for each in piece.figures if not isinstance(each.shown, Link)])
        elif isinstance(piece, Steps):
            yield grid([*map(_step, piece.steps)])


def notes(pieces: Iterable[Piece | None]) -> list[str]:
    found = (each.text for each in flattened(pieces) if isinstance(each, Note) and each.style != "remedies")
    return [text for each in found if (text := _joined(_parts(each)))]


def card(it: Card, voice: Voice) -> Block:
    return {"title": voice.say(it.title), "tables": list(_grids(it.pieces, voice)), "notes": notes(it.pieces)}
