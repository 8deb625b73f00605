"""A sheet for each block: its plan, its valve, its manifold and the laterals to cut."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
import shapely

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.kinds import EMITTERS
from app.catalog.names import entry_name
from app.design.farms import showing
from app.design.farms.blocks import FarmBlock
from app.design.farms.commissioning import check_point, valve_model
from app.design.farms.drafting import (
    GREY,
    MANIFOLD_MM,
    Draft,
    bounds_of,
    joints,
    lines,
    pipe_strokes,
    points,
    run_cells,
    run_headings,
)
from app.design.farms.patches import Patch
from app.design.farms.plan import shift_name
from app.design.farms.results import FarmBlockResult
from app.design.farms.runs import Run
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.views.drawings import BlockSheet, Drawing, Form, Label, Marks, Stroke
from app.views.pieces import Table
from app.views.plans import Tint, tint_of

_MOST_ON_A_KEY, _ROWS_NUMBERED = 40, 16


def _dripline(draft: Draft, block: FarmBlock, found: FarmBlockResult) -> str:
    voice, spec, named = draft.voice, block.crop.lateral_spec, block.crop.spec.lateral.emitter.catalog_id
    first, *rest = (U.DIAMETER.of(each.inner_diameter_mm) for each in spec.pipes)
    parts = [entry_name(draft.farm.catalog.get(EMITTERS, named), voice)] if named else []
    parts.append(voice.say("{bore} bore", bore=first))
    for bore, change in zip(rest, spec.pipe_changes, strict=True):
        parts.append(voice.say("{bore} bore from {distance} on", bore=bore, distance=U.LENGTH.of(change.from_m)))
    flow, spacing = found.summary and found.summary.mean_flow_lph, block.crop.lateral.spacing_m
    parts.append(voice.say("{flow} every {spacing}", flow=U.OUTLET_FLOW.of(flow), spacing=U.SPACING.of(spacing)))
    return "; ".join(parts)


def _facts(draft: Draft, block: FarmBlock, found: FarmBlockResult) -> Iterator[tuple[str, str]]:
    voice, say, grid, layout = draft.voice, draft.voice.say, draft.grid, block.solution.layout
    east, north = (voice.number(each, extra=-2) for each in grid.place(block.plot.valve[None])[0].tolist())
    place = f"x {east}; y {north} {grid.unit}"
    if grid.is_on_the_globe:  # with points, as a phone's map takes them
        place = f"E {east}; N {north} {grid.unit}\n{found.valve[1]:.6f}, {found.valve[0]:.6f}"
    along = say("{distance} along the manifold", distance=U.LENGTH.of(block.plot.feed_at_m))
    yield say("Valve"), f"{valve_model(draft.farm, found, voice)}; {along}"
    yield say("Where"), place
    setting = found.set_pressure_kpa
    yield say("Set to"), say("Fully open") if setting is None else voice.amount(setting, U.PRESSURE)
    yield say("Flow"), voice.amount(3600 * block.solution.inlet_flow_m3_per_s, U.MAIN_FLOW)
    yield say("Dripline"), _dripline(draft, block, found)
    cut = voice.amount(float((layout.lengths_m - layout.leads_m).sum()), U.LENGTH)
    yield say("Laterals"), say("{count}, with {length} in all", count=voice.amount(len(layout.rows)), length=cut)
    yield say("Row spacing"), voice.amount(block.crop.spec.row_spacing_m, U.HEAD)


def _manifold(runs: list[Run], voice: Voice) -> Form:
    table = Table(run_headings(voice), [run_cells(each, voice) for each in runs], wide=(0,))
    return Form(voice.heading(N_("Manifold"), U.LENGTH), table)


def _cuts(block: FarmBlock, voice: Voice) -> Form:
    layout, drawn, say = block.solution.layout, block.plot.drawn, voice.say
    assert drawn is not None
    sides = {side: name for side, name in ((-1, say("Left")), (1, say("Right"))) if side in layout.sides}
    cut: dict[tuple[int, int], str] = {}
    for row, side, lead, whole in zip(layout.rows, layout.sides, layout.leads_m, layout.lengths_m, strict=True):
        plain, length = (voice.number(float(each), U.LENGTH) for each in (lead, whole - lead))
        cut[row, side] = length if plain == voice.number(0, U.LENGTH) else f"{plain}+{length}"
    rows = []
    for lengths, alike in groupby(range(len(drawn.rows_m)), lambda row: [cut.get((row, it), "–") for it in sides]):
        first, *rest = alike
        name = f"{first + 1}–{rest[-1] + 1}" if rest else str(first + 1)
        rows.append([name, voice.number(float(drawn.rows_m[first]), U.LENGTH), *lengths])
    notes = [
        say(
            "“At” is the first of those rows' take-offs, along the manifold. Left and right are as seen from row 1 "
            "towards the last. Lengths end at the last emitter: add what closing the end takes."
        )
    ]
    if any("+" in each for each in cut.values()):
        notes.append(say("A length before a + is of plain tube, from the manifold to the row."))
    if (count := block.crop.spec.laterals_per_row) > 1:
        notes.insert(0, say("Cut {count} of each length for each row.", count=count))
    title = voice.heading(N_("Laterals to cut"), U.LENGTH)
    return Form(title, Table([say("Rows"), say("At"), *sides.values()], rows), notes)


def _row_numbers(draft: Draft, block: FarmBlock) -> Iterator[Label]:
    """At the far end of each one's longer lateral."""
    rows = draft.rows(block)
    last, lengths = int(rows.numbers.max()), np.hypot(*(rows.ends[:, 1] - rows.ends[:, 0]).T)
    step = next((each for each in (1, 2, 5, 10, 20, 50) if last <= each * _ROWS_NUMBERED), 100)
    for number in dict.fromkeys((1, last, *range(step, last, step))):
        text = draft.voice.say("row {row}", row=number) if number in (1, last) else str(number)
        longer = int(np.argmax((rows.numbers == number) * (1 + lengths)))
        yield Label([text], shapely.LineString(rows.ends[longer]), "row", is_needed=number in (1, last))


def _drawing(draft: Draft, block: FarmBlock, patch: Patch, runs: list[Run], around: list[Stroke]) -> Drawing:
    say, rows = draft.voice.say, draft.rows(block)
    checked = [draft.farm.emitter_at(block, check_point(block).outlet)[None]] if patch.shift else []
    return Drawing(
        bounds=bounds_of(points([*patch.rings, *(each.points for each in runs), block.plot.valve[None]])),
        tints=[Tint(tint_of(patch.shift), "", patch.rings)],
        rows=[rows],
        strokes=[*around, *pipe_strokes(runs)],
        marks=[
            Marks("joint", say("Change of size"), joints(runs)),
            *draft.marks,
            Marks("check", say("Check point"), points(checked)),
        ],
        labels=[
            Label([block.id], shapely.Point(block.plot.valve), "name", is_needed=True),
            *(draft.label(each, is_needed=True) for each in runs),
            *_row_numbers(draft, block),
            *draft.heights,
        ],
    )


def block_sheets(draft: Draft, bounds: Floats) -> Iterator[BlockSheet]:
    """`bounds` are the farm's. What lies around the blocks is made once, and each sheet shows its part."""
    voice, found = draft.voice, {each.id: each for each in draft.result.blocks}
    marks, mains = showing.block_marks(draft.result, voice), lines(draft.parts["main"])
    edges = lines(ring for each in draft.patches for ring in each.rings)
    around = [
        Stroke(edges, GREY, 0.12),
        *draft.ground,
        Stroke(lines(draft.parts["manifold"]), "#b4bcc4", MANIFOLD_MM),
        Stroke(mains, GREY, 0.95, voice.say("Mains")),
    ]
    on_key = [Stroke(edges, GREY, 0.08)] if len(draft.patches) <= _MOST_ON_A_KEY else []
    on_key += draft.outlines._replace(width=0.2), Stroke(mains, "#0b3f9e", 0.25)
    on_key = [each._replace(lines=each.lines.simplify(np.ptp(bounds, axis=0).max() / 300)) for each in on_key]
    for patch in draft.patches:
        checkpoint()
        block, mark = draft.farm.blocks[patch.id], marks[patch.id]
        runs = [each for each in draft.runs if (each.part, each.id) == ("manifold", patch.id)]
        yield BlockSheet(
            f"{voice.say('Block')} {patch.id} · {shift_name(patch.shift, voice)}",
            mark.text if mark.style != "good" and patch.shift else "",
            _drawing(draft, block, patch, runs, around),
            Drawing(bounds=bounds, tints=[Tint("#d95f54", "", patch.rings)], strokes=on_key),
            list(_facts(draft, block, found[patch.id])),
            _manifold(runs, voice),
            _cuts(block, voice),
        )
