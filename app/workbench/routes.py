"""The routes that every workbench has: its page, its results, and its downloads."""

from collections.abc import Awaitable, Callable, Mapping
from itertools import chain
from typing import Any, TypeVar

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.datastructures import URL
from fastapi.responses import RedirectResponse

from app.base.faults import Fault, Refusal, not_found
from app.base.languages import N_
from app.base.storage_errors import storing
from app.base.voice import Voice
from app.web.fields import Picker
from app.web.forms import Values
from app.web.posted import Posted
from app.web.readers import Reader, choices_in, drawn_voice
from app.web.streaming import csv_download
from app.web.templating import render
from app.workbench.bench import Place, Sheet, Workbench
from app.workbench.documents import Document
from app.workbench.inputs import input_state, picked_name
from app.workbench.kinds import Case

AnySheet = Sheet[Any, Any]
_Found = TypeVar("_Found")


def typed_values(bench: Workbench[Any, Any], typed: Mapping[str, str]) -> Values:
    """Read a form in the units and language that it was drawn in, which another tab may since have changed."""
    voice = drawn_voice(typed.get("typed", ""))
    return bench.form.from_typed(typed, voice, bench.form.from_query(typed.get("opened", "")))


def values_at(place: Place, request: Request, voice: Voice) -> Values:
    """The inputs that an address holds or, if it holds none, the saved design or the reader's example."""
    query, form = request.query_params, place.bench.form
    if not place.read_only and ("blank" in query or any(name in query for name in form.fields)):
        return form.from_address(query)
    return form.from_request(place.bench.calculation.example_for(voice)) if place.saved is None else place.saved


def sheet_at(place: Place, request: Request, voice: Voice) -> AnySheet:
    pins = () if place.read_only else request.query_params.getlist("pin")
    sheet: AnySheet = Sheet(place, values_at(place, request, voice), voice, pins)
    sheet.looking_at = request.query_params
    return sheet


def answered_at(place: Place, request: Request, voice: Voice) -> AnySheet:
    if not (sheet := sheet_at(place, request, voice)).is_ready:
        raise Refusal(Fault("invalid", N_("These inputs have no result, so there is nothing to download.")))
    return sheet


def sheet_context(sheet: AnySheet) -> dict[str, Any]:
    """What the templates need. `state` is what the page's script copies to the inputs after each calculation."""
    editor, voice, fields = sheet.bench.editor, sheet.voice, sheet.form.fields
    pickers = [(each, sheet.values.get(each.name, "")) for each in fields.values() if isinstance(each, Picker)]
    hints, carry = editor.hints(sheet.values, sheet.catalog), {} if sheet.errors else editor.carry(sheet.result, voice)
    state = {"address": sheet.address(), "errors": sheet.errors}
    state |= input_state(sheet.form, sheet.values, hints, carry, sheet.catalog, voice)
    picked = {each.name: picked_name(each, held, sheet.catalog, voice) for each, held in pickers}
    return {"sheet": sheet, "state": state, "picked": picked, "view": sheet.view() if sheet.is_ready else None}


def only(wanted: type[_Found], find: Callable[..., Place | Document]) -> Callable[..., Awaitable[_Found]]:
    """For a route that serves just one of the two, at an address that may show either."""
    either = Depends(find, scope="function")

    async def found(place: object = either) -> _Found:
        if not isinstance(place, wanted):
            raise not_found()
        return place

    return found


def workbench_router(
    prefix: str,
    find_place: Callable[..., Place | Document],
    rule: Any,
    saved: Callable[..., Case] | None = None,
    *,
    editable: bool = True,
) -> APIRouter:
    """`saved` finds the design that a list shows the verdict of, which may be of a kind that has no workbench."""
    router = APIRouter(prefix=prefix, include_in_schema=False, dependencies=[rule])
    either, here = Depends(find_place, scope="function"), Depends(only(Place, find_place), scope="function")

    @router.get("")
    def page(request: Request, voice: Reader, place: Place | Document = either) -> Response:
        if isinstance(place, Document):
            return place.page.show(request, voice, place)
        return render(request, "workbench/page.html", **sheet_context(sheet_at(place, request, voice)))

    def submit(request: Request, typed: Posted, voice: Reader, place: Place = here) -> Response:
        """htmx gets the results alone. A plain form is sent on to the address that holds its inputs.

        With no scripts, the units and the language are chosen by sending the form, so that nothing typed is lost.
        """
        sheet: AnySheet = Sheet(place, typed_values(place.bench, typed), voice, typed.get("pins", "").split())
        if "hx-request" in request.headers:
            read_as = sheet.form.read_as(typed, drawn_voice(typed.get("typed", "")))
            return render(request, "workbench/update.html", read_as=read_as, **sheet_context(sheet))
        return RedirectResponse(str(URL(sheet.address()).include_query_params(**choices_in(typed))), 303)

    def start(request: Request, typed: Posted, voice: Reader, place: Place = here) -> dict[str, str]:
        """Answers with the `id` of a new job for these inputs, or with an `error`."""
        sheet: AnySheet = Sheet(place, typed_values(place.bench, typed), voice)
        if sheet.errors or (background := place.bench.calculation.background) is None:
            return {"error": sheet.outcome.message}
        try:
            with storing():
                job_id = background.start(sheet.request, sheet.catalog, request)
                sheet.catalog.session.commit()
            return {"id": job_id}
        except Refusal as refusal:
            sheet.catalog.session.rollback()
            return {"error": refusal.faults[0].message(voice)}

    if editable:
        router.post("")(submit)
        router.post("/start")(start)

    def in_address(request: Request, voice: Reader, place: Place = here) -> Case:
        return Sheet(place, values_at(place, request, voice), voice, pinned=True)

    listed = Depends(saved or in_address, scope="function")

    @router.get("/verdict")
    def verdict(request: Request, case: Case = listed) -> Response:
        return render(request, "workbench/verdict.html", outcome=case.outcome)

    @router.get("/{name}.csv")
    def table(name: str, request: Request, voice: Reader, place: Place = here) -> Response:
        view = answered_at(place, request, voice).view()
        tables = (each.rows for each in view.tables if each.name == name)
        rows = next(chain(tables, (chart.rows(voice) for chart in view.charts if chart.id == name)), None)
        if rows is None:
            raise HTTPException(404)
        return csv_download(rows, voice.decimal_mark, f"gotejo-{place.bench.name}-{name}.csv")

    @router.get("/parts/{part}")
    def results_part(part: str, request: Request, voice: Reader, place: Place = here) -> Response:
        if (make := place.bench.display.parts.get(part)) is None:
            raise HTTPException(404)
        sheet = answered_at(place, request, voice)
        return render(request, "workbench/part.html", sheet=sheet, part=make(sheet))

    def into(other_kind: str, request: Request, voice: Reader, place: Place = here) -> Response:
        if (give := place.bench.display.gives.get(other_kind)) is None:
            raise HTTPException(404)
        handed, other = give(answered_at(place, request, voice)), request.app.state.workbenches[other_kind]
        afresh = other.editor.afresh(voice.units) if other.editor.afresh else {}
        address = other.form.address(other.form.from_address(afresh | other.form.from_request(handed.request)))
        return RedirectResponse(f"{other.path}?{address}&stand_ins={','.join(handed.names)}", 303)

    if editable:
        router.get("/into/{other_kind}")(into)

    @router.get("/files/{file}")
    def own_file(file: str, request: Request, voice: Reader, place: Place | Document = either) -> Response:
        if isinstance(place, Document):
            return place.file(file, place.opens_on(voice), voice, request.query_params)
        if (make := place.bench.display.files.get(file)) is None:
            raise HTTPException(404)
        return make(answered_at(place, request, voice))

    return router
