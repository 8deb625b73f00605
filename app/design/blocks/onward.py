"""The link that puts a block behind the one valve of a new system. That page names what stands in for the rest."""

from typing import Any
from urllib.parse import urlencode

from app.base.numbers import exact_text
from app.parts.block.fields import BLOCKS
from app.parts.block.starting import new_system
from app.views.pieces import Link
from app.workbench.bench import Sheet
from app.workbench.us_figures import m_from_ft

_LONGEST = 6000  # characters; a larger block would weigh on every update, and is taken from its project
_LENGTHS_M = {"metric": 100.0, "us": m_from_ft(300)}


def into_a_system(sheet: Sheet[Any, Any]) -> list[Link]:
    block, length = sheet.request.model_dump(exclude_unset=True), _LENGTHS_M[sheet.voice.units]
    if len(held := BLOCKS.text([{"id": "B1", "block": block}])) > _LONGEST:
        return []
    stand_ins = {"source.water_level_m": "0", "nodes": "P_0~A_0", "pipes": f"P_A_{exact_text(length)}"}
    ours = new_system(sheet.voice.units) | {"source.node": "P", "blocks": held, "valves": "V1_A_B1"}
    address = f"/system?{urlencode(ours | stand_ins)}&stand_ins={','.join(stand_ins)}"
    return [Link(sheet.voice.say("Add mains and a pump"), address, "button")]
