"""“Design it for me”: the proposal beside the present design."""

from collections.abc import Iterator

from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.design.blocks.design import design
from app.design.blocks.results import DesignResult, Option
from app.design.blocks.view import FIGURES, BlockSheet, pipe_name
from app.parts.block.forms import BLOCK_FORM, PAGE_MARGIN_PERCENT
from app.parts.criteria.verdicts import CRITERIA, Verdict
from app.views.pieces import Card, Inline, Link, Mark, Note, Piece, Table, Text, remedies
from app.views.records import figures, only
from app.views.view import passing

_OUTLETS = "inlet_pressure_kpa", "mean_flow_lph", "min_pressure_kpa", "flow_variation_percent"
_COMPARED = only(FIGURES, *_OUTLETS, "max_manifold_velocity_m_per_s", "run_time_h")
_CHANGED = "manifold.pipe", "manifold.feed_at_m", "inlet_pressure_kpa", "given"


def _column(option: Option, found: DesignResult, fastest: float, voice: Voice) -> Iterator[tuple[str, Text]]:
    pipes: list[Inline] = []
    for each in option.sections:
        start, end = voice.number(each.from_m, U.LENGTH, trim=True, extra=1), voice.amount(each.to_m, U.LENGTH, extra=1)
        pipes += Mark(f"{start}–{end}", "bold"), pipe_name(each, voice), Mark("", "break")
    yield N_("Manifold"), pipes
    yield N_("Valve at"), voice.amount(option.feed_at_m, U.LENGTH, extra=1)
    if found.cost_basis == "price":
        yield N_("Price of the manifold's pipe, with no offcuts"), voice.number(option.cost, U.MONEY)
    else:
        yield N_("Plastic in the manifold"), voice.amount(option.cost, U.VOLUME)
    for figure in figures(option.summary, _COMPARED, option.cautious and option.cautious.summary):
        is_fast = figure.quantity == U.VELOCITY and (figure.value or 0) > fastest
        shown = f"{figure.text(voice)}\u00a0{voice.symbol(figure.quantity)}"
        yield figure.label, [shown, Mark(voice.say("too fast"), "bad") if is_fast else None]


def _beside(sheet: BlockSheet, found: DesignResult, proposed: Option) -> Table:
    voice, options, fastest = sheet.voice, (found.present, proposed), sheet.result.manifold.max_velocity_m_per_s
    unknown = {each.label for each in figures(proposed.summary, _COMPARED) if each.value is None}
    lines = zip(*(_column(each, found, fastest, voice) for each in options), strict=True)
    rows = [[voice.say(label), ours, theirs] for (label, ours), (_, theirs) in lines if label not in unknown]
    rows.append([voice.say("Verdict"), *(_verdict(each.verdict, voice) for each in options)])
    return Table(["", voice.say("This design"), voice.say("Proposal")], rows, left=(0, 1, 2))


def _verdict(verdict: Verdict, voice: Voice) -> Text:
    failed = None if verdict.passes else voice.say(CRITERIA[verdict.binding_criterion or ""].label)
    return [passing(verdict.passes, voice, verdict.caution), failed]


def proposal(sheet: BlockSheet) -> Piece:
    asked, inlet, say = sheet.request.design, sheet.request.inlet_pressure_kpa, sheet.voice.say
    margin = PAGE_MARGIN_PERCENT if asked.margin_percent is None else asked.margin_percent
    safely = asked.model_copy(update={"margin_percent": margin, "cautious": True})
    try:
        found = design(sheet.request.model_copy(update={"design": safely}), sheet.catalog, sheet.voice)
    except Refusal as refusal:
        return Note(refusal.faults[0].message(sheet.voice), "banner bad")
    if found.proposal is None or found.request is None:
        link = Link(say("Change the margin"), focus="design.margin_percent")
        return Note([found.message, found.terms, link] if found.obstacle else found.message, "banner bad")
    # Only what was proposed changes, so that text kept in inputs that are out of view stays.
    values = {name: text for name, text in sheet.values.items() if not name.startswith(_CHANGED)}
    values |= {name: text for name, text in BLOCK_FORM.from_request(found.request).items() if name.startswith(_CHANGED)}
    accept = sheet.become(say("Accept the proposal"), BLOCK_FORM.from_address(values), "button primary")
    terms = [say("Checked emitter by emitter."), found.terms]
    if inlet and found.proposal.summary.inlet_pressure_kpa <= inlet:
        terms.append(say("Start from a lower inlet pressure for wider pipe and less energy."))
    if found.cost_basis == "material":
        terms.append(say("With no prices to go by, it has the least plastic."))
    new = (each for each in found.warnings if each.severity == "warning" or each not in sheet.result.warnings)
    notes = (Note(each.message, "help" if each.severity == "note" else "warnings") for each in new)
    last = remedies("", [accept], " ".join(terms))
    return Card("", found.message, [_beside(sheet, found, found.proposal), *notes, last])
