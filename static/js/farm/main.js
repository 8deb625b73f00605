// The farm's page. Each of its parts listens to the store, which then opens the farm.

import { opening } from "./keeping/index.js";
import { load } from "./store.js";

for (const part of ["./live.js", "./map/index.js", "./panel/index.js", "./results.js"]) await import(part).catch(console.warn);

load(await opening(JSON.parse(document.getElementById("farm-document").textContent)));
