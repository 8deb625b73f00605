"""A soil's charts and working."""

from collections.abc import Sequence

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.parts.soil.description import SoilDescription
from app.parts.soil.specs import SoilSpec
from app.views.charts import Axis, Chart, Series
from app.views.working import THEBALDI, Equation, equation

WATER_CONTENT = Axis(N_("Water content"), U.THETA, from_zero=True)
_SUCTION = Axis(N_("Suction"), U.PRESSURE, log=True)


def soil_charts(
    soil: SoilDescription, voice: Voice, pins: Sequence[tuple[str, int, SoilDescription]] = ()
) -> list[Chart]:
    def lines(column: str) -> list[Series]:
        return [
            Series(name, [at.suction_kpa for at in each.curves], [getattr(at, column) for at in each.curves], colour)
            for name, colour, each in ((voice.say("This soil"), 0, soil), *pins)
        ]

    conductivity = Axis(N_("Conductivity"), U.CONDUCTIVITY, log=True)
    return [
        Chart("retention", N_("Water retention"), _SUCTION, WATER_CONTENT, lines("theta")),
        Chart("conductivity", N_("Hydraulic conductivity"), _SUCTION, conductivity, lines("conductivity_cm_per_h")),
    ]


def soil_equations(soil: SoilDescription, spec: SoilSpec, voice: Voice) -> list[Equation]:
    shape = f"θr = {voice.figure(soil.theta_r)}; θs = {voice.figure(soil.theta_s)}; n = {voice.figure(soil.n)}"
    shape += f"; α = {voice.figure(soil.alpha_per_cm)}/cm"
    ks = f"Ks = {voice.amount(soil.ks_cm_per_h, U.CONDUCTIVITY, extra=1)}"
    alpha = f"αG = {voice.amount(soil.gardner_alpha_per_m, U.PER_M)}"
    found = [
        equation(
            voice, N_("Water retention"), "θ = θr + (θs − θr)·Se; Se = (1 + (α·h)^n)^−m; m = 1 − 1/n", shape, THEBALDI
        ),
        equation(voice, N_("Hydraulic conductivity"), "K = Ks·√Se·(1 − (1 − Se^(1/m))^m)²", ks, THEBALDI),
        equation(voice, N_("Gardner's α"), "αG = Ks/∫K(h)dh", alpha, THEBALDI),
    ]
    if spec.sand_percent is not None:
        means = voice.say("Geometric means over the model's ensemble")
        model = f"Rosetta {spec.rosetta_version}"
        found.append(equation(voice, N_("From its texture"), model, means, N_("The rosetta-soil library")))
    return found
