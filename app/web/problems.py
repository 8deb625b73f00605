"""Every error's answer: RFC 9457 for the API, a page for people."""

import json
import logging
import math
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field, JsonValue
from sqlalchemy.exc import SQLAlchemyError
from starlette.exceptions import HTTPException

from app.base.faults import MOST_FAULTS, NOTHING_HERE, Fault, Refusal, faults_from
from app.base.languages import N_
from app.base.storage_errors import storage_refusal
from app.base.voice import Voice
from app.formats.tables.faults import Question
from app.web.addresses import here, redirect
from app.web.readers import voice_of
from app.web.templating import render

MEDIA_TYPE = "application/problem+json"
_log = logging.getLogger(__name__)
_STATUS_TEXTS = {
    400: N_("The request could not be read."),
    404: NOTHING_HERE,
    405: N_("This address does not take that method."),
    500: N_("Something went wrong on our side. The server's log has the details."),
}


class Choice(BaseModel):
    value: str
    label: str


class ProblemField(BaseModel):
    field: str = Field(description="Dotted path into the request; empty for the request as a whole.")
    code: str
    message: str
    value: JsonValue = None
    limit: JsonValue = None
    choices: list[Choice] | None = Field(
        None, exclude_if=lambda each: each is None, description="Only in a question: what may be sent as `field`."
    )


class Problem(BaseModel):
    """RFC 9457 problem details."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: list[ProblemField]


PROBLEM_RESPONSES: dict[int | str, dict[str, Any]] = {
    status: {"description": words, "content": {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}}
    for status, words in (
        ("4XX", "Refused, with the field, the value and the limit."),
        ("503", "Busy, and nothing was done. Send it again after the seconds in `Retry-After`."),
        ("507", "The server's disk is full, and nothing was saved."),
    )
}


def _echo(value: object) -> JsonValue:
    """A refused value as it can safely go back in JSON."""
    if isinstance(value, str):
        return _printable(value[:200])
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value if isinstance(value, int | float) else None


def _printable(text: str) -> str:
    return text.encode(errors="replace").decode()


def problem_of(refusal: Refusal, voice: Voice) -> Problem:
    choices = None
    if isinstance(refusal, Question):
        choices = [Choice(value=_printable(value), label=_printable(label)) for value, label in refusal.offered(voice)]
    errors = [
        ProblemField(
            field=_printable(fault.field[:200]),
            code=fault.code,
            message=_printable(fault.message(voice)),
            value=_echo(fault.value),
            limit=_echo(fault.limit),
            choices=choices,
        )
        for fault in refusal.faults[:MOST_FAULTS]
    ]
    detail = " ".join(f"{error.field}: {error.message}" if error.field else error.message for error in errors[:5])
    return Problem(title=HTTPStatus(refusal.status).phrase, status=refusal.status, detail=detail, errors=errors)


def _to_sign_in(request: Request) -> Response:
    """Signing in leads back to the address asked for or, after a form, to the page that the form was on."""
    if "hx-request" in request.headers:
        return Response(status_code=401, headers={"HX-Refresh": "true"})
    saving = request.url.path.endswith("/save")  # its address holds the work
    back = here(request) if request.method == "GET" or saving else getattr(request.state, "form_page", "")
    return redirect("/sign-in", next=back)


def answer_refusal(request: Request, refusal: Refusal) -> Response:
    problem = problem_of(refusal, voice_of(request))
    if request.url.path.startswith("/api/"):
        return Response(json.dumps(problem.model_dump()), problem.status, refusal.headers, MEDIA_TYPE)
    if problem.status == 401:
        return _to_sign_in(request)
    headers = dict(refusal.headers or {})
    if "Retry-After" in headers and request.method == "GET":
        headers["Refresh"] = headers["Retry-After"]
    response = render(request, "web/error.html", status=problem.status, problem=problem, headers=headers)
    response.headers.update(headers)
    return response


def _as_refusal(error: Exception) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, RequestValidationError):
        return Refusal(*faults_from(({**each, "loc": each["loc"][1:]} for each in error.errors()), error.body))
    status, headers = (error.status_code, error.headers) if isinstance(error, HTTPException) else (500, None)
    fault = Fault(HTTPStatus(status).name.lower(), _STATUS_TEXTS.get(status, _STATUS_TEXTS[400]))
    return Refusal(fault, status=status, headers=headers)


def _answer_storage_error(request: Request, error: Exception) -> Response:
    if (refusal := storage_refusal(error)) is None:
        raise error
    _log.warning("A request was refused as %s: %s", refusal.faults[0].code, getattr(error, "orig", error))
    return answer_refusal(request, refusal)


def handle_errors(app: FastAPI) -> None:
    app.add_exception_handler(SQLAlchemyError, _answer_storage_error)
    app.add_exception_handler(OSError, _answer_storage_error)
    for kind in (Refusal, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, lambda request, error: answer_refusal(request, _as_refusal(error)))
