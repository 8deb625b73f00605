"""Describing a soil, for pages and the API alike."""

from app.base.voice import Voice
from app.base.warnings import DesignWarning
from app.catalog.service import Catalog
from app.parts import SHARED_WORDS
from app.parts.lateral.resolve import Resolver
from app.parts.soil.description import SoilDescription, description
from app.parts.soil.specs import SoilSpec
from app.views.working import Source


class SoilResult(SoilDescription):
    warnings: list[DesignWarning]
    sources: list[Source]


def describe(spec: SoilSpec, catalog: Catalog, voice: Voice) -> SoilResult:
    resolver = Resolver(catalog, voice)
    found = description(resolver.soil(spec, ""))
    return SoilResult(
        **dict(found), warnings=SHARED_WORDS.warnings_of(resolver.assumed, voice), sources=resolver.sources
    )
