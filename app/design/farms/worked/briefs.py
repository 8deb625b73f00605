"""What the worked farms were designed from. Their outlines, ground, needs and head units are made up."""

import math
from pathlib import Path

from app.design.farms.starters import STARTERS
from app.parts.lateral.examples import Example
from app.workbench.us_figures import kpa_from_psi, m3_per_h_from_gpm, m_from_ft, mm_from_in

LAYOUTS = Path(__file__).with_name("layouts.json")
_METRIC, _US = STARTERS["metric"], STARTERS["us"]
_SIDE = round(m_from_ft(1320), 3)  # of 40 acres


def _polygon(*corners: tuple[float, float]) -> Example:
    return {"type": "Polygon", "coordinates": [[list(each) for each in (*corners, corners[0])]]}


def _hillside(x: float, y: float) -> float:
    return round(880 + 0.075 * y + 0.006 * x + 1.4 * math.sin(x / 95) * math.cos(y / 150), 1)


COFFEE: Example = _METRIC["farm"] | {
    "coordinates": "plan",
    "fields": [
        _METRIC["field"]
        | {
            "name": "A",
            "outline": _polygon((30, 100), (450, 100), (485, 230), (440, 384), (70, 384), (10, 260)),
            "row_bearing_deg": 90,
            "plant_spacing_m": 0.7,
        }
    ],
    "ground": {
        "grid": {
            "origin": [0, 0],
            "step": [25, 25],
            "elevations_m": [[_hillside(x, y) for x in range(0, 501, 25)] for y in range(0, 401, 25)],
        }
    },
    "source": _METRIC["source"]
    | {
        "position": [210, 10],
        "water_depth_m": 2,
        "head_unit": [{"kind": "filter", "loss_kpa": 30, "flow_m3_per_h": 40}],
    },
    "criteria": _METRIC["farm"]["criteria"] | {"min_pressure_kpa": 70},
    "design": _METRIC["farm"]["design"] | {"closing_time_s": 30},
}
ALMONDS: Example = _US["farm"] | {
    "coordinates": "plan",
    "fields": [
        {
            "name": "A",
            "outline": _polygon((0, 0), (_SIDE, 0), (_SIDE, _SIDE), (0, _SIDE)),
            "row_bearing_deg": 0,
            "row_spacing_m": m_from_ft(22),
            "plant_spacing_m": m_from_ft(16),
            "headland_m": m_from_ft(20),
            "laterals_per_row": 2,
            "lateral": _US["field"]["lateral"],
            "gross_need_mm_per_day": mm_from_in(0.3),
        }
    ],
    "ground": {
        "points": [[0, 0, m_from_ft(200)], [_SIDE, 0, m_from_ft(201)], [0, _SIDE, m_from_ft(203)]],
        "levelled": True,
    },
    "source": {
        "position": [round(_SIDE / 2, 3), -m_from_ft(20)],
        "water_depth_m": m_from_ft(120),
        "max_flow_m3_per_h": m3_per_h_from_gpm(450),
        "hours_per_day": 21,
        "pump": _US["source"]["pump"] | {"submersible": True},
        "suction": {"length_m": m_from_ft(160), "pipe": {"inner_diameter_mm": mm_from_in(6), "material": "rigid"}},
        "head_unit": [{"kind": "filter", "loss_kpa": kpa_from_psi(4), "flow_m3_per_h": m3_per_h_from_gpm(400)}],
    },
    "design": _US["farm"]["design"] | {"closing_time_s": 30},
}
BRIEFS = {"coffee": COFFEE, "almonds": ALMONDS}
