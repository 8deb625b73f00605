"""Handing a water need on: to a new block or system, whose page names what stands in, or to a saved one."""

import json
import math
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from app import engine
from app.base.faults import Fault, Refusal, validated
from app.base.languages import N_
from app.base.numbers import exact_text
from app.base.units import LENGTH, PRESSURE
from app.catalog.kinds.emitters.figures import ASSUMED_X
from app.design.water_need import WORDS
from app.design.water_need.dripline import COMPENSATED_LOSS_KPA, LENGTHS_M, Dripline
from app.design.water_need.results import Schedule, SoilCheck, WaterNeedResult
from app.design.water_need.schemas import WaterNeedRequest
from app.parts.block import to_engine
from app.parts.block.resolve import written_out
from app.parts.block.specs import BlockSpec
from app.parts.block.starting import STANDARDS, US_LIMITS, least_bore_mm, manifold_pipe, usual_pipes
from app.parts.fertigation.specs import DoseSpec
from app.parts.lateral import us_examples
from app.parts.lateral.examples import NEW_CRITERIA
from app.parts.lateral.resolve import Resolver
from app.parts.timetable import Timetable, filled_system
from app.views.pieces import Link
from app.workbench.bench import Sheet
from app.workbench.kinds import Handed
from app.workbench.us_figures import round_figure

NeedSheet = Sheet[WaterNeedRequest, WaterNeedResult]
_USUAL_BORE_MM, _USUAL_ROWS = 14.0, 20
_MOST_ROWS, _MOST_BLOCK_M3_PER_H = 100, 40.0
_MOST_VALVES, _MOST_DEPTH_MM = 100, 1000


def _scheduled(sheet: NeedSheet) -> tuple[Schedule, Dripline]:
    if not (sheet.result.schedule and sheet.result._dripline):
        raise Refusal(Fault("missing", N_("Choose a dripline first."), "dripline"))
    return sheet.result.schedule, sheet.result._dripline


def _timetable(sheet: NeedSheet) -> Timetable:
    (schedule, _), dose = _scheduled(sheet), sheet.request.fertigation
    return Timetable.model_construct(
        depth_mm=float(f"{schedule.depth_mm:.5g}"),
        run_time_h=float(f"{schedule.run_time_h:.5g}"),
        shift_count=schedule.shift_count,
        area_ha=sheet.request.area_ha,
        hours_per_year=None if schedule.hours_per_year is None else math.ceil(schedule.hours_per_year),
        source_flow_m3_per_h=sheet.request.source_flow_m3_per_h,
        dose=dose and DoseSpec(**dose.model_dump(include=set(DoseSpec.model_fields))),
    )


def _lateral(sheet: NeedSheet, dripline: Dripline) -> tuple[dict[str, Any], list[str]]:
    entry, own = dripline.entry, sheet.request.dripline
    assert own
    emitter: dict[str, Any] = {"catalog_id": entry.id} if entry else {}
    assumed = [] if entry else ["lateral.emitter.rated_pressure_kpa", "lateral.emitter.x"]
    if own.flow_lph or own.flow_lph_per_m:
        rated = own.pressure_kpa or round_figure(dripline.pressure_kpa, PRESSURE, sheet.voice, 2)
        emitter |= {
            "rated_flow_lph": dripline.flow_lph,
            "rated_pressure_kpa": rated,
            "x": entry.curve.x if entry else ASSUMED_X,
        }
    lateral: dict[str, Any] = {"emitter": emitter} | ({"spacing_m": own.spacing_m} if own.spacing_m else {})
    if own.inner_diameter_mm or not dripline.bore_mm:
        lateral["pipe"] = {"inner_diameter_mm": own.inner_diameter_mm or _USUAL_BORE_MM}
        assumed += [] if own.inner_diameter_mm else ["lateral.pipe.inner_diameter_mm"]
    return lateral, assumed


def _block(sheet: NeedSheet) -> tuple[Handed, int]:
    """Level, fed in the middle and on both sides, and how many such make one shift."""
    (schedule, dripline), request, voice = _scheduled(sheet), sheet.request, sheet.voice
    lateral, assumed = _lateral(sheet, dripline)
    bored = replace(dripline, bore_mm=dripline.bore_mm or _USUAL_BORE_MM)
    length, between = bored.easy_length_m(LENGTHS_M[voice.units]), request.row_spacing_m or 0
    rows, parts = _USUAL_ROWS, 1
    if schedule.shift_area_ha and schedule.flow_m3_per_h:
        in_all = 1e4 * schedule.shift_area_ha / (2 * length * between)
        parts = math.ceil(max(in_all / _MOST_ROWS, schedule.flow_m3_per_h / _MOST_BLOCK_M3_PER_H))
        rows = math.ceil(in_all / parts)
        # Whole outlets, and none over, so that it draws no more than the source was found to give.
        outlets = max(math.floor(length * in_all / parts / rows / dripline.spacing_m + 1e-9), 1)
        length = outlets * dripline.spacing_m
    flow_lph = schedule.application_rate_mm_per_h * 2 * length * between * math.ceil(rows / 2)
    duty: dict[str, Any] = {"mean_flow_lph": dripline.flow_lph}
    if dripline.entry and dripline.compensates:
        least = max(dripline.entry.min_pressure_kpa or 0, 50) + 1.5 * COMPENSATED_LOSS_KPA
        duty, assumed = (
            {"inlet_pressure_kpa": round_figure(least, PRESSURE, voice, 2)},
            [*assumed, "inlet_pressure_kpa"],
        )
    pipes = usual_pipes(sheet.catalog, voice.units, duty.get("inlet_pressure_kpa", 2 * dripline.pressure_kpa))
    pipe = manifold_pipe(pipes, least_bore_mm(flow_lph), voice.units)
    manifold = {"pipe": pipe, "lateral_count": rows, "spacing_m": between, "feed_at_m": between * (rows + 1) / 2}
    if voice.units == "us":
        manifold["max_velocity_m_per_s"] = US_LIMITS["mains"]["max_velocity_m_per_s"]
    block = duty | {
        "lateral": lateral,
        "manifold": manifold,
        "sides": "both",
        "laterals_per_row": request.laterals_per_row,
        "lateral_length_m": length,
        "depth_mm": _timetable(sheet).depth_mm,
        "criteria": us_examples.CRITERIA if voice.units == "us" else NEW_CRITERIA,
        "design": {"pipe_standard": STANDARDS[voice.units]},
    }
    names = ["lateral_length_m", "manifold.lateral_count", f"manifold.pipe.{next(iter(pipe))}"]
    return Handed(block, [*names, "lateral.terrain.slope_percent", *assumed]), parts


def to_block(sheet: NeedSheet) -> Handed:
    return _block(sheet)[0]


def _needed_kpa(sheet: NeedSheet, block: dict[str, Any]) -> float:
    """Rounded down, so that it draws no more than the source was found to give."""
    spec = validated(BlockSpec, block)
    if spec.inlet_pressure_kpa:
        return spec.inlet_pressure_kpa
    with WORDS.refusing():
        laid = to_engine.block(spec, *written_out(spec, Resolver(sheet.catalog, sheet.voice)))
        head = engine.solve_block(laid, to_engine.given(spec)).inlet_head_m
    return sheet.voice.unit(PRESSURE).rounded(head * engine.GRAVITY, 1, up=False)


def to_system(sheet: NeedSheet) -> Handed:
    """Like blocks behind regulators, along one level main. Where those would be too many, each shift is a demand."""
    (schedule, _), (handed, parts) = _scheduled(sheet), _block(sheet)
    pressure, count = _needed_kpa(sheet, handed.request), schedule.shift_count
    block = {name: value for name, value in handed.request.items() if name != "mean_flow_lph"}
    feeds: dict[str, Any] = {"block_id": "B1", "set_pressure_kpa": pressure}
    blocks = [{"id": "B1", "block": block | {"inlet_pressure_kpa": pressure}}]
    if count * parts > _MOST_VALVES:
        feeds, blocks, parts = {"demand": {"flow_m3_per_h": schedule.flow_m3_per_h, "pressure_kpa": pressure}}, [], 1
    step = round_figure(
        max(block["manifold"]["lateral_count"] * block["manifold"]["spacing_m"], 10), LENGTH, sheet.voice, 2
    )
    nodes = ["P", *(f"N{at}" for at in range(1, count * parts + 1))]
    system = {
        "source": {"node": "P", "water_level_m": 0},
        "nodes": [{"id": each, "elevation_m": 0} for each in nodes],
        "pipes": [
            {"from_node": start, "to_node": nodes[at + 1], "length_m": step} for at, start in enumerate(nodes[:-1])
        ],
        "blocks": blocks,
        "valves": [{"id": f"V{at}", "node": node} | feeds for at, node in enumerate(nodes[1:], 1)],
    }
    names = ["source.water_level_m", "nodes", "pipes", "blocks" if blocks else "valves"]
    return Handed(filled_system(system, _timetable(sheet)).request, names)


def _to_farm(sheet: NeedSheet) -> list[Link]:
    """The farm's page reads these figures from its address."""
    request, need = sheet.request, float(f"{sheet.result.gross_mm_per_day:.4g}")
    if not (0 < need <= 100 and (request.row_spacing_m or 0) >= 0.2):  # as it takes them
        return []
    field = request.model_dump(include={"row_spacing_m", "plant_spacing_m", "laterals_per_row"}, exclude_none=True)
    field |= {"gross_need_mm_per_day": need, "lateral": _lateral(sheet, _scheduled(sheet)[1])[0]}
    flow = request.source_flow_m3_per_h
    source = {"max_flow_m3_per_h": flow and min(flow, 100_000), "hours_per_day": request.hours_per_day}
    query = urlencode({"need": json.dumps({"field": field, "source": source}, separators=(",", ":"))})
    return [Link(sheet.voice.say("Use in a farm"), f"/farm?{query}", "button")]


def links(sheet: NeedSheet) -> list[Link]:
    schedule, say = sheet.result.schedule, sheet.voice.say
    if sheet.place.read_only or not (schedule and sheet.result.passes):
        return []
    if schedule.depth_mm > _MOST_DEPTH_MM or not 0.01 <= schedule.run_time_h <= 1000:  # as they take them
        return []
    project = getattr(sheet.place, "project", None)
    query = {"timetable": _timetable(sheet).model_dump_json(exclude_none=True)} | (
        {"project_id": project.id} if project else {}
    )
    return [
        *_to_farm(sheet),
        Link(say("Use in a block"), sheet.address(suffix="/into/block"), "button"),
        *(
            [Link(say("Use in a system"), sheet.address(suffix="/into/system"), "button")]
            if schedule.flow_m3_per_h
            else []
        ),
        *([Link(say("Fill a saved design"), f"/fill?{urlencode(query)}", "button")] if sheet.catalog.account else []),
    ]


def to_wetting(sheet: NeedSheet, check: SoilCheck) -> Link:
    """The same irrigation on the wetting page, which has its map hour by hour, but no roots."""
    (schedule, dripline), values = _scheduled(sheet), sheet.form.in_use(sheet.values)
    figures = {
        "emitter.rated_flow_lph": dripline.flow_lph,
        "emitter.rated_pressure_kpa": dripline.pressure_kpa,
        "emitter.x": 0,
        "inlet_pressure_kpa": dripline.pressure_kpa,
        "depth_m": float(values.get("dripline.depth_m", 0)),
        "spacing_m": dripline.spacing_m,
        "irrigation_h": round(schedule.run_time_h, 2),
        "duration_h": 24 * schedule.interval_days,
        "initial_theta": round(check.initial_theta, 4),
        "root_depth_m": sheet.result.crop.root_depth_m or 0,
    }
    if schedule.pulse_count > 1 and check._pause_h >= 0.01:
        figures |= {"pulse_count": schedule.pulse_count, "pause_h": math.floor(100 * check._pause_h) / 100}
    soil = {name.replace("soil.", "layers.0."): text for name, text in values.items() if name.startswith("soil.")}
    query = urlencode({name: exact_text(value) for name, value in figures.items()} | soil)
    return Link(sheet.voice.say("See it hour by hour, without roots"), f"/wetting?{query}")
