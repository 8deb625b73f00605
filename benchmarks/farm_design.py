"""How long a whole design takes, and what comes of many farms: `uv run python -m benchmarks.farm_design`.

`--random N` designs so many seeded farms. `--outlines FILE…` designs up to seven fields of each map file, on made-up
ground. `--pictures FOLDER` draws each of those. Exits with 1 if a design that is offered fails when it is solved again,
or if 12 ha take over 10 s or a million emitters over a minute.
"""

import argparse
import random
import statistics
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import httpx
import shapely
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from app.parts.site.frame import Frame
from benchmarks.timing import hardware, print_table
from tests.support import farm_briefs, farms
from tests.support.server import running_server

Body = dict[str, Any]
_FIELDS_OF_A_FILE, _HECTARES = 7, (0.3, 90)
_STYLES = {"field": ("green", 1.0), "keep_out": ("grey", 2.0), "unfed_row": ("red", 2.0), "manifold": ("black", 1.2)}


def designed(http: httpx.Client, request: Body) -> tuple[Body, float, float]:
    """The result, and the seconds until the first design was shown and until the end."""
    start, first = time.perf_counter(), None
    job = http.post("/api/v1/farms/design", json=request).raise_for_status().headers["Location"]
    while (state := http.get(job).json())["status"] in ("queued", "running"):
        first = first or (state["best"] and time.perf_counter() - start)
        time.sleep(0.1)
    if state["status"] != "done":
        raise RuntimeError(state["error"])
    return state["result"], first or time.perf_counter() - start, time.perf_counter() - start


def _hillside(radius_m: float, lateral: Body, spacing_m: float) -> Body:
    corners = [(-1, -0.8), (0.2, -1), (1.1, -0.4), (0.9, 0.7), (0.1, 0.5), (-0.3, 1), (-1.1, 0.4)]
    request = farm_briefs.around(
        [shapely.Polygon([(radius_m * x, radius_m * y) for x, y in corners])], random.Random(0)
    )
    field = request["fields"][0] | {"lateral": lateral, "row_spacing_m": spacing_m, "row_bearing_deg": 70}
    return request | {"fields": [field], "alternatives": True}


def times(http: httpx.Client) -> bool:
    cases = {
        "Compensating": (_hillside(200, farm_briefs.COMPENSATING, 3.5), 10),
        "Not compensating": (_hillside(200, farms.LATERAL, 3.5), 10),
        "Compensating, large": (_hillside(545, farm_briefs.COMPENSATING, 1.8), 60),
    }
    designed(http, farm_briefs.random_brief(8))
    rows, holds = [], True
    for name, (request, most) in cases.items():
        results, firsts, wholes = zip(*(designed(http, request) for _ in range(3)), strict=True)
        summary = http.post("/api/v1/farms/solve", json=results[0]["farm"]).json()["summary"]
        sizes = f"{summary['area_ha']:.0f} ha", f"{summary['outlet_count']:,}", len(results[0]["farm"]["blocks"])
        rows.append([name, *sizes, *(f"{statistics.median(each):.1f} s" for each in (firsts, wholes))])
        holds &= statistics.median(wholes) < most and results[0] == results[1] == results[2]
    print_table(("Dripline", "Area", "Emitters", "Blocks", "First design", "With the alternatives"), rows)
    return holds


def _outlines(http: httpx.Client, files: list[Path]) -> Iterator[Body]:
    rng = random.Random(1)
    for file in files:
        sent = {"files": {"file": (file.name, file.read_bytes())}, "data": {"close": "yes"}}
        found = http.post("/api/v1/fields/import", **sent).raise_for_status().json()["fields"]  # type: ignore[arg-type]
        found = [each for each in found if _HECTARES[0] < each["area_ha"] < _HECTARES[1]]
        for each in rng.sample(found, min(len(found), _FIELDS_OF_A_FILE)):
            shape = shapely.geometry.shape(each["outline"])
            parts = shapely.get_parts(shapely.transform(shape, Frame("wgs84", shape.centroid.coords[0]).to_metres))
            yield farm_briefs.around(list(parts), rng)


def _draw(http: httpx.Client, farm: Body, path: Path) -> None:
    axes, blocks = (figure := Figure(figsize=(6, 5), layout="tight")).subplots(), dict[str, list[Any]]()
    for each in http.post("/api/v1/farms/geojson", json=farm).json()["features"]:
        kind, shape = each["properties"]["kind"], shapely.geometry.shape(each["geometry"])
        if kind == "lateral":
            blocks.setdefault(each["properties"]["block"], []).append(shape.coords)
        elif kind in ("valve", "source"):
            axes.plot(shape.x, shape.y, "ko" if kind == "valve" else "bs", markersize=4, zorder=4)
        elif kind in (*_STYLES, "main"):
            colour, width = _STYLES.get(kind, ("royalblue", 3.0))
            for line in shapely.get_parts(shape.boundary if shape.area else shape):
                axes.plot(*line.xy, color=colour, linewidth=width, zorder=3 if kind == "manifold" else 2)
    for number, lines in enumerate(blocks.values()):
        axes.add_collection(LineCollection(lines, colors=f"C{number % 10}", linewidths=0.5, alpha=0.5, zorder=1))
    axes.set(aspect=1, title=path.stem)
    figure.savefig(path, dpi=80)


def outcomes(http: httpx.Client, name: str, requests: list[Body], pictures: Path | None) -> list[object]:
    passing, causes, watered = 0, Counter[str](), [100.0]
    for number, request in enumerate(requests):
        result = designed(http, request)[0]
        causes.update(each["cause"] for each in result["obstacles"][:1])
        offer = next(filter(None, [*result["alternatives"], *(each["remedy"] for each in result["obstacles"])]), None)
        if offer:
            farm = {part: each for part, each in request.items() if part != "alternatives"} | offer["changes"]
            answer = http.post("/api/v1/farms/solve", json=farm).json()
            if not answer["verdict"]["passes"]:
                sys.exit(f"{name} {number}: {answer['verdict']['message']}")
            passing, watered = passing + bool(result["farm"]), [*watered, answer["summary"]["watered_percent"]]
            if pictures:
                _draw(http, farm, pictures / f"{name} {number}.png")
    reasons = ", ".join(f"{count} {cause}" for cause, count in causes.items()) or "None"
    return [name, len(requests), passing, reasons, f"{min(watered):.1f}%"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--random", type=int, default=0)
    parser.add_argument("--outlines", type=Path, nargs="+", default=[])
    parser.add_argument("--pictures", type=Path)
    options = parser.parse_args()
    print(hardware())
    with tempfile.TemporaryDirectory() as scratch, running_server(Path(scratch)) as server, server.client() as client:
        client.timeout = httpx.Timeout(120)
        sets = {
            "Random": [farm_briefs.random_brief(seed) for seed in range(options.random)],
            "Real": list(_outlines(client, options.outlines)),
        }
        if not any(sets.values()):
            sys.exit(0 if times(client) else "A target was missed: see this file's first lines.")
        found = [outcomes(client, name, each, options.pictures) for name, each in sets.items() if each]
        print_table(("Outlines", "Farms", "Designed", "Reasons for the rest", "Least share watered"), found)
