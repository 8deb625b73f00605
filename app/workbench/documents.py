"""Designs whose inputs are too large for an address. Such a kind brings a page, whose script posts them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Body, Request, Response

from app.base.faults import not_found, validated
from app.base.few_errors import STOPS_EARLY
from app.base.voice import Voice
from app.catalog.service import Catalog, OpenCatalog
from app.workbench.kinds import Kind

Inputs = Mapping[str, Any]
Sent = Annotated[dict[str, Any], STOPS_EARLY, Body()]
MakeFile = Callable[[Any, Catalog, Voice, Mapping[str, str]], Response]
"""From the kind's request and the address's query."""


@dataclass(frozen=True)
class OwnPage:
    """All that projects and reports know of such a page. The kind itself serves it at its own address."""

    kind: Kind[Any, Any]
    show: Callable[[Request, Voice, "Document"], Response]
    head: str  # the template that is drawn again after a save, from the `document`
    # What the open page asks for, under a prefix, given what finds the design that is there and a rule of access.
    router: Callable[[str, Callable[..., Any], Any], APIRouter]
    files: Mapping[str, MakeFile]


@dataclass(kw_only=True)
class Document:
    """An address that shows one, as a `Place` shows a workbench. One that is `read_only` calculates only `saved`."""

    page: OwnPage
    path: str
    catalog: Catalog  # to calculate with, so with any kept figures
    saved: Callable[[], Inputs] | None = None  # they are read only if they are wanted
    read_only: bool = False

    def opens_on(self, voice: Voice) -> Inputs:
        return self.page.kind.calculation.example_for(voice) if self.saved is None else self.saved()

    def file(self, name: str, inputs: Inputs, voice: Voice, query: Mapping[str, str]) -> Response:
        if (make := self.page.files.get(name)) is None:
            raise not_found()
        return make(validated(self.page.kind.calculation.schema, inputs), self.catalog, voice, query)


def own_document(page: OwnPage) -> Callable[..., Document]:
    """Finds the page at its kind's own address, where nothing is saved."""

    def find(catalog: OpenCatalog) -> Document:
        return Document(page=page, path=page.kind.path, catalog=catalog)

    return find
