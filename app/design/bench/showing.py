"""What the views share."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from app.base.languages import N_
from app.base.units import PERCENT, Quantity
from app.base.voice import Voice
from app.design.bench.examples import US_READINGS, is_example
from app.design.bench.schemas import Interval, Scale
from app.design.bench.tested import coefficient
from app.views.pieces import Card, Figure, Inline, Link, Mark, Note, Table, Text, Widget
from app.views.records import Columns, Data, cells, headings, texts
from app.views.working import DEFINITION, Equation, equation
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


def classes_card(
    sheet: Sheet[Any, Any], graded: Mapping[str, tuple[str, Scale, str]], download: Link | None = None
) -> Card:
    """`graded` has each index's label, scale and class, by its name."""
    voice = sheet.voice
    rows: list[list[Text]] = []
    for name, (label, scale, code) in graded.items():
        pills: list[Inline] = []
        for each in scale.classes:
            limit = f" {'≤' if name == 'cv' else '>'} {voice.amount(each.limit_percent, PERCENT, extra=2)}"
            style = "chosen" if each.code == code else "pill"
            pills.append(Mark(each.name if each.limit_percent is None else each.name + limit, style))
        rows.append([[voice.say(label), Mark(scale.name, "small")], pills])
    focus = f"{next(iter(graded))}_limits_percent"
    link = None if sheet.place.read_only else Link(voice.say("Change the limits"), focus=focus)
    note = Note([voice.say("Scales differ between authors, and no compliance with a standard is claimed."), link])
    return Card("classes", N_("Classes"), [Table([], rows, left=(0, 1)), note], download)


def uniformity_equations(
    count: int, mean: float, quarter: float, cv_percent: float, quantity: Quantity, voice: Voice
) -> list[Equation]:
    lowest = voice.say("q₂₅ = {value}, the mean of the lowest quarter", value=quantity.of(quarter))
    deviation = f"s = {voice.with_unit(voice.figure(voice.convert(mean * cv_percent / 100, quantity)), quantity)}"
    counted = f"n = {count}; q̄ = {voice.amount(mean, quantity)}"
    return [
        equation(voice, N_("CUC"), "100·(1 − Σ|q − q̄|/(n·q̄))", counted, DEFINITION),
        equation(voice, N_("DU"), "100·q₂₅/q̄", lowest, DEFINITION),
        equation(voice, N_("CV"), "100·s/q̄; s² = Σ(q − q̄)²/(n − 1)", deviation, DEFINITION),
        equation(voice, N_("95% interval"), "CV·√((n − 1)/χ²)", voice.say("For values that scatter normally.")),
    ]


def example_banner(sheet: Sheet[Any, Any], text: str) -> Note | None:
    if is_example(sheet.request, US_READINGS):
        text = N_("These readings are made-up placeholders, not measurements. Replace them with your own.")
    return Note(sheet.voice.say(text), "banner", "example") if is_example(sheet.request) else None


def to_catalog(sheet: Sheet[Any, Any], text: str, *, needs_entry: bool = True) -> Widget | None:
    """`text` says what the entry with this {name} gets."""
    sources, say = sheet.result.sources, sheet.voice.say
    arguments = say(text, name=sources[0].name if sources else say("a catalog entry")), needs_entry and not sources
    return None if sheet.place.read_only else Widget("design/bench/widgets.html", "catalog", arguments)
