"""The firm's name, logo and currency."""

from sqlalchemy.orm import Session

from app.base.schema import Schema, ShortText
from app.quotes.specs import Currency
from app.reports.models import Firm


class FirmDetails(Schema):
    name: ShortText = ""
    contact: ShortText = ""
    currency: Currency = ""


def firm_of(session: Session) -> Firm:
    """Blank until an admin fills it in."""
    return session.get(Firm, 1) or Firm(id=1, name="", contact="", currency="", logo_png=None)
