"""Figures that cannot be true, which are refused, and figures that may well be mistyped, which are warned of.

The thresholds for doubt are our own rules of thumb, set to catch a slip of unit. They come from no standard.
"""

from collections.abc import Iterator

from app.base.faults import Fault
from app.base.languages import N_
from app.base.units import DIAMETER, KPA_PER_UNIT, OUTLET_FLOW, PERCENT, PRESSURE, PressureUnit
from app.catalog.schemas import EmitterFigures, Figures, PipeFigures, SoilFigures

USUAL_RANGE_KPA = (20.0, 400.0)
"""Stands in for a working range that is not known."""
_FLOW_MARGIN = 0.1
_FLAT_CURVE_BELOW = 0.2
_WALL_MARGIN, _LEAST_WALL_MARGIN_MM = 0.01, 0.2
_LOW_PRESSURE_KPA, _LOW_RATING_KPA = 20.0, 100.0
_USUAL = {"cv_percent": (0.3, 20.0), "theta_s": (0.25, 0.7), "alpha_per_cm": (0.001, 0.3), "ks_cm_per_h": (0.01, 100.0)}
_UNUSUAL_TEXTS = {
    "cv_percent": N_("A CV of {value} is unusual. Check that it is a percentage, not a fraction."),
    "theta_s": N_("A θs of {value} is unusual for a mineral soil. Check that it is by volume, not by mass."),
    "alpha_per_cm": N_("An α of {value} is unusual. Check that it is per centimetre, not per metre or kPa."),
    "ks_cm_per_h": N_("This Ks is unusual. Check that it is per hour, not per day or second."),
}
_LOW_PRESSURE = N_("{value} is very low. Check that it is not a figure in another unit, such as bar.")


def impossible(figures: Figures) -> list[Fault]:
    if isinstance(figures, EmitterFigures):
        return list(_impossible_emitter(figures))
    if isinstance(figures, PipeFigures):
        return list(_impossible_pipe(figures))
    assert isinstance(figures, SoilFigures)
    fault = Fault(
        "not_under_theta_s", N_("Must be less than θs, {limit}."), "theta_r", figures.theta_r, figures.theta_s
    )
    return [fault] if figures.theta_r >= figures.theta_s else []


def _impossible_emitter(emitter: EmitterFigures) -> Iterator[Fault]:
    most = emitter.max_pressure_kpa
    if most == 0:
        yield _zero("max_pressure_kpa")
    for name in "min_pressure_kpa", "closing_pressure_kpa":
        if most and (value := getattr(emitter, name) or 0.0) > most:
            text = N_("Must not be above the greatest working pressure, {limit}.")
            yield Fault("above_max_pressure", text, name, value, most, PRESSURE)
    if (emitter.buried_k is None) != (emitter.buried_x is None):
        name = "buried_k" if emitter.buried_k is None else "buried_x"
        yield Fault("half_a_curve", N_("The buried k and x go together. Give both, or neither."), name)


def _impossible_pipe(pipe: PipeFigures) -> Iterator[Fault]:
    outer = pipe.outer_diameter_mm
    if pipe.inner_diameter_mm >= outer:
        text = N_("Must be less than the outer diameter, {limit}.")
        yield Fault("not_under_outer_diameter", text, "inner_diameter_mm", pipe.inner_diameter_mm, outer, DIAMETER)
    if pipe.wall_mm and 2 * pipe.wall_mm >= outer:
        text = N_("Must be less than half the outer diameter, {limit}.")
        yield Fault("wall_fills_pipe", text, "wall_mm", pipe.wall_mm, outer / 2, DIAMETER)
    if pipe.rated_pressure_kpa == 0:
        yield _zero("rated_pressure_kpa")


def _zero(name: str) -> Fault:
    return Fault("greater_than", N_("Must be more than zero. Leave it blank if it is not known."), name, 0.0, 0.0)


def doubts(figures: Figures) -> list[Fault]:
    found: list[Fault] = []
    if isinstance(figures, EmitterFigures):
        found += [*_doubtful_curve(figures), *_doubtful_emitter(figures)]
    elif isinstance(figures, PipeFigures):
        found += _doubtful_pipe(figures)
    for name, (least, most) in _USUAL.items():
        if (value := vars(figures).get(name)) is not None and not least <= value <= most:
            limit, quantity = least if value < least else most, PERCENT if name == "cv_percent" else None
            found.append(Fault("unusual_figure", _UNUSUAL_TEXTS[name], name, value, limit, quantity))
    return found


def working_range_kpa(emitter: EmitterFigures) -> tuple[float, float]:
    least, most = USUAL_RANGE_KPA
    if emitter.min_pressure_kpa is not None:
        least = emitter.min_pressure_kpa
    most = emitter.max_pressure_kpa or max(most, 2 * least)
    return min(least, most), most


def _nearest_flow(emitter: EmitterFigures, nominal: float, unit: PressureUnit) -> float:
    """The flow in the working range that is nearest to the nominal one, with p in this unit."""
    low, high = (emitter.k * (kpa / KPA_PER_UNIT[unit]) ** emitter.x for kpa in working_range_kpa(emitter))
    return float(min(max(nominal, low), high))


def _doubtful_curve(emitter: EmitterFigures) -> Iterator[Fault]:
    if nominal := emitter.nominal_flow_lph:
        nearest = {unit: _nearest_flow(emitter, nominal, unit) for unit in KPA_PER_UNIT}
        fitting = [unit for unit, flow in nearest.items() if abs(flow - nominal) <= _FLOW_MARGIN * nominal]
        if emitter.pressure_unit not in fitting:
            text = N_(
                "The curve misses the nominal flow of {limit} all through the working range: its nearest is {value}. "
                "Check k, x and the unit of p."
            )
            in_gallons = emitter.model_copy(update={"k": OUTLET_FLOW.unit("us").to_metric(emitter.k)})
            miss = abs(_nearest_flow(in_gallons, nominal, emitter.pressure_unit) - nominal)
            if emitter.pressure_unit == "psi" and miss <= _FLOW_MARGIN * nominal:
                text = N_(
                    "The curve misses the nominal flow of {limit} all through the working range: its nearest is "
                    "{value}. Check the unit of p, and that k is for L/h. If it is for gph, multiply it by 3.785, "
                    "or head its column “k (gph)”."
                )
            elif fitting:
                text = N_(
                    "The curve misses the nominal flow of {limit} all through the working range: its nearest is "
                    "{value}. Check the unit of p: the curve would fit with p in {units}."
                )
            flow, details = nearest[emitter.pressure_unit], {"units": " / ".join(fitting)}
            yield Fault("nominal_flow_missed", text, "pressure_unit", flow, nominal, OUTLET_FLOW, details)
    if emitter.compensating and emitter.x > _FLAT_CURVE_BELOW:
        text = N_("It is marked as compensating, but x = {value} is above {limit}, so its flow follows the pressure.")
        yield Fault("compensating_large_x", text, "x", emitter.x, _FLAT_CURVE_BELOW)
    if not emitter.compensating and emitter.x < _FLAT_CURVE_BELOW:
        text = N_("With x = {value} its flow hardly follows the pressure, but it is not marked as compensating.")
        yield Fault("flat_curve_not_compensating", text, "compensating", emitter.x, _FLAT_CURVE_BELOW)


def _doubtful_emitter(emitter: EmitterFigures) -> Iterator[Fault]:
    least, most, closing = emitter.min_pressure_kpa, emitter.max_pressure_kpa, emitter.closing_pressure_kpa
    if most and most < _LOW_PRESSURE_KPA:
        yield Fault("low_pressure", _LOW_PRESSURE, "max_pressure_kpa", most, _LOW_PRESSURE_KPA, PRESSURE)
    if closing and least is not None and closing > least:
        text = N_("It closes below {value}, which is inside a working range that starts at {limit}.")
        yield Fault("closes_in_working_range", text, "closing_pressure_kpa", closing, least, PRESSURE)
    if emitter.price_per_m and not (emitter.spacing_m or emitter.inner_diameter_mm):
        text = N_("It has a price by length, but no bore or spacing. A loose emitter takes a price each.")
        yield Fault("price_of_other_kind", text, "price_per_m", emitter.price_per_m)
    if emitter.price_each and emitter.spacing_m and emitter.inner_diameter_mm:
        text = N_("It has a price each, but also a bore and a spacing. A dripline takes a price by length.")
        yield Fault("price_of_other_kind", text, "price_each", emitter.price_each)


def _doubtful_pipe(pipe: PipeFigures) -> Iterator[Fault]:
    bore, rating = pipe.inner_diameter_mm, pipe.rated_pressure_kpa
    left = pipe.outer_diameter_mm - 2 * (pipe.wall_mm or 0)
    if pipe.wall_mm and abs(left - bore) > max(_WALL_MARGIN * bore, _LEAST_WALL_MARGIN_MM):
        text = N_("The outer diameter less two walls is {limit}, but the bore is {value}. Designs use the bore.")
        yield Fault("wall_disagrees", text, "inner_diameter_mm", bore, left, DIAMETER)
    if rating and rating < _LOW_RATING_KPA:
        yield Fault("low_pressure", _LOW_PRESSURE, "rated_pressure_kpa", rating, _LOW_RATING_KPA, PRESSURE)
