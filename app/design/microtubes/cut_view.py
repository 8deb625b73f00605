"""The view of a cut list."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.microtubes.cut_list import outlet_numbers
from app.design.microtubes.cut_remedies import CutSheet, inlet_heads, passing_changes
from app.design.microtubes.cut_schemas import CutListResult, Stretch
from app.design.microtubes.fields import LENGTH
from app.design.microtubes.tubes import NAMES, range_of, tube_equation
from app.parts.criteria.showing import judged, verdict_figure
from app.parts.lateral import working
from app.parts.lateral.showing import DISTANCE, FLOWS, INDICES, SHORT, hydraulics, in_brief, key
from app.views.charts import Axis, Band, Chart, Series
from app.views.pieces import Card, Figure, Inline, Mark, Note, Plot, Table, Text, across, pair, remedies
from app.views.records import Columns, Data, figures, headings, only, record_rows, texts
from app.views.view import Outcome, View
from app.views.working import Equation, Working, equation

_CUT = (N_("Length to cut"), U.TUBE_LENGTH)
_TABLES = {
    "runs": {
        "first_outlet": (N_("First outlet"), U.COUNT),
        "last_outlet": (N_("Last outlet"), U.COUNT),
        "outlet_count": (N_("Pieces"), U.COUNT),
        "from_m": (N_("Starts at"), U.LENGTH),
        "to_m": (N_("Ends at"), U.LENGTH),
        "cut_length_m": _CUT,
    },
    "counts": {"cut_length_m": _CUT, "count": (N_("Pieces"), U.COUNT), "tubing_m": (N_("Tubing"), U.HEAD)},
    "outlets": {
        "number": (N_("Outlet"), U.COUNT),
        "distance_m": (N_("Distance"), U.LENGTH),
        "elevation_m": (N_("Elevation"), U.HEAD),
        "ideal_length_m": (N_("Ideal length"), U.TUBE_LENGTH),
        "cut_length_m": _CUT,
        "head_m": (N_("Head of water"), U.HEAD),
        "flow_lph": (N_("Flow"), U.OUTLET_FLOW),
        "equal_length_flow_lph": (N_("Flow with equal lengths"), U.OUTLET_FLOW),
    },
}
_TITLES = {"runs": N_("Where each goes"), "counts": N_("What to cut"), "outlets": N_("Outlets")}
_NO_HEAD = N_("No inlet head suits every outlet. Allow a wider range of lengths, widen the pipe or split the lateral.")
_NEAREST = N_(
    "These are the heads if every outlet gave the wanted flow. "
    "The list gives these outlets the length that comes nearest."
)
_SENSITIVE = N_("A microtube's flow is very sensitive to its bore. Measure a sample before cutting.")
_SIXTEENTH_INCH_M = 0.0254 / 16


def _charts(sheet: CutSheet) -> list[Chart]:
    result, voice = sheet.result, sheet.voice

    def along(column: str, name: str, colour: int = 0, of: CutListResult = result) -> Series:
        known = [each for each in of.outlets if getattr(each, column) is not None]
        return Series(name, [each.distance_m for each in known], [getattr(each, column) for each in known], colour)

    def with_pins(column: str) -> list[Series]:
        pins = [along(column, *each) for each in sheet.alternatives]
        return [along(column, voice.say("As cut")), *pins]

    most, worst = result.summary.max_flow_lph, min(result.outlets, key=lambda outlet: outlet.flow_lph)
    least = most * (1 - sheet.request.criteria.max_flow_variation_percent / 100)
    flows = [
        *with_pins("flow_lph"),
        along("equal_length_flow_lph", voice.say("Equal lengths"), 6),
        Series(voice.say("Worst outlet"), [worst.distance_m], [worst.flow_lph], style="mark"),
    ]
    bands = [Band(voice.say("Allowed band"), least, most)] if most else []
    lengths = [*with_pins("cut_length_m"), along("ideal_length_m", voice.say("Ideal length"), 6)]
    return [
        Chart("flow", N_("Flow of each outlet"), DISTANCE, Axis(N_("Flow"), U.OUTLET_FLOW), flows, bands),
        Chart("length", N_("Length at each outlet"), DISTANCE, Axis(LENGTH, U.TUBE_LENGTH), lengths),
        Chart("head", N_("Head at each outlet"), DISTANCE, Axis(N_("Head of water"), U.HEAD), with_pins("head_m")),
    ]


def _equations(result: CutListResult, voice: Voice) -> Sequence[Equation]:
    tube, spec = result.microtube, result.lateral.fitted_with(result.microtube)
    stand_in = working.emitter_equation(spec.emitter, voice)
    rounding = voice.say("The lengths are chosen to make this least, and the lateral is then solved again with them")
    return [
        tube_equation(tube.model, [tube.inner_diameter_mm], spec.water_temperature_c, voice),
        equation(voice, N_("Rounding"), "max |ln(q/q₀)|", rounding),
        *(each for each in working.lateral_equations(spec, result.summary.inlet_flow_lph, voice) if each != stand_in),
        *working.uniformity_equations(spec, result.summary, voice),
    ]


def _totals(result: CutListResult) -> list[Figure]:
    return [Figure(N_("Different lengths"), len(result.counts), U.COUNT), Figure(N_("Tubing"), result.tubing_m, U.HEAD)]


def _inlet_head(result: CutListResult, note: str = "") -> Figure:
    return Figure(N_("Inlet head"), result.inlet_head_m, U.HEAD, note)


def outcome(result: CutListResult, voice: Voice) -> Outcome:
    length, equal = Figure(N_("Lateral length"), result.summary.length_m, U.LENGTH), result.equal_lengths.summary
    uncut = Figure(N_("Flow variation with equal lengths"), equal.flow_variation_percent, U.PERCENT)
    brief = [length, _inlet_head(result), *in_brief(result.summary), uncut, *_totals(result)]
    return judged(result.verdict, None, brief, voice)


def _keys(result: CutListResult, voice: Voice) -> Iterator[Figure]:
    summary, say, (lengths, tubing) = result.summary, voice.say, _totals(result)
    least, most = inlet_heads(result, voice)
    equal = voice.amount(result.equal_lengths.summary.flow_variation_percent, U.PERCENT)
    yield key(summary, "flow_variation_percent", note=say("equal lengths: {value}", value=equal))
    low, high = (voice.amount(result.counts[at].cut_length_m, U.TUBE_LENGTH) for at in (0, -1))
    yield replace(lengths, note=say("{low} to {high}", low=low, high=high) if len(result.counts) > 1 else low)
    yield replace(tubing, note=say("pieces: {count}", count=voice.amount(summary.outlet_count)))
    yield key(summary, "mean_flow_lph", note=say("{flow} at the inlet", flow=U.PIPE_FLOW.of(summary.inlet_flow_lph)))
    yield _inlet_head(result, say("least that works: {value}", value=U.HEAD.of(least)) if least <= most else "")


def _stretches(found: Iterable[tuple[Stretch, Text, Text]], columns: Columns, voice: Voice) -> Table:
    """Each stretch's outlets and where they are, then two more cells."""
    rows: list[list[Text]] = []
    for each, *more in found:
        ends = " – ".join(voice.number(at, U.LENGTH) for at in (each.from_m, each.to_m)[: each.outlet_count])
        rows.append([outlet_numbers(each.first_outlet, each.last_outlet), ends, *more])
    head = [voice.say("Outlets"), voice.heading("Distance", U.LENGTH), *headings(columns, voice)]
    return Table(head, rows, tall=True)


def _remarks(sheet: CutSheet) -> Iterator[Note | None]:
    (least, most), say = inlet_heads(sheet.result, sheet.voice), sheet.voice.say
    text = N_("An inlet head from {low} to {high} gives every outlet a length.") if least <= most else _NO_HEAD
    yield Note(say(text, low=U.HEAD.of(least), high=U.HEAD.of(most)), "") if sheet.result.unworkable else None
    yield remedies(say("To pass:"), sheet.choices(passing_changes(sheet)))


def _unworkable(result: CutListResult, voice: Voice) -> Card:
    signs = {"too_little_head": "≥\u00a0", "too_much_head": "≤\u00a0"}
    found = (
        (each, voice.number(each.head_m, U.HEAD), signs[each.problem] + voice.number(each.needed_head_m, U.HEAD))
        for each in result.unworkable
    )
    columns = {"head_m": (N_("Worst head"), U.HEAD), "needed_head_m": (N_("Head needed"), U.HEAD)}
    pieces = _stretches(found, columns, voice), Note(voice.say(_NEAREST))
    return Card("unworkable", N_("Where no length works"), pieces)


def _counts(sheet: CutSheet) -> Card:
    result, voice, sixteenths = sheet.result, sheet.voice, sheet.request.cutting.step_m / _SIXTEENTH_INCH_M
    shown = (texts(each, _TABLES["counts"], voice) for each in result.counts)
    rows: list[list[Text]] = [[Mark(length, "bold"), *more] for length, *more in shown]
    totals = voice.number(result.summary.outlet_count, U.COUNT), voice.number(result.tubing_m, U.HEAD)
    rows.append([voice.say("Total"), *(Mark(each, "bold") for each in totals)])
    bore = U.TUBE_BORE.of(result.microtube.inner_diameter_mm)
    note: list[Inline] = [voice.say("Microtube of {bore} bore. The total allows nothing for waste.", bore=bore)]
    note.append(sheet.download("counts"))
    if voice.units == "us" and not math.isclose(sixteenths, round(sixteenths)):
        note.append(sheet.change(voice.say("Round to half inches"), {"cutting.step_m": 0.0127}, "actions"))
    table = Table(headings(_TABLES["counts"], voice), rows, (), tall=True)
    return Card("counts", _TITLES["counts"], [table, Note(note)])


def _runs(sheet: CutSheet) -> Card:
    voice, columns = sheet.voice, only(_TABLES["runs"], "outlet_count", "cut_length_m")
    found = (
        (each, voice.amount(each.outlet_count), Mark(voice.number(each.cut_length_m, U.TUBE_LENGTH), "bold"))
        for each in sheet.result.runs
    )
    links = sheet.download("runs"), sheet.download("outlets", N_("All outlets (CSV)"))
    note = Note([voice.say("Counted from the inlet."), *links])
    return Card("runs", _TITLES["runs"], [_stretches(found, columns, voice), note])


def _beside_equal(result: CutListResult, voice: Voice) -> Card:
    equal = result.equal_lengths
    model = result.microtube.model
    columns = only(SHORT, "flow_variation_percent", *INDICES, *FLOWS)
    head = voice.say("As cut"), voice.say("All {length}", length=U.TUBE_LENGTH.of(equal.cut_length_m))
    table = across(head, [figures(each.summary, columns) for each in (result, equal)], voice)
    return Card("uniformity", N_("Beside equal lengths"), [table, Note(f"{NAMES[model]}. {range_of(model, voice)}")])


def _pinned(result: CutListResult, voice: Voice) -> list[Figure]:
    variation = key(result.summary, "flow_variation_percent")
    return [*_totals(result), _inlet_head(result), variation, verdict_figure(result.verdict, voice)]


def view(sheet: CutSheet) -> View:
    result, voice = sheet.result, sheet.voice
    cards = (_beside_equal(result, voice), hydraulics(result.summary, None, voice))
    return View(
        sheet.outcome,
        list(_keys(result, voice)),
        _charts(sheet),
        Working(_equations(result, voice), result.sources, [working.STEADY_FLOW, _SENSITIVE]),
        [_unworkable(result, voice) if result.unworkable else None, pair(_counts(sheet), _runs(sheet))],
        [Plot("flow", "main"), pair(*cards, Plot("length"), Plot("head"))],
        [Data(name, _TITLES[name], record_rows(getattr(result, name), _TABLES[name], voice)) for name in _TABLES],
        remarks=_remarks(sheet),
        pinned=_pinned,
    )
