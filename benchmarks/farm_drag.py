"""How soon the map's colours follow a dragged valve, in Chromium: `uv run python -m benchmarks.farm_drag`.

Each time runs from the pointer's event to the end of the frame that has the colours for the valve's new place.
Exits with 1 if that takes over 0.3 s on 100,000 emitters.
"""

import shutil
import statistics
import sys
import tempfile
from itertools import pairwise
from typing import Any

from playwright.sync_api import Page, sync_playwright

from benchmarks.farms import estate
from benchmarks.timing import hardware, print_table
from tests.browser.farm_map import FarmMap
from tests.support.server import running_server

MOST_MS, MOVES, SWEEPS, SWEEP_MOVES = 300, 20, 5, 12
STAGES = "Edit", "Server", "Reading and results", "Map"
_WATCH = """async () => {
    const { farm, on, state } = await import("/static/js/farm/store.js");
    const { map } = await import("/static/js/farm/map/view.js");
    let [moved, answered] = [0, 0];
    performance.setResourceTimingBufferSize(10_000);
    addEventListener("pointermove", (event) => ([moved, window.marks] = [event.timeStamp, null]), true);
    on("answer", () => (answered = state.answered === farm() ? performance.now() : 0));
    map.on("postrender", () => {
        const [painted] = performance.getEntriesByName("emitters");
        if (answered < moved || painted.startTime < answered) return;
        const request = performance.getEntriesByType("resource").findLast((each) => each.name.endsWith("/live"));
        const times = [moved, request.startTime, request.responseEnd, answered];
        answered = 0;
        // A task that follows the frame, so that the browser's own drawing counts.
        setTimeout(() => (window.marks = { times: [...times, performance.now()], painting: painted.duration }));
    });
}"""


def _marks(page: Page) -> dict[str, Any]:
    marks: dict[str, Any] = page.wait_for_function("() => window.marks", polling=100).json_value()
    return marks


def measure(page: Page, farm: dict[str, Any]) -> tuple[float, list[object]]:
    """The time for one move, and a line of the table. The valve never stands twice in one place."""
    page.goto("/farm")
    farm_map = FarmMap(page)
    farm_map.load(farm)
    count = farm_map.result["summary"]["outlet_count"]
    (x, y), (far, _) = (farm_map.pixel(farm["blocks"][2]["manifold"][at]) for at in (0, -1))
    most = 1 + MOVES + SWEEPS * SWEEP_MOVES
    places = (x + 5 + (far - x - 10) * step / most for step in range(most))
    page.evaluate(_WATCH)
    page.mouse.move(x, y)
    page.mouse.down()
    single, sweeping = [], []
    for _ in range(1 + MOVES):
        page.mouse.move(next(places), y)
        single.append(_marks(page))
    for _ in range(SWEEPS):
        for _ in range(SWEEP_MOVES):
            page.mouse.move(next(places), y)
        sweeping.append(_marks(page))
    page.mouse.up()
    single = single[1:]
    whole, swept = ([each["times"][-1] - each["times"][0] for each in found] for found in (single, sweeping))
    stages = zip(*([end - start for start, end in pairwise(each["times"])] for each in single), strict=True)
    columns = [whole, [max(whole)], swept, *stages, [each["painting"] for each in single]]
    return statistics.median(whole), [f"{count:,}", *(f"{statistics.median(each):.0f}" for each in columns)]


def main() -> int:
    chromium = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    with tempfile.TemporaryDirectory() as folder, running_server(folder) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])
        pages = (browser.new_page(base_url=server.url, viewport={"width": 1366, "height": 768}) for _ in range(2))
        found = [measure(page, estate(*size)) for page, size in zip(pages, ((5, 1), (10, 5)), strict=True)]
        print(f"{hardware()}, Chromium {browser.version}. Medians in ms.")
    headings = ["Emitters", "One move", "Slowest", "Last move of a sweep", *STAGES, "Painting emitters, within that"]
    print_table(headings, [line for _, line in found])
    return int(found[0][0] > MOST_MS)


if __name__ == "__main__":
    sys.exit(main())
