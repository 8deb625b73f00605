"""What can be asked of a report."""

import datetime
from typing import Annotated, Literal

from pydantic import Field

from app.base.schema import ShortText
from app.base.units import FlowUnit, PressureUnit, System
from app.base.voice import Voice
from app.quotes.specs import Copies, KeptOptions
from app.web.time_zones import TimeZone

ReaderOfPdf = Literal["designer", "client", "crew", "engineer"]


class ReportOptions(KeptOptions):
    """A text that is left out comes from the project, the account or the firm's page, where there is one."""

    reader: ReaderOfPdf = "designer"
    """Which PDF. The designer's is the calculation with the bill at cost, and the engineer's is that with no prices.
    The client's is the proposal, with no cost or markup. The crew's has a farm's drawings.
    """
    revision: ShortText | None = None
    date: Annotated[datetime.date, Field(strict=False)] | None = None
    """If left out, today in `time_zone`."""
    time_zone: TimeZone | None = None
    """The reader's, such as America/Sao_Paulo. If left out, the server's."""
    units: System = "metric"
    pressure_unit: PressureUnit | None = None
    """`m` is metres of water. If left out, kPa with metric units and psi with US units."""
    flow_unit: FlowUnit | None = None
    """For large flows, such as a block's. If left out, m³/h with metric units and gpm with US units."""

    def voice(self, language: str) -> Voice:
        return Voice(language, self.units, self.pressure_unit, self.flow_unit)


class DesignOptions(ReportOptions):
    copies: Annotated[Copies, Field(ge=1)] = 1
    """How many times the design is built, for the bill."""
