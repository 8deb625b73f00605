"""The view of a solved farm, for its report and its workbook."""

from collections.abc import Iterator
from types import SimpleNamespace

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.farms import cards, inputs, showing
from app.design.farms.features import features_of
from app.design.farms.plan import plan_of
from app.design.farms.results import FarmResult
from app.design.farms.service import solved_of
from app.design.farms.working import working
from app.design.systems import cards as of_systems
from app.design.systems import charts
from app.design.systems.view import bad_days_note
from app.views.charts import Chart
from app.views.pieces import Note, Piece, Plot
from app.views.records import Columns, Data, Rows, cells, headings, only
from app.views.view import View
from app.views.working import chapter

_LATERAL: Columns = {
    "length_m": (N_("Length"), U.LENGTH),
    "flow_lph": (N_("Inlet flow"), U.PIPE_FLOW),
    **only(cards.BLOCK, "outlet_count", "min_pressure_kpa", "max_pressure_kpa"),
}
_BLOCK = only(
    cards.BLOCK,
    *("area_ha", "outlet_count", "lateral_count", "total_lateral_length_m", "manifold_length_m", "elevation_m"),
    *("inlet_flow_lph", "set_pressure_kpa", "inlet_pressure_kpa", *cards.RANGE, "mean_flow_lph", "cuc_percent"),
    *("du_percent", "eu_percent", "manifold_loss_m", "max_manifold_velocity_m_per_s", "application_rate_mm_per_h"),
    "run_time_h",
)


def _laterals(result: FarmResult, voice: Voice) -> Rows:
    yield [voice.say("Block"), voice.say("Row no."), voice.say("Side"), *headings(_LATERAL, voice)]
    for each in (it.properties for it in features_of(result) if it.kind == "lateral"):
        place = each["block"], each["row"], voice.say(cards.SIDES[each["side"]])
        yield [*place, *cells(SimpleNamespace(**each), _LATERAL, voice)]


def _tables(result: FarmResult, voice: Voice) -> list[Data]:
    farm = solved_of(result)
    listings = (
        ("fields", N_("Fields"), cards.by_field(result)),
        ("blocks", N_("Blocks"), cards.by_block(result, _BLOCK)),
        ("run-times", N_("Shifts"), cards.by_shift(result)),
        ("manifolds", N_("Manifolds"), cards.by_manifold(result.blocks)),
        ("drawn-mains", N_("Mains"), cards.by_main(farm, range(len(farm.routes)))),
        ("sizes", N_("Pipe by size"), cards.by_size(result)),
    )
    return [
        *(listing.data(name, title, voice) for name, title, listing in listings if listing.rows),
        *([Data("laterals", N_("Laterals"), _laterals(result, voice))] if farm.blocks else []),
        *(of_systems.downloads(farm.system, voice) if farm.system else []),
        inputs.points(farm),
    ]


def _chapters(result: FarmResult, voice: Voice) -> Iterator[Piece | None]:
    """From the emitters back to the pump, as a design is checked."""
    farm, system = solved_of(result), solved_of(result).system
    yield chapter(N_("Blocks"), voice)
    yield cards.blocks_card(result, voice)
    yield cards.card_of("by-field", N_("Fields"), cards.by_field(result), voice)
    yield cards.card_of("manifolds", N_("Manifolds"), cards.by_manifold(result.blocks), voice)
    yield chapter(N_("Shifts"), voice)
    yield cards.shifts_card(result, voice)
    yield system and of_systems.valves_card(system, None, voice)
    yield chapter(N_("Mains"), voice)
    yield cards.mains_card(farm, cards.by_main(farm, range(len(farm.routes))), voice)
    yield cards.card_of("sizes", N_("Pipe by size"), cards.by_size(result), voice)
    if system:
        yield from (of_systems.times_card(system, voice), cards.air_card(result, system, voice))
        yield chapter(N_("Pump") if system.prepared.pump else N_("Water source"), voice)
        yield from (of_systems.source_card(system, voice), Plot("head"), Plot("curves"))
        yield chapter(N_("Bad days"), voice)
        yield of_systems.bad_days_card(system, None, voice) if system.bad_days else None


def view(result: FarmResult, voice: Voice) -> View:
    system = solved_of(result).system
    drawn: list[Chart | None] = [plan_of(result, voice)]
    if system:
        drawn += charts.head_chart(system, voice), charts.curves_chart(system, voice)
    return View(
        showing.outcome(result, voice),
        list(showing.keys(result, voice).values()),
        list(filter(None, drawn)),
        working(result, voice),
        list(_chapters(result, voice)),
        tables=_tables(result, voice),
        remarks=[bad_days_note(system, voice) if system and result.verdict.passes else None],
        caption=Note(voice.say(showing.HYDRAULIC)) if result.summary.depth else None,
    )
