"""Working requests. They are shown in the OpenAPI docs, and the tests send them."""

from app.parts.lateral.examples import NEW_CRITERIA, OWN_FIGURES, Example

PVC = "ISO 1452 PVC-U"
DRIP: Example = {
    "lateral": {"emitter": {"catalog_id": "naandan-naan-tif-3.6lph-1m"}, "terrain": {"slope_percent": -0.5}},
    "manifold": {
        "pipe": {"catalog_id": "iso-1452-pvc-u-pn6-75mm"},
        "lateral_count": 40,
        "spacing_m": 2,
        "terrain": {"slope_percent": -1},
    },
    "lateral_length_m": 80,
    "inlet_pressure_kpa": 150,
    "criteria": NEW_CRITERIA,
    "depth_mm": 5,
    "flush": {"lateral_count": 5},
    "design": {"pipe_standard": PVC},
}
SOLVE: dict[str, Example] = {
    "Equal rows": DRIP,
    "A tapering field, fed in the middle": {
        "lateral": OWN_FIGURES,
        "manifold": {"pipe": {"inner_diameter_mm": 71}, "lateral_count": 30, "spacing_m": 1.5, "feed_at_m": 23.25},
        "sides": "both",
        "lateral_length_m": 90,
        "last_lateral_length_m": 45,
        "mean_flow_lph": 1.7,
    },
}
DESIGN: dict[str, Example] = {"Equal rows": DRIP}
