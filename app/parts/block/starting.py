"""What a new system starts with, as its address holds it: a pump yet to be chosen, and limits that are round."""

from app.base.numbers import exact_text
from app.base.units import System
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
_STANDARDS = {"metric": "ISO 1452 PVC-U", "us": "ASTM D2241 PVC"}


def new_system(units: System) -> dict[str, str]:
    limits = US_LIMITS if units == "us" else {}
    values = {f"{part}.{name}": exact_text(value) for part, each in limits.items() for name, value in each.items()}
    design = {"design.pipe_standard": _STANDARDS[units], "design.allow_for_dirt": "1"}
    return values | design | {"source.pump.model": "least_head"}
