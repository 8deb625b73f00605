"""The tables of a solved farm, to read and to download."""

from collections.abc import Iterable
from types import SimpleNamespace

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.farms import profiles, showing
from app.design.farms.features import air_valves_of
from app.design.farms.results import FarmBlockResult, FarmResult
from app.design.farms.service import solved_of
from app.design.farms.solving import SolvedFarm
from app.design.systems import cards
from app.design.systems.results import SystemResult
from app.parts.lateral.showing import SHORT
from app.views.pieces import Card, Note
from app.views.records import Columns, Listing, only

SIDES = {"right": N_("right"), "left": N_("left")}
SPAN: Columns = {"from_m": (N_("From"), U.LENGTH), "to_m": (N_("To"), U.LENGTH)}
PLANTS: Columns = {
    "plant_count": (N_("Plants"), U.COUNT),
    "emitters_per_plant": (N_("Emitters per plant"), U.FACTOR),
    "gross_l_per_plant_per_day": (N_("Per plant, gross"), U.DAILY_VOLUME),
}
FIELD: Columns = {
    "area_ha": (N_("Area"), U.AREA),
    "row_bearing_deg": (N_("Row bearing"), U.DEGREES),
    "row_count": (N_("Rows"), U.COUNT),
    "row_length_m": (N_("Length of the rows"), U.LENGTH),
    "unfed_length_m": (N_("Rows that nothing feeds"), U.LENGTH),
    **PLANTS,
}
BLOCK: Columns = {
    **SHORT,
    "area_ha": (N_("Area"), U.AREA),
    "outlet_count": (N_("Emitters"), U.COUNT),
    "lateral_count": (N_("Laterals"), U.COUNT),
    "total_lateral_length_m": (N_("Length of all laterals"), U.LENGTH),
    "inlet_flow_lph": (N_("Flow"), U.BLOCK_FLOW),
    "set_pressure_kpa": (N_("Set to"), U.PRESSURE),
    "run_time_h": (N_("Run time"), U.HOURS),
    "elevation_m": (N_("Elevation"), U.HEAD),
    "manifold_length_m": (N_("Manifold"), U.LENGTH),
    "manifold_loss_m": (N_("Loss in the manifold"), U.HEAD),
    "max_manifold_velocity_m_per_s": (N_("Velocity in the manifold"), U.VELOCITY),
}
RANGE = "min_pressure_kpa", "max_pressure_kpa", "flow_variation_percent"
_RUNNING = only(BLOCK, "area_ha", "inlet_flow_lph", "set_pressure_kpa", *RANGE, "run_time_h")
_PIECE: Columns = {**SPAN, "flow_m3_per_h": (N_("Flow"), U.MAIN_FLOW)} | {
    name: each for name, each in cards.SECTION.items() if name != "length_m"
}
_TOTAL: Columns = {
    "inner_diameter_mm": (N_("Bore"), U.DIAMETER),
    "mains_m": (N_("Mains"), U.LENGTH),
    "manifolds_m": (N_("Manifolds"), U.LENGTH),
    "total_m": (N_("Total"), U.LENGTH),
}


def block_figures(farm: SolvedFarm, block: FarmBlockResult) -> SimpleNamespace:
    """EU is left out where the manufacturing CV is unknown, as it would flatter."""
    found, solved = cards.flat(BLOCK, block, block.summary), farm.blocks.get(block.id)
    if solved and solved.fed.lateral.emitter.cv_percent is None:
        found.eu_percent = found.total_cv_percent = None
    return found


def by_block(result: FarmResult, columns: Columns = _RUNNING) -> Listing:
    rows = [([it.id, str(it.shift or "")], block_figures(solved_of(result), it)) for it in result.blocks]
    return Listing([N_("Block"), N_("Shift")], columns, rows)


def by_field(result: FarmResult) -> Listing:
    return Listing([N_("Field")], FIELD, [([each.name], each) for each in result.fields])


def by_plant(result: FarmResult) -> Listing:
    return Listing([N_("Field")], PLANTS, [([it.name], it) for it in result.fields if it.plant_count is not None])


def by_shift(result: FarmResult) -> Listing:
    columns = {"run_time_h": BLOCK["run_time_h"], **cards.SHIFT}
    return Listing([N_("Shift")], columns, [([it.id], cards.flat(columns, it, it.pump)) for it in result.shifts])


def by_manifold(blocks: Iterable[FarmBlockResult]) -> Listing:
    return Listing(
        [N_("Block"), N_("Pipe")], SPAN, [([each.id, it.name], it) for each in blocks for it in each.sections]
    )


def by_main(farm: SolvedFarm, routes: Iterable[int]) -> Listing:
    rows = [([farm.routes[at].spec.id, it.name], it) for at in routes for it in profiles.main_pieces(farm, at)]
    return Listing([N_("Main"), N_("Pipe")], _PIECE, rows)


def by_size(result: FarmResult) -> Listing:
    return Listing([N_("Pipe")], _TOTAL, [([each.name], each) for each in showing.pipe_totals(result)])


def card_of(name: str, title: str, listing: Listing, voice: Voice, note: str = "") -> Card | None:
    return Card(name, title, [listing.table(voice), Note(voice.say(note)) if note else None]) if listing.rows else None


def blocks_card(result: FarmResult, voice: Voice) -> Card | None:
    table = by_block(result).table(voice, list(showing.block_marks(result, voice).values()), voice.say("Verdict"))
    is_alone = any(each.state == "unreached" for each in result.blocks)
    return Card("by-block", N_("Blocks"), [table, Note(voice.say(showing.ALONE) * is_alone)]) if table.rows else None


def shifts_card(result: FarmResult, voice: Voice) -> Card | None:
    is_bound = any(each.pump and each.pump.is_power_a_bound for each in result.shifts)
    return card_of("by-shift", N_("Shifts"), by_shift(result), voice, cards.POWER_IS_A_BOUND * is_bound)


def mains_card(farm: SolvedFarm, listing: Listing, voice: Voice) -> Card | None:
    marks = [cards.section_marks(each, farm.request.mains_velocity_m_per_s, voice) for _, each in listing.rows]
    note = Note(voice.say("Flows, velocities and pressures are the greatest in any shift. Distances are on the map."))
    table = listing.table(voice, marks, voice.say("Verdict")) if any(map(any, marks)) else listing.table(voice)
    return Card("by-main", N_("Mains"), [table, note]) if marks else None


def air_card(result: FarmResult, system: SystemResult, voice: Voice) -> Card:
    """Each is placed by a valve, by the source, or along a main as it is drawn."""
    farm, places = solved_of(result), []
    assert farm.piping is not None
    piping = farm.piping
    of_nodes = {piping.nodes[at].name: it.main for it in piping.stretches for at in (it.from_node, it.to_node)}
    for each, feature in zip(result.air_valves, air_valves_of(farm, result), strict=True):
        if each.node and (each.node in farm.blocks or each.node == piping.nodes[0].name):
            places.append(each.node if each.node in farm.blocks else voice.say("Water source"))
            continue
        route = farm.routes[
            piping.stretches[piping.names.index(each.pipe)].main if each.pipe else of_nodes[each.node or ""]
        ]
        distance = U.LENGTH.of(route.path.nearest(feature.parts[0][0]))
        places.append(voice.say("{distance} along {pipe}", distance=distance, pipe=route.spec.id))
    return cards.air_card(system, voice, places)
