"""How a request describes a dose, and what is answered for one shift."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from app.base.schema import Result, Schema
from app.base.units import scaled
from app.engine import Notice
from app.engine.crops.fertigation import Dosing

RunHours = Annotated[float, Field(ge=0.01, le=1000)]


class DoseSpec(Schema):
    """The dose and the concentration are both of the product, or both of one nutrient in it."""

    dose_kg_per_ha: Annotated[float, Field(ge=0.001, le=10_000)]
    """In one irrigation."""
    concentration_g_per_l: Annotated[float, Field(ge=0.1, le=2000)]
    """In the tank."""
    injection_h: RunHours | None = None
    """If left out, all of the run that the clear water leaves."""
    lead_min: Annotated[float, Field(ge=0, le=1440)] = 10
    """Of clear water first, while the pipes fill."""


class Injection(Result):
    area_ha: float
    tank_l: float
    """What one shift takes."""
    injection_h: float | None
    """Null if the run leaves no time for it, as are the rate and the concentration."""
    injection_lph: float | None
    in_the_water_mg_per_l: float | None
    lead_min: float
    clear_water_min: float | None
    """The least to run afterwards: the travel time to the last outlet. Null if that is unknown."""
    fits: bool
    """Whether the lead, the injection and the clear water fit in the run."""
    needed_h: float
    """Those three together."""


def injection_of(
    spec: DoseSpec, area_ha: float, flow_m3_per_h: float, run_h: float, travel_min: float | None
) -> Injection:
    dosing = Dosing(
        dose_kg_per_ha=spec.dose_kg_per_ha,
        concentration_kg_per_l=spec.concentration_g_per_l / 1000,
        area_ha=area_ha,
        run_h=run_h,
        lead_h=spec.lead_min / 60,
        travel_h=(travel_min or 0) / 60,
        chosen_h=spec.injection_h,
    )
    return Injection(
        area_ha=area_ha,
        tank_l=dosing.tank_l,
        injection_h=dosing.injection_h,
        injection_lph=dosing.rate_lph,
        in_the_water_mg_per_l=scaled(dosing.rate_lph, spec.concentration_g_per_l / flow_m3_per_h),
        lead_min=spec.lead_min,
        clear_water_min=travel_min,
        fits=dosing.fits,
        needed_h=dosing.needed_h,
    )


def notices_of(injection: Injection, run_h: float, shift: str | None = None) -> Iterator[Notice]:
    if not injection.fits:
        yield Notice("no_time_to_flush", "minutes", 3600 * injection.needed_h, 3600 * run_h, shift=shift)
