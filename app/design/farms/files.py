"""The files that a farm is downloaded as."""

from collections.abc import Callable, Mapping

from fastapi import Response
from fastapi.responses import JSONResponse

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms import epanet, service
from app.design.farms.features import as_geojson
from app.design.farms.grids import grid_of
from app.design.farms.layers import Placing, layers_of
from app.design.farms.schemas import FarmRequest
from app.formats.maps.kml_writer import KML_TYPE, kml_bytes
from app.parts.site.frame import Frame
from app.web.downloads import attachment, download

Query = Mapping[str, str]
DXF_TYPE = "image/vnd.dxf"


def geojson(request: FarmRequest, catalog: Catalog, voice: Voice, query: Query) -> Response:
    found = as_geojson(service.solve(request, catalog, voice))
    return JSONResponse(found, headers=attachment("gotejo-farm.geojson"), media_type="application/geo+json")


def kml(request: FarmRequest, catalog: Catalog, voice: Voice, query: Query) -> Response:
    if request.coordinates == "plan":
        text = N_("A KML needs longitudes and latitudes, and this farm is on a local plan. Download the DXF instead.")
        raise Refusal(Fault("not_on_the_globe", text, "coordinates"))
    result = service.solve(request, catalog, voice)
    layers = layers_of(result, service.solved_of(result).site.frame.to_places, voice)
    return download(kml_bytes(voice.say("Farm"), layers), "gotejo-farm.kml", KML_TYPE)


def _in_metres(frame: Frame, voice: Voice) -> tuple[Placing, str]:
    """A plan's own coordinates, or else those of the place's UTM zone, and a sentence that says which."""
    if frame.coordinates == "plan":
        return frame.to_places, voice.say("In metres, on the farm's local plan.")
    grid = grid_of(frame, voice)
    return grid.place, voice.say("In metres, in {system}.", system=grid.name)


def dxf(request: FarmRequest, catalog: Catalog, voice: Voice, query: Query) -> Response:
    from app.formats.maps.dxf_writer import dxf_bytes  # noqa: PLC0415  # its library would slow every start

    result = service.solve(request, catalog, voice)
    placing, note = _in_metres(service.solved_of(result).site.frame, voice)
    if in_feet := request.coordinates == "plan" and voice.units == "us":
        note = voice.say("In feet, on the farm's local plan.")
    drawing = dxf_bytes(layers_of(result, placing, voice), note, voice.say("labels"), in_feet=in_feet)
    return download(drawing, "gotejo-farm.dxf", DXF_TYPE)


def for_epanet(request: FarmRequest, catalog: Catalog, voice: Voice, query: Query) -> Response:
    farm, asked = service.solved_of(service.solve(request, catalog, voice)), query.get("shift", "")
    return epanet.of_shift(
        farm, int(asked) if asked.isdecimal() and len(asked) < 9 else min(farm.shift_hours, default=1)
    )


FILES: dict[str, Callable[[FarmRequest, Catalog, Voice, Query], Response]] = {
    "farm.geojson": geojson,
    "farm.kml": kml,
    "farm.dxf": dxf,
    "epanet.inp": for_epanet,
}
