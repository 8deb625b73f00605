"""What a revision holds: its inputs, and the catalog figures that they use."""

from collections.abc import Iterable
from typing import Any, Final

from pydantic import BaseModel

from app.base.faults import validated, within
from app.base.voice import Voice
from app.catalog.kinds import KINDS
from app.catalog.service import Catalog
from app.design.kinds import DESIGN_KINDS
from app.projects.kept import Kept, KeptCatalog, figures_of
from app.projects.models import Revision
from app.projects.stock import kept_list, live_lists
from app.workbench.kinds import Stock

FORMAT_VERSION: Final = 1


def _lists(stock: Stock, live: Catalog, kept: Kept, stocked: Stock) -> tuple[Kept, set[str]]:
    """The lists to keep, which are the catalog's where they were not `stocked` before; and the private ids in those."""
    before = stocked if stocked.pipe_standard == stock.pipe_standard else stocked._replace(pipe_standard=None)
    lists = {name: it for name, kind in KINDS.items() if (it := kept_list(before, kept, kind)) is not None}
    private: set[str] = set()
    for kind, entries in live_lists(stock, live):
        if kind.name not in lists:
            own = kept.get(kind.name, {})
            lists[kind.name] = {each.id: own.get(each.id) or figures_of(kind, each) for each in entries}
            private |= {each.id for each in entries if each.private}
    return lists, private


def _joined(first: Kept, second: Kept) -> Kept:
    return {name: first.get(name, {}) | second.get(name, {}) for name in first | second}


def calculated(
    live: Catalog, kind: str, inputs: dict[str, Any], kept: Kept, *, as_saved: bool, stocked: Stock | None = None
) -> dict[str, Any]:
    """Calculates the design, which proves that it has an answer and finds the entries that it uses.

    This comes before any write, or every other save would wait for the calculation.
    `stocked` names the lists that `kept` has whole.
    """
    calculation = DESIGN_KINDS[kind].calculation
    with within("inputs"):
        request = validated(calculation.schema, inputs)
    inputs = request.model_dump(mode="json", exclude_unset=True)
    stock = calculation.stock_of(inputs)

    def run(lists: Kept) -> tuple[BaseModel, Kept]:
        catalog = KeptCatalog(live, _joined(lists, kept), as_saved=as_saved, stock=stock)
        with within("inputs"):
            return (calculation.quick or calculation.run)(request, catalog, Voice()), _joined(lists, catalog.used)

    lists, private = _lists(stock, live, kept, stocked or Stock()) if stock else ({}, set())
    answer, used = run(lists)
    if private:  # colleagues see what is kept, so an entry of one's own is left out where that changes nothing
        said = answer.model_dump_json()
        idle = {key for key in private if f'"{key}"' not in said}
        other, fewer = run({name: {key: it[key] for key in it if key not in idle} for name, it in lists.items()})
        used = fewer if other.model_dump_json() == said else used
    return {"format_version": FORMAT_VERSION, "inputs": inputs, "catalog": used}


def as_stored(kind: str, inputs: dict[str, Any], earlier: Iterable[Revision]) -> dict[str, Any]:
    """The columns for these inputs, which leave out what is bulky if one of the `earlier` revisions has it."""
    same_as = {
        name: each.same_as.get(name, each.number)
        for each in earlier
        for name in DESIGN_KINDS[kind].calculation.bulky
        if inputs.get(name) and each.inputs.get(name) == inputs[name]
    }
    return {"own_inputs": {name: it for name, it in inputs.items() if name not in same_as}, "same_as": same_as}
