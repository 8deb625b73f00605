"""The page of the models against measurements."""

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.microtubes import comparison, examples
from app.design.microtubes.comparison import MicrotubeComparisonRequest, MicrotubeComparisonResult
from app.design.microtubes.fields import BORE, LENGTH
from app.design.microtubes.tubes import ALVES, MODELS, NAMES, tube_equation
from app.formats.tables.columns import Column
from app.formats.tables.timed import FLOW_FROM_VOLUME
from app.parts.pipe.fields import temperature_field
from app.views.charts import Axis, Chart, Series
from app.views.working import equation
from app.web.fields import Number
from app.web.forms import Form, Section
from app.web.points import Points
from app.workbench.bench import Figure, Outcome, Rows, Sheet, Workbench

_Sheet = Sheet[MicrotubeComparisonRequest, MicrotubeComparisonResult]
_MOST_BORES_SHOWN = 8
COLUMNS = (
    Column(
        "inner_diameter_mm",
        N_("Bore"),
        (
            *("microtube bore", "diameter", "internal diameter", "diâmetro", "diâmetro do microtubo", "di"),
            *("diámetro interior", "diámetro del microtubo"),
        ),
        quantity=U.TUBE_BORE,
        required=False,
        fallbacks=("d",),
        largest=4,
    ),
    Column(
        "length_m",
        N_("Length"),
        ("microtube length", "tube length", "comprimento do microtubo", "longitud", "largo", "longitud del microtubo"),
        quantity=U.TUBE_LENGTH,
        required=False,
        fallbacks=("l",),
        largest=100,
    ),
    Column(
        "head_m",
        N_("Head"),
        (
            "pressure head",
            "head of water",
            "carga",
            "carga de pressão",
            "carga hidráulica",
            "carga de presión",
            "altura de carga",
        ),
        quantity=U.WATER_COLUMN,
        # As fallbacks these earn a note, which matters where a pressure states no unit.
        fallbacks=("pressure", "inlet pressure", "pressão", "presión", "altura", "h", "p"),
        largest=100,
    ),
    Column(
        "flow_lph",
        N_("Flow"),
        (
            *("measured flow", "observed flow", "flow rate", "discharge", "vazão medida", "vazão observada"),
            *("caudal", "caudal medido", "caudal observado", "gasto"),
        ),
        quantity=U.OUTLET_FLOW,
        fallbacks=("q",),
        largest=500,
        made_from=FLOW_FROM_VOLUME,
    ),
)
_FOR_BLANKS = N_("For rows that give none.")
_FORM = Form(
    Section(
        "",
        (
            Points(
                "measurements",
                N_("Measurements"),
                N_("Type or paste one on each line: all four figures, or only the head and the flow."),
                columns=COLUMNS,
                wide=True,
            ),
            Number("inner_diameter_mm", BORE, _FOR_BLANKS, quantity=U.TUBE_BORE),
            Number("length_m", LENGTH, _FOR_BLANKS, quantity=U.TUBE_LENGTH),
            temperature_field(""),
        ),
    )
)


def _charts(sheet: _Sheet) -> list[Chart]:
    rows = sheet.result.rows
    measured = [row.flow_lph for row in rows]
    estimates = [
        Series(NAMES[model], measured, [row.estimates_lph[model] for row in rows], colour, "points")
        for colour, model in enumerate(MODELS)
    ]
    ends = [0, max(measured)]
    series = [*estimates, Series(sheet.voice.say("Perfect agreement"), ends, ends, 6)]
    x, y = (Axis(label, U.OUTLET_FLOW, from_zero=True) for label in (N_("Measured flow"), N_("Flow by the model")))
    return [Chart("agreement", N_("Each model against the measurements"), x, y, series, comparable=False)]


def _rows(result: MicrotubeComparisonResult, voice: Voice) -> Rows:
    header = [voice.heading(column.label, column.quantity) for column in COLUMNS]
    body = (
        [voice.convert(getattr(row, column.name), column.quantity) for column in COLUMNS]
        + [voice.convert(flow, U.OUTLET_FLOW) for flow in row.estimates_lph.values()]
        for row in result.rows
    )
    return [header + [voice.heading(name, U.OUTLET_FLOW) for name in NAMES.values()], *body]


def _scores(result: MicrotubeComparisonResult, voice: Voice) -> Rows:
    flows = [voice.heading(label, U.OUTLET_FLOW) for label in ("RMSE", N_("Bias"))]
    body = (
        [
            NAMES[each.model],
            each.willmott_d,
            *(voice.convert(flow, U.OUTLET_FLOW) for flow in (each.rmse_lph, each.bias_lph)),
            each.rows_out_of_range,
        ]
        for each in result.models
    )
    return [[voice.say("Model"), voice.say("Willmott's d"), *flows, voice.say("Rows out of range")], *body]


def _extras(sheet: _Sheet) -> dict[str, object]:
    voice, bores = sheet.voice, [each.inner_diameter_mm for each in sheet.result.models[0].by_bore]
    meaning = voice.say("E is the model's flow, O the measured one and Ō the mean of those measured")
    equations = [
        equation(voice, N_("Willmott's d"), "d = 1 − Σ(E − O)²/Σ(|E − Ō| + |O − Ō|)²", meaning, ALVES),
        equation(voice, "RMSE", "√(Σ(E − O)²/n)", f"n = {len(sheet.result.rows)}"),
        equation(voice, N_("Bias"), "Σ(E − O)/n"),
        *(tube_equation(each, bores[:_MOST_BORES_SHOWN], sheet.request.water_temperature_c, voice) for each in MODELS),
    ]
    return {"equations": equations, "NAMES": NAMES, "COLUMNS": COLUMNS, "by_bore": 1 < len(bores) <= _MOST_BORES_SHOWN}


def _outcome(result: MicrotubeComparisonResult, _: Voice) -> Outcome:
    figures = [Figure(f"d, {NAMES[each.model]}", each.willmott_d, U.NUMBER) for each in result.models]
    figures += [Figure(f"RMSE, {NAMES[each.model]}", each.rmse_lph, U.OUTLET_FLOW) for each in result.models]
    return Outcome(result.message, None, [Figure(N_("Measurements"), len(result.rows), U.COUNT), *figures])


MICROTUBE_COMPARISON: Workbench[MicrotubeComparisonRequest, MicrotubeComparisonResult] = Workbench(
    kind="microtube_comparison",
    path="/microtube-comparison",
    api="/microtubes/compare",
    title=N_("Models against measurements"),
    intro=N_("Which of the three models suits your microtube."),
    form=_FORM,
    schema=MicrotubeComparisonRequest,
    example=examples.COMPARE,
    template="design/microtubes/comparison.html",
    calculate=lambda request, catalog, voice: comparison.compare(request, voice),
    outcome=_outcome,
    charts=_charts,
    tables={"scores": _scores, "measurements": _rows},
    extras=_extras,
)
