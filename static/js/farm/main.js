// The farm's page. Each of its parts listens to the store, which then opens the farm.

import "./live.js";
import "./map/index.js";
import "./panel/index.js";
import "./results.js";
import { opening } from "./keeping/index.js";
import { load } from "./store.js";

if (document.getElementById("farm-design")) await import("./designing/index.js");
load(await opening(JSON.parse(document.getElementById("farm-document").textContent)));
