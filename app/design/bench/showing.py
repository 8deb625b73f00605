"""What the three views share."""

from collections.abc import Collection, Sequence
from typing import Any

from app.base.languages import N_
from app.base.voice import Voice
from app.design.bench.examples import is_example
from app.design.bench.schemas import Interval
from app.design.bench.tested import coefficient
from app.views.pieces import Card, Figure, Link, Mark, Note, Table, Text, Widget
from app.views.records import Columns, cells, headings, texts
from app.views.view import Data
from app.workbench.bench import Sheet

LEAST_SQUARES = N_("Least squares, with intervals by Student's t")
OWN_RULE = N_("Gotejo's own rule, from no standard")
POINT_USES = {
    "fitted": N_("Measured"),
    "outlier": N_("Outlier"),
    "below_range": N_("Below the range"),
    "no_flow": N_("No flow"),
    "left_out": N_("Left out"),
}
_MOST_ROW_LINKS = 60  # each link holds the whole table


def with_rows(sheet: Sheet[Any, Any], text: str, rows: Collection[int], left_out: bool, style: str = "") -> Link:
    """The link that leaves these rows out, or puts them back."""
    points = [dict(point) for point in sheet.request.points]
    for row in rows:
        points[row - 1]["leave_out"] = left_out
    return sheet.change(text, {"points": points}, style)


def readings(sheet: Sheet[Any, Any], columns: Columns, uses: Sequence[str]) -> Card:
    voice, points = sheet.voice, sheet.result.points
    rows: list[list[Text]] = []
    for point, use in zip(points, uses, strict=True):
        pill = None if use == "fitted" else Mark(voice.say(POINT_USES[use]), "bad" if use == "outlier" else "pill")
        text = voice.say("Put back") if use == "left_out" else voice.say("Leave out")
        link = with_rows(sheet, text, [point.row], use != "left_out") if len(points) <= _MOST_ROW_LINKS else None
        rows.append([[str(point.row), pill], *texts(point, columns, voice), link])
    table = Table([voice.say("Row"), *headings(columns, voice), ""], rows)
    return Card("readings", N_("Readings"), [table], sheet.download("points"))


def readings_data(sheet: Sheet[Any, Any], columns: Columns, uses: Sequence[str]) -> Data:
    voice, points = sheet.voice, zip(sheet.result.points, uses, strict=True)
    rows = ([point.row, *cells(point, columns, voice), voice.say(POINT_USES[use])] for point, use in points)
    return Data("points", N_("Readings"), [[voice.say("Row"), *headings(columns, voice), voice.say("Use")], *rows])


def confidence(low: str, high: str, voice: Voice) -> str:
    return voice.say("95%: {low} to {high}", low=low, high=high)


def fitted(label: str, value: float, interval: Interval | None, voice: Voice, note: str = "") -> Figure:
    """A coefficient, with its interval or else the note."""
    note = confidence(coefficient(interval.low, voice), coefficient(interval.high, voice), voice) if interval else note
    return Figure(label, value, note=note, shown=coefficient(value, voice))


def example_banner(sheet: Sheet[Any, Any], text: str) -> Note | None:
    return Note(sheet.voice.say(text), "banner", "example") if is_example(sheet.request) else None


def to_catalog(sheet: Sheet[Any, Any], text: str, *, needs_entry: bool = True) -> Widget | None:
    """`text` says what the entry with this {name} gets."""
    sources, say = sheet.result.sources, sheet.voice.say
    arguments = say(text, name=sources[0].name if sources else say("a catalog entry")), needs_entry and not sources
    return None if sheet.place.read_only else Widget("design/bench/widgets.html", "catalog", arguments)
