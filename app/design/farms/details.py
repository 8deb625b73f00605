"""The profile and the figures of whatever is selected on a farm's map."""

from collections.abc import Sequence
from itertools import groupby
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.farms import cards, profiles, showing
from app.design.farms.picking import Picked
from app.design.farms.results import FarmResult
from app.design.farms.service import solved_of
from app.design.systems import cards as of_systems
from app.design.systems import charts, view
from app.engine import GRAVITY
from app.parts.criteria.verdicts import CRITERIA, public_check
from app.views.charts import Chart
from app.views.pieces import Card, Figure, Figures, Mark, Note, Pieces
from app.views.records import Columns, Listing, figures, only
from app.views.view import Check, criteria_card
from app.views.working import Working

_CARRIED: Columns = {**of_systems.LOSS, "min_pressure_kpa": (N_("Least pressure"), U.PRESSURE)}
_MORE = only(
    cards.BLOCK,
    *("du_percent", "eu_percent", "mean_flow_lph", "application_rate_mm_per_h", "lateral_count"),
    *("total_lateral_length_m", "manifold_loss_m", "max_manifold_velocity_m_per_s", "elevation_m"),
)


class Detail(NamedTuple):
    """Its `title` is in the reader's language."""

    title: str
    figures: Sequence[Figure] = ()
    charts: Sequence[Chart] = ()
    pieces: Pieces = ()
    mark: Mark | None = None
    working: Working | None = None


def _row(result: FarmResult, picked: Picked, voice: Voice) -> Detail | None:
    farm, at = solved_of(result), picked.lateral
    if (block := farm.blocks.get(picked.id)) is None or at >= len((layout := block.solution.layout).counts):
        return None
    by = SimpleNamespace(**{name: float(each[at]) for name, each in block.solution.by_lateral._asdict().items()})
    least, most = (U.LPH_PER_M3_PER_S * each for each in (by.min_flow_m3_per_s, by.max_flow_m3_per_s))
    flow = U.LPH_PER_M3_PER_S * by.inlet_flow_m3_per_s
    found = [
        Figure(N_("Length"), float(layout.lengths_m[at]), U.LENGTH),
        *([Figure(N_("Of which plain tube"), lead, U.LENGTH)] if (lead := float(layout.leads_m[at])) > 0.05 else []),
        Figure(N_("Emitters"), int(layout.counts[at]), U.COUNT),
        Figure(N_("Inlet flow"), flow, U.lateral_flow(flow)),
        Figure(N_("Inlet pressure"), GRAVITY * by.inlet_head_m, U.PRESSURE),
        Figure(N_("At the emitters"), GRAVITY * by.min_head_m, U.PRESSURE, other=GRAVITY * by.max_head_m),
        Figure(N_("End pressure"), GRAVITY * by.end_head_m, U.PRESSURE),
        Figure(N_("Emitter flow"), least, U.OUTLET_FLOW, other=most),
        Figure(N_("Flow variation"), 100 * (1 - least / most) if most > 0 else None, U.PERCENT),
    ]
    side = voice.say(cards.SIDES["right" if layout.sides[at] > 0 else "left"])
    title = f"{block.id} · {voice.say('Row {row}, {side}', row=int(layout.rows[at]) + 1, side=side)}"
    if (count := block.crop.spec.laterals_per_row) > 1:
        title += f" · {voice.say('each of its {count} laterals', count=count)}"
    note = None if block.id in farm.shift_of else Note(voice.say(showing.ALONE))
    return Detail(title, found, profiles.lateral_charts(farm, block, at, voice), [note])


def _block(result: FarmResult, picked: Picked, voice: Voice) -> Detail | None:
    farm, own = solved_of(result), next((each for each in result.blocks if each.id == picked.id), None)
    if own is None:
        return None
    title, mark = voice.say("Block {name}", name=own.id), showing.block_marks(result, voice)[own.id]
    if (block := farm.blocks.get(own.id)) is None:
        return Detail(title, pieces=[Note(voice.say("Its manifold crosses no row."))], mark=mark)
    duty = next((each for shift in result.shifts for each in shift.valves if each.id == own.id), None)
    it = cards.block_figures(farm, own)
    found = [
        *([Figure(N_("Pressure before the valve"), duty.inlet_pressure_kpa, U.PRESSURE)] if duty else []),
        *(each for each in figures(it, only(cards.BLOCK, "set_pressure_kpa")) if each.value is not None),
        Figure(N_("Pressure after the valve"), it.inlet_pressure_kpa, U.PRESSURE),
        *figures(it, only(cards.BLOCK, "inlet_flow_lph", "run_time_h")),
        Figure(N_("At the emitters"), it.min_pressure_kpa, U.PRESSURE, other=it.max_pressure_kpa),
        *figures(it, only(cards.BLOCK, "flow_variation_percent", "area_ha", "outlet_count")),
    ]
    checks = [
        Check(Figure(rule.label, each.value, rule.quantity), each.limit, each.is_minimum, each.passes)
        for each in map(public_check, block.fed.checks(block.solution))
        for rule in [CRITERIA[each.criterion]]
    ]
    sizes = Listing([N_("Pipe")], cards.SPAN, [([each.name], each) for each in own.sections])
    pieces = [
        None if duty else Note(voice.say(showing.ALONE)),
        criteria_card(checks, voice),
        cards.card_of("sizes", N_("Manifold"), sizes, voice),
        Card("more", N_("More figures"), [Figures([each for each in figures(it, _MORE) if each.value is not None])]),
    ]
    title += f" · {voice.say('Shift {shift}', shift=own.shift)}" if duty else ""
    return Detail(title, found, profiles.manifold_charts(farm, block, own.sections, voice), pieces, mark)


def _carried(result: FarmResult, route: int) -> Listing:
    """In each shift in which it carries water."""
    farm, rows = solved_of(result), []
    own, pipes, (distances, heads) = (
        farm.routes[route],
        profiles.pipes_along(farm, route),
        profiles.grade_lines(farm, route),
    )
    for shift, grade in zip(result.shifts, heads, strict=True):
        states = [shift.pipes[at] for at in pipes]
        if flow := max((each.flow_m3_per_h for each in states), default=0):
            carried = SimpleNamespace(
                flow_m3_per_h=flow,
                max_velocity_m_per_s=max(each.max_velocity_m_per_s for each in states),
                loss_m=sum(each.loss_m for each in states),
                min_pressure_kpa=GRAVITY * float(np.nanmin(grade - np.interp(distances, own.along, own.levels))),
            )
            rows.append(([shift.id], carried))
    return Listing([N_("Shift")], _CARRIED, rows)


def _main(result: FarmResult, picked: Picked, voice: Voice) -> Detail | None:
    farm, route = solved_of(result), next((at for at, each in enumerate(result.mains) if each.id == picked.id), None)
    if route is None:
        return None
    title, found = (
        voice.say("Main {name}", name=picked.id),
        [Figure(N_("Length"), result.mains[route].length_m, U.LENGTH)],
    )
    chart = profiles.main_chart(farm, route, picked.at_m, voice)
    if not (pieces := profiles.main_pieces(farm, route)):
        note = Note(voice.say("It is sized once it leads from the source to a valve."))
        return Detail(title, found, [chart], [note], Mark(voice.say("Not reached"), "warn"))
    carried = _carried(result, route)
    hardest = max(pieces, key=lambda each: max(each.max_pressure_kpa, each.rest_pressure_kpa))
    found += [
        Figure(N_("Greatest flow"), max(each.flow_m3_per_h for each in pieces), U.MAIN_FLOW),
        Figure(N_("Greatest velocity"), max(each.max_velocity_m_per_s for each in pieces), U.VELOCITY),
        Figure(
            N_("Greatest head loss"), max((vars(each)["loss_m"] for _, each in carried.rows), default=0), U.PUMP_HEAD
        ),
        Figure(N_("Greatest pressure"), max(each.max_pressure_kpa for each in pieces), U.PRESSURE),
        Figure(N_("Valves shut"), max(each.rest_pressure_kpa for each in pieces), U.PRESSURE),
        Figure(N_("Rating where it bears most"), hardest.rated_pressure_kpa, U.PRESSURE),
    ]
    tables = (
        cards.mains_card(farm, cards.by_main(farm, [route]), voice),
        cards.card_of("carried", N_("By shift"), carried, voice),
    )
    sizes = " → ".join(label for label, _ in groupby(each.label for each in result.mains[route].sections))
    return Detail(f"{title} · {sizes}", found, [chart], tables)


def _source(result: FarmResult, picked: Picked, voice: Voice) -> Detail | None:
    farm, title = solved_of(result), voice.say("Water source")
    if farm.piping is None or (source := farm.request.source) is None:
        return None
    found = [Figure(N_("Elevation"), farm.piping.nodes[0].elevation_m, U.HEAD)]
    if source.is_head_given and (level := source.level_m(farm.piping.nodes[0].elevation_m)) is not None:
        found.append(Figure(N_("Water level"), level, U.HEAD))
    if (system := farm.system) is None:
        return Detail(title, found, pieces=[Note(voice.say("Its duty is known once a main leads from it to a valve."))])
    found += [each for each in view.keys(system, voice) if each.quantity is not U.AREA]
    found.append(Figure(N_("Hours a day"), result.summary.hours_per_day, U.HOURS))
    tables = cards.shifts_card(result, voice), of_systems.source_card(system, voice)
    return Detail(title, found, [charts.head_chart(system, voice)], tables)


def _field(result: FarmResult, picked: Picked, voice: Voice) -> Detail | None:
    if picked.index >= len(result.fields):
        return None
    own, listing = result.fields[picked.index], cards.by_block(result)
    rows = [row for row, each in zip(listing.rows, result.blocks, strict=True) if each.field == own.name]
    blocks = cards.card_of("by-block", N_("Blocks"), listing._replace(rows=rows), voice)
    return Detail(own.name, [it for it in figures(own, cards.FIELD) if it.value is not None], pieces=[blocks])


def _kept_out(result: FarmResult, picked: Picked, voice: Voice) -> Detail | None:
    if picked.index >= len(shapes := solved_of(result).site.kept_out):
        return None
    return Detail(voice.say("Ground that is kept out"), [Figure(N_("Area"), shapes[picked.index].area / 1e4, U.AREA)])


def detail_of(result: FarmResult, picked: Picked, voice: Voice) -> Detail | None:
    """None if the farm has no such thing, as after an edit that removed it."""
    make = {"row": _row, "block": _block, "main": _main, "source": _source, "field": _field, "keep_out": _kept_out}
    return make[picked.kind](result, picked, voice)
