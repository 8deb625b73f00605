"""The client's proposal. Its prices come from the `Quote` alone, which has no cost or markup."""

from collections.abc import Iterator
from datetime import date, timedelta

from babel.dates import format_date

from app.base import units as U
from app.base.voice import Voice
from app.base.warnings import in_brief
from app.formats.pdf import cards, drawing
from app.formats.pdf.cards import Block
from app.quotes.results import Quote, QuoteLine
from app.reports import quote_view
from app.reports.quote_view import money, per_area, with_unpriced
from app.reports.subjects import Report, Subject
from app.reports.typesetting import TEXT_WIDTH_MM, typeset
from app.views.pitch import Pitched, plain_pitch
from app.views.view import criteria_card

_CHART_MM = 70


def _design(subject: Subject, voice: Voice, width_mm: float) -> Block:
    """A design that fails, or passes with a warning, says so to the client too."""
    case = subject.open()
    pitch, outcome = case.pitch() if isinstance(case, Pitched) else plain_pitch(case.view()), case.outcome
    criteria, plan = None if pitch.why else criteria_card(outcome.checks, voice), pitch.plan
    doubts = in_brief(outcome.warnings) if outcome.passes and outcome.caution else []
    return {
        "name": subject.name + f" × {voice.amount(subject.copies)}" * (subject.copies > 1),
        "message": voice.say("Passes, with these points to confirm:") if doubts else outcome.message,
        "doubts": [*doubts, *pitch.doubts],
        "tone": outcome.tone or "warn" * (outcome.passes is None and isinstance(case, Pitched)),
        "keys": [cards.key(each, voice) for each in pitch.keys[:5]],
        "what": list(pitch.what),
        "why": list(pitch.why),
        "plan": plan
        and {"title": voice.say(plan.title), "svg": drawing.svg(plan, voice, width_mm, plan.height_mm or _CHART_MM)},
        "cards": [cards.card(each, voice) for each in (pitch.schedule, criteria) if each],
        "daily": [cards.key(each, voice) for each in pitch.daily],
    }


def _line(line: QuoteLine, voice: Voice, *, itemised: bool) -> list[str | None]:
    """One with no price says so, even where the others' are not shown."""
    prices = [voice.number(each, U.MONEY) * itemised for each in (line.unit_price, line.price)]
    return [
        line.name,
        voice.amount(line.quantity),
        line.unit,
        prices[0] * (line.price is not None),
        prices[1] if line.price is not None else None,
    ]


def _groups(quote: Quote, voice: Voice, *, itemised: bool) -> Iterator[Block]:
    for title, lines in quote_view.groups(quote):
        prices = [line.price for line in lines if line.price is not None]
        yield {
            "title": voice.say(title),
            "sum": with_unpriced(sum(prices) if prices else None, len(lines) - len(prices), "", voice),
            "lines": [_line(line, voice, itemised=itemised) for line in lines],
        }


def _price(report: Report, quote: Quote) -> Block:
    voice, unpriced, currency, itemised = report.voice, quote.unpriced_lines, quote.currency, report.spec.itemised
    say, of = voice.say, f" ({currency})" if currency else ""
    by_area = ""
    if quote.total_per_ha is not None:
        amount = per_area(quote.total_per_ha, unpriced, currency, voice)
        by_area = say("{amount}, for {area} watered", amount=amount, area=voice.amount(quote.area_ha, U.AREA, extra=-1))
    return {
        "head": [say("Item"), say("Quantity"), say("Unit"), (say("Unit price") + of) * itemised, say("Price") + of],
        "groups": list(_groups(quote, voice, itemised=itemised)),
        "sums": [(label, money(amount, currency, voice)) for label, amount in quote_view.sums(quote, voice)],
        "total": with_unpriced(quote.total, unpriced, currency, voice),
        "is_whole": not unpriced,
        "by_area": by_area,
    }


def _validity(report: Report) -> str:
    if (days := report.spec.valid_days) is None:
        return ""
    until = report.date + min(timedelta(days), date.max - report.date)
    return report.voice.say("These prices hold until {date}.", date=format_date(until, "long", report.voice.language))


def _words(report: Report, quote: Quote) -> dict[str, str]:
    say, counts = report.voice.say, quote_view.what_running_counts(quote, report.voice)
    return {
        "kind": say("Quote no. {number}", number=report.number) if report.number else say("Irrigation proposal"),
        "what": say("What we propose"),
        "why": say("Why this design"),
        "checked": say("The hydraulic check"),
        "running": say("Water and energy"),
        "counts": "" if quote.per_year.cost is None else say("The running cost is of {what}.", what=counts),
        "price": say("Price"),
        "total": say("Total"),
        "no_price": say("no price"),
        "conditions": say("Conditions"),
        "validity": _validity(report),
        "scope": say(
            "The price covers only what is listed, and so no power line, automation, fertigation or building "
            "that is not. The figures follow from the data at hand, and the calculation annex gives every assumption."
        ),
        "designer": say("Designer"),
        "accepted": say("Accepted by the client, and date"),
    }


def make_proposal(report: Report) -> tuple[bytes, str]:
    voice, quote, built = report.voice, report.quote(), [each for each in report.subjects if each.is_built]
    designs = [_design(subject, voice, TEXT_WIDTH_MM[report.paper]) for subject in built]
    daily = designs[0]["daily"] if len(built) == built[0].copies == 1 else []
    data = {
        "client": report.client,
        "introduction": report.spec.introduction,
        "conditions": report.spec.conditions,
        "designs": designs,
        "is_of_several": len(built) > 1 or built[0].copies > 1,
        "running": daily + [cards.key(each, voice) for each in quote_view.running(quote, voice)],
        "price": _price(report, quote),
        "words": _words(report, quote),
    }
    return typeset("proposal.typ", report, data, may_close_up=True)
