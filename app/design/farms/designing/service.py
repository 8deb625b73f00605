"""Designing a whole farm, for its page and the API alike."""

from collections.abc import Callable

from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms.designing.results import DesignProgress, FarmDesign
from app.design.farms.designing.schemas import FarmDesignRequest

Tell = Callable[[float, DesignProgress], None]
"""Is told the share done, several times a second. To stop the search, it raises."""


def check(request: FarmDesignRequest, catalog: Catalog, voice: Voice) -> None:
    """Refuses, at once, what cannot be searched."""


def design(request: FarmDesignRequest, catalog: Catalog, voice: Voice, tell: Tell) -> FarmDesign:
    raise NotImplementedError
