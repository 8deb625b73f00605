"""Worked examples. Each passes as it stands. Figures that are not the catalog's are only for illustration."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from app.base.languages import N_
from app.base.voice import Voice
from app.design.blocks.examples import PVC
from app.design.blocks.pages import BLOCK
from app.design.farms.kind import FARM
from app.design.laterals.pages import BURIED_LATERAL, LATERAL
from app.design.microtubes.cut_page import CUT_LIST
from app.home import us_examples
from app.parts.lateral.examples import LATERAL_PIPES, NEW_CRITERIA, TALDRIP
from app.workbench.bench import Workbench

_RIDGE = (0, 100), (30, 102.5), (70, 107), (100, 108.5), (130, 107), (180, 101.5), (220, 98)


class Example(NamedTuple):
    picture: str
    title: str
    words: str
    bench: Workbench[Any, Any]
    request: Mapping[str, Any]

    def address_for(self, voice: Voice) -> str:
        form, request = self.bench.form, us_examples.BY_PICTURE[self.picture] if voice.units == "us" else self.request
        return f"{self.bench.path}?{form.address(form.from_request(request))}"


class WorkedFarm(NamedTuple):
    picture: str
    """And its name among the worked farms."""
    title: str
    words: str

    def address_for(self, voice: Voice) -> str:
        return f"{FARM.path}?example={self.picture}"


FARMS = (
    WorkedFarm(
        "coffee",
        N_("12 ha of coffee on a hillside"),
        N_("A whole farm, pumped from a pond, with its blocks, mains and shifts. The land is made up."),
    ),
    WorkedFarm(
        "almonds",
        N_("40 acres of almonds"),
        N_("A whole farm on a well, with two driplines to a row. The land is made up."),
    ),
)
EXAMPLES = (
    Example(
        "tape",
        N_("Vegetable tape on a slope"),
        N_("Thin-walled tape at low pressure, run downhill so that the fall pays for the friction."),
        LATERAL,
        {
            "lateral": {
                "emitter": {"catalog_id": "netafim-streamline-x-16060-1.1lph-0.3m"},
                "terrain": {"slope_percent": -1.5},
                "lateral_spacing_m": 1.2,
            },
            "length_m": 120,
            "inlet_pressure_kpa": 80,
            "criteria": NEW_CRITERIA,
            "pipe_standard": LATERAL_PIPES,
        },
    ),
    Example(
        "ridge",
        N_("A vineyard line over a ridge"),
        N_("Compensating drippers on a surveyed profile. The crest, not the far end, sets the pressure."),
        LATERAL,
        {
            "lateral": {
                "emitter": {"catalog_id": "netafim-uniram-as-20012-2.3lph-0.75m"},
                "terrain": {"profile": [{"distance_m": at, "elevation_m": level} for at, level in _RIDGE]},
                "lateral_spacing_m": 2.7,
            },
            "length_m": 210,
            "inlet_pressure_kpa": 200,
            "criteria": NEW_CRITERIA,
            "pipe_standard": LATERAL_PIPES,
        },
    ),
    Example(
        "buried",
        N_("Buried sugar cane"),
        N_("The soil pushes back on each emitter. See how much flow that costs, and how much longer to run."),
        BURIED_LATERAL,
        {
            "lateral": {
                "emitter": TALDRIP,
                "backpressure": {"model": "philip", "soil": {"catalog_id": "sandy-clay-loam"}},
                "terrain": {"slope_percent": -0.5},
                "lateral_spacing_m": 1.8,
            },
            "length_m": 100,
            "inlet_pressure_kpa": 150,
            "criteria": NEW_CRITERIA,
            "pipe_standard": LATERAL_PIPES,
        },
    ),
    Example(
        "tank",
        N_("A gravity microtube garden"),
        N_("A raised tank and no pump. Each microtube is cut to the length that evens out the flow."),
        CUT_LIST,
        {
            "lateral": {
                "pipe": {"catalog_id": "iso-8779-2001-pe40-pn4-16mm"},
                "spacing_m": 0.6,
                "terrain": {"slope_percent": -2},
                "lateral_spacing_m": 1,
            },
            "microtube": {"inner_diameter_mm": 1},
            "flow_lph": 4,
            "length_m": 30,
            "inlet_head_m": 1.8,
            "cutting": {"length_classes": 4},
        },
    ),
    Example(
        "sprinklers",
        N_("A sprinkler lateral"),
        N_("Fourteen sprinklers on risers, in two sizes of pipe, held to the 20% rule. The sprinkler is made up."),
        LATERAL,
        {
            "lateral": {
                "emitter": {"rated_flow_lph": 1500, "rated_pressure_kpa": 300, "x": 0.5},
                "pipe": {"catalog_id": "iso-1452-pvc-u-pn6-75mm"},
                "pipe_changes": [{"from_m": 90, "pipe": {"catalog_id": "iso-1452-pvc-u-pn6-50mm"}}],
                "spacing_m": 12,
                "first_outlet_m": 6,
                "riser_m": 1,
                "lateral_spacing_m": 18,
                "friction": {"model": "colebrook_white"},
            },
            "outlet_count": 14,
            "mean_flow_lph": 1500,
            "criteria": {"max_pressure_variation_percent": 20, "within_ratings": True, "max_velocity_m_per_s": 2.5},
            "flush": {"velocity_m_per_s": 0.75},
            "pipe_standard": PVC,
        },
    ),
    Example(
        "orchard",
        N_("An orchard block"),
        N_("A tapering field with laterals on both sides. Let Gotejo size the manifold and place the valve."),
        BLOCK,
        {
            "lateral": {
                "emitter": {"catalog_id": "amanco-drip-4.2lph-0.95m"},
                "terrain": {"slope_percent": -0.5},
                "emitters_per_plant": 4,
            },
            "manifold": {
                "pipe": {"catalog_id": "iso-1452-pvc-u-pn6-90mm"},
                "lateral_count": 30,
                "spacing_m": 5,
                "terrain": {"slope_percent": -0.6},
            },
            "sides": "both",
            "lateral_length_m": 75,
            "last_lateral_length_m": 45,
            "inlet_pressure_kpa": 160,
            "criteria": NEW_CRITERIA,
            "depth_mm": 4,
            "flush": {"lateral_count": 4},
            "design": {"pipe_standard": PVC},
        },
    ),
)
