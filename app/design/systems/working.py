"""The equations and limits of a system's calculation."""

from collections.abc import Iterator

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.systems.results import SystemResult
from app.parts.fertigation.showing import injection_equation
from app.parts.lateral import working as of_laterals
from app.views.working import DEFINITION, Equation, Working, equation

LIMITS = (
    N_("Each shift is in steady flow, and the ground between two nodes is straight."),
    N_("The surge is an estimate for valves that close steadily. A power cut and a parted column are not worked out."),
)


def _equations(result: SystemResult, voice: Voice) -> Iterator[Equation]:
    prepared = result.prepared
    for law in dict.fromkeys(each.friction for each in prepared.system.mains):
        found = of_laterals.friction_equation(law, voice)
        yield found._replace(title=f"{voice.say('Mains')} · {found.title}")
    yield equation(voice, N_("Valves and head unit"), "Δp = (Q/Kv)² bar; Cv = 1.156·Kv", source=DEFINITION)
    yield equation(voice, N_("Regulator"), "p₂ = min(p₀, p₁ − Δp)")
    if any(prepared.fed):
        how = voice.say("Every emitter is solved at the pressure that it gets, as on the block page.")
        yield equation(voice, N_("Blocks"), "q = k·p^x", how)
    if pump := prepared.pump:
        yield equation(voice, N_("Pump"), "H(Q) = s²·H₁(Q/(n·s)); η(Q) = η₁(Q/(n·s))")
        motor = f"ηm = {voice.amount(100 * pump.motor_efficiency, U.PERCENT)}"
        yield equation(voice, N_("Power drawn"), "P = ρ·g·Q·H/(η·ηm)", motor)
        yield equation(
            voice, N_("NPSH available"), "NPSH = (pa − pv)/(ρ·g) − z − h; pa = 101.3·(1 − 0.0065·Z/293)^5.26 kPa"
        )
    moduli = voice.formula("K = 2.07 GPa; E = 2.76 GPa (PVC), 0.79 GPa (PE)")
    yield equation(voice, N_("Surge if sudden"), "ΔH = a·V/g; a = √(K/ρ)/√(1 + (K/E)·D/e); t ≤ 2·Σ(L/a)", moduli)
    room = voice.say("ΔH is the least room between the pressure at rest and a rating, on the way to the valve.")
    yield equation(voice, N_("Closing time"), "t = 2·Σ(L·V)/(g·ΔH)", room)
    yield equation(voice, N_("Fertiliser at the valve"), "t = Σ(L/V)")
    if prepared.request.fertigation:
        yield injection_equation(voice)


def working(result: SystemResult, voice: Voice) -> Working:
    return Working(list(_equations(result, voice)), result.sources, LIMITS)
