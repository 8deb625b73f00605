"""Adding a test to the catalog from its page. The address holds the inputs, so they outlast a sign-in or a refusal."""

from typing import Any

from fastapi import APIRouter, Depends, Request, Response

from app.accounts.access import MEMBER
from app.base.faults import Refusal
from app.catalog.addresses import entry_address
from app.catalog.kinds import EMITTERS
from app.catalog.service import OpenCatalog
from app.design.bench.curve_page import EMITTER_CURVE
from app.design.bench.entries import add_entry
from app.design.bench.local_loss_page import LOCAL_LOSS
from app.design.bench.uniformity_page import UNIFORMITY
from app.web.addresses import redirect
from app.web.posted import Posted
from app.web.readers import Reader
from app.web.templating import render
from app.web.time_zones import zone_of
from app.workbench.bench import Place, Workbench
from app.workbench.routes import sheet_at

router = APIRouter(include_in_schema=False, dependencies=[MEMBER])


def _add_routes(bench: Workbench[Any, Any]) -> None:
    def own_place(catalog: OpenCatalog) -> Place:
        return Place(bench=bench, path=bench.path, catalog=catalog)

    here, path = Depends(own_place, scope="function"), f"{bench.path}/catalog/save"

    @router.get(path)
    def ask(request: Request, voice: Reader, place: Place = here) -> Response:
        """Where signing in leads back to."""
        return render(request, "design/bench/entry.html", sheet=sheet_at(place, request, voice), faults=[])

    @router.post(path)
    def add(request: Request, typed: Posted, voice: Reader, place: Place = here) -> Response:
        sheet = sheet_at(place, request, voice)
        if sheet.errors:
            return render(request, "design/bench/entry.html", status=422, sheet=sheet, faults=[])
        try:
            entry = add_entry(
                sheet.request, sheet.result, sheet.catalog, voice, not typed.get("shared"), zone_of(request)
            )
        except Refusal as refusal:
            faults = [fault.message(voice) for fault in refusal.faults]
            return render(request, "design/bench/entry.html", status=refusal.status, sheet=sheet, faults=faults)
        return redirect(entry_address(EMITTERS, entry), done="saved")


for _bench in EMITTER_CURVE, UNIFORMITY, LOCAL_LOSS:
    _add_routes(_bench)
