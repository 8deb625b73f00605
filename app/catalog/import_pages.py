"""The import's page. The browser keeps the file and sends it again to apply it, so the server holds nothing."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request, Response
from starlette.datastructures import UploadFile

from app.accounts.access import MEMBER, Me
from app.base.faults import Refusal
from app.catalog import editing, importing
from app.catalog.forms import figure_text
from app.catalog.kinds import KINDS, SheetKindName
from app.catalog.service import OpenCatalog
from app.catalog.spreadsheets import columns_of
from app.catalog.stocking import offered_table
from app.formats.tables.faults import Question
from app.formats.tables.options import SEPARATORS, Options
from app.formats.tables.reader import read_table
from app.formats.tables.shown import as_read
from app.web.addresses import redirect
from app.web.posted import Posted
from app.web.readers import Reader, drawn_voice
from app.web.templating import render

router = APIRouter(dependencies=[MEMBER])
_MOST_ROWS_SHOWN = 200


async def uploaded(request: Request, _: Posted) -> tuple[str, bytes] | None:
    file = (await request.form()).get("file")
    return (file.filename, await file.read()) if isinstance(file, UploadFile) and file.filename else None


def options_of(typed: Posted) -> Options:
    given = {name: typed.get(name, "")[:2000] for name in vars(Options())}
    known = {"decimal_mark": (".", ","), "separator": tuple(SEPARATORS)}
    return Options(**{name: value for name, value in given.items() if value in known.get(name, (value,))})


def _render(request: Request, kind: SheetKindName, **values: Any) -> Response:
    template = "catalog/preview.html" if "hx-request" in request.headers else "catalog/import.html"
    shown: dict[str, Any] = {
        "plan": None,
        "read": None,
        "question": None,
        "faults": (),
        "options": {},
        "most_shown": _MOST_ROWS_SHOWN,
    }
    return render(
        request, template, kind=KINDS[kind], fields=KINDS[kind].form.fields, figure_text=figure_text, **shown | values
    )


@router.get("/{kind}/import")
def import_page(request: Request, kind: SheetKindName, offered: bool = False) -> Response:
    return _render(request, kind, typed={"text": offered_table(KINDS[kind]) if offered else ""})


@router.post("/{kind}/import")
def preview_or_apply(
    request: Request,
    kind: SheetKindName,
    typed: Posted,
    upload: Annotated[tuple[str, bytes] | None, Depends(uploaded)],
    catalog: OpenCatalog,
    me: Me,
    voice: Reader,
) -> Response:
    """A preview is the answer even when it refuses, as it is the next step of the same task."""
    of, options, drawn = KINDS[kind], options_of(typed), drawn_voice(typed.get("typed", ""))
    private = bool(typed.get("private")) or not editing.may_write(me, private=False)
    name, content = upload or ("", typed.get("text", ""))
    shown: dict[str, Any] = {"typed": typed, "options": vars(options)}
    try:
        table = read_table(content, columns_of(of), options, unit_of=drawn.unit, page_mark=drawn.typed_marks)
        shown["read"] = as_read(table, columns_of(of), voice)
        job = catalog, of, table, private, importing.origin_of(name, voice)
        if fingerprint := typed.get("fingerprint"):
            try:
                return _applied(request, importing.apply(*job, fingerprint))
            except Refusal as refusal:
                shown["faults"] = refusal.faults if refusal.status == 409 else ()
        (plan := importing.Plan(*job)).ask_for_price(options)
        shown["plan"] = plan
    except Refusal as refusal:
        shown |= {"faults": refusal.faults, "question": refusal if isinstance(refusal, Question) else None}
    return _render(request, kind, **shown)


def _applied(request: Request, plan: importing.Plan) -> Response:
    counts = {"new": str(plan.counts["new"]), "changed": str(plan.counts["changed"])}
    onward = redirect("/catalog", kind=plan.kind.name, show="private" if plan.private else "", **counts)
    return Response(headers={"HX-Redirect": onward.headers["location"]}) if "hx-request" in request.headers else onward
