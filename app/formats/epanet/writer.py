"""The text of an .inp file: LPS and metres, in ASCII, a few thousand lines at a time."""

import textwrap
import unicodedata
from collections.abc import Iterator, Sequence

import numpy as np

from app.base.languages import N_
from app.base.resources import VERSION
from app.base.voice import Voice
from app.engine.compiled import Floats, Indices
from app.formats.epanet.model import APPROXIMATIONS, Model, PumpLink, ValveLink

INLET = "Inlet"
_CHUNK = 5000
_OF_EMITTERS = N_(
    "If you lower the pressure until an emitter is under suction, EPANET draws water in through it. To stop that, "
    "use EPANET 2.3 and add the option BACKFLOW ALLOWED NO. In WNTR use EpanetSimulator, as WNTRSimulator ignores "
    "emitters."
)


def _comment(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return textwrap.fill(plain, 100, initial_indent="; ", subsequent_indent=";   ") + "\n"


def _lines(pattern: str, nodes: Indices, names: Sequence[str], *columns: Floats | Indices) -> Iterator[str]:
    """A line for each node. A column of indices is written as those nodes' names."""
    for start in range(0, len(nodes), _CHUNK):
        part = nodes[start : start + _CHUNK]
        cells = [
            [names[each] for each in column.tolist()] if column.dtype.kind == "i" else column.tolist()
            for column in (part, *(column[part] for column in columns))
        ]
        yield "".join(map(pattern.format, *cells))


def _devices(model: Model, names: Sequence[str]) -> Iterator[str]:
    for node, device in model.devices.items():
        name, start = names[node], names[model.upstream[node]]
        if isinstance(device, PumpLink):
            yield "\n[PUMPS]\n;ID From To Parameters\n"
            yield from (f"Pump{each + 1} {start} {name} HEAD Pump\n" for each in range(device.in_parallel))
            yield "\n[CURVES]\n;ID Flow Head\n"
            yield from (f"Pump {flow:.12g} {head:.12g}\n" for flow, head in device.curve)
    if valves := {node: each for node, each in model.devices.items() if isinstance(each, ValveLink)}:
        yield "\n[VALVES]\n;ID From To Diameter Type Setting MinorLoss\n"
    for node, (kind, setting_m) in valves.items():
        ends, loss_k = f"{names[model.upstream[node]]} {names[node]}", model.loss_k[node]
        figures = f"{setting_m:.12g} {loss_k:.10g}" if kind == "PRV" else f"{loss_k:.10g} 0"
        yield f"V-{names[node]} {ends} {model.diameter_mm[node]:.10g} {kind} {figures}\n"


def inp_text(model: Model, inlet_head_m: float, names: Sequence[str], places: Floats, voice: Voice) -> Iterator[str]:
    """`names` and `places` have one entry per node, then the inlet's. `inlet_head_m` includes its elevation."""
    yield f"[TITLE]\nGotejo {VERSION}\n"
    if model.approximations:
        yield _comment(voice.say("These approximations hold at this inlet pressure, and less well away from it:"))
    yield from (_comment(voice.say(APPROXIMATIONS[name])) for name in model.approximations)
    yield _comment(voice.say("An emitter's elevation includes its riser. This file is for EPANET 2.2 or later."))
    if model.emitter_k.any():
        yield _comment(voice.say(_OF_EMITTERS))
    nodes = np.arange(len(model.upstream))
    yield "\n[JUNCTIONS]\n;ID Elevation Demand\n"
    yield from _lines("{} {:.12g} {:.10g}\n", nodes, names, model.elevation_m, model.demand)
    yield f"\n[RESERVOIRS]\n;ID Head\n{INLET} {inlet_head_m:.12g}\n"
    yield "\n[PIPES]\n;ID From To Length Diameter Roughness MinorLoss\n"
    piped = np.delete(nodes, list(model.devices))
    pipes = model.upstream, model.length_m, model.diameter_mm, model.roughness, model.loss_k
    yield from _lines("P-{0} {1} {0} {2:.10g} {3:.10g} {4:.10g} {5:.10g}\n", piped, names, *pipes)
    yield from _devices(model, names)
    yield "\n[EMITTERS]\n;Junction Coefficient\n"
    yield from _lines("{} {:.10g}\n", np.flatnonzero(model.emitter_k), names, model.emitter_k)
    options = {"UNITS": "LPS", "PRESSURE": "METERS", **model.options}
    yield "\n[OPTIONS]\n" + "".join(f"{name} {value}\n" for name, value in options.items())
    yield "\n[TIMES]\nDURATION 0\n\n[COORDINATES]\n;Node X Y\n"
    yield from _lines("{} {:.4f} {:.4f}\n", np.arange(len(places)), names, *places.T)
    yield "\n[END]\n"
