"""What a new farm, its first field and its source start with, in the reader's round units."""

from app.base.units import System
from app.parts.block.starting import STANDARDS, US_LIMITS
from app.parts.lateral import us_examples as us
from app.parts.lateral.examples import NEW_CRITERIA, Example
from app.workbench.us_figures import kpa_from_psi, m_from_ft, mm_from_in

_PUMP = {"model": "least_head", "margin_percent": 10}
_METRIC: Example = {
    "farm": {"criteria": NEW_CRITERIA, "design": {"pipe_standard": STANDARDS["metric"]}},
    "field": {
        "row_spacing_m": 3.5,
        "headland_m": 3,
        "gross_need_mm_per_day": 5,
        "lateral": {"emitter": {"catalog_id": "netafim-dripnet-pc-16150-1.6lph-0.5m"}},
    },
    "source": {"hours_per_day": 21, "pump": _PUMP | {"spare_head_m": 5}, "head_unit": [{"kind": "filter"}]},
}
_US: Example = {
    "farm": {
        "criteria": us.CRITERIA,
        "design": {
            "pipe_standard": STANDARDS["us"],
            "max_velocity_m_per_s": m_from_ft(5),
            "min_pressure_kpa": kpa_from_psi(3),
        },
        "bad_days": US_LIMITS["bad_days"],
    },
    "field": {
        "row_spacing_m": m_from_ft(10),
        "headland_m": m_from_ft(10),
        "gross_need_mm_per_day": mm_from_in(0.2),
        "lateral": {"emitter": us.DRIPLINE},
    },
    "source": _METRIC["source"] | {"pump": _PUMP | {"spare_head_m": m_from_ft(16)}},
}
STARTERS: dict[System, Example] = {"metric": _METRIC, "us": _US}
