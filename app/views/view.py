"""The one form in which any design's result is shown."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from app.base.languages import N_
from app.base.voice import Voice
from app.base.warnings import DesignWarning
from app.views.charts import Chart
from app.views.pieces import Card, Figure, Link, Mark, Note, Piece, Pieces, Table, Text
from app.views.records import Data
from app.views.working import Working


class Check(NamedTuple):
    """A figure against its limit. One that is `in_doubt` would fail with cautious figures."""

    figure: Figure
    limit: float
    is_minimum: bool
    passes: bool
    in_doubt: bool = False


class Outcome(NamedTuple):
    """The verdict, and the answer in brief for lists and comparisons. `passes` is None where nothing is judged.

    With `caution`, it does not fail, but has a warning that must be read first. Its own page shows any `prompt`.
    """

    message: str
    passes: bool | None
    figures: Sequence[Figure] = ()
    caution: bool = False
    checks: Sequence[Check] = ()
    warnings: Sequence[DesignWarning] = ()
    prompt: str = ""

    @property
    def tone(self) -> str:
        return "warn" if self.caution else {True: "good", False: "bad", None: ""}[self.passes]


class View(NamedTuple):
    """A page has, in order: the verdict and its `remarks`; `lead`; `keys` and their `caption`; the warnings; `main`;
    `links`; the alternatives, each by its `pinned` figures; the notes; `details`; and the working.
    """

    outcome: Outcome
    keys: Sequence[Figure]
    charts: Sequence[Chart]  # a report leads with the first
    working: Working
    main: Pieces = ()
    details: Pieces = ()
    tables: Sequence[Data] = ()  # with none, the workbook has the charts' data
    remarks: Iterable[Piece | None] = ()  # read once, so that a search for remedies can wait until it is shown
    lead: Pieces = ()
    caption: Note | None = None
    links: Sequence[Link] = ()
    pinned: Callable[[Any, Voice], Sequence[Figure]] | None = None


def passing(passes: bool, voice: Voice, caution: bool = False) -> Mark:
    if caution:
        return Mark(voice.say("Passes with a warning"), "warn")
    return Mark(voice.say("Passes"), "good") if passes else Mark(voice.say("Fails"), "bad")


def criteria_card(checks: Sequence[Check], voice: Voice) -> Card | None:
    rows: list[list[Text]] = []
    for figure, limit, is_minimum, passes, in_doubt in checks:
        shown = voice.contrast(figure.value, limit, figure.quantity)
        value = f"{figure.text(voice)}\u00a0{figure.unit(voice)}" if figure.is_range(voice) else shown["value"]
        verdict = Mark(voice.say("In doubt"), "warn") if in_doubt else passing(passes, voice)
        rows.append([voice.say(figure.label), value, f"{'≥' if is_minimum else '≤'}\u00a0{shown['limit']}", verdict])
    head = [voice.say("Criterion"), voice.say("Value"), voice.say("Limit"), voice.say("Verdict")]
    return Card("criteria", N_("Criteria"), [Table(head, rows)]) if rows else None
