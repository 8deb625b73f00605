"""The page of measured uniformity."""

from app.base import units as U
from app.base.languages import N_
from app.design.bench import examples, uniformity
from app.design.bench.inputs import FLOW_NAMES, Values, tested_section
from app.design.bench.schemas import UniformityRequest
from app.design.bench.uniformity_view import outcome, view
from app.formats.tables.columns import Column
from app.formats.tables.timed import VOLUME
from app.web.fields import Numbers
from app.web.forms import Form, Section
from app.workbench.bench import Display, Editor, Workbench
from app.workbench.kinds import Calculation

_VALUE = Column(
    "value",
    N_("Volume or flow"),
    f"{FLOW_NAMES}, {VOLUME.aliases}, volume, values, depth, valor, valores, lâmina",
    largest=100_000,
    has_gaps=True,
)
_OVER = N_("What excellent, good, fair and poor must be over.")


def _limits(name: str, label: str, help_text: str, scale: uniformity.UsualScale) -> Numbers:
    usual = "; ".join(map(str, scale.limits))
    return Numbers(f"{name}_limits_percent", label, help_text, U.PERCENT, placeholder=usual, wide=True)


_FORM = Form(
    Section(
        "",
        Values(
            "values",
            N_("Readings"),
            N_("A column, a row or a grid, in any one unit. If the times differ, add a column headed Time."),
            columns=(_VALUE,),
            wide=True,
        ),
    ),
    Section(
        N_("Class limits"),
        _limits("cuc", N_("CUC"), _OVER, uniformity.CUC_SCALE),
        _limits("du", N_("DU"), _OVER, uniformity.DU_SCALE),
        _limits("cv", N_("CV"), N_("The most for excellent, average, marginal and poor."), uniformity.CV_SCALE),
    ),
    tested_section(N_("A copy of it gets the CV.")),
)


UNIFORMITY = Workbench(
    "uniformity",
    "/uniformity",
    N_("Measured uniformity"),
    N_("CUC, DU and CV of volumes or flows, from the bench or the field."),
    Calculation("/bench/uniformity", UniformityRequest, examples.VOLUMES, uniformity.calculate),
    Editor(_FORM),
    Display(outcome, view),
)
