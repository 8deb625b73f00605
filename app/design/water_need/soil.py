"""What the soil allows: the longest interval, and the check of one irrigation against it."""

from typing import NamedTuple

from app.base import units as U
from app.base.faults import REQUIRED, Fault, Refusal
from app.base.languages import N_
from app.design.water_need.demand import Demand
from app.design.water_need.dripline import Dripline
from app.design.water_need.results import SoilCheck, Wetted
from app.engine import ConvergenceError, DesignError, Notice, Soil
from app.engine.crops import root_zone
from app.engine.crops.root_zone import Fate, Watering
from app.engine.crops.shifts import Rotation
from app.parts.soil.specs import MAX_FLOW_LPH

_DAY_S = 86_400


class Holding(NamedTuple):
    available_water_mm_per_m: float | None
    wetted_area_percent: float | None
    max_interval_days: float | None


def _table_percent(demand: Demand, soil: Soil, dripline: Dripline) -> float:
    roots = demand.crop.figures.root_depth_m or 0
    return 100 * root_zone.table_share(soil, roots, dripline.spacing_m, demand.lateral_spacing_m)


def _watering(demand: Demand, soil: Soil, dripline: Dripline, rotation: Rotation) -> Watering:
    request, crop = demand.request, demand.crop.figures
    assert request.dripline
    if not (crop.root_depth_m and crop.depletion_percent):
        raise Refusal(
            Fault("missing", REQUIRED, "crop.depletion_percent" if crop.root_depth_m else "crop.root_depth_m")
        )
    if dripline.flow_lph > MAX_FLOW_LPH or (dripline.entry and dripline.entry.emitter_type == "micro_sprinkler"):
        text = N_("The simulation is for drippers, of up to {limit}. For a sprinkler, type the wetted share.")
        raise Refusal(Fault("too_much_flow", text, "check_soil", dripline.flow_lph, MAX_FLOW_LPH, U.OUTLET_FLOW))
    if rotation.run_time_h > 24 * rotation.interval_days:
        text = N_("One run lasts longer than the interval, so there is nothing to check. Choose a larger flow first.")
        raise Refusal(Fault("run_too_long", text, "check_soil"))
    between = demand.lateral_spacing_m
    return Watering(
        soil=soil,
        depletion=crop.depletion_percent / 100,
        root_depth_m=crop.root_depth_m,
        use_m3_per_s=demand.net_mm_per_day / 1000 / _DAY_S * between * dripline.spacing_m,
        flow_m3_per_s=dripline.flow_lph / U.LPH_PER_M3_PER_S,
        depth_m=request.dripline.depth_m,
        spacing_m=dripline.spacing_m,
        lateral_spacing_m=between,
        run_s=3600 * rotation.run_time_h,
        interval_s=_DAY_S * demand.cycle_days,
        span_s=_DAY_S * rotation.span_days,
        pulse_count=request.pulse_count,
    )


def _wetted(fate: Fate) -> Wetted:
    same = {name: getattr(fate, name) for name in ("pulse_count", "width_m", "bottom_m", "is_strip", "pond_width_m")}
    return Wetted(**same, wetted_area_percent=100 * fate.wetted_share, below_roots_percent=100 * fate.lost_share)


def soil_check(demand: Demand, soil: Soil, dripline: Dripline, rotation: Rotation, notices: list[Notice]) -> SoilCheck:
    watering = _watering(demand, soil, dripline, rotation)
    allowed = max(1 - 1 / demand.gross_per_net, root_zone.WORTH_PULSING)  # even at an efficiency of 100%
    try:
        own = root_zone.fate_of(watering)
        tried = root_zone.with_more_pulses(watering) if own.lost_share > allowed else []
    except (ConvergenceError, DesignError) as error:
        text = N_("This irrigation could not be simulated. Check the soil's figures, or shorten the interval.")
        raise Refusal(Fault("no_convergence", text, "check_soil")) from error
    best = root_zone.best_of(own, tried, allowed)
    check = SoilCheck(
        **dict(_wetted(own)),
        initial_theta=watering.initial_theta,
        table_wetted_area_percent=_table_percent(demand, soil, dripline),
        allowed_loss_percent=100 * allowed,
        pulses=[_wetted(each) for each in tried],
        proposed_pulse_count=best.pulse_count if best else None,
    )
    check._outlines = {each.pulse_count: each.outline_m for each in filter(None, (own, best))}
    check._pause_h = watering.pause_s / 3600
    if own.lost_share > allowed:
        notices.append(Notice("lost_below_roots", "fraction", own.lost_share, allowed))
    if not own.wetted_share:
        notices.append(Notice("nothing_wetted"))
    return check


def holding(
    demand: Demand,
    soil: Soil | None,
    dripline: Dripline | None,
    rotation: Rotation | None,
    check: SoilCheck | None,
    notices: list[Notice],
) -> Holding:
    """A simulated share counts for no more than the table's, as simulated bulbs come out wide in fine soils."""
    request, crop = demand.request, demand.crop.figures
    held, wetted = request.available_water_mm_per_m, request.wetted_area_percent
    if held is None and soil:
        held = 1000 * root_zone.available_water(soil)
        notices.append(Notice("assumed_figure", "water_held", held / 1000, subject="available_water"))
    if wetted is None and check and check.wetted_area_percent:
        wetted = min(check.wetted_area_percent, check.table_wetted_area_percent)
    elif wetted is None and soil and dripline:
        wetted = _table_percent(demand, soil, dripline)
        notices.append(Notice("assumed_figure", "fraction", wetted / 100, subject="wetted_area"))
    if not (held and wetted and crop.root_depth_m and crop.depletion_percent):
        return Holding(held, wetted, None)
    longest = crop.depletion_percent * wetted / 1e4 * held * crop.root_depth_m / demand.net_mm_per_day
    days_off = (7 - request.days_per_week) * -(-request.interval_days // request.days_per_week)
    pulsing = (rotation.span_days if rotation else 0) * (1 - 1 / request.pulse_count)  # until the last pulse starts
    gap = request.interval_days - pulsing + days_off
    if gap > longest * (1 + 1e-9):
        notices.append(Notice("interval_too_long", "days", _DAY_S * gap, _DAY_S * longest))
    return Holding(held, wetted, longest)
