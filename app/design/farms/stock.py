"""What a farm chooses from for whatever is left unsized."""

import json
import re
from collections.abc import Mapping
from typing import Any

from app.catalog.kinds import FILTERS, VALVES
from app.parts.block.starting import STANDARDS
from app.workbench.kinds import Stock

BULKY = "ground", "backdrop"


def stock_of(farm: Mapping[str, Any]) -> Stock:
    design, text = farm.get("design", {}), json.dumps([each for name, each in farm.items() if name not in BULKY])
    standard = None if design.get("candidates") else design.get("pipe_standard") or STANDARDS["metric"]
    return Stock(standard, (VALVES, FILTERS), frozenset(re.findall(r'catalog_id": "([^"]+)"', text)))
