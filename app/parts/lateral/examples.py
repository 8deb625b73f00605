"""A working request for each route. They are shown in the OpenAPI docs, and the tests send them."""

from typing import Any

Example = dict[str, Any]

DRIPLINE: Example = {
    "emitter": {"catalog_id": "naandan-naan-tif-3.6lph-1m", "cv_percent": 3},
    "terrain": {"slope_percent": -1},
}
OWN_FIGURES: Example = {
    "pipe": {"inner_diameter_mm": 15.8},
    "emitter": {"k": 0.247, "x": 0.4154, "pressure_unit": "kPa", "local_loss": {"model": "coefficient", "k": 0.1}},
    "spacing_m": 0.3,
    "friction": {"model": "blasius"},
}
TALDRIP: Example = {"catalog_id": "naandanjain-taldrip-1.7lph-0.3m"}
YOLO_LOAM: Example = {"catalog_id": "yolo-loam-topsoil"}
BURIED: Example = {"emitter": TALDRIP, "backpressure": {"model": "philip", "soil": YOLO_LOAM, "cavity_radius_mm": 4.63}}
LATERAL_PIPES = "ISO 8779:2001"
NEW_CRITERIA: Example = {"max_flow_variation_percent": 10, "within_ratings": True, "max_velocity_m_per_s": 2.5}
"""What a new page opens with."""
_CRITERIA = {"max_flow_variation_percent": 10}

SOLVE: dict[str, Example] = {
    "A catalog dripline": {"lateral": DRIPLINE, "length_m": 100, "inlet_pressure_kpa": 150, "criteria": _CRITERIA},
    "Figures of your own": {"lateral": OWN_FIGURES, "outlet_count": 300, "mean_flow_lph": 1.7},
    "Buried": {"lateral": BURIED, "length_m": 90, "inlet_pressure_kpa": 145, "criteria": _CRITERIA},
}
BATCH: dict[str, Example] = {"Three laterals": {"requests": list(SOLVE.values())}}
MAX_LENGTH: dict[str, Example] = {
    "Stepwise": {"lateral": DRIPLINE, "inlet_pressure_kpa": 150, "criteria": _CRITERIA},
    "Anyoji & Wu": {
        "lateral": OWN_FIGURES,
        "inlet_pressure_kpa": 145,
        "method": "anyoji_wu",
        "criteria": {"max_flow_cv_percent": 5},
    },
}
RUN_LENGTH: dict[str, Example] = {
    "Slopes by inlet pressures": {
        "lateral": DRIPLINE,
        "criteria": _CRITERIA,
        "table": {"slopes_percent": [-2, -1, 0, 1, 2], "values": [100, 125, 150, 175, 200]},
    }
}
SMALLEST_PIPE: dict[str, Example] = {
    "Micro-sprinklers": {
        "lateral": {"emitter": {"rated_flow_lph": 70, "rated_pressure_kpa": 200, "x": 0.5}, "spacing_m": 4},
        "outlet_count": 25,
        "mean_flow_lph": 70,
        "criteria": {"max_pressure_variation_percent": 20},
        "pipe_standard": LATERAL_PIPES,
    }
}
