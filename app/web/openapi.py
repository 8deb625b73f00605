"""The API's description."""

from collections.abc import Mapping
from typing import Any

from fastapi import Body, FastAPI

from app.web.problems import Problem

OPENAPI_URL = "/api/v1/openapi.json"
DESCRIPTION = """
The engine behind Gotejo's pages. Field names carry their units, which are always metric.
Slopes are positive uphill. Messages follow `Accept-Language` (English, Portuguese or Spanish).
Send a key, made on your account page, as `Authorization: Bearer KEY`.
Every refusal is an RFC 9457 problem whose `errors` name the field, the value and the limit.
"""


def body_with(examples: Mapping[str, Mapping[str, Any]]) -> Any:
    return Body(openapi_examples={name: {"summary": name, "value": value} for name, value in examples.items()})


def describe_problems(app: FastAPI) -> None:
    """Add the problem's schema, which the routes refer to under a media type of its own."""
    generate = app.openapi

    def openapi() -> dict[str, Any]:
        described = generate()
        problem = Problem.model_json_schema(ref_template="#/components/schemas/{model}")
        described["components"]["schemas"] |= {**problem.pop("$defs"), "Problem": problem}
        return described

    app.openapi = openapi  # type: ignore[method-assign]
