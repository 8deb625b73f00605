"""What the system page opens on in US units."""

from app.design.systems import examples
from app.parts.block.starting import US_LIMITS
from app.parts.lateral import us_examples as us
from app.parts.lateral.examples import Example
from app.workbench.us_figures import kpa_from_psi, m3_per_h_from_gpm, m_from_ft

_PVC = "astm-d2241-pvc-sdr-32.5-{}-in".format
_LEVELS = {"P": 330, "A": 400, "B": 408, "C": 390, "D": 395}
_MAINS = ("P", "A", 1000, "4.0"), ("A", "B", 460, "3.0"), ("A", "C", 400, "4.0"), ("C", "D", 460, "3.0")
POND: Example = {
    "source": {
        "node": "P",
        "water_level_m": m_from_ft(324),
        "pump": {"model": "least_head", "margin_percent": 10, "spare_head_m": m_from_ft(16)},
        "head_unit": [{"kind": "filter", "loss_kpa": kpa_from_psi(3), "flow_m3_per_h": m3_per_h_from_gpm(150)}],
    },
    "nodes": examples.nodes({name: m_from_ft(level) for name, level in _LEVELS.items()}),
    "pipes": examples.mains((start, end, m_from_ft(length), _PVC(size)) for start, end, length, size in _MAINS),
    "blocks": [
        {
            "id": "B1",
            "block": {
                "lateral": {"emitter": us.DRIPLINE},
                "manifold": {
                    "pipe": {"catalog_id": _PVC("3.0")},
                    "lateral_count": 46,
                    "spacing_m": m_from_ft(10),
                    "max_velocity_m_per_s": m_from_ft(5),
                },
                "lateral_length_m": m_from_ft(360),
                "inlet_pressure_kpa": kpa_from_psi(20),
            },
        }
    ],
    "valves": examples.valves("B1", kpa_from_psi(20)),
    "shifts": examples.SHIFTS,
    "criteria": us.CRITERIA,
    "mains": US_LIMITS["mains"] | {"closing_time_s": 20},
    "bad_days": US_LIMITS["bad_days"],
    "design": {"pipe_standard": us.PVC, "allow_for_dirt": True} | US_LIMITS["design"],
}
