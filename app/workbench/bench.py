"""A workbench: inputs on the left, results on the right, recalculated as one types.

Each kind of design describes its own as a `Workbench`. A `Place` is an address that shows one, and a `Sheet`
is one filled-in copy there, with its answer.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, Generic, NamedTuple, TypeVar
from urllib.parse import urlencode

from fastapi import Request, Response
from pydantic import BaseModel

from app.base.faults import Refusal, validated
from app.base.units import Quantity
from app.base.voice import Voice
from app.base.warnings import serious
from app.catalog.service import Catalog
from app.views.charts import Chart
from app.views.records import Cell
from app.web.fields import Checkbox, Choice, Hidden, Picker, Switch
from app.web.forms import Form, Values
from app.web.points import Points
from app.workbench.needs import Needs
from app.workbench.pickers import picked_name

MAX_PINS = 4
Question = TypeVar("Question", bound=BaseModel)
Answer = TypeVar("Answer", bound=BaseModel)
Rows = Iterable[Sequence[Cell]]


class Figure(NamedTuple):
    label: str
    value: float | None
    quantity: Quantity


class Outcome(NamedTuple):
    """An answer in brief, for lists and comparisons. `passes` is None where nothing is judged.

    With `caution`, it does not fail, but has a warning that must be read first.
    """

    message: str
    passes: bool | None
    figures: list[Figure]
    caution: bool = False

    @property
    def tone(self) -> str:
        return "warn" if self.caution else {True: "good", False: "bad", None: ""}[self.passes]


class Part(NamedTuple):
    """A piece of the results that is fetched when it is asked for. `extras` adds to the template's values."""

    template: str
    extras: Callable[["Sheet[Any, Any]"], Mapping[str, object]] = lambda sheet: {}


@dataclass(frozen=True, kw_only=True)
class Background(Generic[Question, Answer]):
    """For a workbench whose answer comes from a job. `template` stands in for the results until it `is_ready`."""

    start: Callable[[Question, Catalog, Request], str]  # gives the job's id
    is_ready: Callable[[Answer], bool]
    keep: Callable[[dict[str, Any], Catalog, str], None]  # when these inputs are saved in the project with this id
    template: str


@dataclass(frozen=True, kw_only=True)
class Workbench(Generic[Question, Answer]):
    kind: str
    path: str
    api: str  # its report is at /api/v1{api}/report; "" where another workbench takes the same requests
    title: str
    intro: str
    form: Form
    schema: type[Question]
    example: Mapping[str, Any]
    template: str
    calculate: Callable[[Question, Catalog, Voice], Answer]
    outcome: Callable[[Answer, Voice], Outcome]
    charts: Callable[["Sheet[Question, Answer]"], list[Chart]]
    # A cheaper calculation that is enough for a pinned alternative. Without one, nothing can be pinned.
    calculate_pin: Callable[[Question, Catalog, Voice], Answer] | None = None
    tables: Mapping[str, Callable[[Answer, Voice], Rows]] = field(default_factory=dict)
    # Values for the template besides the sheet.
    extras: Callable[["Sheet[Question, Answer]"], Mapping[str, object]] = lambda sheet: {}
    # What blank inputs stand for, by field name, such as the chosen dripline's own spacing.
    hints: Callable[[Values, Catalog], Mapping[str, float | str]] = lambda values, catalog: {}
    # What to put in an empty input when it comes into view, so that the design stays as it is.
    carry: Callable[[Answer], Mapping[str, Any]] = lambda answer: {}
    scripts: tuple[str, ...] = ()  # of its own, in static/js
    materials: Callable[["Sheet[Question, Answer]"], Needs] | None = None
    limits: tuple[str, ...] = ()  # of the method, for its report
    parts: Mapping[str, Part] = field(default_factory=dict)
    files: Mapping[str, Callable[["Sheet[Question, Answer]"], Response]] = field(default_factory=dict)
    background: Background[Question, Answer] | None = None


@dataclass(kw_only=True)
class Place:
    """`head` is the template above the inputs. `saved` holds the inputs of a saved design, which it opens on."""

    bench: Workbench[Any, Any]
    path: str
    catalog: Catalog
    head: str = "workbench/head.html"
    saved: Values | None = None
    read_only: bool = False

    def catalog_for(self, values: Values) -> Catalog:
        return self.catalog

    def is_saved(self, values: Values) -> bool:
        form = self.bench.form
        return self.saved is not None and form.request(values, Voice()) == form.request(self.saved, Voice())


class Sheet(Generic[Question, Answer]):
    """`request` and `result` exist only if there are no `errors`. `view` says what to look at, such as one row."""

    request: Question
    result: Answer
    view: Mapping[str, str] = MappingProxyType({})

    def __init__(
        self, place: Place, values: Values, voice: Voice, pins: Sequence[str] = (), *, pinned: bool = False
    ) -> None:
        self.bench: Workbench[Question, Answer] = place.bench
        bench, catalog = self.bench, place.catalog_for(values)
        self.place, self.form, self.values, self.catalog, self.voice = place, bench.form, values, catalog, voice
        data, faults = bench.form.request(values, voice)
        try:
            self.request = validated(bench.schema, data)
            if not faults:
                calculate = bench.calculate_pin if pinned and bench.calculate_pin else bench.calculate
                self.result = calculate(self.request, catalog, voice)
        except Refusal as refusal:
            faults += refusal.faults
        self.errors = bench.form.messages(faults, values, voice)
        self.pin_queries = list(dict.fromkeys(filter(None, pins)))[:MAX_PINS] if bench.calculate_pin else []
        self.pins: list[Sheet[Question, Answer]] = [
            Sheet(place, bench.form.from_query(query), voice, pinned=True)
            for query in (self.pin_queries if not self.errors else ())
        ]

    @classmethod
    def of_request(cls, place: Place, request: Question, voice: Voice) -> "Sheet[Question, Answer]":
        """Calculates the request itself, not the form's copy of it, and lets a refusal through."""
        sheet, bench = cls.__new__(cls), place.bench
        sheet.bench, sheet.place, sheet.form, sheet.catalog, sheet.voice = (
            bench,
            place,
            bench.form,
            place.catalog,
            voice,
        )
        sheet.values = bench.form.from_request(request.model_dump(exclude_unset=True))
        sheet.request, sheet.result = request, bench.calculate(request, place.catalog, voice)
        sheet.errors, sheet.pin_queries, sheet.pins = {}, [], []
        return sheet

    @property
    def is_ready(self) -> bool:
        background = self.bench.background
        return not self.errors and (background is None or background.is_ready(self.result))

    @property
    def outcome(self) -> Outcome:
        if self.errors:
            return Outcome(" ".join(self.errors.values()), False, [])
        outcome = self.bench.outcome(self.result, self.voice)
        has_warning = outcome.passes and serious(getattr(self.result, "warnings", ()))
        return outcome._replace(caution=True) if has_warning else outcome

    @property
    def query(self) -> str:
        """The design alone, without its pins."""
        return self.form.address(self.values)

    def address(
        self,
        values: Values | None = None,
        pins: Sequence[str] | None = None,
        suffix: str = "",
        view: Mapping[str, object] | None = None,
    ) -> str:
        pairs = [("pin", query) for query in (self.pin_queries if pins is None else pins)]
        pinned = urlencode([*pairs, *(view or {}).items()])
        values = self.values if values is None else values
        inputs = "" if values == self.place.saved else self.form.address(values) or "blank=1"
        return f"{self.place.path}{suffix}?{'&'.join(filter(None, (inputs, pinned)))}".removesuffix("?")

    def change(self, changes: Mapping[str, Any], pins: Sequence[str] | None = None) -> dict[str, Any]:
        """A link to this sheet with some values changed, and the inputs to set to get there without a reload."""
        texts = {name: self.form.fields[name].text(value) for name, value in changes.items()}
        return self.become(self.form.from_address(self.values | texts), pins)

    def become(self, values: Values, pins: Sequence[str] | None = None) -> dict[str, Any]:
        inputs = {"pins": "\n".join(self.pin_queries if pins is None else pins)}
        if values != self.values:
            # Every input, not only those that differ: some may have been typed in since this sheet was drawn.
            inputs |= self.form.shown(values, self.voice) | {"opened": self.form.address(values)}
            for name, each in self.form.fields.items():
                if isinstance(each, Picker):
                    inputs[f"{name}:name"] = picked_name(each, values.get(name, ""), self.catalog, self.voice)
        return {"href": self.address(values, pins), "inputs": inputs}

    def inputs(self) -> dict[str, str]:
        """Each input that applies, in words, by name."""
        voice, found, typed = self.voice, {}, self.form.shown(self.values, self.voice)
        for each in self.form.active(self.values):
            text = self.values.get(each.name)
            if isinstance(each, Switch | Hidden):
                continue
            if isinstance(each, Picker):
                shown = picked_name(each, text or "", self.catalog, voice)
            elif isinstance(each, Choice):
                shown = voice.say(each.choices.get(text or "", ""))
            elif isinstance(each, Checkbox):
                shown = voice.say("yes") if typed[each.name] else voice.say("no")
            elif not text:
                shown = voice.say("blank")
            elif isinstance(each, Points):
                shown = voice.say("{count} points", count=text.count("~") + 1)
            else:
                shown = f"{typed[each.name]}\u00a0{voice.symbol(each.quantity)}".strip()
            found[each.name] = shown
        return found

    def differences(self, other: "Sheet[Question, Answer]") -> list[str]:
        """This sheet's inputs that differ from another's, in words."""
        theirs = {each.name: other.values.get(each.name) for each in self.form.active(other.values)}
        return [
            f"{self.voice.say(self.form.fields[name].label)}: {shown}"
            for name, shown in self.inputs().items()
            if self.values.get(name) != theirs.get(name)
        ]
