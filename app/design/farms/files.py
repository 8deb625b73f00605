"""The files that a farm is downloaded as."""

from collections.abc import Callable, Mapping

from fastapi import Response
from fastapi.responses import JSONResponse

from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms import epanet, service
from app.design.farms.features import as_geojson
from app.design.farms.schemas import FarmRequest
from app.web.downloads import attachment

Query = Mapping[str, str]


def geojson(request: FarmRequest, catalog: Catalog, voice: Voice, query: Query) -> Response:
    found = as_geojson(service.solve(request, catalog, voice))
    return JSONResponse(found, headers=attachment("gotejo-farm.geojson"), media_type="application/geo+json")


def for_epanet(request: FarmRequest, catalog: Catalog, voice: Voice, query: Query) -> Response:
    farm, asked = service.solved_of(service.solve(request, catalog, voice)), query.get("shift", "")
    return epanet.of_shift(
        farm, int(asked) if asked.isdecimal() and len(asked) < 9 else min(farm.shift_hours, default=1)
    )


FILES: dict[str, Callable[[FarmRequest, Catalog, Voice, Query], Response]] = {
    "farm.geojson": geojson,
    "epanet.inp": for_epanet,
}
