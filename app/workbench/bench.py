"""A workbench: a flat form on the left, and its view on the right, recalculated as one types.

A `Place` is an address that shows one, and a `Sheet` is one filled-in copy there, with its answer.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import Any, Generic
from urllib.parse import urlencode

from fastapi import Response

from app.base.faults import Refusal, validated
from app.base.languages import N_
from app.base.units import System
from app.base.voice import Voice
from app.base.warnings import serious
from app.catalog.service import Catalog
from app.views.pieces import Link, Piece
from app.views.records import Cell
from app.views.view import Outcome, View
from app.web.fields import Picker
from app.web.forms import Form, Values
from app.workbench.inputs import inputs_of, picked_name, point_tables
from app.workbench.kinds import Answer, Case, Handed, Input, Kind, Question
from app.workbench.needs import Needs

MAX_PINS = 4


@dataclass(frozen=True)
class Editor(Generic[Answer]):
    form: Form
    # What to put in an empty input when it comes into view, so that the design stays as it is.
    carry: Callable[[Answer, Voice], Mapping[str, Any]] = lambda answer, voice: {}
    # What blank inputs stand for, by field name, such as the chosen dripline's own spacing.
    hints: Callable[[Values, Catalog], Mapping[str, float | str]] = lambda values, catalog: {}
    # For a page whose example would take long to clear: what it has when it is started afresh.
    afresh: Callable[[System], Values] | None = None


@dataclass(frozen=True)
class Display(Generic[Question, Answer]):
    outcome: Callable[[Answer, Voice], Outcome]
    view: Callable[["Sheet[Question, Answer]"], View]
    materials: Callable[["Sheet[Question, Answer]"], Needs] | None = None
    files: Mapping[str, Callable[["Sheet[Question, Answer]"], Response]] = field(default_factory=dict)
    # Pieces that are slow or chosen, and so are fetched when they are asked for, by `scripts` of its own in static/js.
    parts: Mapping[str, Callable[["Sheet[Question, Answer]"], Piece]] = field(default_factory=dict)
    scripts: tuple[str, ...] = ()
    # By the kind of design: a new one that starts from this, where that takes more than renaming its inputs.
    gives: Mapping[str, Callable[["Sheet[Question, Answer]"], Handed]] = field(default_factory=dict)


@dataclass(frozen=True)
class Workbench(Kind[Question, Answer]):
    editor: Editor[Answer]
    display: Display[Question, Answer]

    @property
    def form(self) -> Form:
        return self.editor.form

    @property
    def has_materials(self) -> bool:
        return self.display.materials is not None

    def open(self, inputs: Mapping[str, Any], catalog: Catalog, voice: Voice, *, briefly: bool = False) -> Case:
        place = Place(bench=self, path=self.path, catalog=catalog, read_only=True)
        if briefly:
            return Sheet(place, self.form.from_request(inputs), voice, pinned=True)
        request = validated(self.calculation.schema, inputs)
        return Sheet(place, self.form.from_request(request.model_dump(exclude_unset=True)), voice, request=request)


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
    """`request` and `result` exist only if there are no `errors`. `looking_at` says what to show, such as one row."""

    request: Question
    result: Answer
    looking_at: Mapping[str, str] = MappingProxyType({})

    def __init__(
        self,
        place: Place,
        values: Values,
        voice: Voice,
        pins: Sequence[str] = (),
        *,
        pinned: bool = False,
        request: Question | None = None,
    ) -> None:
        """A `request` is calculated in place of the form's copy of it, and its refusal is let through."""
        self.bench: Workbench[Question, Answer] = place.bench
        form, calculation, catalog = self.bench.form, self.bench.calculation, place.catalog_for(values)
        self.place, self.form, self.values, self.catalog, self.voice = place, form, values, catalog, voice
        data, faults = ({}, []) if request else form.request(values, voice, to_check=True)
        try:
            self.request = request or validated(calculation.schema, data)
            if not faults:
                calculate = calculation.quick if pinned and calculation.quick else calculation.run
                self.result = calculate(self.request, catalog, voice)
        except Refusal as refusal:
            if request:
                raise
            faults += refusal.faults
        self.errors = form.messages(faults, values, voice)
        self.pin_queries = list(dict.fromkeys(filter(None, pins)))[:MAX_PINS] if calculation.quick else []
        self.pins: list[Sheet[Question, Answer]] = [
            Sheet(place, form.from_query(query), voice, pinned=True)
            for query in (self.pin_queries if not self.errors else ())
        ]

    @property
    def is_ready(self) -> bool:
        background = self.bench.calculation.background
        return not self.errors and (background is None or background.is_ready(self.result))

    @property
    def outcome(self) -> Outcome:
        if self.errors:
            return Outcome(" ".join(self.errors.values()), False)
        outcome, warnings = self.bench.display.outcome(self.result, self.voice), getattr(self.result, "warnings", ())
        caution = outcome.caution or bool(outcome.passes and serious(warnings))
        return outcome._replace(warnings=warnings, caution=caution)

    @property
    def alternatives(self) -> list[tuple[str, int, Answer]]:
        """The letter, colour and answer of each pin that has one."""
        return [("ABCD"[at], at + 1, pin.result) for at, pin in enumerate(self.pins) if not pin.errors]

    def view(self) -> View:
        return self.bench.display.view(self)

    def needs(self) -> Needs:
        return self.bench.display.materials(self) if self.bench.display.materials else Needs(None)

    def inputs(self) -> Iterable[Input]:
        hints = self.bench.editor.hints(self.values, self.catalog)
        return inputs_of(self.form, self.values, hints, self.catalog, self.voice)

    def input_tables(self) -> Iterable[tuple[str, list[list[Cell]]]]:
        return point_tables(self.form, self.values, self.catalog, self.voice)

    @cached_property
    def query(self) -> str:
        """The design alone, without its pins."""
        return self.form.address(self.values)

    def address(
        self, values: Values | None = None, pins: Sequence[str] | None = None, suffix: str = "", **looking_at: object
    ) -> str:
        pairs = [("pin", query) for query in (self.pin_queries if pins is None else pins)]
        pinned = urlencode([*pairs, *looking_at.items()])
        values = self.values if values is None else values
        query = self.query if values == self.values else self.form.address(values)
        inputs = "" if values == self.place.saved else query or "blank=1"
        return f"{self.place.path}{suffix}?{'&'.join(filter(None, (inputs, pinned)))}".removesuffix("?")

    def change(self, text: str, changes: Mapping[str, Any], style: str = "", pins: Sequence[str] | None = None) -> Link:
        """A link to this sheet with some values changed."""
        texts = {name: self.form.fields[name].text(value) for name, value in changes.items()}
        return self.become(text, self.form.from_address(self.values | texts), style, pins)

    def become(self, text: str, values: Values, style: str = "", pins: Sequence[str] | None = None) -> Link:
        inputs = {"pins": "\n".join(self.pin_queries if pins is None else pins)}
        if values != self.values:
            # Every input, not only those that differ: some may have been typed in since this sheet was drawn.
            inputs |= self.form.shown(values, self.voice) | {"opened": self.form.address(values)}
            for name, each in self.form.fields.items():
                if isinstance(each, Picker):
                    inputs[f"{name}:name"] = picked_name(each, values.get(name, ""), self.catalog, self.voice)
        return Link(text, self.address(values, pins), style, inputs=inputs)

    def choices(self, changes: Iterable[tuple[str, Mapping[str, Any]]]) -> list[Link]:
        """Buttons, of which the first stands out."""
        return [self.change(*each, "button quiet" if at else "button") for at, each in enumerate(changes)]

    def enter(self, name: str, cautious: float | None) -> Link | None:
        """To an unknown figure's input. K's shows only once it is chosen, and starts at the cautious value."""
        fields, say = self.form.fields, self.voice.say
        if self.place.read_only or not (name in fields or f"{name}.k" in fields):
            return None
        if name in fields:
            if fields[name] not in self.form.active(self.values):
                return None
            return Link(say("Enter: {label}", label=say(fields[name].label)), style="enter", focus=name)
        text = say("Enter K, starting from {value}", value=self.voice.figure(cautious))
        link = self.change(text, {f"{name}.model": "coefficient", f"{name}.k": cautious}, "enter")
        return replace(link, focus=f"{name}.k")

    def download(self, name: str, label: str = N_("Data (CSV)")) -> Link:
        return Link(self.voice.say(label), self.address(suffix=f"/{name}.csv"), "download", is_file=True)

    def differences(self, other: "Sheet[Question, Answer]") -> list[str]:
        """This sheet's inputs that differ from another's, in words."""
        theirs = {each.name: other.values.get(each.name) for each in self.form.active(other.values)}
        differing = (each for each in self.inputs() if self.values.get(each.name) != theirs.get(each.name))
        return [f"{each.label}: {each.given}" for each in differing]
