"""Plain forms: reading what was posted, and handing it back with its errors."""

from collections.abc import Mapping
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Request
from pydantic import BaseModel

from app.base.faults import Refusal, validated
from app.web.middleware import MAX_BODY_BYTES
from app.web.readers import voice_of

_Model = TypeVar("_Model", bound=BaseModel)


async def posted(request: Request) -> dict[str, str]:
    form = await request.form(max_part_size=MAX_BODY_BYTES)
    return {name: value for name, value in form.items() if isinstance(value, str)}


Posted = Annotated[dict[str, str], Depends(posted)]


def filled(schema: type[_Model], typed: Mapping[str, str]) -> _Model:
    """The schema's own fields, out of a form that may have others."""
    given = {name: text.replace("\r\n", "\n") for name, text in typed.items() if name in schema.model_fields}
    return validated(schema, given, strict=False)


def refused(request: Request, refusal: Refusal, typed: Mapping[str, str]) -> dict[str, Any]:
    """What `render` needs to show a form again, with nothing lost and each error beside its input."""
    if refusal.status in (401, 404):
        raise refusal
    errors = {fault.field: fault.message(voice_of(request)) for fault in reversed(refusal.faults)}
    return {"status": refusal.status, "typed": typed, "errors": errors}
