"""The equations of a water need, with its figures in them."""

from collections.abc import Iterator

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.water_need.forms import COVER_METHODS
from app.design.water_need.results import WaterNeedResult
from app.design.water_need.schemas import WaterNeedRequest
from app.parts.fertigation.showing import injection_equation
from app.views.working import Equation, Working, equation

_MANUAL = N_("FAO Irrigation Manual, module 9, as given by OpenCADIrrigation")
_KR = {
    "keller_bliesner": "Kr = √GC",
    "keller_karmeli": "Kr = GC/0.85 ≤ 1",
    "decroix": "Kr = 0.1 + GC ≤ 1",
    "freeman_garzoli": "Kr = GC + (1 − GC)/2 (GC ≥ 0.5); Kr = GC (GC < 0.5)",
}
_LIMITS = (
    N_(
        "Crop coefficients are FAO-56's for a well-kept crop in a sub-humid climate. Dry wind, variety and management "
        "change them. A peak from monthly figures is a month's mean, and a hot week runs above it."
    ),
    N_(
        "The shifts are equal in area, with no time between them. Each month stands alone: no water is carried over "
        "in the soil, and none is counted for soaking it before planting, for frost or for flushing."
    ),
)
_OF_THE_CHECK = N_(
    "The soil check follows one irrigation in a uniform soil, with no cracks, evaporation or rain, and with laterals "
    "too far apart to meet. Over a season, whatever is applied beyond the crop's use drains too. Check it by digging."
)


def _of_climate(request: WaterNeedRequest, result: WaterNeedResult, voice: Voice) -> Iterator[Equation]:
    if result.climate and result.climate.worked_out_count:
        formula = "ETo = (0.408·Δ·(Rn − G) + γ·900/(T + 273)·u₂·(es − ea))/(Δ + γ·(1 + 0.34·u₂)); G = 0.14·ΔT"
        yield equation(voice, "ETo", formula, source=N_("FAO-56, as given by the refet library"))
    if result.climate and result.climate.year_count > 1:
        said = voice.say("The chance that the kth greatest of n years is exceeded.")
        yield equation(voice, N_("Chance of a worse year"), "P = k/(n + 1)", said)
    if request.effective_rain_percent is None and any(each.rain_mm for each in result.months):
        formula = "Pe = P·(125 − 0.2·P)/125 (P ≤ 250 mm); Pe = 125 + 0.1·P"
        yield equation(voice, N_("Effective rain"), formula, source=N_("USDA SCS, as CLIMWAT's files have it"))


def _equations(request: WaterNeedRequest, result: WaterNeedResult, voice: Voice) -> Iterator[Equation]:
    amount, crop = voice.amount, result.crop
    yield from _of_climate(request, result, voice)
    if result.kr < 1:
        said = f"{COVER_METHODS[request.cover_method]}: {amount(result.kr)}"
        yield equation(voice, N_("Reduction for cover"), _KR[request.cover_method], said, _MANUAL)
    net, gross = amount(result.net_mm_per_day, U.DAILY_DEPTH), amount(result.gross_mm_per_day, U.DAILY_DEPTH)
    said = f"{amount(result.kr)} × {amount(result.kc)} × {amount(result.peak_eto_mm_per_day, U.DAILY_DEPTH)} = {net}"
    yield equation(voice, N_("Net depth"), "dn = Kr·Kc·ETo", said, _MANUAL)
    leaching = amount(result.leaching_percent / 100)
    if result.leaching_percent:
        said = f"{amount(request.water_ec_ds_per_m, U.SALINITY)}/(2 × {amount(crop.max_ece_ds_per_m, U.SALINITY)})"
        yield equation(voice, N_("Leaching"), "LR = ECw/(2·ECe)", f"{said} = {leaching}")
    said = f"{net}/({amount(result.efficiency_percent / 100)} × (1 − {leaching})) = {gross}"
    yield equation(voice, N_("Gross depth"), "dg = dn/(E·(1 − LR))", said)
    if result.max_interval_days is not None:
        shares = f"{amount(crop.depletion_percent, U.PERCENT)} × {amount(result.wetted_area_percent, U.PERCENT)}"
        held = amount(result.available_water_mm_per_m, U.DEPTH_PER_DEPTH)
        roots = amount(crop.root_depth_m, U.LENGTH, extra=1)
        said = f"{shares} × {held} × {roots}/{net} = {amount(result.max_interval_days, U.DAYS)}"
        yield equation(voice, N_("Longest interval"), "I = p·Pw·AW·Z/dn", said, _MANUAL)
    if schedule := result.schedule:
        rate, time = amount(schedule.application_rate_mm_per_h, U.RATE), amount(schedule.run_time_h, U.HOURS)
        spacings = f"{amount(schedule.spacing_m, U.SPACING)} × {amount(schedule.lateral_spacing_m, U.LENGTH, extra=1)}"
        said = f"{amount(schedule.emitter_flow_lph, U.OUTLET_FLOW)}/({spacings}) = {rate}"
        yield equation(voice, N_("Application rate"), "i = q/(Se·Sl)", said)
        said = f"{gross} × {amount(schedule.interval_days, U.DAYS)} × 7/{request.days_per_week}"
        yield equation(
            voice, N_("Depth of one irrigation"), "d = dg·I·7/n", f"{said} = {amount(schedule.depth_mm, U.DEPTH)}"
        )
        yield equation(voice, N_("Run time"), "t = d/i", f"{amount(schedule.depth_mm, U.DEPTH)}/{rate} = {time}")
        said = (
            f"{schedule.interval_days} × {amount(schedule.hours_per_day, U.HOURS)}/{time} → {schedule.max_shift_count}"
        )
        yield equation(voice, N_("Shifts"), "N ≤ I·H/t; Q = i·A/N", said)
    if check := result.soil_check:
        text = N_("As on the wetting page, from a water content of {theta}. Roots take up S at the crop's rate of use.")
        yield equation(
            voice,
            N_("Against the soil"),
            "∂θ/∂t = ∇·(K·∇(h + z)) − S",
            voice.say(text, theta=amount(check.initial_theta)),
        )
    if result.fertigation:
        yield injection_equation(voice)


def working(request: WaterNeedRequest, result: WaterNeedResult, voice: Voice) -> Working:
    limits = (*_LIMITS, _OF_THE_CHECK) if result.soil_check else _LIMITS
    return Working(list(_equations(request, result, voice)), result.sources, limits)
