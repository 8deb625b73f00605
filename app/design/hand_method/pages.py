"""The hand method's page."""

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.hand_method import service
from app.design.hand_method.api import SPRINKLERS
from app.design.hand_method.schemas import HandRequest, HandResult
from app.parts.ground.fields import SLOPE_HELP
from app.parts.lateral.forms import layout_fields
from app.parts.lateral.showing import DISTANCE, along
from app.parts.lateral.working import STEADY_FLOW
from app.parts.pipe.fields import friction_fields, temperature_field
from app.views.charts import Axis, Band, Chart, Series
from app.web.fields import Number, PipeStandard, Slope
from app.web.forms import Form, Section
from app.workbench.bench import Figure, Outcome, Sheet, Workbench

_FORM = Form(
    Section(
        "",
        (
            Number("outlet_count", N_("Number of outlets"), N_("Up to 20,000."), quantity=U.COUNT),
            Number("outlet_flow_lph", N_("Flow of each"), N_("The same at every outlet."), quantity=U.OUTLET_FLOW),
            Number("spacing_m", N_("Outlet spacing"), N_("Along the lateral."), quantity=U.LENGTH),
            Number("inner_diameter_mm", N_("Bore"), N_("Blank takes the next size."), quantity=U.DIAMETER),
            Number(
                "service_pressure_kpa", N_("Service pressure"), N_("What the outlet is rated at."), quantity=U.PRESSURE
            ),
            Number(
                "max_pressure_variation_percent",
                N_("Pressure variation, at most"),
                N_("Of the service pressure."),
                quantity=U.PERCENT,
                placeholder=20,
            ),
            Slope("slope_percent", N_("Slope"), SLOPE_HELP, quantity=U.PERCENT, placeholder=0, wide=True),
        ),
    ),
    Section(
        N_("Layout and daily depth"),
        (
            *layout_fields(""),
            Number("hours_per_day", N_("Run time a day"), N_("For the daily depth."), quantity=U.HOURS),
            Number(
                "efficiency_percent",
                N_("Efficiency"),
                N_("The share of the water stored."),
                quantity=U.PERCENT,
                placeholder=100,
            ),
        ),
    ),
    Section(N_("Friction and water"), (*friction_fields("friction"), temperature_field(""))),
    Section(
        N_("Pipe choice and stepwise check"),
        (
            PipeStandard("pipe_standard", N_("Pipe standard"), N_("Where to look for the next size."), wide=True),
            Number(
                "emitter_exponent",
                N_("Exponent x"),
                N_("Above 0, the stepwise flows follow the pressure."),
                placeholder=0,
                wide=True,
            ),
        ),
    ),
)


def _charts(sheet: Sheet[HandRequest, HandResult]) -> list[Chart]:
    request, result, voice = sheet.request, sheet.result, sheet.voice
    if not (outlets := result.stepwise.outlets) or not (service_kpa := request.service_pressure_kpa):
        return []
    worst = min(outlets, key=lambda outlet: outlet.pressure_kpa)
    highest = max(outlet.pressure_kpa for outlet in outlets)
    series = [
        along(outlets, "pressure_kpa", voice.say("Stepwise")),
        Series(voice.say("Service pressure"), [0, result.length_m], [service_kpa, service_kpa], 1),
        Series(voice.say("Worst outlet"), [worst.distance_m], [worst.pressure_kpa], style="mark"),
    ]
    band = Band(
        voice.say("Allowed band"), highest - service_kpa * request.max_pressure_variation_percent / 100, highest
    )
    return [
        Chart("pressure", N_("Pressure along the lateral"), DISTANCE, Axis(N_("Pressure"), U.PRESSURE), series, [band])
    ]


def _outcome(result: HandResult, _: Voice) -> Outcome:
    figures = [
        Figure(N_("Length"), result.length_m, U.LENGTH),
        Figure(N_("Inlet pressure"), result.inlet_pressure_kpa, U.PRESSURE),
        Figure(N_("Inlet flow"), result.inlet_flow_lph, U.PIPE_FLOW),
        Figure(N_("Head loss"), result.head_loss_m, U.HEAD),
        Figure(N_("Least diameter"), result.min_diameter_mm, U.DIAMETER),
        Figure(N_("Daily depth"), result.daily_depth_mm, U.DEPTH),
    ]
    return Outcome(result.message, result.passes, figures)


HAND_METHOD: Workbench[HandRequest, HandResult] = Workbench(
    kind="hand_method",
    path="/hand-method",
    api="/laterals/christiansen",
    limits=(STEADY_FLOW,),
    title=N_("Hand method"),
    intro=N_("Christiansen and Scaloppi, with the working shown and checked outlet by outlet."),
    form=_FORM,
    schema=HandRequest,
    example=SPRINKLERS,
    template="design/hand_method/results.html",
    calculate=service.calculate,
    outcome=_outcome,
    charts=_charts,
)
