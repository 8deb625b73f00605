"""Working requests, which the pages open on and the OpenAPI docs show."""

from typing import Any

CUT_LIST: dict[str, Any] = {
    "lateral": {"pipe": {"inner_diameter_mm": 13.6}, "spacing_m": 1, "terrain": {"slope_percent": -3}},
    "microtube": {"inner_diameter_mm": 1},
    "flow_lph": 4,
    "length_m": 60,
    "inlet_head_m": 2,
    "cutting": {"length_classes": 5},
}

# Made up: Alves et al. (2015) show their measurements only in a figure. An answer that uses these rows says so.
PLACEHOLDERS = [
    {"inner_diameter_mm": 0.888, "length_m": length, "head_m": head, "flow_lph": flow}
    for length, flows in ((0.5, (1.5, 2.25, 3, 3.5)), (0.25, (2.5, 3.5, 4.5, 5.5)))
    for head, flow in zip((1.3, 2.3, 3.4, 4.4), flows, strict=True)
]
COMPARE: dict[str, Any] = {"measurements": PLACEHOLDERS}
