"""Figures that are round in the reader's units, as a request holds them."""

from collections.abc import Callable

from app.base import units as U
from app.base.numbers import exact_text
from app.base.voice import Voice


def round_figure(value: float, quantity: U.Quantity, voice: Voice, digits: int) -> float:
    """The nearest value that this reader sees with so many significant digits. Zero must be zero in any unit."""
    return float(exact_text(float(f"{voice.convert(value, quantity):.{digits}g}") / voice.convert(1, quantity)))


def _from(quantity: U.Quantity) -> Callable[[float], float]:
    """In as many digits as an address holds, so that an example is the same after it has been through one."""
    return lambda value: float(exact_text(quantity.unit("us").to_metric(value)))


m_from_ft = _from(U.LENGTH)
m_from_in = _from(U.SPACING)
mm_from_in = _from(U.DIAMETER)
kpa_from_psi = _from(U.PRESSURE)
lph_from_gph = _from(U.OUTLET_FLOW)
lph_from_gpm = _from(U.PIPE_FLOW)
cm_from_in = _from(U.CONDUCTIVITY)
kg_per_m3_from_lb_per_ft3 = _from(U.DENSITY)
m3_per_h_from_gpm = _from(U.MAIN_FLOW)
ha_from_acres = _from(U.AREA)
