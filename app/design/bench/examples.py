"""What the pages open on, and the API's examples."""

from typing import Any

from app.design.bench.schemas import BenchRequest, CurveRequest, LossRequest, UniformityRequest

# The 0.90 m column of the Santeno table in the lecture notes, with its misprint. The flows are per metre of tape.
SANTENO: dict[str, Any] = {
    "pressure_unit": "m",
    "points": [
        {"pressure": pressure, "flow_lph": flow}
        for pressure, flow in enumerate((3.10, 3.84, 7.60, 5.34, 5.85, 6.60, 7.63), 2)
    ],
}
# Made up.
VOLUMES: dict[str, Any] = {"values": [104, 101, 99, 96, 102, 100, 95, 93, 106, 98, 97, 84, 103, 99, 94, 91]}
# Gomes's rig for the Amanco Drip AC. His readings stand only in figures, so these are made up, near his K.
SEALED_LINE: dict[str, Any] = {
    "inner_diameter_mm": 13.7,
    "length_m": 9.9,
    "emitter_count": 11,
    "points": [
        {"flow_lph": flow, "head_loss_m": loss}
        for flow, loss in ((400, 1.06), (560, 1.93), (720, 3.11), (880, 4.46), (1040, 6.17), (1200, 7.95))
    ],
}
GEOMETRY: dict[str, Any] = {"inner_diameter_mm": 13.7, "mounting": "coaxial", "area_ratio": 0.7}
_READINGS = (
    CurveRequest(**SANTENO).points,
    UniformityRequest(**VOLUMES).values,
    LossRequest(**SEALED_LINE).points or [],
)


def is_example(request: BenchRequest) -> bool:
    """Whether the readings are still an example's, left out or not."""
    readings = vars(request).get("points") or vars(request).get("values") or []
    unmarked = [each if isinstance(each, float) else each.model_copy(update={"leave_out": False}) for each in readings]
    return unmarked in _READINGS
