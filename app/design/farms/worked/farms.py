"""Each brief, with what the design search changed in it."""

import json

from app.design.farms.worked.briefs import BRIEFS, LAYOUTS
from app.parts.lateral.examples import Example

WORKED: dict[str, Example] = {name: BRIEFS[name] | each for name, each in json.loads(LAYOUTS.read_text()).items()}
COFFEE, ALMONDS = WORKED["coffee"], WORKED["almonds"]
