"""A farm's drawings for its crew."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

import shapely

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.base.warnings import in_brief
from app.design.farms import commissioning, showing
from app.design.farms.block_sheets import block_sheets
from app.design.farms.drafting import (
    GREY,
    Draft,
    bounds_of,
    joints,
    lines,
    pipe_strokes,
    points,
    run_cells,
    run_headings,
)
from app.design.farms.plan import shift_name, tints_of
from app.design.farms.results import FarmResult
from app.views.drawings import Drawing, Drawings, Form, Label, Marks, Size, Stroke
from app.views.pieces import Mark, Styled, Table, Text

_FEW_RUNS, _FEW_BLOCKS, _MOST_UNFED = 24, 60, 400


def _labels(draft: Draft) -> Iterator[Label]:
    voice, runs = draft.voice, sorted(draft.runs, key=lambda each: (each.part != "main", -each.length_m))
    is_crowded = len(draft.patches) > _FEW_BLOCKS
    for each in draft.patches:
        shift, spine = shift_name(each.shift, voice), shapely.LineString(each.spine)
        texts = f"{each.id}\n{shift}", f"{each.id} · {shift}", each.id
        yield Label(texts[-1:] if is_crowded else texts, spine, "small_block" if is_crowded else "block", "", True)
    if draft.farm.source is not None:
        yield Label([voice.say("Water source")], shapely.Point(draft.farm.source), "name", is_needed=True)
    mains = sum(each.part == "main" for each in runs)
    for run in runs:
        yield draft.label(run, is_needed=(mains if run.part == "main" else len(runs)) <= _FEW_RUNS)
    sharing = defaultdict[tuple[float, ...], list[str]](list)
    for plot in () if is_crowded else draft.farm.plots:
        sharing[tuple(plot.valve.round())].append(plot.spec.id)
    yield from (Label([", ".join(names)], shapely.Point(place), "name") for place, names in sharing.items())
    for crop in draft.farm.crops:
        if len(corners := shapely.get_coordinates(crop.planted.shape)):
            yield Label([crop.spec.name], shapely.Point(corners[corners[:, 1].argmax()]), "name", "#3f5a1e")
    yield from draft.heights


def _plan(draft: Draft) -> Drawing | None:
    shown = points(part for kind in ("field", "manifold", "main", "source", "idle") for part in draft.parts[kind])
    if not len(shown):
        return None
    say, unfed = draft.voice.say, draft.parts["unfed_row"]
    return Drawing(
        bounds=bounds_of(shown),
        tints=list(tints_of(draft.patches, draft.voice)),
        rows=[draft.rows(each) for each in draft.farm.blocks.values()],
        strokes=[
            Stroke(lines(unfed[:: 1 + len(unfed) // _MOST_UNFED]), GREY, 0.15, say("Rows that nothing feeds"), "1 0.7"),
            Stroke(lines(ring for each in draft.patches for ring in each.rings), "#4d5966", 0.15),
            *draft.ground,
            *pipe_strokes(draft.runs),
        ],
        marks=[Marks("joint", say("Change of size"), joints(draft.runs)), *draft.marks],
        labels=list(_labels(draft)),
    )


def _schedule(draft: Draft) -> Form:
    voice, say = draft.voice, draft.voice.say
    rows: list[list[Text | Styled]] = []
    for part, runs in groupby(draft.runs, lambda each: each.part):
        rows.append([Styled(Mark(say("Mains") if part == "main" else say("Manifolds"), "bold"), "text", 4)])
        rows += ([each.id, *run_cells(each, voice)] for each in runs)
    note = say("From and to are on the map, from the start of each line. A main's length is over the ground.")
    return Form(
        voice.heading(N_("Pipe schedule"), U.LENGTH), Table(["", *run_headings(voice)], rows, (0, 1), wide=(1,)), [note]
    )


def drawings_of(result: FarmResult, voice: Voice) -> Drawings | None:
    """None if nothing is drawn yet."""
    draft, verdict = Draft(result, voice), result.verdict
    if (plan := _plan(draft)) is None:
        return None
    lengths = ((kind, sum(each.length_m for each in draft.runs if each.kind is kind)) for kind in draft.kinds)
    mark = voice.say("The design fails: not for building")
    if showing.is_unfinished(verdict):
        mark = voice.say("The design is unfinished: not for building")
    return Drawings(
        mark="" if verdict.passes else mark,
        verdict=" ".join(in_brief(result.warnings)) if verdict.passes else verdict.message,
        grid=draft.grid,
        plan=plan,
        sizes=[Size(kind.colour, kind.name, voice.amount(length, U.LENGTH)) for kind, length in lengths],
        schedule=_schedule(draft),
        blocks=list(block_sheets(draft, plan.bounds)),
        steps=commissioning.steps(result, voice),
        readings=commissioning.readings(result, voice),
    )
