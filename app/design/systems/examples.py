"""Working requests. They are shown in the OpenAPI docs, and the tests send them."""

from collections.abc import Iterable

from app.parts.lateral.examples import NEW_CRITERIA, Example


def nodes(levels: dict[str, float]) -> list[Example]:
    return [{"id": name, "elevation_m": level} for name, level in levels.items()]


def mains(rows: Iterable[tuple[str, str, float, str]]) -> list[Example]:
    return [
        {"from_node": start, "to_node": end, "length_m": length, "pipe": {"catalog_id": pipe}}
        for start, end, length, pipe in rows
    ]


def valves(block: str, setting_kpa: float) -> list[Example]:
    alike = {"block_id": block, "set_pressure_kpa": setting_kpa, "catalog_id": "bermad-ir-120-2-in"}
    return [{"id": f"V{number}", "node": node} | alike for number, node in enumerate("ABCD", 1)]


SHIFTS: list[Example] = [
    {"id": "1", "valves": ["V1", "V2"], "hours_per_year": 900},
    {"id": "2", "valves": ["V3", "V4"], "hours_per_year": 900},
]
_PVC = "iso-1452-pvc-u-pn{}-{}mm".format
POND: Example = {
    "source": {
        "node": "P",
        "water_level_m": 98,
        "pump": {"model": "least_head", "margin_percent": 10, "spare_head_m": 5},
        "head_unit": [{"kind": "filter", "loss_kpa": 20, "flow_m3_per_h": 35}],
    },
    "nodes": nodes({"P": 100, "A": 123, "B": 125, "C": 119, "D": 121}),
    "pipes": mains(
        [
            ("P", "A", 300, _PVC(8, 110)),
            ("A", "B", 140, _PVC(6, 75)),
            ("A", "C", 120, _PVC(6, 90)),
            ("C", "D", 140, _PVC(6, 75)),
        ]
    ),
    "blocks": [
        {
            "id": "B1",
            "block": {
                "lateral": {"emitter": {"catalog_id": "netafim-dripnet-pc-16150-1.6lph-0.5m"}},
                "manifold": {"pipe": {"catalog_id": _PVC(6, 75)}, "lateral_count": 40, "spacing_m": 3.5},
                "lateral_length_m": 130,
                "inlet_pressure_kpa": 110,
            },
        }
    ],
    "valves": valves("B1", 110),
    "shifts": SHIFTS,
    "criteria": NEW_CRITERIA,
    "mains": {"closing_time_s": 20},
    "design": {"pipe_standard": "ISO 1452 PVC-U", "allow_for_dirt": True},
}
_TANK: Example = {
    "source": {"node": "T", "water_level_m": 132},
    "nodes": nodes({"T": 130, "A": 108, "B": 102}),
    "pipes": [{"from_node": "T", "to_node": "A", "length_m": 420}, {"from_node": "A", "to_node": "B", "length_m": 260}],
    "valves": [
        {"id": f"V{node}", "node": node, "kv_m3_per_h": 50, "demand": {"flow_m3_per_h": flow, "pressure_kpa": 120}}
        for node, flow in (("A", 18), ("B", 14))
    ],
}
SOLVE: dict[str, Example] = {"A pond and four blocks": POND}
DESIGN: dict[str, Example] = {
    "A pond and four blocks": POND | {"design": POND["design"] | {"economics": {"energy_price_per_kwh": 0.6}}},
    "By gravity, to two demands": _TANK,
}
