"""An emitter's inputs, wherever a request holds them."""

from collections.abc import Mapping
from typing import Any

from app.base import units as U
from app.base.languages import N_
from app.base.units import LPH_PER_M3_PER_S, head_of
from app.catalog.forms import PRESSURE_UNITS, as_in_catalog
from app.parts.emitter.specs import CoefficientSpec, EmitterSpec, engine_emitter
from app.web.fields import OWN_FIGURES, UNKNOWN, Field, Number, Picker, Switch

_RATED_AT_KPA = 100.0


def emitter_picker(at: str, fills: tuple[str, ...] = ()) -> Picker:
    label, sets = N_("Dripline or emitter"), {"curve": "rated"}
    return Picker(
        f"{at}.catalog_id", label, kind="emitters", blank=OWN_FIGURES, blank_sets=sets, blank_fills=fills, wide=True
    )


def curve_fields(at: str) -> tuple[Field, ...]:
    """The emitter's flow curve, for the spec at this path."""
    curves = {"catalog": N_("As in the catalog"), "rated": N_("A flow at a pressure"), "k": N_("k and x of q = k·p^x")}
    rated, by_k = {"curve": ("rated",)}, {"curve": ("k",)}
    return (
        Switch("curve", N_("Flow curve"), choices=curves, wide=True),
        Number(f"{at}.rated_flow_lph", N_("Nominal flow"), N_("Of one outlet."), U.OUTLET_FLOW, when=rated),
        Number(
            f"{at}.rated_pressure_kpa", N_("Rated pressure"), N_("Where it gives that flow."), U.PRESSURE, when=rated
        ),
        Number(f"{at}.k", N_("Coefficient k"), N_("For q in L/h."), when=by_k),
        as_in_catalog("emitters", f"{at}.pressure_unit", choices=PRESSURE_UNITS, when=by_k),
        as_in_catalog("emitters", f"{at}.x", when={"curve": ("rated", "k")}),
        Number(f"{at}.compensating_from_kpa", N_("Compensates from"), N_("Blank for a plain emitter."), U.PRESSURE),
    )


def range_fields(at: str) -> tuple[Field, ...]:
    return (
        as_in_catalog("emitters", f"{at}.closing_pressure_kpa"),
        as_in_catalog("emitters", f"{at}.min_pressure_kpa", placeholder=UNKNOWN),
        as_in_catalog("emitters", f"{at}.max_pressure_kpa", placeholder=UNKNOWN),
    )


def buried_curve_fields(at: str, when: Mapping[str, tuple[str, ...]] | None = None) -> tuple[Field, ...]:
    return (
        Number(f"{at}.buried_k", N_("Buried k"), N_("In q = k·(p − hs)^x."), placeholder=UNKNOWN, when=when or {}),
        Number(f"{at}.buried_x", N_("Buried x"), N_("Measured in the soil."), placeholder=UNKNOWN, when=when or {}),
    )


def carried_emitter(spec: EmitterSpec, at: str) -> dict[str, Any]:
    rated_at = max(_RATED_AT_KPA, spec.compensating_from_kpa or 0, 2 * (spec.closing_pressure_kpa or 0))
    flow = engine_emitter(spec).flow(head_of(rated_at)) * LPH_PER_M3_PER_S
    figures = {
        "k": spec.k,
        "x": spec.x,
        "pressure_unit": spec.pressure_unit,
        "rated_flow_lph": flow,
        "rated_pressure_kpa": rated_at,
    }
    if isinstance(spec.local_loss, CoefficientSpec):
        figures["local_loss.k"] = spec.local_loss.k
    return {f"{at}.{name}": value for name, value in figures.items()}
