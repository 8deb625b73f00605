"""However much is wrong with a request, little more is looked at than the errors that are shown."""

import gzip
from typing import Annotated

import pytest
from fastapi.routing import iter_route_contexts
from pydantic import AfterValidator, BaseModel, Field, TypeAdapter, ValidationError

from app.base.faults import MOST_FAULTS, Refusal, invalid, validated
from app.base.schema import Schema
from app.design.kinds import WORKBENCHES
from app.projects.exports import Export
from tests.support.designs import lateral_request

CHECKED = []
JSON = {"Content-Type": "application/json"}


def _not_negative(value):
    CHECKED.append(value)
    if value < 0:
        raise invalid("negative", "{value} is under {limit}", value=value, limit=0)
    return value


class Row(Schema):
    values: Annotated[list[Annotated[float, AfterValidator(_not_negative)]], Field(min_length=2)] | None = None


class Table(Schema):
    rows: list[Row] = Field([], max_length=1000)
    named: dict[str, Row] = {}  # noqa: RUF012


def faults(data):
    CHECKED.clear()
    with pytest.raises(Refusal) as refused:
        validated(Table, data)
    return [(each.field, each.code, each.value, each.limit) for each in refused.value.faults]


def test_checking_stops_at_the_errors_that_are_shown():
    found = faults({"rows": [{"values": [-1.0] * 1000}] * 1000})
    assert found == [(f"rows.0.values.{index}", "negative", -1, 0) for index in range(MOST_FAULTS)]
    assert len(CHECKED) == MOST_FAULTS
    assert len(faults({"named": {str(key): {"values": [1.0, -1.0]} for key in range(1000)}})) == 1


def test_a_few_errors_are_all_found_in_their_places():
    rows = [{"values": [1.0, 2.0]}] * 500
    rows[3], rows[250], rows[499] = {"values": [-1.0, 2.0, -3.0, 4.0]}, {"values": [1.0]}, {"valeus": 1}
    assert faults({"rows": rows}) == [
        ("rows.3.values.0", "negative", -1, 0),
        ("rows.3.values.2", "negative", -3, 0),
        ("rows.250.values", "too_short", 1, 2),
        ("rows.499.valeus", "extra_forbidden", 1, None),
    ]
    assert faults({"rows": [{}] * 1001}) == [("rows", "too_long", 1001, 1000)]


def test_of_many_unknown_keys_only_the_first_are_errors_and_known_ones_are_still_checked():
    with pytest.raises(ValidationError) as refused:
        Table.model_validate(dict.fromkeys(map(str, range(10_000)), 1) | {"rows": 7})
    assert [each["loc"][0] for each in refused.value.errors()] == ["rows", *map(str, range(MOST_FAULTS))]


def unbounded(schema):
    """The lists, dicts and models in a core schema that could give any number of errors."""
    if isinstance(schema, list | tuple):
        return [found for each in schema for found in unbounded(each)]
    if not isinstance(schema, dict):
        return []
    found = unbounded([value for key, value in schema.items() if key not in ("metadata", "serialization")])
    if schema.get("type") in ("list", "dict", "set", "frozenset", "tuple") and not schema.get("fail_fast"):
        found.append(schema)
    if schema.get("type") == "model" and not issubclass(schema["cls"], Schema):
        found.append(schema["cls"])
    return found


def test_no_body_of_any_route_page_or_import_has_an_unbounded_part(client):
    class Careless(BaseModel):
        values: list[int]

    assert len(unbounded(Careless.__pydantic_core_schema__)) == 2
    fields = [getattr(route, "body_field", None) for route in iter_route_contexts(client.app.routes)]
    posted = [each.field_info for each in fields if each and "json" in each.field_info.media_type]
    bodies = [each.rebuild_annotation() for each in posted]
    assert len(bodies) > 60
    for body in *bodies, Export, *(bench.calculation.schema for bench in WORKBENCHES.values()):
        assert unbounded(TypeAdapter(body).core_schema) == [], body


def test_a_profile_with_mistyped_keys_is_refused_by_its_first_rows(client):
    request = lateral_request()
    request["lateral"]["terrain"] = {"profile": [{"distance": index, "elevation": 1} for index in range(50_000)]}
    errors = client.post("/api/v1/laterals/solve", json=request).json()["errors"]
    assert len(errors) == MOST_FAULTS
    assert [(each["field"], each["code"]) for each in errors[3:5]] == [
        ("lateral.terrain.profile.0.elevation", "extra_forbidden"),
        ("lateral.terrain.profile.1.distance_m", "missing"),
    ]


def test_json_of_nothing_but_brackets_is_not_parsed(client, signed_in):
    answer = client.post("/api/v1/laterals/solve", content=b"[" + b"{}," * 1_200_000, headers=JSON)
    assert (answer.status_code, answer.json()["errors"][0]["code"]) == (413, "too_many_values")
    packed = gzip.compress(b"[" + b"{}," * 6_000_000, 1)
    assert "more than 10,485,760 values" in signed_in().post("/projects/import", files={"file": packed}).text
