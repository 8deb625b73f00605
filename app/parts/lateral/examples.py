"""Working laterals, for the pages to open on and for the OpenAPI docs. The tests send them."""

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
TEN_PERCENT = {"max_flow_variation_percent": 10}

SOLVE: dict[str, Example] = {
    "A catalog dripline": {"lateral": DRIPLINE, "length_m": 100, "inlet_pressure_kpa": 150, "criteria": TEN_PERCENT},
    "Figures of your own": {"lateral": OWN_FIGURES, "outlet_count": 300, "mean_flow_lph": 1.7},
    "Buried": {"lateral": BURIED, "length_m": 90, "inlet_pressure_kpa": 145, "criteria": TEN_PERCENT},
}
