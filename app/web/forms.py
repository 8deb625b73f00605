"""A form: its fields, and the way between what is typed, an address and a request.

A form's state is `Values`: each field's metric text, as an address holds it. So a link means the same design in any
language and units. Text that could not be read is kept too, behind a "!", so that nothing typed is lost.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any
from urllib.parse import parse_qsl, urlencode

from app.base.faults import GIVE_ONE, GIVE_ONLY_ONE, ONE_OF, REQUIRED, Fault, Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.web.fields import FILLED, Choice, Field, Switch
from app.web.points import Points

Values = dict[str, str]
UNREAD = "!"


class Section:
    """A group of fields. One with a title folds away."""

    def __init__(self, title: str, *fields: Field) -> None:
        self.title, self.fields = title, fields

    def without(self, *names: str) -> "Section":
        return Section(self.title, *(field for field in self.fields if field.name not in names))


class Form:
    def __init__(self, *sections: Section) -> None:
        self.sections = sections

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {field.name: field for section in self.sections for field in section.fields}

    def from_address(self, query: Mapping[str, str]) -> Values:
        """Unknown names are passed over, and a switch that is left out follows the fields that are given."""
        values = {name: query[name] for name in self.fields if query.get(name)}
        for field in self.fields.values():
            if isinstance(field, Switch) and values.get(field.name) not in field.choices:
                values[field.name] = self._implied(field, values)
        return {name: text for name, field in self.fields.items() if (text := values.get(name, field.default))}

    def from_query(self, query: str) -> Values:
        return self.from_address(dict(parse_qsl(query)))

    def _implied(self, switch: Switch, values: Values) -> str:
        for field in self.fields.values():
            choices = field.when.get(switch.name, ())
            given = values.get(field.name, field.default) != field.default
            if len(choices) == 1 and given and not isinstance(field, Switch):
                return choices[0]
        return switch.default

    def from_typed(self, typed: Mapping[str, str], voice: Voice, opened: Values) -> Values:
        """Inputs that still show what they `opened` with keep their exact value, not the rounded one shown."""
        values = {}
        for name, field in self.fields.items():
            text = typed.get(name, "").replace("\r\n", "\n").strip()
            if name in opened and text == self._shown(field, opened[name], voice):
                values[name] = opened[name]
            elif text:
                try:
                    values[name] = field.beside(typed).read(text, voice)
                except Refusal:
                    values[name] = UNREAD + text
        return self.from_address(values)

    def read_as(self, typed: Mapping[str, str], voice: Voice) -> dict[str, str]:
        """Such as "= 147.1 kPa", for each input that was typed with a unit of its own and understood."""
        found = {}
        for name, field in self.fields.items():
            with suppress(Refusal):
                if (text := typed.get(name, "").strip()) and (said := field.beside(typed).read_as(text, voice)):
                    found[name] = said
        return found

    def from_request(self, request: Mapping[str, Any]) -> Values:
        found = {
            name: field.text(value)
            for name, field in self.fields.items()
            if not isinstance(field, Switch) and (value := value_at(request, field.request_path)) is not None
        }
        return self.from_address(self.in_use(self.from_address(found)))

    def in_use(self, values: Values) -> Values:
        return {field.name: values[field.name] for field in self.active(values) if field.name in values}

    def address(self, values: Values) -> str:
        return urlencode({name: text for name, text in values.items() if self._must_be_said(name, values)})

    def _must_be_said(self, name: str, values: Values) -> bool:
        field = self.fields[name]
        return values[name] != (self._implied(field, values) if isinstance(field, Switch) else field.default)

    def shown(self, values: Values, voice: Voice) -> dict[str, str]:
        return {name: self._shown(field, values.get(name, ""), voice) for name, field in self.fields.items()}

    @staticmethod
    def _shown(field: Field, text: str, voice: Voice) -> str:
        try:
            return text[1:] if not text or text.startswith(UNREAD) else field.show(text, voice)
        except Refusal:
            return text

    def active(self, values: Values) -> list[Field]:
        """The fields that apply. One can depend only on those before it."""
        active: dict[str, Field] = {}
        for field in self.fields.values():
            if all(
                name in active and (values.get(name, "") in wanted or (FILLED in wanted and name in values))
                for name, wanted in field.when.items()
            ):
                active[field.name] = field
        return list(active.values())

    def request(self, values: Values, voice: Voice, *, to_check: bool = False) -> tuple[dict[str, Any], list[Fault]]:
        """The request that the values make, and the faults of those that cannot be read.

        Those are left out, or `to_check` hold what no schema takes, so that it blames no other input for their absence.
        """
        request: dict[str, Any] = {}
        faults = []
        for field in self.active(values):
            chosen = isinstance(field, Points) and any(isinstance(self.fields[name], Switch) for name in field.when)
            if chosen and field.name not in values:  # or an empty survey would pass for level ground
                faults.append(Fault("missing", REQUIRED, field.request_path))
            if isinstance(field, Switch) or not (text := values.get(field.name)):
                continue
            try:
                value = field.value(field.beside(values).read(text[1:], voice) if text.startswith(UNREAD) else text)
            except Refusal as refusal:
                faults += [replace(fault, field=field.request_path) for fault in refusal.faults]
                if not to_check:
                    continue
                value = object()
            *parents, last = field.request_path.split(".")
            place = request
            for key in parents:
                place = place.setdefault(key, {})
            place[last] = value
        return _with_lists(request), faults

    def messages(self, faults: list[Fault], values: Values, voice: Voice) -> dict[str, str]:
        """Each field's first fault, by name. A fault that belongs to no field goes under ""."""
        messages: dict[str, str] = {}
        active = self.active(values)
        for fault in faults:
            field = self._field_for(fault, active)
            fault = self._in_labels(fault, field, values, voice)
            if field is None:
                messages.setdefault("", fault.message(voice))
            else:
                messages.setdefault(field.name, field.located(fault, voice))
        return messages

    def _in_labels(self, fault: Fault, field: Field | None, values: Values, voice: Voice) -> Fault:
        """A schema names fields and choices as the API does. A page names them as it shows them."""
        if fault.code == "missing_one_of" and field and field.when:  # a switch has already chosen this one
            return replace(fault, text=REQUIRED)
        if fault.text == ONE_OF and isinstance(field, Choice):
            return field.in_labels(fault, voice)
        if fault.text not in (GIVE_ONE, GIVE_ONLY_ONE):
            return fault
        inputs = [each for each in self.active(values) if not isinstance(each, Switch)]
        inputs.sort(key=lambda each: values.get(each.name, "") == each.default)  # of a group, one that is filled in
        parent, labels = fault.field[: fault.field.rfind(".") + 1], []
        for name in str(fault.limit).split(", "):
            inside = (each for each in inputs if f"{each.request_path}.".startswith(f"{parent}{name}."))
            labels += [f"“{voice.say(each.label)}”" for each in islice(inside, 1)]
        if len(labels := list(dict.fromkeys(labels))) < 2:
            alone = REQUIRED if fault.text == GIVE_ONE else N_("Another input already gives this. Clear one of them.")
            return replace(fault, text=alone)
        text = N_("Give {limit}.") if fault.text == GIVE_ONE else N_("Give only one: {limit}.")
        return replace(fault, text=text, limit=voice.listed(labels, "or"))

    def _field_for(self, fault: Fault, active: list[Field]) -> Field | None:
        """The field at the fault's path; or the one shown in its place; or the first one inside that path."""
        inputs = [field for field in active if not isinstance(field, Switch)]
        for field in inputs:
            if f"{fault.field}.".startswith(f"{field.request_path}."):
                return field
        for hidden in self.fields.values():
            if hidden.request_path == fault.field and hidden.when:
                switch = next(iter(hidden.when))
                shown = (field for field in inputs if switch in field.when)
                return next(shown, self.fields[switch] if self.fields[switch] in active else None)
        return next((field for field in inputs if field.request_path.startswith(f"{fault.field}.")), None)


def value_at(data: Any, path: str) -> Any:
    for key in path.split("."):
        if isinstance(data, list):
            data = data[int(key)] if int(key) < len(data) else None
        else:
            data = data.get(key) if isinstance(data, Mapping) else None
    return data


def _with_lists(data: Any) -> Any:
    """Turn {"0": a, "1": b} into [a, b], all the way down."""
    if not isinstance(data, dict):
        return data
    if data and all(key.isdigit() for key in data):
        return [_with_lists(data.get(str(index), {})) for index in range(max(map(int, data)) + 1)]
    return {key: _with_lists(value) for key, value in data.items()}
