"""Wetted widths against the handbooks', for the validation page.

`uv run python -m scripts.validation_widths` prints the experiments of docs/designer/wetting.md.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from app import engine
from app.base.units import LPH_PER_M3_PER_S
from app.engine.soil.problem import WETTED_RISE, Problem, extent_of
from app.engine.soil.soil_tables import tables_of
from app.engine.soil.spacing import SHARE_OF_WIDTH, TABLE_DEPTHS_M, TABLE_WIDTHS_M, soil_group, spacing_basis
from scripts.validation_section import Section
from tests.support.soils import SOILS, schwartzman_zur_width

_HOUR = 3600.0


@dataclass(frozen=True)
class Trial:
    """A surface emitter on a deep soil."""

    soil: engine.Soil
    flow_lph: float = 4.0
    suction_kpa: float = 100.0
    wetted_rise: float = WETTED_RISE
    rest_h: float = 0.0
    fineness: float = 1.0

    def irrigation(self, run_s: float) -> engine.Irrigation:
        return engine.Irrigation(
            layers=(engine.SoilLayer(soil=self.soil, initial_suction_m=self.suction_kpa / engine.GRAVITY),),
            emitter=engine.Emitter(k=self.flow_lph / LPH_PER_M3_PER_S, x=0),
            head_m=10,
            pulses_s=((0, run_s),),
            duration_s=run_s + self.rest_h * _HOUR,
        )

    def extent(self, run_s: float) -> tuple[float, float]:
        """The wetted width and depth at the end."""
        problem = Problem(self.irrigation(run_s), tables_of([self.soil]))
        reach = problem.reach(lambda share: None)
        grid = problem.grid(reach, 2.5 * reach.out, self.fineness)
        *_, (_, rise) = problem.states(grid, (), self.fineness)
        radius, _, bottom = extent_of(grid, rise, self.wetted_rise)
        return 2 * radius, bottom

    def down_to(self, depth_m: float) -> tuple[float, float]:
        """The run time that wets the soil to this depth, and the width then. Depth goes with about its square root."""
        run_s = 40 * _HOUR * depth_m**2
        for attempt in range(1, 20):
            width, bottom = self.extent(run_s)
            if abs(bottom / depth_m - 1) < 0.002 * attempt:  # the depth moves in small jumps, as the grid changes
                return run_s, width
            run_s *= (depth_m / bottom) ** (1.8 if attempt < 8 else 1)
        raise ArithmeticError(f"no run time wets {self} to {depth_m} m")


def table_section() -> Section:
    rows = []
    for name in "sand", "sandy-loam", "loam", "clay":
        trial, group = Trial(SOILS[name]), soil_group(SOILS[name].ks_m_per_s)
        for depth, theirs in zip(TABLE_DEPTHS_M, TABLE_WIDTHS_M[group], strict=True):
            run_s, width = trial.down_to(depth)
            irrigation = trial.irrigation(run_s)
            spacing = spacing_basis(irrigation, engine.simulate_wetting(irrigation), root_depth_m=depth).spacing_m
            figures = theirs, width, width / theirs, SHARE_OF_WIDTH * theirs, spacing
            rows.append([f"{name.replace('-', ' ').capitalize()} ({group})", depth, *(f"{x:.2f}" for x in figures)])
    return Section(
        "Wetted width against Keller & Bliesner",
        "Their table (1990) estimates what 4 L/h wets in uniform soil. It is second-hand: OpenCADIrrigation gives\n"
        "it from the FAO's irrigation manual (module 9, table 4), and we opened neither that nor their book. Ours\n"
        "is a surface emitter on the catalog's soil at 100 kPa of suction, run until it wets to that depth.",
        ("Soil", "Depth, m", "Their width, m", "Ours, m", "Ours/theirs", "Their spacing, m", "Recommended, m"),
        rows,
        [
            "**The simulation does not agree in loam and clay**: see\n"
            "[why](wetting.md#why-loam-and-clay-come-out-wide). The recommended spacing is capped by this table, so\n"
            "its agreement is no check."
        ],
    )


def short_run_section() -> Section:
    rows = []
    for name in "sand", "sandy-loam", "yolo-loam-topsoil", "loam", "clay-loam", "clay":
        irrigation = Trial(SOILS[name]).irrigation(3 * _HOUR)
        basis = spacing_basis(irrigation, engine.simulate_wetting(irrigation))
        theirs = schwartzman_zur_width(SOILS[name], 4 / LPH_PER_M3_PER_S, 3 * _HOUR)
        fitted = "" if 2.5e-6 <= SOILS[name].ks_m_per_s <= 2.5e-5 else " †"
        figures = theirs, basis.simulated_width_m, basis.structured_width_m, basis.spacing_m
        rows.append([name.replace("-", " ").capitalize() + fitted, *(f"{each:.2f}" for each in figures)])
    return Section(
        "Wetted width against Schwartzman & Zur",
        "Their fit (1986), as given by OpenCADIrrigation, is W = 1.82·V^0.22·(q/Ks)^0.17 in SI. This is an ordinary\n"
        "irrigation: 4 L/h on the surface for 3 h, at 100 kPa of suction. The recommended spacing makes no use of it.",
        ("Soil", "Their width, m", "Ours, m", "Ours with ten times the Ks, m", "Recommended spacing, m"),
        rows,
        [
            "We are wider in every soil. In sand and Yolo loam even the recommended spacing is about a tenth more\n"
            "than their width, and in clay it equals it. The fit is said to be off by tens of percent in soils other\n"
            "than its own two, so there is no tolerance.",
            "† Ks lies outside the range of those two soils.",
        ],
    )


def _with(trial: Trial, **changes: Any) -> Trial:
    return replace(trial, soil=replace(trial.soil, **changes))


def _open(trial: Trial) -> Trial:
    return _with(trial, ks_m_per_s=10 * trial.soil.ks_m_per_s)


def _drying(trial: Trial, depth_m: float) -> Trial:
    """The solver has no roots, so what would be lost from the whole wetted circle is taken from the flow."""
    return replace(trial, flow_lph=trial.flow_lph - 6 / 24 * math.pi / 4 * trial.down_to(depth_m)[1] ** 2)


_SANDY = {"alpha_per_m": SOILS["sandy-loam"].alpha_per_m, "n": SOILS["sandy-loam"].n}
_EXPERIMENTS: dict[str, Callable[[Trial, float], Trial]] = {
    "As in the catalog": lambda trial, _: trial,
    "A grid twice as fine": lambda trial, _: replace(trial, fineness=2),
    "Moister: 33 kPa": lambda trial, _: replace(trial, suction_kpa=33),
    "Drier: 1,500 kPa": lambda trial, _: replace(trial, suction_kpa=1500),
    "Less water, then 24 h to spread": lambda trial, _: replace(trial, rest_h=24),
    "6 mm a day taken from the flow": _drying,
    "Wetted from a rise of 0.05": lambda trial, _: replace(trial, wetted_rise=0.05),
    "Ten times the Ks": lambda trial, _: _open(trial),
    "Ten times the Ks, and a rise of 0.05": lambda trial, _: replace(_open(trial), wetted_rise=0.05),
    "Sandy loam's α and n": lambda trial, _: _with(trial, **_SANDY),
    "Ten times the Ks, and sandy loam's α and n": lambda trial, _: _with(_open(trial), **_SANDY),
}

if __name__ == "__main__":
    columns = [(Trial(SOILS[name]), depth) for name in ("loam", "clay-loam", "clay") for depth in TABLE_DEPTHS_M]
    for title, change in _EXPERIMENTS.items():
        print(f"| {title} |", *(f"{change(*each).down_to(each[1])[1]:.2f} |" for each in columns), flush=True)
    runs = [trial.irrigation(trial.down_to(depth)[0]) for trial, depth in columns]
    ponds = (np.max(engine.simulate_wetting(each).pond_radius_m) for each in runs)
    print("| The pond's width |", *(f"{2 * radius:.2f} |" for radius in ponds))
    print("| The run time, h |", *(f"{each.duration_s / _HOUR:.0f} |" for each in runs))
