"""The request for a block on its own."""

from app.parts.block.specs import BlockSpec


class BlockRequest(BlockSpec):
    """Give one of `outlets_per_lateral`, `lateral_length_m` and `rows`, and one of the inlet pressure and mean flow."""

    def _check_duty(self) -> None:
        self.require_one("inlet_pressure_kpa", "mean_flow_lph")
