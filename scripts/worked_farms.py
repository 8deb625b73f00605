"""Has the design search lay out the worked farms again, with the starter catalog: `python -m scripts.worked_farms`."""

import json
import tempfile
import time
from pathlib import Path
from typing import Any

import httpx

from app.design.farms.worked.briefs import BRIEFS, LAYOUTS
from tests.support.server import running_server


def changes(http: httpx.Client, brief: dict[str, Any]) -> Any:
    address = http.post("/api/v1/farms/design", json=brief).raise_for_status().headers["location"]
    while (job := http.get(address).json())["status"] not in ("done", "failed"):
        time.sleep(0.5)
    found = job["result"]["alternatives"][0]
    print(found["verdict"]["message"])
    return found["changes"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, running_server(Path(folder)) as server, server.client() as client:
        layouts = {name: changes(client, each) for name, each in BRIEFS.items()}
    LAYOUTS.write_text(json.dumps(layouts, separators=(",", ":")) + "\n")
