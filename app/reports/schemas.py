"""What can be asked of a report."""

import datetime
from typing import Annotated, Literal

from pydantic import Field

from app.base.schema import WHOLE, ShortText
from app.base.units import FlowUnit, PressureUnit, System
from app.base.voice import Voice
from app.reports.bill import Buying
from app.web.time_zones import TimeZone

Copies = Annotated[int, Field(ge=0, le=100_000), WHOLE]
ReaderOfPdf = Literal["designer", "client", "crew", "engineer"]
Sheet = Literal["a4", "a3", "a2", "a1", "letter", "tabloid", "arch_c", "arch_d"]


class ReportOptions(Buying):
    """A text that is left out comes from the project, the account or the firm's page, where there is one."""

    reader: ReaderOfPdf = "designer"
    """Which PDF. The designer's is the calculation with the bill at cost, and the engineer's is that with no prices.
    The client's is the proposal, with no cost or markup. The crew's has a farm's drawings.
    """
    client: ShortText | None = None
    site: ShortText | None = None
    author: ShortText | None = None
    registration: ShortText | None = None
    """The author's professional one, such as CREA-MG 123456/D or PE 12345."""
    certificate: ShortText | None = None
    """This job's record of technical responsibility, such as ART 1234567."""
    firm: ShortText | None = None
    revision: ShortText | None = None
    date: Annotated[datetime.date, Field(strict=False)] | None = None
    """If left out, today in `time_zone`."""
    time_zone: TimeZone | None = None
    """The reader's, such as America/Sao_Paulo. If left out, the server's."""
    paper: Literal["a4", "letter"] | None = None
    """If left out, A4 with metric units and Letter with US units."""
    sheet: Sheet | None = None
    """Of the crew's plan. If left out, A3 with metric units and Tabloid with US units."""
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
