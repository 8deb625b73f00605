"""A page's errors speak of its labels, and never of the API's fields and choices."""

import re
from itertools import combinations

import pytest
from pydantic import model_validator

from app.base.faults import Refusal, validated
from app.base.languages import LANGUAGES
from app.base.schema import Schema
from app.base.voice import Voice
from app.design.kinds import WORKBENCHES
from app.web.fields import Choice, Number, Picker
from app.web.forms import Form, Section
from app.web.points import Points
from tests.support.designs import TIF

FIELD_NAME = re.compile(r"[a-z]_[a-z]|[a-z]{2}\.[a-z]{2}|'[a-z]+'")
VOICES = [Voice(language) for language in LANGUAGES]


def filled(field, example):
    if isinstance(field, Points) and field.name in example:
        return example[field.name]
    if isinstance(field, Points):
        return "~".join("_".join([str(row)] * sum(each.required for each in field.columns)) for row in (1, 2, 3))
    return "1" if isinstance(field, Number) else TIF if isinstance(field, Picker) else "x"


def mistakes(form, example):
    """The example and a blank form, each with every choice made in turn; then each input of those cleared or filled."""
    choices = [field for field in form.fields.values() if isinstance(field, Choice)]
    starts = [example, form.from_address({})]
    starts += [each | {field.name: choice} for each in starts for field in choices for choice in (*field.choices, "?")]
    for at, start in enumerate(starts):
        yield start
        known = form.active(example) if at > 1 else ()
        fields = [each for each in form.active(start) if not isinstance(each, Choice) and each not in known]
        changes = [{each.name: "" if each.name in start else filled(each, example)} for each in fields]
        yield from (start | change for change in changes)
        yield start | {each.name: filled(each, example) for each in form.active(start) if each.name not in start}
        if at > 1:
            yield from (start | one | other for one, other in combinations(changes[:6], 2))


def errors_of(bench, values):
    values = bench.form.from_address(values)
    data, faults = bench.form.request(values, Voice())
    try:
        validated(bench.calculation.schema, data)
    except Refusal as refusal:
        faults += refusal.faults
    return [each for voice in VOICES for each in bench.form.messages(faults, values, voice).items()]


@pytest.mark.parametrize("bench", WORKBENCHES.values(), ids=WORKBENCHES)
def test_no_mistake_is_told_in_field_names(bench):
    example = bench.form.from_request(bench.calculation.example)
    errors = {error for values in mistakes(bench.form, example) for error in errors_of(bench, values)}
    assert errors
    assert {(name, text) for name, text in errors if FIELD_NAME.search(text)} == set()
    assert {text for name, text in errors if not name and len(text) < 30} == set()  # "This is required." What is?


def test_a_page_gives_labels_where_the_api_gives_fields(client):
    page = client.get("/block", params={"blank": 1, "sides": "three"}).text
    assert "Choose “" in page
    answer = client.post("/api/v1/laterals/solve", json={"lateral": {"emitter": {"catalog_id": TIF}}}).json()
    assert answer["errors"][0]["message"] == "Give one of outlet_count, length_m."


class Size(Schema):
    length_m: float | None = None
    outlet_count: float | None = None
    last_row: float | None = None  # the form has no input for it

    @model_validator(mode="after")
    def _is_given_once(self):
        self.require_one("length_m", "outlet_count", "last_row")
        return self


class Sized(Schema):
    size: Size


@pytest.mark.parametrize(
    ("size", "english", "portuguese"),
    [
        ({}, "Give “Length” or “Number of outlets”.", "Informe “Comprimento” ou “Número de emissores”."),
        ({"length_m": 1, "outlet_count": 2}, "Give only one: “Length” or “Number of outlets”.", "Informe apenas um: “"),
    ],
)
def test_inputs_that_stand_for_one_another_are_named_by_their_labels(size, english, portuguese):
    form = Form(Section("", Number("size.length_m", "Length"), Number("size.outlet_count", "Number of outlets")))
    with pytest.raises(Refusal) as refused:
        validated(Sized, {"size": size})
    (ours,), (theirs,), (spanish,) = (form.messages(list(refused.value.faults), {}, voice).values() for voice in VOICES)
    assert ours == english
    assert theirs.startswith(portuguese)
    assert spanish.endswith("“Longitud” o “Número de emisores”.")


def test_an_errors_own_page_names_no_field(client):
    page = client.get("/catalog", params={"kind": "pipes", "page": "x"})
    assert page.status_code == 422
    assert "<p>Must be a whole number, not x.</p>" in page.text
