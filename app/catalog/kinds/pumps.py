"""Pumps, each with its curve at full speed."""

from collections.abc import Iterator
from itertools import pairwise
from operator import itemgetter
from typing import Annotated, Any, NotRequired

import numpy as np
from pydantic import AfterValidator, Field
from scipy.interpolate import PchipInterpolator
from typing_extensions import TypedDict

from app.base import units as U
from app.base.faults import Fault
from app.base.languages import N_
from app.base.schema import Name
from app.base.voice import Voice
from app.catalog.curves import Curve
from app.catalog.inputs import MAKER, MODEL, PRICE_EACH, SOURCE, buying
from app.catalog.kind import MADE_UP, Kind, ListColumn
from app.catalog.models import PumpRow
from app.catalog.schemas import Entry, PricedEach, without_unknowns
from app.engine import GRAVITY
from app.formats.tables.columns import Column
from app.views.charts import Axis, Chart, Series
from app.web.fields import Checkbox, Number
from app.web.forms import Form, Section

_MOST_POINTS, _CHARTED_POINTS = 100, 80
_HUMP = 1.05  # a curve may rise this much from its shut-off head
MOST_OVERLOAD = 1.25  # the shaft may take this much of the motor's power
IN_FRACTIONS = N_("No efficiency is over 1%. Check that they are percentages, not fractions.")


class PumpPoint(TypedDict):
    flow_m3_per_h: Annotated[float, Field(ge=0, le=100_000)]
    head_m: Annotated[float, Field(ge=0, le=2000)]
    efficiency_percent: NotRequired[Annotated[float, Field(ge=0, le=100)] | None]
    npsh_m: NotRequired[Annotated[float, Field(ge=0, le=100)] | None]
    """The net positive suction head that it needs."""


def is_in_fractions(points: list[PumpPoint]) -> bool:
    return 0 < max((each.get("efficiency_percent") or 0 for each in points), default=0) <= 1


def _in_order(points: list[PumpPoint]) -> list[dict[str, Any]]:
    """By flow, as Brazilian tables go by head, and without the figures that are not known."""
    return sorted(without_unknowns(points), key=itemgetter("flow_m3_per_h"))


CURVE_COLUMNS = (
    Column("flow_m3_per_h", N_("Flow"), "q, capacity, flow rate, vazão, caudal", quantity=U.MAIN_FLOW, largest=1e5),
    Column(
        "head_m",
        N_("Total head"),
        "h, tdh, head, total dynamic head, amt, hm, hmt, altura, altura manométrica, altura manométrica total, carga",
        quantity=U.PUMP_HEAD,
        largest=2000,
    ),
    Column(
        "efficiency_percent",
        N_("Pump efficiency"),
        "η, eff, eta, efficiency, rend, rendimiento, eficiência",
        quantity=U.PERCENT,
        required=False,
        largest=100,
    ),
    Column("npsh_m", "NPSH", "npshr, npsh required, npsh requerido", quantity=U.PUMP_HEAD, required=False, largest=100),
)


class PumpFigures(PricedEach):
    sort_words = "pump motobomba"
    maker: Name
    model: Name
    frequency_hz: Annotated[float, Field(ge=10, le=400)] | None = None
    speed_rpm: Annotated[float, Field(ge=100, le=20_000)] | None = None
    motor_kw: Annotated[float, Field(gt=0, le=10_000)] | None = None
    submersible: bool = False
    curve: Annotated[list[PumpPoint], Field(min_length=2, max_length=_MOST_POINTS), AfterValidator(_in_order)]
    """Kept in order of flow. Efficiency and NPSH are left out of a point where they are not known."""

    def known(self, name: str) -> tuple[list[float], list[float]]:
        """The flows at which a figure of the curve is known, and its values there."""
        points: list[dict[str, Any]] = [dict(each) for each in self.curve if name in each]
        return [each["flow_m3_per_h"] for each in points], [each[name] for each in points]

    def name_in(self, voice: Voice) -> str:
        return f"{self.maker} {self.model}"

    def sort_text(self) -> str:
        return f"{self.maker} {self.motor_kw or 0:09.2f} {self.model}"

    def marks(self) -> list[str]:
        return [N_("submersible")] if self.submersible else []

    def impossible(self) -> Iterator[Fault]:
        flows = self.known("head_m")[0]
        if twice := [flow for flow, other in pairwise(flows) if flow == other]:
            text = N_("Two points have a flow of {value}. Keep one of them.")
            yield Fault("repeated_flow", text, "curve", twice[0], quantity=U.MAIN_FLOW)
        elif self.curve[-1]["head_m"] >= self.curve[0]["head_m"]:
            text = N_("A pump's head falls as its flow grows, but this ends at {value} and starts at {limit}.")
            ends = self.curve[-1]["head_m"], self.curve[0]["head_m"]
            yield Fault("head_does_not_fall", text, "curve", *ends, U.PUMP_HEAD)

    def doubts(self) -> Iterator[Fault]:
        flows, heads = map(np.array, self.known("head_m"))
        if (rising := heads > _HUMP * np.minimum.accumulate(heads)).any():
            text = N_("The head rises with the flow at {value}. Check that point.")
            yield Fault("head_rises", text, "curve", float(flows[rising][0]), quantity=U.MAIN_FLOW)
        if is_in_fractions(self.curve):
            yield Fault("unusual_figure", IN_FRACTIONS, "curve")
        elif self.motor_kw and (needed := max(map(_least_shaft_kw, self.curve))) > MOST_OVERLOAD * self.motor_kw:
            text = N_("The curve takes at least {value} from a motor of {limit}. Check the units of flow and head.")
            yield Fault("motor_too_small", text, "motor_kw", needed, self.motor_kw, U.POWER)

    def charts(self, voice: Voice) -> list[Chart]:
        if any(fault.code == "repeated_flow" for fault in self.impossible()):
            return []
        titles = N_("Head against flow"), N_("Efficiency against flow"), N_("NPSH needed against flow")
        charts = []
        for column, title in zip(CURVE_COLUMNS[1:], titles, strict=True):
            flows, values = self.known(column.name)
            series = [Series(voice.say("Points given"), flows, values, style="points")]
            if len(flows) > 1:
                between = np.linspace(flows[0], flows[-1], _CHARTED_POINTS)
                series.insert(0, Series(voice.say(column.label), between, PchipInterpolator(flows, values)(between)))
            if flows:
                axes = Axis(N_("Flow"), U.MAIN_FLOW, True), Axis(column.label, column.quantity, True)
                charts.append(Chart(column.name.partition("_")[0], title, *axes, series))
        return charts


class PumpEntry(PumpFigures, Entry):
    pass


def _least_shaft_kw(point: PumpPoint) -> float:
    """ρgQH/η, or the water's power alone where η is not known."""
    return GRAVITY * point["flow_m3_per_h"] / 3600 * point["head_m"] * 100 / (point.get("efficiency_percent") or 100)


def _range(column: Column) -> ListColumn:
    def text(entry: PumpEntry, voice: Voice) -> str:
        values = entry.known(column.name)[1]
        return voice.span(min(values, default=None), max(values, default=None), column.quantity)

    return ListColumn(column.name, column.label, column.quantity, text)


_FORM = Form(
    Section(
        "",
        MAKER,
        MODEL,
        Curve(
            "curve",
            N_("Curve"),
            N_(
                "One point on each line. Type, or paste the maker's table. Efficiency and NPSH may be left out. "
                "With only one of them, give the columns a header."
            ),
            U.MAIN_FLOW,
            columns=CURVE_COLUMNS,
            symbols=("Q", "H", "η", "NPSH"),
            most_rows=_MOST_POINTS,
            wide=True,
        ),
        Number("motor_kw", N_("Motor"), quantity=U.POWER),
        Number("frequency_hz", N_("Frequency"), quantity=U.FREQUENCY),
        Number("speed_rpm", N_("Speed"), quantity=U.SPEED),
        Checkbox("submersible", N_("Submersible")),
        SOURCE,
    ),
    buying(PRICE_EACH),
)
_POINTS = (0, 42), (10, 40), (20, 34), (30, 22)
PUMPS = Kind(
    "pumps",
    N_("Pumps"),
    PumpRow,
    PumpFigures,
    PumpEntry,
    _FORM,
    identity=("maker", "model"),
    named_by="model",
    listed=(*map(_range, CURVE_COLUMNS[:3]), "motor_kw", "frequency_hz"),
    aliases={"motor_kw": "power, motor power, potência, potencia", "speed_rpm": "rpm, rotação, velocidad de giro"},
    example={
        "maker": "Example",
        "model": "Pump 4",
        "motor_kw": 3,
        "curve": [{"flow_m3_per_h": flow, "head_m": head} for flow, head in _POINTS],
        "source": MADE_UP,
    },
    example_change={"price_each": 4200.0},
    example_id="schneider-bc-21-r-1-1-2-5-cv",
    before_charts=N_("Give two or more points to see the curve."),
)
