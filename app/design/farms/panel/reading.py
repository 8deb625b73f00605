"""A part's JSON as its inputs show it, and what was typed in them as JSON again.

Only what was changed is written, so the rest keeps its last digit, and whatever no input shows is kept.
"""

import json
from copy import deepcopy
from typing import Any
from urllib.parse import parse_qsl, urlencode

from pydantic import Field

from app.base.faults import REQUIRED, Fault, Refusal, not_found
from app.base.languages import N_
from app.base.schema import Schema
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms.panel.parts import Json, Part
from app.parts.lateral.hints import catalog_hints
from app.web.fields import Choice, Picker, Switch
from app.web.forms import Form, Values, value_at
from app.web.records import put_at, take_at, with_lists
from app.workbench.inputs import input_state, picked_name


class PartRequest(Schema):
    value: Json
    typed: dict[str, str] | None = None
    """By input. One that is left out stands as it is shown."""
    carried: str = ""
    """As a query: the exact figures of inputs that the script has filled with rounded ones."""
    taken: list[str] = Field([], max_length=1000)
    """The names of the others of its kind."""


def _values(form: Form, value: Json) -> Values:
    try:
        return form.from_request(value)
    except (TypeError, ValueError, LookupError, AttributeError, OverflowError):
        raise Refusal(Fault("invalid", N_("The request could not be read."), "value")) from None


def _merged(part: Part, value: Json, before: Values, now: Values, request: Json) -> Json:
    form, data = part.form, deepcopy(value)
    before, now = form.in_use(before), form.in_use(now)
    inputs = [each for each in form.fields.values() if not isinstance(each, Switch)]
    changed = [each for each in inputs if before.get(each.name) != now.get(each.name)]
    for each in changed:
        take_at(data, each.request_path.split("."))
        if each.name in part.stands_on and each.name not in now:
            take_at(data, part.stands_on[each.name].split("."))
    for each in changed:
        if each.name in now:
            put_at(data, each.request_path.split("."), value_at(request, each.request_path))
    for each in inputs:  # a choice that went without saying must be said once its object has something else
        parent, _, key = each.request_path.rpartition(".")
        is_beside_a_change = any(other.request_path.startswith(f"{parent}.") for other in changed)
        if isinstance(each, Choice) and each.name in now and is_beside_a_change and (held := value_at(data, parent)):
            held.setdefault(key, value_at(request, each.request_path))
    merged: Json = with_lists(data)
    return merged


def _tried(part: Part, sent: PartRequest, before: Values, now: Values, catalog: Catalog, voice: Voice) -> Any:
    """The part with these values, and the errors by input."""
    form, value = part.form, sent.value
    request, faults = form.request(now, voice)
    blank = (each for each in form.active(now) if each.name not in now)
    faults += [Fault("missing", REQUIRED, each.request_path) for each in blank if each.name.startswith(part.required)]
    if (name := now.get(part.name_at)) in sent.taken:
        faults.append(Fault("repeated_id", N_("Another is already called “{value}”."), part.name_at, name))
    if not faults:
        try:
            part.check(value := _merged(part, value, before, now, request), catalog, voice)
        except Refusal as refusal:
            faults += refusal.faults
    return value, form.messages(faults, now, voice)


def _differing(one: Values, other: Values) -> set[str]:
    return {name for name in one.keys() | other.keys() if one.get(name) != other.get(name)}


def _to_blame(form: Form, wrong: list[str], changed: set[str]) -> set[str]:
    """The changes nearest to the errors: their own, those that brought their inputs out, or those beside them."""
    switches = {switch for name in wrong if name in form.fields for switch in form.fields[name].when}
    blamed, parent = changed.intersection(wrong) or changed & switches, wrong[0]
    while not blamed and (parent := parent.rpartition(".")[0]):
        blamed = {name for name in changed if name.startswith(f"{parent}.")}
    return blamed or changed


def read_part(part: Part, sent: PartRequest, catalog: Catalog, voice: Voice) -> Json:
    """Its `value` has every change but those of the inputs that are `heldBack`, which is because of the `errors`."""
    form, value, errors, read_as = part.form, sent.value, dict[str, str](), {}
    before = now = kept = _values(form, value)
    if sent.typed is not None:
        opened = before | dict(parse_qsl(sent.carried))
        typed = form.shown(before, voice) | sent.typed | {"opened": urlencode(opened, errors="replace")}
        now, read_as = form.from_typed(typed, voice, opened), form.read_as(typed, voice)
        kept = now
        while True:
            value, found = _tried(part, sent, before, kept, catalog, voice)
            errors = found | errors
            if not found or not (blamed := _to_blame(form, list(found), _differing(before, kept))):
                break
            kept = {name: text for name, text in kept.items() if name not in blamed}
            kept |= {name: before[name] for name in blamed if name in before}
        value = sent.value if found else value
    pickers = [each for each in form.fields.values() if isinstance(each, Picker)]
    names = {f"{each.name}:name": picked_name(each, now.get(each.name, ""), catalog, voice) for each in pickers}
    state = input_state(form, now, catalog_hints(now, catalog), part.carry(value, catalog, voice), catalog, voice)
    shown = form.shown(_values(form, value), voice) | names
    held_back = sorted(
        name for name in _differing(now, kept) if (sent.typed or {}).get(name, shown.get(name)) != shown.get(name)
    )
    read = {"value": value, "shown": shown, "errors": errors, "heldBack": held_back, "readAs": read_as}
    return state | part.offers(now, catalog, voice) | read


def read_saved_part(part: Part, value: Json, saved: object, catalog: Catalog, voice: Voice) -> Json:
    """For a read-only link, which opens no more of the catalog than the `saved` farm names."""
    values, text = _values(part.form, value), json.dumps(saved)
    named = [each for name, each in values.items() if name.endswith(("catalog_id", "pipe_standard"))]
    named += [entry for name, each in part.form.fields.items() for _, entry in each.picks(values.get(name, ""))]
    if any(json.dumps(each) not in text for each in named):
        raise not_found()
    answer = read_part(part, PartRequest(value=value), catalog, voice)
    for choices in answer.get("variants", {}).values():
        choices["variants"] = [each for each in choices["variants"] if each["id"] in named]
    for options in answer.get("options", {}).values():
        options[:] = [each for each in options if each[0] in named]
    return answer
