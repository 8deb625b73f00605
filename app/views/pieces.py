"""What a view is made of. A `label` or a `title` is translated when it is drawn. All other text already is."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from app.base.units import NUMBER, Quantity
from app.base.voice import Voice


@dataclass(frozen=True)
class Mark:
    """`style` is bold, small, raised or break; a pill's: pill, chosen or a tone; or a chart line's colour: c0, c1…"""

    text: str
    style: str


@dataclass(frozen=True)
class Link:
    """For a screen only. With `inputs`, it sets those without a reload. With `focus`, it goes to that input."""

    text: str
    href: str = ""
    style: str = ""
    focus: str = ""
    inputs: Mapping[str, str] | None = None
    is_file: bool = False
    hint: str = ""


Inline = str | Mark | Link | None
Text = Inline | list[Inline]


@dataclass(frozen=True)
class Figure:
    """In the metric unit. With `other`, it is the range between the two. `shown` stands in for the number."""

    label: str
    value: float | None
    quantity: Quantity = NUMBER
    note: str = ""
    other: float | None = None
    shown: Inline = None
    id: str = ""

    def text(self, voice: Voice) -> Inline:
        return self.shown or voice.span(self.value, self.other, self.quantity)

    def unit(self, voice: Voice) -> str:
        return "" if self.value is None else voice.symbol(self.quantity)

    def is_range(self, voice: Voice) -> bool:
        return voice.span(self.value, self.other, self.quantity) != voice.number(self.value, self.quantity)


class Figures(NamedTuple):
    figures: Sequence[Figure]
    large: bool = False


class Styled(NamedTuple):
    """A cell that spans columns, or is not aligned or coloured as its column is."""

    text: Text
    style: Literal["text", "help", ""] = ""
    span: int = 1


class Table(NamedTuple):
    """`left` has the columns that hold text. `group` is a heading over all but the first. A `tall` one scrolls.

    On paper, any `wide` columns share the width that the others leave.
    """

    head: Sequence[str]
    rows: Sequence[Sequence[Text | Styled]]
    left: Sequence[int] = (0,)
    group: str = ""
    tall: bool = False
    wide: Sequence[int] = ()


class Step(Protocol):
    title: str
    formula: str
    figures: str
    result: str


class Steps(NamedTuple):
    steps: Sequence[Step]


class Note(NamedTuple):
    """A paragraph. One of `remedies` is for a screen only."""

    text: Text
    style: Literal["", "help", "heading", "banner", "banner bad", "warnings", "remedies"] = "help"
    id: str = ""


class Card(NamedTuple):
    id: str
    title: str
    pieces: "Pieces"
    download: Link | None = None
    folded: bool = False


class Group(NamedTuple):
    style: Literal["pair", "pair wide-first", "stack"]
    pieces: "Pieces"


class Plot(NamedTuple):
    """The place of the view's chart with this id, if it has one."""

    id: str
    size: Literal["", "main", "tall"] = ""


class Widget(NamedTuple):
    """What only a page's script or form can do: a macro of the feature's own template, and its arguments."""

    template: str
    macro: str
    arguments: Sequence[object] = ()


Piece = Figures | Table | Steps | Note | Card | Group | Plot | Widget
Pieces = Sequence[Piece | None]


def pair(*pieces: Piece | None) -> Group:
    """Two to a line."""
    return Group("pair", pieces)


def remedies(words: str, links: Sequence[Link], help_text: str = "") -> Note | None:
    return Note([words, *links, Mark(help_text, "small")], "remedies") if links else None


def across(head: Iterable[str], columns: Iterable[Sequence[Figure]], voice: Voice) -> Table:
    """The same figures of several designs, with a row for each figure."""
    lines = ((row[0], [each.text(voice) for each in row]) for row in zip(*columns, strict=True))
    return Table(["", *head], [[voice.heading(first.label, first.quantity), *shown] for first, shown in lines])


def between(low: float | None, high: float | None, quantity: Quantity, voice: Voice) -> str:
    return voice.say("from {low} to {high}", low=voice.number(low, quantity), high=quantity.of(high))


def flattened(pieces: Iterable[Piece | None]) -> Iterator[Piece]:
    for piece in filter(None, pieces):
        yield from flattened(piece.pieces) if isinstance(piece, Group) else [piece]
