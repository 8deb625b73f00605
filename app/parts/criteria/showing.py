"""A verdict as a view has it."""

from collections.abc import Iterator

from app.base.languages import N_
from app.base.voice import Voice
from app.parts.criteria.verdicts import CRITERIA, Verdict
from app.views.pieces import Figure
from app.views.view import Check, Outcome, passing


def checks_of(verdict: Verdict | None, worst: Verdict | None = None) -> Iterator[Check]:
    others = {each.criterion: each for each in worst.checks} if worst else {}
    for each in verdict.checks if verdict else ():
        (label, _, quantity), other = CRITERIA[each.criterion], others.get(each.criterion, each)
        figure = Figure(label, each.value, quantity, other=other.value)
        yield Check(figure, each.limit, each.is_minimum, each.passes, in_doubt=each.passes and not other.passes)


def judged(verdict: Verdict | None, worst: Verdict | None, in_brief: list[Figure], voice: Voice) -> Outcome:
    """`worst` is the verdict with cautious figures."""
    if verdict is None:
        prompt = voice.say("Set a criterion, such as the flow variation, to get a verdict.")
        return Outcome(voice.say("No criterion is set."), None, in_brief, prompt=prompt)
    return Outcome(verdict.message, verdict.passes, in_brief, verdict.caution, list(checks_of(verdict, worst)))


def verdict_figure(verdict: Verdict | None, voice: Voice) -> Figure:
    return Figure(N_("Verdict"), None, shown=passing(verdict.passes, voice, verdict.caution) if verdict else None)
