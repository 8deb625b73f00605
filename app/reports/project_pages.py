"""What a project's page shows of its quotes: its area, flow and cost, and each quote that it has issued."""

from fastapi import APIRouter, Request, Response

from app.accounts.access import MEMBER
from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.projects import quoting
from app.projects.access import ProjectToView
from app.projects.places import Number
from app.reports import quote_view, saved
from app.reports.schemas import ReportOptions
from app.views.pieces import Figure
from app.web.readers import Reader
from app.web.templating import environment, render

router = APIRouter(prefix="/projects/{project_id}", include_in_schema=False, dependencies=[MEMBER])
environment.globals.update(with_unpriced=quote_view.with_unpriced)


@router.get("/totals")
def totals(request: Request, opened: ProjectToView, voice: Reader) -> Response:
    options = ReportOptions(units=voice.units, pressure_unit=voice.pressure, flow_unit=voice.flow)
    try:
        report = saved.of_project(opened, options, None, voice.language)
        bill = report.bill()
        price, cost, _ = quote_view.keys(bill, report.quote(), voice) if bill else (None, None, None)
    except Refusal as refusal:
        return render(request, "reports/totals.html", keys=[], said=refusal.faults[0].message(voice))
    if bill is None:
        return render(request, "reports/totals.html", keys=[], said="")
    built = [each for each in report.subjects if each.is_built]
    flow = Figure(
        N_("Greatest flow"), bill.max_flow_m3_per_h, U.MAIN_FLOW, voice.say("of one design") * (len(built) > 1)
    )
    names = ", ".join(each.name + f" × {voice.amount(each.copies)}" * (each.copies > 1) for each in built)
    keys = [Figure(N_("Area watered"), bill.area_ha, U.AREA), flow, cost, price]
    return render(request, "reports/totals.html", keys=keys, said=voice.say("Counted: {names}.", names=names))


@router.get("/issued-quotes/{number}")
def issued_quote(opened: ProjectToView, number: Number) -> Response:
    return saved.as_download(quoting.one_issued(opened.session, opened.project, number))
