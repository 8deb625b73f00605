"""The system workbench."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from fastapi import Response

from app.base.languages import N_
from app.catalog.kinds import PUMPS
from app.catalog.service import Catalog
from app.design.systems import examples, service, us_examples
from app.design.systems.epanet import of_shift
from app.design.systems.forms import SYSTEM_FORM
from app.design.systems.materials import needs_of
from app.design.systems.proposal_view import proposal
from app.design.systems.schemas import SystemRequest
from app.design.systems.view import SystemSheet, grade, outcome, view
from app.parts.block.starting import new_system
from app.parts.lateral.counting import Tally
from app.web.forms import Values
from app.workbench.bench import Display, Editor, Workbench
from app.workbench.kinds import Calculation
from app.workbench.needs import Needs


def _materials(sheet: SystemSheet) -> Needs:
    """With a plain demand among them, the area that it waters is unknown."""
    area = sheet.result.summary.area_ha if all(sheet.result.prepared.fed) else None
    return needs_of(sheet.result, Tally(sheet.catalog, sheet.voice, area and 1e4 * area))


def _for_epanet(sheet: SystemSheet) -> Response:
    asked = sheet.looking_at.get("shift", "")
    return of_shift(sheet.result, max(int(asked), 1) if asked.isdecimal() and len(asked) < 9 else 1, sheet.voice)


def _hints(values: Values, catalog: Catalog) -> dict[str, float]:
    pump = catalog.find(PUMPS, values["source.pump.catalog_id"]) if "source.pump.catalog_id" in values else None
    return {"source.pump.motor_kw": pump.motor_kw} if pump and pump.motor_kw else {}


def _blocks_held(inputs: Mapping[str, Any]) -> list[tuple[str, str]]:
    return [("block", each["block_id"]) for each in inputs["valves"] if each.get("block_id")]


SYSTEM = Workbench(
    "system",
    "/system",
    N_("System"),
    N_("A source, a pump, mains, valves and shifts, solved down to every emitter."),
    Calculation(
        "/systems",
        SystemRequest,
        examples.POND,
        service.solve,
        partial(service.solve, brief=True),
        us_example=us_examples.POND,
        holds=_blocks_held,
    ),
    Editor(SYSTEM_FORM, hints=_hints, afresh=new_system),
    Display(
        outcome,
        view,
        _materials,
        {"epanet.inp": _for_epanet},
        {"grade": grade, "proposal": proposal},
        ("records", "proposal", "system"),
    ),
)
