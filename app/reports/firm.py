"""The firm's name, logo and currency."""

from typing import Annotated

from pydantic import StringConstraints
from sqlalchemy.orm import Session

from app.base.schema import PLAIN, Schema, ShortText
from app.reports.models import Firm


class FirmDetails(Schema):
    name: ShortText = ""
    contact: ShortText = ""
    currency: Annotated[str, StringConstraints(strip_whitespace=True, max_length=10), PLAIN] = ""


def firm_of(session: Session) -> Firm:
    """Blank until an admin fills it in."""
    return session.get(Firm, 1) or Firm(id=1, name="", contact="", currency="", logo_png=None)
