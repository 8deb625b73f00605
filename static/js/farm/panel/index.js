// The side panel.

import { select } from "../store.js";

document.querySelector("#farm-sheet > .close").addEventListener("click", () => select(null));
