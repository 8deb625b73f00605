"""Flows from volumes and the times in which they were caught."""

from dataclasses import replace

from app.base import units as U
from app.base.languages import N_
from app.formats.tables.columns import Column, Recipe
from app.formats.tables.faults import Remark
from app.formats.tables.table import Row

VOLUME = Column(
    "volume_l",
    N_("Volume"),
    "volumes, vol, catch, volume collected, collected volume, volume coletado, volumen, volúmenes, volumen recogido",
    quantity=U.Quantity(U.VOLUME.metric),
    likely_units=("mL", "L"),
)
WORKING_HOURS = range(5, 24)
ELAPSED = "Δt"
TIME = Column(
    "collection_time_s",
    N_("Time"),
    f"{ELAPSED}, t, duration, collection time, catch time, run time, elapsed, elapsed time, fill time, tempo, "
    "tempo de coleta, duração, tiempo, tiempo de recolección, tiempo de aforo, duración",
    kind="duration",
    quantity=U.Quantity(U.Unit("s", 1)),
    likely_units=("s", "min"),
)


def per_hour(row: Row, amount: str, rate: str) -> Row:
    """The row with its `amount` and its time replaced by their `rate`."""
    values = dict(row.values)
    caught, seconds = values.pop(amount), values.pop(TIME.name, 0)
    if seconds < 1e-6:
        fault = Remark("no_time", N_("Each volume needs a time above zero."), row=row.number, label=TIME.label)
        return Row(row.number, {}, (fault,))
    return replace(row, values=values | {rate: float(f"{3600 * caught / seconds:.10g}")})


FLOW_FROM_VOLUME = Recipe(
    (VOLUME, TIME),
    lambda rows: [per_hour(row, VOLUME.name, "flow_lph") for row in rows],
    N_("Each volume was divided by its time."),
)
