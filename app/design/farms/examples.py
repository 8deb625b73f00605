"""Made-up farms, for the page to open on and for the OpenAPI docs. The tests send them."""

import math
from collections.abc import Callable

from app.parts.block.starting import STANDARDS, US_LIMITS
from app.parts.lateral import us_examples as us
from app.parts.lateral.examples import NEW_CRITERIA, Example
from app.workbench.us_figures import kpa_from_psi, m3_per_h_from_gpm, m_from_ft

Points = list[tuple[float, float]]
_OUTLINE: Points = [(40, 30), (390, 30), (420, 150), (380, 270), (250, 290), (200, 230), (40, 210), (40, 30)]
_SHED: Points = [(345, 45), (385, 45), (385, 75), (345, 75), (345, 45)]
_MANIFOLDS: list[Points] = [
    [(130, 120), (130, 25)],
    [(130, 120), (130, 225)],
    [(300, 120), (300, 25)],
    [(300, 120), (300, 290)],
]
_MAINS: list[Points] = [[(0, 0), (25, 120), (130, 120)], [(130, 120), (300, 120)]]


def _level(x: float, y: float) -> float:
    return 0.06 * y + 0.012 * x + 1.6 * math.sin(x / 70) * math.cos(y / 110)


def _layout(scale: Callable[[float], float], datum: float) -> Example:
    def line(points: Points) -> list[list[float]]:
        return [[round(scale(x), 6), round(scale(y), 6)] for x, y in points]

    heights = [[round(datum + scale(_level(x, y)), 2) for x in range(-20, 461, 20)] for y in range(-20, 321, 20)]
    return {
        "coordinates": "plan",
        "keep_out": [{"type": "Polygon", "coordinates": [line(_SHED)]}],
        "ground": {"grid": {"origin": line([(-20, -20)])[0], "step": line([(20, 20)])[0], "elevations_m": heights}},
        "blocks": [{"id": f"V{at}", "manifold": line(each)} for at, each in enumerate(_MANIFOLDS, 1)],
        "mains": [{"id": f"M{at}", "path": line(each)} for at, each in enumerate(_MAINS, 1)],
        "fields": [
            {"name": "A", "outline": {"type": "Polygon", "coordinates": [line(_OUTLINE)]}, "row_bearing_deg": 90}
        ],
    }


def _farm(layout: Example, field: Example, **rest: Example) -> Example:
    return layout | {"fields": [layout["fields"][0] | field]} | rest


_PUMP: Example = {"model": "least_head"}
EXAMPLE = _farm(
    _layout(float, 100),
    {
        "row_spacing_m": 3.5,
        "headland_m": 3,
        "lateral": {"emitter": {"catalog_id": "netafim-dripnet-pc-16150-1.6lph-0.5m"}},
        "gross_need_mm_per_day": 4.5,
    },
    source={
        "position": [0, 0],
        "water_level_m": 98,
        "hours_per_day": 21,
        "pump": _PUMP | {"spare_head_m": 5},
        "head_unit": [{"kind": "filter", "loss_kpa": 20, "flow_m3_per_h": 25}],
    },
    criteria=NEW_CRITERIA | {"min_pressure_kpa": 70},
    design={"pipe_standard": STANDARDS["metric"], "max_velocity_m_per_s": 1.5, "closing_time_s": 20},
)
US_EXAMPLE = _farm(
    _layout(lambda length: m_from_ft(3 * length), m_from_ft(330)),
    {
        "row_spacing_m": m_from_ft(10),
        "headland_m": m_from_ft(10),
        "lateral": {"emitter": us.DRIPLINE},
        "gross_need_mm_per_day": 5.08,
    },
    source={
        "position": [0, 0],
        "water_level_m": m_from_ft(324),
        "hours_per_day": 21,
        "pump": _PUMP | {"spare_head_m": m_from_ft(16)},
        "head_unit": [{"kind": "filter", "loss_kpa": kpa_from_psi(3), "flow_m3_per_h": m3_per_h_from_gpm(110)}],
    },
    criteria=us.CRITERIA | {"min_pressure_kpa": kpa_from_psi(12)},
    design={
        "pipe_standard": us.PVC,
        "max_velocity_m_per_s": US_LIMITS["mains"]["max_velocity_m_per_s"],
        "min_pressure_kpa": US_LIMITS["mains"]["min_pressure_kpa"],
        "closing_time_s": 20,
    },
    bad_days=US_LIMITS["bad_days"],
)
SOLVE: dict[str, Example] = {"A hillside from a pond, with its pipes left unsized": EXAMPLE}
_PLOT = [[-47.5, -21.2], [-47.499, -21.2], [-47.499, -21.199], [-47.5, -21.199], [-47.5, -21.2]]
ON_THE_GLOBE: dict[str, Example] = {
    "One block, in longitude and latitude": EXAMPLE
    | {
        "coordinates": "wgs84",
        "fields": [EXAMPLE["fields"][0] | {"outline": {"type": "Polygon", "coordinates": [_PLOT]}}],
        "keep_out": [],
        "ground": {"points": [[-47.5, -21.2, 100], [-47.499, -21.199, 103]], "levelled": True},
        "source": EXAMPLE["source"] | {"position": [-47.5, -21.2]},
        "blocks": [{"id": "V1", "manifold": [[-47.4995, -21.2], [-47.4995, -21.199]]}],
        "mains": [{"id": "M1", "path": [[-47.5, -21.2], [-47.4995, -21.2]]}],
    }
}
