// The one entry of `npm test`, so that all tests share a server and a browser.

import "./automaton.js";
import "./features.js";
import "./screens.js";
