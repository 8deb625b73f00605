"""The three models by name: their engine classes, their ranges in words, and their equations."""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field

from app import engine
from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.views.working import Equation, equation

Model = Literal["vermeiren_jobling", "souza_botrel", "darcy_weisbach"]
MODELS: dict[Model, type[engine.Microtube]] = {
    "vermeiren_jobling": engine.VermeirenJobling,
    "souza_botrel": engine.SouzaBotrel,
    "darcy_weisbach": engine.DarcyWeisbachTube,
}
NAMES: dict[str, str] = dict(zip(MODELS, ("Vermeiren & Jobling", "Souza & Botrel", "Darcy-Weisbach"), strict=True))
ALVES = N_("As given by Alves et al. (2015)")

TubeBore = Annotated[float, Field(ge=0.2, le=4)]
TubeLength = Annotated[float, Field(ge=0.01, le=100)]
TubeFlow = Annotated[float, Field(ge=0.01, le=500)]
TubeHead = Annotated[float, Field(ge=0.05, le=100)]
TubePressure = Annotated[float, Field(ge=0.49, le=981)]


def tube_of(model: Model, inner_diameter_mm: float, water_temperature_c: float) -> engine.Microtube:
    return MODELS[model](inner_diameter_mm / 1000, water_temperature_c)


def range_of(model: Model, voice: Voice) -> str:
    def bores(table: tuple[float, ...]) -> dict[str, str]:
        return {"low": voice.amount(table[0], U.TUBE_BORE), "high": voice.amount(table[-1], U.TUBE_BORE)}

    def flow(most: float) -> str:
        return voice.amount(most * U.LPH_PER_M3_PER_S, U.OUTLET_FLOW)

    if model == "vermeiren_jobling":
        most, table = engine.VermeirenJobling.MOST_FLOW, engine.VermeirenJobling.BORES_MM
        return voice.say("Bores of {low} to {high}, and flows up to {flow}.", flow=flow(most), **bores(table))
    if model == "souza_botrel":
        return voice.say("Bores of {low} to {high}, in laminar flow.", **bores(engine.SouzaBotrel.BORES_MM))
    return voice.say("Flows up to {flow}.", flow=flow(engine.DarcyWeisbachTube.MOST_FLOW))


def tube_equation(model: Model, bores_mm: Iterable[float], water_temperature_c: float, voice: Voice) -> Equation:
    """With the coefficients of each of these bores."""
    tubes = [tube_of(model, bore, water_temperature_c) for bore in bores_mm]
    figures = []
    for tube in tubes:
        figures.append(f"D = {voice.amount(1000 * tube.inner_diameter_m, U.TUBE_BORE)}")
        if isinstance(tube, engine.VermeirenJobling | engine.SouzaBotrel):
            figures += [f"{name} = {voice.figure(each)}" for name, each in zip("abc", tube.coefficients, strict=False)]
    if model == "vermeiren_jobling":
        formula = "q = a·L^b·H^c·D^3.1"
        figures.append(voice.say("q in L/h, L and H in m, D in mm"))
    else:
        formula = "H = f·L·V²/(2gD); f = 64/Re (Re < 2000); f = 0.3164/Re^0.25 (Re > 4000)"
        if model == "souza_botrel":
            formula = "H = 128·ν·L·Q/(πgD⁴) + 8Q²/(π²gD⁴) + (a·ln Re + b)·Q²/D⁴"
        figures.append(f"ν = {voice.amount(tubes[0].viscosity_m2_per_s * 1e6)} mm²/s")
    return equation(voice, NAMES[model], formula, "; ".join(figures), ALVES)
