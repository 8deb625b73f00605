"""Refusals as data: the field, the value and the limit. Pages and the API put the same ones into words."""

import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import PydanticCustomError

from app.base.languages import N_
from app.base.units import NUMBER, Quantity
from app.base.voice import Voice

_Model = TypeVar("_Model", bound=BaseModel)
MOST_FAULTS = 50
"""No answer shows more, so no more need be found."""
REQUIRED = N_("This is required.")
NOT_A_NUMBER = N_("“{value}” is not a number.")
NOT_WHOLE = N_("Must be a whole number, not {value}.")
AT_LEAST = N_("Must be at least {limit}, not {value}.")
AT_MOST = N_("Must be at most {limit}, not {value}.")
MORE_THAN = N_("Must be more than {limit}, not {value}.")
LESS_THAN = N_("Must be less than {limit}, not {value}.")
RANGE_IN_ORDER = N_("Must not be above the greatest pressure, {limit}, but is {value}.")
NOTHING_HERE = N_("There is nothing at this address.")
ONE_OF = N_("Must be one of {limit}, not “{value}”.")
GIVE_ONE = N_("Give one of {limit}.")
GIVE_ONLY_ONE = N_("Give only one of {limit}.")
"""In both, the limit names fields beside the fault's own. A form puts their labels in their place."""
_AN_OBJECT = N_("Must be a JSON object.")
_TEXTS = {
    "missing": REQUIRED,
    "extra_forbidden": N_("There is no such field."),
    "greater_than": MORE_THAN,
    "greater_than_equal": AT_LEAST,
    "less_than": LESS_THAN,
    "less_than_equal": AT_MOST,
    "finite_number": N_("Must be a finite number, not {value}."),
    "float_type": NOT_A_NUMBER,
    "float_parsing": NOT_A_NUMBER,
    "int_type": NOT_WHOLE,
    "int_parsing": NOT_WHOLE,
    "int_from_float": NOT_WHOLE,
    "bool_type": N_("Must be true or false."),
    "bool_parsing": N_("Must be true or false."),
    "string_type": N_("Must be text."),
    "string_too_long": N_("Must have at most {limit} characters."),
    "string_too_short": N_("Must have at least {limit} characters."),
    "too_long": N_("Must have at most {limit} items."),
    "too_short": N_("Must have at least {limit} items."),
    "list_type": N_("Must be a list."),
    "literal_error": ONE_OF,
    "union_tag_invalid": ONE_OF,
    "union_tag_not_found": REQUIRED,
    "model_type": _AN_OBJECT,
    "model_attributes_type": _AN_OBJECT,
    "dict_type": _AN_OBJECT,
    "json_invalid": N_("The body is not valid JSON: see character {value}."),
}
_LIMIT_KEYS = ("limit", "gt", "ge", "lt", "le", "max_length", "min_length", "expected", "expected_tags")


@dataclass(frozen=True)
class Fault:
    """`field` is a dotted path. `quantity` is that of the value and limit, if it is not the field's own."""

    code: str
    text: str
    field: str = ""
    value: object = None
    limit: object = None
    quantity: Quantity | None = None
    details: Mapping[str, object] = dataclasses.field(default_factory=dict)

    def message(self, voice: Voice, quantity: Quantity = NUMBER) -> str:
        quantity = self.quantity or quantity
        shown = {"value": _shown(self.value, voice, quantity), "limit": _shown(self.limit, voice, quantity)}
        if isinstance(self.value, float) and isinstance(self.limit, float) and abs(self.value) < 1e15:
            shown = voice.contrast(self.value, self.limit, quantity)
        return voice.say(self.text, **shown, **self.details)


def _shown(value: object, voice: Voice, quantity: Quantity) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15:
        return voice.amount(value, quantity, extra=2)
    text = str(value)
    return text if len(text) <= 200 else text[:200] + "…"


class Refusal(Exception):
    """A request that cannot be carried out as it stands."""

    def __init__(self, *faults: Fault, status: int = 422, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(*faults)
        self.faults, self.status, self.headers = faults, status, headers


def invalid(code: str, text: str, field: str = "", value: object = None, limit: object = None) -> PydanticCustomError:
    """The error for a schema's own validators to raise. `field` is relative to the validator's place."""
    if isinstance(value, str):
        value = value.encode(errors="replace").decode()  # Pydantic cannot carry half a surrogate pair
    return PydanticCustomError(code, code, {"text": text, "field": field, "value": value, "limit": limit})


def faults_from(errors: Iterable[Mapping[str, Any]], data: object) -> list[Fault]:
    """Pydantic's errors, whose locations are paths into `data`, as faults."""
    faults = []
    for error in errors:
        code, context = error["type"], error.get("ctx", {})
        path, value = _path(error["loc"], data), error.get("input")
        if code.startswith("union_tag"):
            path, value = [*path, context["discriminator"].strip("'")], context.get("tag")
        elif code == "json_invalid":
            path, value = [], error["loc"][0] if error["loc"] else 0
        elif code in ("too_long", "too_short"):
            value = context.get("actual_length")
        elif "text" in context:
            path, value = [*path, context["field"]], context["value"]
        elif code == "missing":
            value = None
        elif code in ("string_too_short", "string_too_long"):
            value = len(value or "")  # not the text, which may be a password
        limit = next((context[key] for key in _LIMIT_KEYS if key in context), None)
        if isinstance(limit, str):
            limit = limit.replace(" or ", ", ")
        text = context.get("text") or _TEXTS.get(code, N_("“{value}” cannot be used here."))
        if code == "string_too_short" and limit == 1:
            text = REQUIRED
        counted = NUMBER if code.endswith(("too_long", "too_short")) else None
        faults.append(Fault(code, text, ".".join(filter(None, path)), value, limit, counted))
    return faults


def _path(location: Iterable[str | int], data: Any) -> list[str]:
    """A location without the tags that Pydantic adds for the members of a union."""
    path: list[str] = []
    tagged = None
    for key in location:
        is_tag = isinstance(data, dict) and key in (data.get("model"), data.get("kind"))
        if is_tag and (key not in data or (path and tagged is not data)):  # a tag may also be the name of a field
            tagged = data
            continue
        path.append(str(key))
        try:
            data = data[key]
        except (KeyError, IndexError, TypeError):
            data = None
    return path


@contextmanager
def within(field: str) -> Iterator[None]:
    """Faults raised inside belong to this part of a larger request."""
    try:
        yield
    except Refusal as refusal:
        moved = (dataclasses.replace(each, field=f"{field}.{each.field}".rstrip(".")) for each in refusal.faults)
        raise Refusal(*moved, status=refusal.status, headers=refusal.headers) from None


def not_found() -> Refusal:
    """Also the answer for what exists but is someone else's."""
    return Refusal(Fault("not_found", NOTHING_HERE), status=404)


def validated(schema: type[_Model], data: object, *, strict: bool | None = None) -> _Model:
    try:
        return schema.model_validate(data, strict=strict)
    except ValidationError as error:
        raise Refusal(*faults_from(error.errors(), data)) from None
