"""The crew's drawings: the plan to scale, a sheet for each block, commissioning, and the materials."""

import math
from collections.abc import Iterator

import numpy as np

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.engine.checkpoints import checkpoint
from app.formats.pdf import cards
from app.formats.pdf.cards import Block
from app.formats.pdf.scales import scale_for, tightest
from app.formats.pdf.sheets import BORDER_MM, ROWS_COLOUR, Sheet, line_svg, sign_svg
from app.reports.subjects import Report
from app.reports.typesetting import TEXT_WIDTH_MM, materials, typeset
from app.views.drawings import BlockSheet, Drawable, Drawings, Form
from app.views.pieces import Card

# Its name, its sides in millimetres, and how much larger its words and lines are than on A3.
PAPERS = {
    "a4": ("A4", 210, 297, 0.85),
    "a3": ("A3", 297, 420, 1.0),
    "a2": ("A2", 420, 594, 1.2),
    "a1": ("A1", 594, 841, 1.45),
    "letter": ("Letter", 215.9, 279.4, 0.85),
    "tabloid": ("Tabloid", 279.4, 431.8, 1.0),
    "arch_c": ("Arch C", 457.2, 609.6, 1.2),
    "arch_d": ("Arch D", 609.6, 914.4, 1.45),
}
_MARGIN, _PANEL, _BAND, _CLEAR = 10, 80, 62, 2 * (BORDER_MM + 5)
# Of a block's sheet: all but its map, its facts and its lines of laterals; then those; and the least for a map.
_FIXED, _FACTS, _LINE, _LEAST_MAP = 70, 46, 3.2, 85
_KEY = np.array([38.0, 38.0])


def _form(form: Form, voice: Voice) -> Block:
    found = cards.card(Card("", "", [form.table]), voice)
    return found | {"title": form.title, "notes": form.notes, "measured": list(form.measured)}


def _legend(sheet: Sheet, voice: Voice) -> list[Block]:
    drawing, every = sheet.drawing, sheet.drawing.one_row_in(sheet.mm_per_m)
    rows = voice.say("Rows") if every == 1 else voice.say("Rows (1 in {count} drawn)", count=every)
    signs = [(sign_svg(it.sign), it.name) for it in drawing.marks if sheet.shows(it.places)]
    lines = [
        (line_svg(it.colour, it.width, it.dashes), it.name) for it in drawing.strokes if it.name and sheet.shows(it)
    ]
    lines += [(line_svg(ROWS_COLOUR, 0.1), rows)] if drawing.rows else []
    tints = [(line_svg(it.colour, 2.8), it.name) for it in drawing.tints if it.name]
    return [{"svg": svg, "name": name} for svg, name in (*signs, *lines, *tints)]


def _plan(drawings: Drawings, report: Report) -> Block:
    """It is laid out smaller by `zoom` and then enlarged, so the lettering grows with the paper."""
    (paper, short, long, zoom), voice, grid = PAPERS[report.sheet], report.voice, drawings.grid
    spans, ways = np.ptp(drawings.plan.bounds, axis=0), []
    for sides, panel in ((long, short), (_PANEL, 0)), ((short, long), (0, _BAND)):
        frame = (np.array(sides) - 2 * _MARGIN) / zoom
        ways.append((zoom * tightest(spans, frame - panel - _CLEAR), sides, frame, frame - panel))
    most, sides, frame, size = max(ways, key=lambda each: each[0])
    scale = scale_for(most, voice)
    sheet = Sheet(drawings.plan, size, scale.mm_per_m / zoom)
    north = N_("The arrow points to true north.")
    if not grid.is_on_the_globe:
        north = N_("The arrow is the local plan's y axis, which need not point north.")
    return {
        "svg": sheet.svg(grid, voice),
        "sides": sides,
        "frame": frame.tolist(),
        "size": size.tolist(),
        "zoom": zoom,
        "scale": voice.say("{scale} on {paper}", scale=scale.name, paper=paper),
        "legend": _legend(sheet, voice),
        "sizes": [each._asdict() for each in drawings.sizes],
        "notes": [voice.say(north), voice.say("Print at 100%, and check the scale bar with a ruler.")],
    }


def _block(block: BlockSheet, drawings: Drawings, report: Report) -> Block:
    """The map has the room that the laterals leave. If they are very many, they start on the next page."""
    checkpoint()
    (paper, _, height, _), voice, cuts = PAPERS[report.paper], report.voice, block.cuts.table
    width, letters = TEXT_WIDTH_MM[report.paper], np.char.str_len(np.array([cuts.head, *cuts.rows])).max(axis=0)
    across = min(max(int(width // ((1.25 * letters + 1.8).sum() + 2)), 1), 5, math.ceil(len(cuts.rows) / 3))
    lines = math.ceil(len(cuts.rows) / across)
    facts = max(_FACTS, 14 + 4 * len(block.manifold.table.rows))
    left = height - _FIXED - facts
    fits = left - _LINE * lines >= _LEAST_MAP
    size = np.array([width, left - _LINE * lines if fits else left + 14])
    scale = scale_for(tightest(np.ptp(block.drawing.bounds, axis=0), size - _CLEAR), voice)
    sheet = Sheet(block.drawing, size, scale.mm_per_m)
    return {
        "title": block.title,
        "warning": block.warning,
        "svg": sheet.svg(drawings.grid, voice),
        "size": size.tolist(),
        "scale": voice.say("{scale} on {paper}", scale=scale.name, paper=paper),
        "legend": _legend(sheet, voice),
        "key": Sheet(block.key, _KEY, tightest(np.ptp(block.key.bounds, axis=0), _KEY - 3), 0).bare(),
        "facts": block.facts,
        "facts_height": facts,
        "manifold": _form(block.manifold, voice),
        "cuts": {"title": block.cuts.title, "head": cuts.head, "rows": cuts.rows, "notes": block.cuts.notes},
        "across": across,
        "letters": letters.tolist(),
        "line": _LINE,
        "fits": bool(fits),
    }


def _farms(report: Report) -> Iterator[Block]:
    for subject in (each for each in report.subjects if each.is_built and each.kind.has_drawings):
        if isinstance(case := subject.open(), Drawable) and (drawings := case.drawings()):
            yield {
                "name": subject.name if report.whole else "",
                "mark": drawings.mark,
                "verdict": drawings.verdict,
                "system": f"{drawings.grid.name}, {drawings.grid.unit}",
                "plan": _plan(drawings, report),
                "schedule": _form(drawings.schedule, report.voice),
                "blocks": [_block(each, drawings, report) for each in drawings.blocks],
                "steps": drawings.steps,
                "readings": [_form(each, report.voice) for each in drawings.readings],
            }


def _words(voice: Voice) -> dict[str, str]:
    return {
        "plan": voice.say("Irrigation plan"),
        "legend": voice.say("Legend"),
        "sizes": voice.say("Pipe by size"),
        "weights": voice.say("Mains are drawn thick, and manifolds thin."),
        "elsewhere": voice.say("The pipe schedule is on sheet"),
        "scale": voice.say("Scale"),
        "system": voice.say("Coordinates"),
        "sheet": voice.say("Sheet"),
        "of": voice.say("{number} of {count}", number="{number}", count="{count}"),
        "author": voice.say("Prepared by"),
        "revision": voice.say("Revision"),
        "key": voice.say("Key map"),
        "commissioning": voice.say("Commissioning"),
        "steps": voice.say("Starting up"),
        "measured_by": voice.say("Measured by"),
    }


def make_drawings(report: Report) -> tuple[bytes, str]:
    """The file, and the characters that it shows as boxes."""
    if not (farms := list(_farms(report))):
        text = N_("The crew's drawings are of a farm, and none is drawn and built here. Choose another document.")
        raise Refusal(Fault("no_drawings", text, "reader"))
    data = {"farms": farms, "bill": materials(report, priced=False), "words": _words(report.voice)}
    return typeset("drawings.typ", report, data)
