"""The lists of the catalog that a design makes its own choices from. It keeps them whole, or a choice could change."""

from collections.abc import Iterator, Mapping
from typing import Any

from app.catalog.kind import Kind
from app.catalog.kinds import PIPES
from app.catalog.schemas import Entry
from app.catalog.service import Catalog
from app.workbench.kinds import Stock

Listed = dict[str, dict[str, Any]]
"""Figures by id."""


def live_lists(stock: Stock, live: Catalog) -> Iterator[tuple[Kind[Entry], list[Any]]]:
    if stock.pipe_standard in live.pipe_standards():
        yield PIPES, live.pipes(stock.pipe_standard)
    for kind in stock.kinds:
        yield kind, live.search(kind)[0]


def kept_list(stock: Stock, kept: Mapping[str, Listed], kind: Kind[Entry]) -> Listed | None:
    """None if this kind of entry was not kept as a list."""
    if kind is not PIPES:
        return kept.get(kind.name) if kind in stock.kinds else None
    pipes = kept.get(kind.name, {}).items() if stock.pipe_standard else ()
    return {key: figures for key, figures in pipes if figures.get("standard") == stock.pipe_standard} or None
