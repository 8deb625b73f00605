"""The water need's page."""

from typing import Any

from app.base.languages import N_
from app.base.voice import Voice
from app.design.water_need import examples, onward, service
from app.design.water_need.forms import WATER_NEED_FORM, hints
from app.design.water_need.results import WaterNeedResult
from app.design.water_need.schemas import WaterNeedRequest
from app.design.water_need.view import outcome, view
from app.workbench.bench import Display, Editor, Workbench
from app.workbench.kinds import Calculation


def _carried(result: WaterNeedResult, voice: Voice) -> dict[str, Any]:
    carried = {f"crop.{name}": getattr(result.crop, name) for name in ("kc", "root_depth_m", "depletion_percent")}
    if schedule := result.schedule:
        carried |= {"dripline.flow_lph": schedule.emitter_flow_lph, "dripline.spacing_m": schedule.spacing_m}
        carried["dripline.flow_lph_per_m"] = schedule.emitter_flow_lph / schedule.spacing_m
    return carried


WATER_NEED = Workbench(
    "water_need",
    "/water-need",
    N_("Water need"),
    N_("From crop and climate to depths, run times, shifts and the flow to find."),
    Calculation(
        "/water-need", WaterNeedRequest, examples.COFFEE, service.design, service.design, us_example=examples.ALMONDS
    ),
    Editor(WATER_NEED_FORM, _carried, hints),
    Display(outcome, view, gives={"block": onward.to_block, "system": onward.to_system}),
)
