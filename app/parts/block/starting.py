"""What a new block or system starts with, until its designer says more."""

import math

from app.base.numbers import exact_text
from app.base.units import INCH_MM, LPH_PER_M3_PER_S, System
from app.catalog.kinds.pipes import PipeEntry
from app.catalog.service import Catalog
from app.engine.water import bore_area
from app.workbench.us_figures import kpa_from_psi, m_from_ft

US_LIMITS = {
    "mains": {
        "max_velocity_m_per_s": m_from_ft(5),
        "min_pressure_kpa": kpa_from_psi(3),
        "air_valve_spacing_m": m_from_ft(1500),
    },
    "bad_days": {"dirt_head_m": m_from_ft(16), "water_drop_m": m_from_ft(6)},
    "design": {"max_valve_loss_kpa": kpa_from_psi(7)},
}
STANDARDS = {"metric": "ISO 1452 PVC-U", "us": "ASTM D2241 PVC"}
MANIFOLD_M_PER_S = 1.0  # slow, so that a manifold that nobody chose takes little from the laterals


def new_system(units: System) -> dict[str, str]:
    """As its address holds it: a pump yet to be chosen, and limits that are round."""
    limits = US_LIMITS if units == "us" else {}
    values = {f"{part}.{name}": exact_text(value) for part, each in limits.items() for name, value in each.items()}
    design = {"design.pipe_standard": STANDARDS[units], "design.allow_for_dirt": "1"}
    return values | design | {"source.pump.model": "least_head"}


def usual_pipes(catalog: Catalog, units: System, pressure_kpa: float) -> list[PipeEntry]:
    """Those of the usual standard that bear this pressure."""
    standard = STANDARDS[units]
    pipes = catalog.pipes(standard) if standard in catalog.pipe_standards() else []
    return [pipe for pipe in pipes if (pipe.rated_pressure_kpa or math.inf) >= pressure_kpa]


def least_bore_mm(flow_lph: float, velocity_m_per_s: float = MANIFOLD_M_PER_S) -> float:
    return 1000 * math.sqrt(flow_lph / LPH_PER_M3_PER_S / velocity_m_per_s / bore_area(1.0))


def manifold_pipe(pipes: list[PipeEntry], bore_mm: float, units: System) -> dict[str, str | float]:
    """The smallest and lightest of these with this bore or more or, if there is none, a round bore."""
    if found := [pipe for pipe in pipes if pipe.inner_diameter_mm >= bore_mm]:
        return {"catalog_id": min(found, key=lambda it: (it.outer_diameter_mm or math.inf, -it.inner_diameter_mm)).id}
    step_mm = INCH_MM if units == "us" else 10
    return {"inner_diameter_mm": step_mm * math.ceil(bore_mm / step_mm)}
