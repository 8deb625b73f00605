"""Designing a whole farm, for its page and the API alike."""

from collections.abc import Iterator
from contextlib import suppress

from app.base import units as U
from app.base.faults import Refusal, within
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.kinds import EMITTERS
from app.catalog.names import entry_name
from app.catalog.service import Catalog
from app.design.farms import WORDS
from app.design.farms.designing.blaming import foreseen
from app.design.farms.designing.briefing import Briefing
from app.design.farms.designing.obstacles import obstacles_of
from app.design.farms.designing.offering import figures_of, fitting_pumps, offered, weighed
from app.design.farms.designing.proving import Proof, proof_of, without_mean_flows, without_reserves
from app.design.farms.designing.results import Aim, Alternative, DesignObstacle, FarmDesign
from app.design.farms.designing.schemas import DriplineSpec, FarmDesignRequest
from app.design.farms.designing.searching import FULL, HALF, SOME, Searcher, Tell, passes
from app.design.farms.ground import Heights
from app.design.farms.stock import BULKY
from app.design.systems.equipping import Body
from app.engine.layouts.brief import Wish
from app.parts.lateral.cautious import NO_ANSWER
from app.parts.lateral.examples import NEW_CRITERIA
from app.parts.lateral.resolve import Resolver

TITLES: dict[Aim, str] = {
    "own": N_("Cheapest to own"),
    "build": N_("Cheapest to build"),
    "uniform": N_("Most uniform"),
    "energy": N_("Least energy"),
}
_CHEAPER = N_("It is about {share} cheaper a year than the layout that you have.")
_DEARER = N_("The layout that you have passes too, and this one is about {share} dearer a year.")
_WISHES: dict[Aim, Wish] = {"build": Wish(energy=0.1), "uniform": Wish(evenness=0.6), "energy": Wish(energy=3.0)}
# Our own rules: an alternative is a real one if it is under this share of the first in what it is for, and it costs
# at most so many times as much a year.
_BETTER: dict[Aim, float] = {"build": 0.97, "uniform": 0.85, "energy": 0.95}
_DEAREST, _EVEN_PERCENT = 1.6, 2.0
_ASKING = {"driplines", "alternatives"}
Found = tuple[list[Alternative], list[DesignObstacle]]


def check(request: FarmDesignRequest, catalog: Catalog, voice: Voice) -> None:
    """Refuses, at once, what cannot be searched."""
    with WORDS.refusing():
        Briefing(request, None, catalog, voice)
        for index, each in enumerate(request.driplines):
            with within(f"driplines.{index}"):
                Resolver(catalog, voice).lateral(each.lateral)


def _measure(proof: Proof, aim: Aim) -> float:
    if aim == "uniform":
        return figures_of(proof).flow_variation_percent
    return weighed(proof).to_build if aim == "build" else weighed(proof).energy


def _others(searcher: Searcher, briefing: Briefing, body: Body, first: Proof) -> Iterator[tuple[Aim, Proof]]:
    """Emitters that compensate are uniform in any design, so theirs is searched for less energy."""
    is_even, say = figures_of(first).flow_variation_percent < _EVEN_PERCENT, searcher.voice.say
    aims: list[Aim] = ["build", "energy" if is_even else "uniform"]
    for until, aim in zip((0.75, 0.97), aims, strict=True):
        if weighed(first).energy or aim == "uniform":
            with searcher.stage(say("Searching for an alternative: {name}", name=say(TITLES[aim])), until):
                found = searcher.best(briefing, body, _WISHES[aim], SOME)
            if found and passes(found):
                yield aim, found


def _real_ones(first: Proof, others: list[tuple[Aim, Proof]]) -> list[tuple[Aim, Proof]]:
    """One that turns out cheaper to own than the first, as may happen by chance, takes its place."""
    least = weighed(first).per_year
    own = next((each for _, each in others if weighed(each).per_year < 0.995 * least), first)
    real = [
        (aim, each)
        for aim, each in others
        if _measure(each, aim) < _BETTER[aim] * _measure(own, aim)
        and weighed(own).per_year <= weighed(each).per_year < _DEAREST * least
    ]
    return [("own", own), *real]


def _with_pumps(proof: Proof, found: Alternative) -> Alternative:
    return found.model_copy(update={"pumps": fitting_pumps(proof)})


def _beside_the_present(proof: Proof, asked: Body) -> Iterator[str]:
    """A layout of the designer's own may well be cheaper, as it need not keep to the search's rules."""
    with suppress(Refusal, *NO_ANSWER):
        if asked.get("blocks") and (present := proof_of(proof.briefing, asked)).result.verdict.passes:
            change, say = 100 * (weighed(proof).per_year / weighed(present).per_year - 1), proof.briefing.voice.say
            if abs(change) >= 1:
                text = _DEARER if change > 0 else _CHEAPER
                yield say(text, share=proof.briefing.voice.amount(abs(change), U.PERCENT, extra=-1))


def _by_aim(searcher: Searcher, asked: Body, body: Body, with_others: bool) -> Found:
    say, briefing = searcher.voice.say, searcher.briefing(body)

    def show(proof: Proof) -> None:
        searcher.show(offered(proof, asked, "own", say("Best so far")))

    with searcher.stage(say("Searching for the layout that is cheapest to own"), 0.55 if with_others else 0.9):
        first = None if foreseen(briefing) else searcher.best(briefing, body, Wish(), FULL, show)
    if first and first.is_strained and (bare := without_reserves(body)) != body:
        with searcher.stage(say("Searching again, with nothing kept in hand"), 0.6):
            if (found_bare := searcher.best(searcher.briefing(bare), bare, Wish(), SOME)) and passes(found_bare):
                first, body, briefing = found_bare, bare, found_bare.briefing
    if not (first and passes(first)):
        with searcher.stage(say("Nothing passes. Searching for the smallest change that would do"), 0.99):
            return [], list(obstacles_of(searcher, asked, body, first))
    show(first)
    found = _real_ones(first, list(_others(searcher, briefing, body, first)) if with_others else [])
    with searcher.stage(say("Trying the catalog's pumps"), 0.99):
        offers = [_with_pumps(each, offered(each, asked, aim, say(TITLES[aim]))) for aim, each in found]
        offers[0].notes.extend(_beside_the_present(found[0][1], asked))
    return offers, []


def _named(spec: DriplineSpec, number: int, catalog: Catalog, voice: Voice) -> tuple[str, float | None]:
    """With its price a metre."""
    entry = catalog.get(EMITTERS, name) if (name := spec.lateral.emitter.catalog_id) else None
    title = spec.name or (entry_name(entry, voice) if entry else voice.say("Dripline {number}", number=number))
    return title, spec.price_per_m or (entry and entry.price_per_m)


def _by_dripline(searcher: Searcher, asked: Body, body: Body, specs: list[DriplineSpec]) -> Found:
    named = [_named(each, number, searcher.catalog, searcher.voice) for number, each in enumerate(specs, 1)]
    are_priced, found, obstacles = all(price for _, price in named), list[tuple[float, Alternative]](), []
    for index, (spec, (title, price)) in enumerate(zip(specs, named, strict=True)):
        lateral = spec.lateral.model_dump(exclude_unset=True)
        own = body | {"fields": [each | {"lateral": lateral} for each in without_mean_flows(body)["fields"]]}
        with searcher.stage(searcher.voice.say("Designing with {name}", name=title), 0.99 * (index + 1) / len(specs)):
            briefing = searcher.briefing(own)
            proof = None if foreseen(briefing) else searcher.best(briefing, own, Wish(), HALF)
            if proof and passes(proof):
                offer = _with_pumps(proof, offered(proof, asked, "dripline", title, price if are_priced else None))
                found.append((offer.cost.per_year or weighed(proof).per_year, offer))
                searcher.show(min(found, key=lambda each: each[0])[1])
            else:
                first = next(obstacles_of(searcher, asked, own, proof))
                obstacles.append(first.model_copy(update={"dripline": index, "message": f"{title}: {first.message}"}))
    return [each for _, each in sorted(found, key=lambda each: each[0])], obstacles


def _notes(request: FarmDesignRequest, briefing: Briefing, found: list[Alternative]) -> Iterator[str]:
    say = briefing.voice.say
    yield from briefing.prices.notes(briefing.voice, briefing.source.pump is not None)
    if any(each.criteria is None for each in briefing.crops):
        yield say("No criteria were set, so the usual ones were taken, and are written into the farm.")
    if request.driplines and found and found[0].cost.dripline is None:
        yield say("Not every dripline has a price, so the driplines themselves are in no cost.")
    if len(found) == 1 and request.alternatives and not request.driplines:
        yield say("No other layout was found that is much cheaper to build, more uniform or lighter on energy.")


def design(request: FarmDesignRequest, catalog: Catalog, voice: Voice, tell: Tell) -> FarmDesign:
    searcher = Searcher(Heights.of(request.ground) if request.ground else None, catalog, voice, tell)
    body = asked = request.model_dump(exclude_unset=True, exclude={*BULKY, *_ASKING})
    with WORDS.refusing():
        briefing = searcher.briefing(asked)
        if any(each.criteria is None for each in briefing.crops):
            body = asked | {"criteria": NEW_CRITERIA}
        if request.driplines:
            alternatives, obstacles = _by_dripline(searcher, asked, body, request.driplines)
        else:
            alternatives, obstacles = _by_aim(searcher, asked, body, request.alternatives)
    bulky = request.model_dump(exclude_unset=True, include=set(BULKY))
    return FarmDesign(
        farm=asked | bulky | alternatives[0].changes if alternatives else None,
        alternatives=alternatives,
        obstacles=obstacles,
        notes=list(_notes(request, briefing, alternatives)),
    )
