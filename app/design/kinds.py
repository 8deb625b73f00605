"""Every kind of design, by menu, by name and by address."""

import re
from collections.abc import Iterable
from typing import Any

from starlette.convertors import StringConvertor, register_url_convertor

from app.base.languages import N_
from app.catalog.service import OpenCatalog
from app.design.bench.curve_page import EMITTER_CURVE
from app.design.bench.field_page import FIELD_TEST
from app.design.bench.local_loss_page import LOCAL_LOSS
from app.design.bench.uniformity_page import UNIFORMITY
from app.design.blocks.pages import BLOCK
from app.design.farms.keeping import FARM_PAGE
from app.design.farms.kind import FARM
from app.design.hand_method.pages import HAND_METHOD
from app.design.laterals.pages import BURIED_LATERAL, LATERAL, LONGEST_LATERAL
from app.design.microtubes.comparison_page import MICROTUBE_COMPARISON
from app.design.microtubes.cut_page import CUT_LIST
from app.design.microtubes.single_page import MICROTUBE
from app.design.soils.pages import SOIL
from app.design.subsurface.emitter_page import BURIED_EMITTER
from app.design.subsurface.uneven_page import UNEVEN_SOIL
from app.design.systems.pages import SYSTEM
from app.design.water_need.pages import WATER_NEED
from app.design.wetting.pages import WETTING
from app.workbench.bench import Place, Workbench
from app.workbench.kinds import Kind

WAYS_IN: tuple[Kind[Any, Any], ...] = (FARM, LATERAL, BLOCK)
TOOLS: dict[str, tuple[Kind[Any, Any], ...]] = {
    N_("Water"): (WATER_NEED, WETTING),
    N_("Laterals and mains"): (LONGEST_LATERAL, HAND_METHOD, SYSTEM),
    N_("Buried drip"): (BURIED_LATERAL, BURIED_EMITTER, UNEVEN_SOIL, SOIL),
    N_("Microtubes"): (CUT_LIST, MICROTUBE, MICROTUBE_COMPARISON),
    N_("Tests"): (FIELD_TEST, EMITTER_CURVE, UNIFORMITY, LOCAL_LOSS),
}
DESIGN_KINDS = {kind.name: kind for kinds in (WAYS_IN, *TOOLS.values()) for kind in kinds}
WORKBENCHES = {name: kind for name, kind in DESIGN_KINDS.items() if isinstance(kind, Workbench)}
OWN_PAGES = {page.kind.name: page for page in (FARM_PAGE,)}
_BY_PATH = {bench.path.removeprefix("/"): bench for bench in WORKBENCHES.values()}


def taking(names: Iterable[str]) -> list[Workbench[Any, Any]]:
    """The workbenches that have all the inputs that an address names."""
    inputs = set(names) - {"pin"}
    return [bench for bench in WORKBENCHES.values() if inputs and inputs <= bench.form.fields.keys()]


class _WorkbenchPath(StringConvertor):
    regex = "(?:" + "|".join(map(re.escape, _BY_PATH)) + ")"


register_url_convertor("workbench", _WorkbenchPath())
OWN_ADDRESS = "/{bench:workbench}"
"""One route serves every workbench, as each route slows the start and every request."""


def own_place(bench: str, catalog: OpenCatalog) -> Place:
    return Place(bench=_BY_PATH[bench], path=_BY_PATH[bench].path, catalog=catalog)
