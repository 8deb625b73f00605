"""What the report page answers: itself, a file, or itself again once its quote is remembered or issued."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal, NamedTuple

from fastapi import Request, Response

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.numbers import exact_text
from app.projects import quoting
from app.quotes.bill import whole
from app.quotes.changes import is_outdated
from app.quotes.quote import selling_unit
from app.quotes.results import BillLine
from app.reports import files, line_form, quote_view, saved
from app.reports.bill_view import bill_card, unit_price
from app.reports.desk import Desk
from app.reports.draft import Draft
from app.reports.form import key
from app.web.fields import Field
from app.web.templating import render
from app.web.time_zones import zone_of

Action = Literal["show", "update", "fill", "issue", "pdf", "xlsx"]
_FILES = {"pdf": files.pdf, "xlsx": files.workbook}


class Row(NamedTuple):
    """A line as it is `counted` and as it is `billed`. `usual` has what stands in for its blank quantity and price."""

    id: str
    group: str
    counted: BillLine
    billed: BillLine
    fields: tuple[Field, ...]
    usual: tuple[str, str]
    unit: str
    by_length: str
    is_outdated: bool
    if_joined: int | None  # the rolls that would do then, if they are fewer


def _rows(draft: Draft) -> Iterator[Row]:
    voice, changes = draft.voice, {each.key: each for each in draft.report.spec.lines}
    if not (draft.bill and (counted := draft.report.counted)):
        return
    for line, billed in zip(counted.lines, draft.bill.lines, strict=False):
        unit, size = selling_unit(line, voice)
        _, _, price, _ = fields = line_form.fields_of(line, voice)
        known = line.unit_price if line.key in changes else billed.unit_price
        usual = (
            voice.amount(line.counted / (1 if line.packs else size)),
            "" if known is None else price.show(exact_text(known), voice),
        )
        by_length = unit_price(billed, voice) if line.packs and billed.unit_price else ""
        outdated = line.key in changes and is_outdated(changes[line.key], line)
        least = whole(line.with_waste / line.sold_length_m) if line.sold_length_m else None
        fewer = least if least and least < line.counted else None
        group = quote_view.group_of(line.part)
        yield Row(line_form.short(line.key), group, line, billed, fields, usual, unit, by_length, outdated, fewer)


def _hints(draft: Draft) -> dict[str, str]:
    own = [needs.running for needs, _ in draft.report.built] if draft.bill else []
    known = {"quote.days_per_year": {it.days_per_year for it in own}}
    known["quote.energy_price_per_kwh"] = {it.energy_price_per_kwh for it in own}
    hints = {}
    for name, field in draft.desk.form.fields.items():
        hint = known[name].pop() if len(known.get(name, ())) == 1 else field.placeholder
        hints[name] = field.show(field.text(hint), draft.voice) if hint else ""
    return hints


def _page(request: Request, draft: Draft, status: int = 200, **shown: Any) -> Response:
    desk, voice, bill, quote = draft.desk, draft.voice, draft.bill, draft.quote
    free = (
        dict(zip(draft.typed_lines.free, (it for it in bill.lines if it.part == "free"), strict=True)) if bill else {}
    )
    usual: dict[str, Any] = {
        "version": draft.sent.get("version", desk.kept[1]),
        "trouble": draft.unquoted,
        "conflict": None,
        "issued_now": None,
        "is_kept": False,
    }
    return render(
        request,
        "reports/report.html",
        status,
        desk=desk,
        draft=draft,
        shown=desk.form.shown(draft.values, voice) | draft.lines.shown(draft.values, voice),
        state={"errors": draft.errors, "hints": _hints(draft), "sources": {}},
        read_as=desk.form.read_as(draft.sent, voice) if "typed" in draft.sent else {},
        designs={key(each): each for each in desk.designs or ()},
        rows=list(_rows(draft)) if desk.is_quoted else [],
        free=[(f"f{at}", line_form.free_fields(at), free.get(f"f{at}")) for at in range(draft.free_rows)],
        other_items=draft.report.other_items[:200] if draft.free_rows else [],
        plain_bill=bill and not desk.is_quoted and bill_card(bill, voice),
        keys=quote_view.keys(bill, quote, voice) if bill and quote and not draft.errors else [],
        sums=quote_view.sums(quote, voice) if quote and not draft.errors else [],
        money=lambda amount: quote_view.money(amount, draft.report.currency, voice),
        unprintable=files.unprintable(draft.report) if draft.report.subjects else "",
        issued=quoting.issued(desk.catalog.session, desk.opened.project) if desk.opened else [],
        **usual | shown,
    )


def _kept(draft: Draft, *, issues: bool) -> dict[str, Any]:
    """The PDF is made first, as nothing slow may follow a write."""
    desk, sent = draft.desk, draft.sent.get("version", "")
    assert desk.opened is not None
    if issues and not desk.is_saved:
        raise Refusal(Fault("not_saved", N_("Save the design first, so that the quote names its revision.")))
    to_issue = saved.to_issue(desk.opened, draft.report) if issues else None
    base = int(sent) if sent.isdecimal() and len(sent) < 10 else desk.kept[1]
    version = desk.remember(draft.choices, draft.report.spec, base)
    return {"version": version, "is_kept": True, "issued_now": to_issue and quoting.issue(desk.opened, *to_issue)}


def answer(request: Request, desk: Desk, sent: Mapping[str, str], action: Action) -> Response:
    """If an input is wrong, or the file cannot be made, it is the page that says so."""
    draft = Draft(desk, sent, zone_of(request), fills=action == "fill")
    if draft.errors:
        return _page(request, draft, 422 if action in _FILES else 200)
    try:
        if action in _FILES:
            return _FILES[action](draft.report)
        kept = _kept(draft, issues=action == "issue") if desk.may_keep and action != "show" else {}
    except Refusal as refusal:
        desk.catalog.session.rollback()
        fault = refusal.faults[0]
        latest = fault.limit if fault.field == "version" else None
        return _page(
            request, draft, 422 if action in _FILES else 200, trouble=fault.message(desk.voice), conflict=latest
        )
    return _page(request, draft, **kept)
