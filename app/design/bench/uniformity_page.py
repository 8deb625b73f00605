"""The page of measured uniformity."""

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.bench import examples, uniformity
from app.design.bench.inputs import FLOW_NAMES, Values, tested_section
from app.design.bench.page_parts import shared_extras
from app.design.bench.schemas import UniformityRequest, UniformityResult
from app.formats.tables.columns import Column
from app.formats.tables.timed import VOLUME
from app.views.charts import Axis, Chart, Series
from app.views.working import DEFINITION, equation
from app.web.fields import Numbers
from app.web.forms import Form, Section
from app.workbench.bench import Figure, Outcome, Rows, Sheet, Workbench

_Sheet = Sheet[UniformityRequest, UniformityResult]
_VALUE = Column(
    "value",
    N_("Volume or flow"),
    (
        *FLOW_NAMES,
        *VOLUME.aliases,
        *("volume", "values", "depth", "valor", "valores", "lâmina"),
    ),
    largest=100_000,
    has_gaps=True,
)
_OVER = N_("What excellent, good, fair and poor must be over.")


def _limits(name: str, label: str, help_text: str, scale: uniformity.UsualScale) -> Numbers:
    usual = "; ".join(map(str, scale.limits))
    return Numbers(f"{name}_limits_percent", label, help_text, quantity=U.PERCENT, placeholder=usual, wide=True)


_FORM = Form(
    Section(
        "",
        (
            Values(
                "values",
                N_("Readings"),
                N_("A column, a row or a grid, in any one unit. If the times differ, add a column headed Time."),
                columns=(_VALUE,),
                wide=True,
            ),
        ),
    ),
    Section(
        N_("Class limits"),
        (
            _limits("cuc", N_("CUC"), _OVER, uniformity.CUC_SCALE),
            _limits("du", N_("DU"), _OVER, uniformity.DU_SCALE),
            _limits("cv", N_("CV"), N_("The most for excellent, average, marginal and poor."), uniformity.CV_SCALE),
        ),
    ),
    tested_section(N_("A copy of it gets the CV.")),
)


def _charts(sheet: _Sheet) -> list[Chart]:
    result, voice = sheet.result, sheet.voice
    ends, lowest = [1, result.count], result.lowest_quarter_mean
    series = [
        Series(voice.say("Measured"), range(1, result.count + 1), result.values, style="points"),
        Series(voice.say("Mean"), ends, [result.mean] * 2, 2),
        Series(voice.say("Mean of the lowest quarter"), ends, [lowest] * 2, 1),
    ]
    x, y = Axis(N_("Reading"), U.COUNT), Axis(_VALUE.label, U.NUMBER)
    return [Chart("readings", N_("The readings, in order"), x, y, series)]


def _values(result: UniformityResult, voice: Voice) -> Rows:
    return [
        (voice.say("Reading"), voice.say(_VALUE.label), voice.heading(N_("Deviation"), U.PERCENT)),
        *((number, value, 100 * (value / result.mean - 1)) for number, value in enumerate(result.values, 1)),
    ]


def _outcome(result: UniformityResult, _: Voice) -> Outcome:
    figures = [
        Figure(N_("CUC"), result.cuc_percent, U.PERCENT),
        Figure(N_("DU"), result.du_percent, U.PERCENT),
        Figure(N_("CV"), result.cv_percent, U.PERCENT),
        Figure(N_("Mean"), result.mean, U.NUMBER),
        Figure(N_("Readings"), result.count, U.COUNT),
    ]
    return Outcome(result.message, None, figures)


def _extras(sheet: _Sheet) -> dict[str, object]:
    result, voice = sheet.result, sheet.voice
    quarter = voice.say("q₂₅ = {value}, the mean of the lowest quarter", value=voice.amount(result.lowest_quarter_mean))
    deviation = f"s = {voice.figure(result.mean * result.cv_percent / 100)}"
    count = f"n = {result.count}; q̄ = {voice.amount(result.mean)}"
    equations = [
        equation(voice, N_("CUC"), "100·(1 − Σ|q − q̄|/(n·q̄))", count, DEFINITION),
        equation(voice, N_("DU"), "100·q₂₅/q̄", quarter, DEFINITION),
        equation(voice, N_("CV"), "100·s/q̄; s² = Σ(q − q̄)²/(n − 1)", deviation, DEFINITION),
        equation(voice, N_("95% interval"), "CV·√((n − 1)/χ²)", voice.say("For values that scatter normally.")),
    ]
    return shared_extras(sheet) | {"equations": equations}


UNIFORMITY: Workbench[UniformityRequest, UniformityResult] = Workbench(
    kind="uniformity",
    path="/uniformity",
    api="/bench/uniformity",
    title=N_("Measured uniformity"),
    intro=N_("CUC, DU and CV of volumes or flows, from the bench or the field."),
    form=_FORM,
    schema=UniformityRequest,
    example=examples.VOLUMES,
    template="design/bench/uniformity.html",
    calculate=uniformity.calculate,
    outcome=_outcome,
    charts=_charts,
    tables={"values": _values},
    extras=_extras,
)
