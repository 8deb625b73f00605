"""The kinds of input on a form.

A value has three shapes: as typed, in the reader's units and language; as an address holds it, metric text; and
as the request's schema wants it. Each kind of field converts between them.
"""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, ClassVar, Self

from app.base.faults import NOT_A_NUMBER, ONE_OF, Fault, Refusal
from app.base.languages import N_
from app.base.numbers import exact_text, has_two_readings, readings, typed_text
from app.base.units import NUMBER, Quantity
from app.base.voice import Voice
from app.formats.tables.columns import Column
from app.formats.typed import Amounts

UNKNOWN = N_("unknown")
OWN_FIGURES = N_("My own figures")
FILLED = "*"


@dataclass(frozen=True)
class Field:
    """`name` is the field's dotted path in the request, unless `path` gives another.

    It is shown and used only while each field named in `when` has one of the values listed, or is `FILLED`.
    """

    name: str
    label: str
    help: str = ""
    quantity: Quantity = NUMBER
    _: KW_ONLY
    path: str = ""
    when: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    placeholder: str | float = ""
    wide: bool = False
    widget: ClassVar[str] = "text"

    @property
    def request_path(self) -> str:
        return self.path or self.name

    @property
    def default(self) -> str:
        return ""

    def beside(self, others: Mapping[str, str]) -> Self:
        """This field as it reads what is typed while the form's other inputs stand so."""
        return self

    def read(self, typed: str, voice: Voice) -> str:
        return typed

    def show(self, text: str, voice: Voice) -> str:
        return text

    def read_as(self, typed: str, voice: Voice) -> str:
        """What stands in place of the input's unit, where what was typed is more than a number in it."""
        return ""

    def located(self, fault: Fault, voice: Voice) -> str:
        """The words of a fault in this input, or in a part of it."""
        return fault.message(voice, self.quantity)

    def picks(self, text: str) -> Iterable[tuple[str, str]]:
        """The kind and id of each catalog entry in its cells."""
        return ()

    def value(self, text: str) -> object:
        return text

    def text(self, value: Any) -> str:
        return str(value)


@dataclass(frozen=True)
class Number(Field):
    """It takes any unit of its kind after the number."""

    widget: ClassVar[str] = "number"

    def read(self, typed: str, voice: Voice) -> str:
        return exact_text(Amounts(self.quantity, voice).one(typed))

    def show(self, text: str, voice: Voice) -> str:
        return typed_text(_float(text), voice.unit(self.quantity), voice.decimal_mark)

    def read_as(self, typed: str, voice: Voice) -> str:
        is_either = len(voice.typed_marks) > 1
        if readings(typed) and (not has_two_readings(typed) or (voice.decimal_mark in typed and not is_either)):
            return ""
        shown = self.show(self.read(typed, voice), voice)
        # 1,1250 is thousands to nobody.
        return "= " + voice.with_unit(shown + "0" * (is_either and has_two_readings(shown)), self.quantity)

    def value(self, text: str) -> object:
        return _float(text)

    def text(self, value: Any) -> str:
        return exact_text(value)


@dataclass(frozen=True)
class Head(Number):
    """A height of water, which may be typed as a pressure."""

    def read(self, typed: str, voice: Voice) -> str:
        return exact_text(Amounts(self.quantity, voice, is_head=True).one(typed))


@dataclass(frozen=True)
class Slope(Number):
    """A number with a sketch of which way it leans."""

    widget: ClassVar[str] = "slope"


@dataclass(frozen=True)
class Numbers(Number):
    """`largest` refuses nothing, but tells that 100,150 is two numbers."""

    largest: ClassVar[float] = 10_000
    widget: ClassVar[str] = "text"

    def read(self, typed: str, voice: Voice) -> str:
        column = Column("value", self.label, quantity=self.quantity, largest=self.largest)
        return self.text(Amounts(self.quantity, voice).several(typed, column))

    def read_as(self, typed: str, voice: Voice) -> str:
        return Number.read_as(self, typed, voice) if typed.strip("0123456789.,;+-−– ") else ""

    def show(self, text: str, voice: Voice) -> str:
        return "; ".join(Number.show(self, part, voice) for part in text.split())

    def value(self, text: str) -> object:
        return [_float(part) for part in text.split()]

    def text(self, value: Any) -> str:
        return " ".join(map(exact_text, value))


@dataclass(frozen=True, kw_only=True)
class Choice(Field):
    choices: Mapping[str, str]
    widget: ClassVar[str] = "select"

    @property
    def default(self) -> str:
        return next(iter(self.choices))

    def in_labels(self, fault: Fault, voice: Voice) -> Fault:
        """A schema lists the choices as the API names them."""
        labels = voice.listed([f"“{voice.say(label)}”" for choice, label in self.choices.items() if choice], "or")
        return replace(fault, text=N_("Choose {limit}."), limit=labels) if fault.text == ONE_OF else fault


class NumberedChoice(Choice):
    """Its choices are whole numbers, and the request holds them as such."""

    def value(self, text: str) -> object:
        return int(text) if text in self.choices else text


@dataclass(frozen=True, kw_only=True)
class Switch(Choice):
    """Chooses which other fields apply, and is not itself part of the request.

    With `as_label`, it stands in place of the label of the fields that it chooses between.
    With `is_heading`, a report lists the rest of its section under its label.
    """

    as_label: bool = False
    is_heading: bool = False


@dataclass(frozen=True)
class Date(Field):
    widget: ClassVar[str] = "date"


@dataclass(frozen=True)
class Hidden(Field):
    """Set by the page's script."""

    widget: ClassVar[str] = "hidden"


@dataclass(frozen=True)
class Checkbox(Field):
    widget: ClassVar[str] = "checkbox"

    def show(self, text: str, voice: Voice) -> str:
        return self.text(self.value(text))

    def value(self, text: str) -> object:
        return text not in ("0", "false")

    def text(self, value: Any) -> str:
        return "1" if value else ""


@dataclass(frozen=True, kw_only=True)
class Picker(Field):
    """A catalog entry, found by typing. Choosing `blank` instead sets `blank_sets` and fills `blank_fills`.

    Choosing another entry `clears` these, or figures typed for the last would replace its own. None is all beside it.
    """

    kind: str
    blank: str
    blank_sets: Mapping[str, str] = field(default_factory=dict)
    blank_fills: tuple[str, ...] = ()
    clears: tuple[str, ...] | None = None
    widget: ClassVar[str] = "picker"


@dataclass(frozen=True)
class PipeStandard(Field):
    """One of the catalog's pipe standards, or any."""

    widget: ClassVar[str] = "standard"


def _float(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise Refusal(Fault("not_a_number", NOT_A_NUMBER, value=text)) from None
