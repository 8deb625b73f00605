"""The admin's page for what heads every report."""

from base64 import b64encode
from typing import Any

from fastapi import APIRouter, Request, Response, UploadFile
from sqlalchemy.orm import Session

from app.accounts.access import ADMIN
from app.base.database import Db
from app.base.faults import Refusal
from app.reports.firm import FirmDetails, firm_of
from app.web.addresses import redirect
from app.web.posted import Posted, filled, refused
from app.web.templating import render

router = APIRouter(prefix="/firm", include_in_schema=False, dependencies=[ADMIN])


def _page(request: Request, session: Session, **values: Any) -> Response:
    firm = firm_of(session)
    return render(request, "reports/firm.html", firm=firm, logo=b64encode(firm.logo_png or b"").decode(), **values)


@router.get("")
def firm_page(request: Request, session: Db) -> Response:
    return _page(request, session)


@router.post("")
def change_firm(request: Request, typed: Posted, session: Db, logo: UploadFile | str | None = None) -> Response:
    from app.formats.pdf.logo import logo_png  # noqa: PLC0415  # its libraries would slow every start

    try:
        details = filled(FirmDetails, typed)
        picture = logo_png(logo.file.read()) if logo and not isinstance(logo, str) and logo.filename else None
    except Refusal as refusal:
        return _page(request, session, **refused(request, refusal, typed))
    firm = firm_of(session)
    firm.name, firm.contact, firm.currency = details.name, details.contact, details.currency
    firm.logo_png = picture or (None if typed.get("remove_logo") else firm.logo_png)
    session.add(firm)
    return redirect("/firm", done="saved")
