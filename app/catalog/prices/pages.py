"""The price list's page. The browser keeps the file and the answers, and sends both each time."""

from dataclasses import replace
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request, Response

from app.accounts.access import MEMBER, Me
from app.base import units as U
from app.base.faults import Refusal, validated
from app.base.numbers import parse_number
from app.base.voice import Voice
from app.catalog import editing
from app.catalog.import_pages import options_of, uploaded
from app.catalog.prices import applying, shown
from app.catalog.prices.answers import Answer, Answers, from_json
from app.catalog.prices.bases import pack_of, unit_basis
from app.catalog.prices.columns import COLUMNS
from app.catalog.prices.finding import GOODS
from app.catalog.prices.planning import Plan, read_list
from app.catalog.prices.results import left_out_file
from app.catalog.service import OpenCatalog
from app.formats.tables.faults import Question
from app.web.paging import Words
from app.web.posted import Posted
from app.web.readers import Reader, drawn_voice
from app.web.templating import render

router = APIRouter(prefix="/catalog/prices", include_in_schema=False, dependencies=[MEMBER])
_MOST_OPTIONS = 15  # of each kind


def _render(request: Request, **values: Any) -> Response:
    template = "catalog/prices/preview.html" if "hx-request" in request.headers else "catalog/prices/page.html"
    blank: dict[str, Any] = {"plan": None, "question": None, "faults": (), "options": {}, "applied": False}
    return render(request, template, shown=shown, columns=COLUMNS, **blank | values)


def _with_size(answer: dict[str, Any], voice: Voice) -> dict[str, Any]:
    """An answer whose `size` is as it was typed: 400, "1000 ft", or the pieces in a box."""
    size, is_each = str(answer.get("size", ""))[:40], answer.get("per") == "each"
    said = None if is_each else unit_basis(size)
    if said and said.per != "each" and said.quantity:
        quantity = said.quantity
    else:
        quantity = voice.unit(U.NUMBER if is_each else U.LENGTH).to_metric(parse_number(size, voice.typed_marks))
    rest = {name: value for name, value in answer.items() if name != "size"}
    return rest | {"per": "each" if is_each else pack_of(quantity).per, "quantity": quantity}


def _answers(typed: Posted, voice: Voice) -> tuple[Answers, dict[str, tuple[str, str]]]:
    """Also what was typed for a row and could not be used, with why."""
    given, answers = from_json(typed.get("answers", "")), []
    slips: dict[str, tuple[str, str]] = {}
    for each in given if isinstance(given, list) else [given]:
        if not isinstance(each, dict) or "size" not in each:
            answers.append(each)
            continue
        try:
            answers.append(validated(Answer, _with_size(each, voice)))
            slips.pop(str(each.get("row")), None)
        except Refusal as refusal:
            slips[str(each.get("row"))] = str(each["size"])[:40], refusal.faults[0].message(voice)
    return validated(Answers, {"answers": answers, "confirm_good": bool(typed.get("confirm_good"))}), slips


@router.get("")
def prices_page(request: Request) -> Response:
    return _render(request)


@router.post("")
def preview_or_apply_prices(
    request: Request,
    typed: Posted,
    upload: Annotated[tuple[str, bytes] | None, Depends(uploaded)],
    catalog: OpenCatalog,
    me: Me,
    voice: Reader,
) -> Response:
    """A preview is the answer even when it refuses, as it is the next step of the same task."""
    options, drawn = options_of(typed), drawn_voice(typed.get("typed", ""))
    options = replace(options, columns=shown.with_column(options.columns, typed.get("column", "")))
    private = bool(typed.get("private")) or not editing.may_write(me, private=False)
    values: dict[str, Any] = {"typed": typed, "options": vars(options)}
    try:
        given, values["slips"] = _answers(typed, drawn)
        prices = read_list(catalog, private, upload[1] if upload else typed.get("text", ""), options, drawn)
        rows = {offer.row for offer in prices.offers}  # with other columns, a row may have become a heading
        given = given.model_copy(update={"answers": [each for each in given.answers if each.row in rows]})
        values["options"] = vars(replace(options, columns=prices.chosen))
        if fingerprint := typed.get("fingerprint"):
            try:
                plan = applying.apply(catalog, prices, private, given, fingerprint)
                return _render(request, plan=plan, applied=True, **values)
            except Refusal as refusal:
                values["faults"] = refusal.faults
        values["plan"] = plan = Plan(catalog, prices, private, given)
        if typed.get("download"):
            return left_out_file(plan, voice)
        values["may_apply"] = applying.would_do_anything(plan)
    except Refusal as refusal:
        values |= {"faults": refusal.faults, "question": refusal if isinstance(refusal, Question) else None}
    return _render(request, **values)


@router.get("/options")
def goods_options(request: Request, catalog: OpenCatalog, me: Me, q: Words = "", private: bool = False) -> Response:
    private = private or not editing.may_write(me, private=False)
    found = [(kind, *catalog.search(kind, q, _MOST_OPTIONS, private=private)) for kind in GOODS]
    return render(request, "catalog/prices/options.html", found=[each for each in found if each[1]])
