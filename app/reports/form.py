"""The inputs of the report page. Their names start with `report.`, as the address also holds a design's."""

from collections.abc import Mapping, Sequence

from app.base import units as U
from app.base.languages import N_
from app.base.schema import Schema, ShortText
from app.base.voice import Voice
from app.projects.models import Design
from app.reports.bill import ASSUMED_M
from app.reports.schemas import Copies, DesignOptions
from app.web.fields import Checkbox, Choice, Date, Field, Number
from app.web.forms import Form, Section

_COVER = (
    Field("report.title", N_("Title"), path="title", wide=True),
    Field("report.client", N_("Client")),
    Field("report.site", N_("Site")),
    Field("report.author", N_("Prepared by")),
    Field("report.firm", N_("Firm"), N_("Another name leaves out the logo.")),
    Date("report.date", N_("Date")),
    Field("report.revision", N_("Revision")),
    Choice("report.paper", N_("Paper"), choices={"a4": "A4", "letter": N_("Letter")}),
)
_UNLESS_KNOWN = N_("Unless the catalog has it.")
_TIMES = Number("report.copies", N_("Times built"), N_("How many like this one."), U.COUNT, placeholder=1)


class Choices(Schema):
    title: ShortText | None = None
    report: DesignOptions = DesignOptions()
    included: Mapping[str, bool] = {}
    copies: Mapping[str, Copies] = {}


def key(design: Design) -> str:
    return f"d{design.id}"  # a name of digits alone would be taken for a place in a list


def _buying(voice: Voice) -> tuple[Field, ...]:
    roll, length = ASSUMED_M[voice.units].values()
    return (
        Number("report.waste_percent", N_("Waste"), quantity=U.PERCENT, placeholder=DesignOptions().waste_percent),
        Number("report.roll_length_m", N_("Roll length"), _UNLESS_KNOWN, U.LENGTH, placeholder=roll),
        Number("report.pipe_length_m", N_("Stock length"), _UNLESS_KNOWN, U.LENGTH, placeholder=length),
    )


def design_form(voice: Voice, *, has_materials: bool) -> Form:
    return Form(
        Section("", *_COVER), *([Section(N_("Bill of materials"), _TIMES, *_buying(voice))] if has_materials else [])
    )


def project_form(voice: Voice, designs: Sequence[Design]) -> Form:
    """Its last section is drawn as a table of the designs."""
    chosen = (
        field
        for design in designs
        for field in (
            Checkbox(f"included.{key(design)}", ""),
            Number(f"copies.{key(design)}", _TIMES.label, quantity=U.COUNT),
        )
    )
    return Form(
        Section("", *_COVER), Section(N_("Bill of materials"), *_buying(voice)), Section(N_("Designs"), *tuple(chosen))
    )
