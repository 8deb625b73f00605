"""From a layout that the search found to a farm that the full solver passes, or to the checks that it fails."""

from dataclasses import replace
from typing import NamedTuple

from app.base.faults import Refusal, validated
from app.base.units import LPH_PER_M3_PER_S, head_of
from app.design.farms import service
from app.design.farms.designing.briefing import Briefing
from app.design.farms.designing.pricing import family_of
from app.design.farms.designing.writing import layout_of, pipes_of
from app.design.farms.results import FarmResult
from app.design.farms.schemas import FarmRequest
from app.design.farms.solving import SolvedFarm
from app.design.systems.equipping import Body
from app.design.systems.results import SystemCheck
from app.engine.layouts.brief import Draft, Wish
from app.engine.layouts.search import Search, Trial
from app.parts.lateral.cautious import NO_ANSWER

_MOST_TRIES = 5
OF_FLOW = "source_flow_m3_per_h", "pump_flow_m3_per_h", "shaft_power_kw", "npsh_m"
OF_HEAD = "valve_pressure_kpa", "main_pressure_kpa"
OF_RATINGS = "main_rating_kpa", "device_rating_kpa", "closing_time_s"
OF_ROUTES = "kept_out_m", "loops", "unreached_valves"
OF_SPEED = "max_velocity_m_per_s", "manifold_velocity_m_per_s", "main_velocity_m_per_s"
_NOT_OF_BLOCKS = *OF_FLOW, *OF_HEAD, *OF_RATINGS, *OF_ROUTES, *OF_SPEED, "hours_per_day", "unfed_percent"


class Proof(NamedTuple):
    """`body` is the farm without its ground."""

    body: Body
    result: FarmResult
    briefing: Briefing
    is_strained: bool = False
    """No sizes of main leave the margin and the head that was to be kept in hand."""

    @property
    def failed(self) -> list[SystemCheck]:
        """The verdict's checks, and the velocity that the manifolds were to be sized for."""
        own = [each for each in self.farm.blocks.values() if each.plot.spec.locked != "all"]
        speed = max((float(each.solution.manifold_velocity_m_per_s.max()) for each in own), default=0.0)
        limit = self.farm.request.design.max_velocity_m_per_s
        of_manifolds = SystemCheck(
            criterion=OF_SPEED[1],
            value=speed,
            limit=limit,
            is_minimum=False,
            passes=speed <= limit,
            place=None,
            shift=None,
        )
        return [each for each in (*self.result.verdict.checks, of_manifolds) if not each.passes]

    @property
    def farm(self) -> SolvedFarm:
        return service.solved_of(self.result)


def is_of_blocks(check: SystemCheck) -> bool:
    return check.criterion not in _NOT_OF_BLOCKS


def proof_of(briefing: Briefing, body: Body) -> Proof:
    request = validated(FarmRequest, body)
    result = service.solve(request, briefing.catalog, briefing.voice, heights=briefing.heights)
    return Proof(body, result, briefing)


def _for_sizing(briefing: Briefing, body: Body, draft: Draft, wish: Wish) -> Body:
    """With the prices and the sizes that the search had, and each block set for the flow that it chose."""
    prices, design = briefing.prices, body.get("design", {})
    candidates = [
        (it.pipe.spec.model_dump(exclude_none=True) if it.pipe.spec else {})
        | {"price_per_m": prices.per_m(it), "stock_length_m": it.stock_length_m}
        for it in prices.offers
        if family_of(it.pipe) in draft.families
    ]
    energy = {"energy_price_per_kwh": min(prices.per_kwh * wish.energy, 1e6), "days_per_year": prices.days}
    limits = {
        "max_velocity_m_per_s": briefing.whole.mains_velocity_m_per_s * min(1.0, 1.1 * wish.velocity),
        "economics": prices.economics.model_dump() | energy,
    }
    fields = [
        field | ({"mean_flow_lph": flow * LPH_PER_M3_PER_S} if flow and not field.get("mean_flow_lph") else {})
        for field, flow in zip(body["fields"], draft.mean_flows, strict=True)
    ]
    return body | {"fields": fields, "design": design | limits | {"candidates": candidates}}


def _sized(body: Body, sizing: Proof) -> Body:
    """With the mains' pipes, and the settings that cannot be told from the farm's own inputs."""
    farm, blocks = sizing.farm, []
    for each in body["blocks"]:
        if (block := farm.blocks.get(each["id"])) and block.worked.set_pressure_kpa is not None:
            is_raised = block.crop.spec.mean_flow_lph != body["fields"][block.crop.index].get("mean_flow_lph")
            each = {"set_pressure_kpa": block.worked.set_pressure_kpa} | each if is_raised else each
        if block or each.get("locked"):
            blocks.append(each)
    mains = [
        each | pipes_of([(start, pipe) for start, _, pipe in laid]) if laid and "pipe" not in each else each
        for each, laid in zip(body["mains"], farm.mains, strict=True)
    ]
    return body | {"blocks": blocks, "mains": mains}


def without_reserves(body: Body) -> Body:
    source, design = body["source"], body.get("design", {})
    if pump := source.get("pump"):
        source = source | {"pump": pump | {name: 0 for name in ("margin_percent", "spare_head_m") if name in pump}}
    return body | {"source": source, "design": design | {"margin_percent": 0}}


def without_mean_flows(body: Body) -> Body:
    fields = [{name: it for name, it in each.items() if name != "mean_flow_lph"} for each in body["fields"]]
    return body | {"fields": fields}


def _with_the_pump_sunk(body: Body) -> Body:
    return body | {"source": body["source"] | {"pump": body["source"]["pump"] | {"submersible": True}}}


def _tightened(wish: Wish, failed: list[SystemCheck]) -> Wish:
    """The same, if nothing that a search can change is to blame."""
    changes: dict[str, float] = {}
    for check in failed:
        name, share = check.criterion, check.limit / (check.value or 1e9)
        if name in OF_FLOW:
            changes["flow"] = wish.flow * (0.8 if name == "npsh_m" else max(share - 0.004, 0.7))
        elif name == "hours_per_day":
            changes["hours"] = wish.hours * (share - 0.002)
        elif name in OF_HEAD:
            changes["head_m"] = 2 * wish.head_m + min(head_of(check.limit - (check.value or 0.0)), 5.0)
        elif name in OF_SPEED or name == "closing_time_s":
            changes["velocity"] = wish.velocity * (0.75 if name == "closing_time_s" else max(share - 0.01, 0.7))
        elif is_of_blocks(check):
            changes["window"] = wish.window * min(max(min(share, 1 / (share or 1.0)) - 0.02, 0.8), 0.95)
    return replace(wish, **changes)


def proved(briefing: Briefing, body: Body, search: Search, trial: Trial) -> Proof | None:
    """Where its estimates were out, it is searched again with more in hand. None if it could not be solved at all."""
    found = None
    for attempt in range(_MOST_TRIES):
        wish, draft = trial.regime.wish, search.draft(trial)
        try:
            laid = layout_of(briefing, body, draft)
            sizing = proof_of(briefing, _for_sizing(briefing, laid, draft, wish))
            is_open = (body["source"].get("pump") or {}).get("model") == "least_head"
            if is_open and any(each.criterion == "npsh_m" for each in sizing.failed):
                laid = _with_the_pump_sunk(laid)
            latest = proof_of(briefing, _sized(laid, sizing))
        except (Refusal, *NO_ANSWER):
            return found
        latest = latest._replace(is_strained=bool(sizing.farm.compiled and sizing.farm.compiled.gave_up))
        found = found if latest.failed and found and not found.failed else latest
        tighter = _tightened(wish, latest.failed)
        if latest.is_strained and not latest.failed and attempt < 2:
            tighter = replace(wish, head_m=2 * wish.head_m + 1, velocity=0.97 * wish.velocity)
        if tighter == wish or (attempt and trial.is_hopeless):
            break
        trial = search.again(trial, tighter)
    return found
