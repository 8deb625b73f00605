"""The route that reads a file or a paste for a `Points` input of any workbench or catalog entry. It stores nothing."""

from dataclasses import replace
from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, UploadFile

from app.accounts.access import CALCULATE
from app.base.faults import Refusal, not_found
from app.base.voice import Voice
from app.catalog.kinds import KINDS
from app.formats.tables.faults import Question
from app.formats.tables.shown import as_read
from app.web.points import Points
from app.web.readers import drawn_voice
from app.web.uploads import PostedOptions

router = APIRouter(include_in_schema=False, dependencies=[CALCULATE])


def refused(refusal: Refusal, voice: Voice) -> dict[str, Any]:
    answer: dict[str, Any] = {"errors": [fault.message(voice) for fault in refusal.faults]}
    if isinstance(refusal, Question):
        answer |= {"option": refusal.option, "choices": refusal.offered(voice)}
    return answer


@router.post("/points/{kind}")
def read_points(
    request: Request,
    kind: str,
    file: UploadFile,
    field: Annotated[str, Form()],
    options: PostedOptions,
    typed: Annotated[str, Form()] = "",
    unit: Annotated[str, Form()] = "",
    pasted: Annotated[bool, Form()] = False,
) -> dict[str, Any]:
    """Answers with the rows, `notes` and what was `read`, or with `errors` and any `choices` that settle them.

    The rows come twice: `shown` as the input has them, and as `text` with decimal points in every language.
    """
    owner = request.app.state.workbenches.get(kind) or KINDS.get(kind)
    if not isinstance(points := owner and owner.form.fields.get(field), Points):
        raise not_found()
    content, voice, points = file.file.read(), drawn_voice(typed), points.beside({points.unit_field: unit})
    try:
        table, notes = points.taken(content.decode(errors="replace") if pasted else content, options, voice)
        text, shown = (points.show_read(table, each) for each in (replace(voice, language="en"), voice))
    except Refusal as refusal:
        return refused(refusal, voice)
    return {"text": text, "shown": shown, "notes": notes, "read": as_read(table, points.columns, voice)}
