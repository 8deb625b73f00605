"""What is selected on a farm's page, as its script has it, and what a warning would select."""

from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field

from app.base.schema import Schema
from app.design.farms.live_schemas import LiveRequest
from app.design.farms.results import Place
from app.design.farms.solving import SolvedFarm

Topic = Literal["bad-days", "curves", "head", "mains", "surge", "air", "bill", "working"]
Index = Annotated[int, Field(ge=0)]


class Picked(Schema):
    """A `topic` is of the whole farm, and is named by its `id`."""

    model_config = ConfigDict(extra="ignore")

    kind: Literal["field", "keep_out", "block", "main", "source", "row", "topic"]
    id: Annotated[str, Field(max_length=400)] = ""
    index: Index = 0
    lateral: Index = 0
    at_m: float | None = None


class DetailRequest(LiveRequest):
    selected: Picked


def _main_of(farm: SolvedFarm, name: str | None) -> int | None:
    """The route that has this id, this pipe of the system, or this node but for a valve's and the source's."""
    if piping := farm.piping:
        for pipe, each in zip(piping.names, piping.stretches, strict=True):
            if name == pipe:
                return each.main
    if (own := next((at for at, each in enumerate(farm.routes) if each.spec.id == name), None)) is not None:
        return own
    if piping and name not in farm.blocks and name != piping.nodes[0].name:
        for each in piping.stretches:
            if name in (piping.nodes[each.from_node].name, piping.nodes[each.to_node].name):
                return each.main
    return None


def selection_of(farm: SolvedFarm, name: str | None, code: str, position: Place) -> dict[str, Any] | None:
    """For a warning or a check, which names its place."""
    at, fields = farm.site.frame.to_metres(position)[0], [each.spec.name for each in farm.crops]
    if name in fields and any(each in code for each in ("unfed", "field", "outline")):
        return {"kind": "field", "index": fields.index(name)}
    is_block = any(each.spec.id == name for each in farm.plots)
    if ("main" in code or not is_block) and (main := _main_of(farm, name)) is not None:
        route = farm.routes[main]
        return {"kind": "main", "id": route.spec.id, "at_m": round(route.path.nearest(at), 2)}
    if is_block:
        return {"kind": "block", "id": name, "part": "manifold" if code in ("no_rows", "kept_out_m") else "valve"}
    return {"kind": "source"} if farm.source is not None and abs(at - farm.source).max() < 0.01 else None
