// The farm's map. The view must hear of a change first, and the last answer next, as every layer reads them.

import "./view.js";
import "./solved.js";
import "./legend.js";
import "./backgrounds.js";
import "./site.js";
import "./emitters.js";
import "./pipes.js";
import "./selection.js";
import "./tools.js";
