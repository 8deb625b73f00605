"""Where on the map a warning or a failed check is."""

import numpy as np

from app.design.farms.blocks import FarmBlock
from app.design.farms.solving import SolvedFarm
from app.engine.compiled import Floats

OF_THE_HIGHEST = "max_pressure", "max_working", "above_", "pipe_rating"
_OF_THE_LOWEST = "min_", "max_flow", "max_pressure_variation", "dry_", "below_", "suction", "column", "backpressure"


def in_block(farm: SolvedFarm, block: FarmBlock, code: str) -> Floats:
    if code.startswith(_OF_THE_LOWEST) or code.startswith(OF_THE_HIGHEST):
        heads = block.solution.head_m
        return farm.emitter_at(block, int(heads.argmin() if code.startswith(_OF_THE_LOWEST) else heads.argmax()))
    return block.plot.valve


def place_of(farm: SolvedFarm, name: str | None, code: str) -> Floats | None:
    """Of a system's warning or check. One that names nothing is about the source."""
    is_of_main = "main_" in code or code in ("outside_range", "unrated_main")
    if name in farm.blocks and not is_of_main:
        return in_block(farm, farm.blocks[name], code)
    if (piping := farm.piping) is None:
        return None
    if name in piping.names and "main_pressure" not in code:
        stretch = piping.stretches[piping.names.index(name)]
        return np.asarray(farm.routes[stretch.main].path.at([(stretch.from_m + stretch.to_m) / 2])[0])
    if name in farm.blocks:
        return in_block(farm, farm.blocks[name], code)
    return next((each.at for each in piping.nodes if each.name == name), farm.source)


def unfed_of(farm: SolvedFarm) -> tuple[float, str | None, Floats | None]:
    """Their share of all the rows, the field that has most, and the middle of its longest."""
    lengths = [each.unfed_lengths_m for each in farm.crops]
    if not (total := sum(float(each.sum()) for each in lengths)):
        return 0.0, None, None
    worst = max(range(len(lengths)), key=lambda at: lengths[at].sum())
    middle = farm.crops[worst].unfed[lengths[worst].argmax()].reshape(2, 2).mean(axis=0)
    return total / sum(each.planted.rows.length_m for each in farm.crops), farm.crops[worst].spec.name, middle


def position_of(farm: SolvedFarm, at: Floats | None) -> list[float] | None:
    return None if at is None else farm.site.frame.to_place(at)
