"""What a water need hands on, and how it fills the inputs of a block or a system."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any

from pydantic import Field

from app.base.schema import Schema
from app.engine.crops.shifts import MOST_SHIFTS
from app.parts.fertigation.specs import DoseSpec, RunHours
from app.workbench.kinds import Handed


class Timetable(Schema):
    depth_mm: Annotated[float, Field(gt=0, le=100_000)]
    run_time_h: RunHours
    shift_count: Annotated[int, Field(ge=1, le=MOST_SHIFTS)]
    area_ha: Annotated[float, Field(gt=0)] | None = None
    hours_per_year: Annotated[float, Field(ge=0)] | None = None
    source_flow_m3_per_h: Annotated[float, Field(gt=0)] | None = None
    dose: DoseSpec | None = None


def filled_block(inputs: Mapping[str, Any], table: Timetable) -> Handed:
    return Handed({**inputs, "depth_mm": table.depth_mm}, ["depth_mm"])


def filled_system(inputs: Mapping[str, Any], table: Timetable) -> Handed:
    """Shifts of the right number keep their valves. Otherwise the valves are dealt out in their order."""
    request, names = dict(inputs), ["shifts"]
    valves, shifts = [each["id"] for each in inputs["valves"]], inputs.get("shifts", [])
    design = dict(inputs.get("design", {}))
    if len(shifts) != (count := min(table.shift_count, len(valves))):
        cuts = [at * len(valves) // count for at in range(count + 1)]
        shifts = [{"id": str(at + 1), "valves": valves[cuts[at] : cuts[at + 1]]} for at in range(count)]
        design["shift_count"] = count  # so that a proposal groups them better, into as many
    if table.hours_per_year is not None:
        design["hours_per_year"] = table.hours_per_year
        shifts = [each | {"hours_per_year": table.hours_per_year} for each in shifts]
        names.append("design.hours_per_year")
    if table.source_flow_m3_per_h:
        request["source"] = inputs["source"] | {"max_flow_m3_per_h": table.source_flow_m3_per_h}
        names.append("source.max_flow_m3_per_h")
    for name in request.keys() & {"blocks", "valves"}:
        request[name] = [
            each | {"block": filled_block(each["block"], table).request} if each.get("block") else each
            for each in inputs[name]
        ]
    if table.dose:
        request["fertigation"] = table.dose.model_dump(exclude_defaults=True) | {"run_time_h": table.run_time_h}
        names.append("fertigation.dose_kg_per_ha")
    return Handed(request | {"shifts": shifts, "design": design}, names)


FILLS: dict[str, Callable[[Mapping[str, Any], Timetable], Handed]] = {"block": filled_block, "system": filled_system}
"""By the kind of design."""
