// "Design it for me": the button, and the designs that it offers.

import "./bar.js";
import "./comparing.js";
import "./sheet.js";
