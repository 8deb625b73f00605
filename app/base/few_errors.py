"""Keeping Pydantic from finding more errors than are shown: a million of them take seconds and gigabytes."""

from collections.abc import Collection
from itertools import islice
from typing import Any

from pydantic import GetCoreSchemaHandler, GetPydanticSchema, ValidationError, ValidatorFunctionWrapHandler
from pydantic_core import InitErrorDetails, PydanticCustomError, core_schema

from app.base.faults import MOST_FAULTS
from app.engine.checkpoints import checkpoint

_OUTLETS_PER_ITEM = 4  # what checking one item costs
_INNER = "schema", "items_schema", "values_schema", "fields", "choices", "steps", "lax_schema", "strict_schema"


def without_surplus(data: object, known: Collection[str]) -> object:
    """An object with no more unknown keys than can be shown."""
    if not isinstance(data, dict) or len(data) <= MOST_FAULTS:
        return data
    unknown = islice((key for key in data if key not in known), MOST_FAULTS)
    return {key: data[key] for key in (*known, *unknown) if key in data}


def stop_early(schema: Any) -> None:
    """Changes every list and dict in a model's core schema. Doing it twice does no harm."""
    for key in _INNER:
        inner = schema.get(key, ())
        if isinstance(inner, dict):
            inner = inner.values() if key in ("fields", "choices") else [inner]
        for each in inner:
            each = each[0] if isinstance(each, tuple) else each  # a union's choice may have a label
            if isinstance(each, dict):
                stop_early(each)
    if schema["type"] in ("list", "dict") and not schema.get("fail_fast"):
        schema["fail_fast"] = True
        if schema["type"] == "list":
            wrapped = core_schema.no_info_wrap_validator_function(_item_by_item, dict(schema))
            schema.clear()
            schema.update(wrapped)


def _stopping_early(source: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
    stop_early(schema := handler(source))
    return schema


STOPS_EARLY = GetPydanticSchema(_stopping_early)
"""For a body that is no `Schema`."""


def _item_by_item(items: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    """`validate` stops at the first bad item. This takes it on from there, until there are enough errors."""
    if not isinstance(items, list):
        return validate(items)
    checkpoint(_OUTLETS_PER_ITEM * len(items))
    try:
        return validate(items)
    except ValidationError as error:
        if not (errors := _of_items(error, 0)):
            raise
    while len(errors) < MOST_FAULTS:
        start = int(errors[-1]["loc"][0]) + 1
        if not (more := _errors_from(start, items, validate)):
            break
        errors += more
    raise ValidationError.from_exception_data("list", errors[:MOST_FAULTS])


def _errors_from(start: int, items: list[Any], validate: ValidatorFunctionWrapHandler) -> list[InitErrorDetails]:
    try:
        validate(items[start:])
    except ValidationError as error:
        return _of_items(error, start)
    return []


def _of_items(error: ValidationError, start: int) -> list[InitErrorDetails]:
    """Those that are about an item, and not about the list's length, numbered from `start`."""
    return [
        InitErrorDetails(
            type=PydanticCustomError(each["type"], each["msg"], each.get("ctx")),
            loc=(start + int(each["loc"][0]), *each["loc"][1:]),
            input=each["input"],
        )
        for each in error.errors(include_url=False)
        if each["loc"]
    ]
