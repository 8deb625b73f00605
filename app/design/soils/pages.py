"""The soil's page, and the charts and working that other pages borrow from it."""

from urllib.parse import urlencode

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.soils import service
from app.design.soils.api import YOLO_TEXTURE
from app.design.soils.service import SoilResult
from app.parts.lateral.hints import catalog_hints
from app.parts.soil.fields import carried_soil, soil_fields
from app.parts.soil.showing import soil_charts, soil_equations
from app.parts.soil.specs import SoilSpec
from app.web.forms import Form, Section
from app.workbench.bench import Figure, Outcome, Sheet, Workbench


def _outcome(soil: SoilResult, voice: Voice) -> Outcome:
    held = voice.amount(1000 * (soil.theta_at_33_kpa - soil.theta_at_1500_kpa), U.DEPTH_PER_DEPTH)
    message = voice.say(
        "This soil conducts {ks} when saturated, and holds {held} between suctions of {wet} and {dry}.",
        ks=voice.amount(soil.ks_cm_per_h, U.CONDUCTIVITY),
        held=held,
        wet=voice.amount(33, U.PRESSURE),
        dry=voice.amount(1500, U.PRESSURE, extra=-1),
    )
    figures = [
        Figure(N_("Gardner's α"), soil.gardner_alpha_per_m, U.PER_M),
        Figure("Ks", soil.ks_cm_per_h, U.CONDUCTIVITY),
        Figure("θr", soil.theta_r, U.THETA),
        Figure("θs", soil.theta_s, U.THETA),
        Figure("α", soil.alpha_per_cm, U.PER_CM),
        Figure("n", soil.n, U.NUMBER),
    ]
    return Outcome(message, None, figures)


def _extras(sheet: Sheet[SoilSpec, SoilResult]) -> dict[str, object]:
    figures = carried_soil(sheet.result, "") | {"private": 1}
    if sheet.request.sand_percent is not None:
        inputs = sheet.inputs()
        given = "; ".join(
            f"{sheet.voice.say(sheet.form.fields[name].label)}: {inputs[name]}"
            for name in inputs
            if name in sheet.values
        )
        figures["source"] = sheet.voice.say("Estimated by Rosetta. {inputs}", inputs=given)
    return {
        "equations": soil_equations(sheet.result, sheet.request, sheet.voice),
        "keep_address": f"/catalog/soils/new?{urlencode(figures)}",
    }


SOIL: Workbench[SoilSpec, SoilResult] = Workbench(
    kind="soil",
    path="/soil",
    api="/soils",
    title=N_("Soil"),
    intro=N_("How a soil holds and conducts water, from the catalog or its texture."),
    form=Form(Section("", soil_fields("", "soil_given"))),
    schema=SoilSpec,
    example=YOLO_TEXTURE | {"ks_cm_per_h": 1.78},
    template="design/subsurface/soil.html",
    calculate=service.describe,
    calculate_pin=service.describe,
    outcome=_outcome,
    charts=lambda sheet: soil_charts(
        sheet.result, sheet.voice, [None if pin.errors else pin.result for pin in sheet.pins]
    ),
    extras=_extras,
    hints=catalog_hints,
    carry=lambda soil: carried_soil(soil, ""),
)
