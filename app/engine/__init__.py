"""Gotejo's physics, with no web, SQL or chart library. Units are SI, and pressures are metres of water.

The names exported here are public and stay from release to release. The modules behind them may change.

>>> drip = Lateral(pipe=Pipe(inner_diameter_m=0.016), emitter=Emitter(k=1.4e-7, x=0.5), spacing_m=0.3)
>>> solve_lateral(drip, 300, InletHead(10.0)).dry_outlets
0
"""

from app.engine.bench.emitter_curve import EmitterCurve, fit_emitter_curve
from app.engine.bench.sealed_line import BarePipe, LocalLossFit, SealedLine, fit_local_loss
from app.engine.blocks.block import MAX_EMITTERS, Block, Manifold
from app.engine.blocks.flushing import flush_block
from app.engine.blocks.ground import Ground
from app.engine.blocks.solution import BlockSolution, solve_block
from app.engine.emitters.backpressure import Backpressure, FixedBackpressure, PhilipBackpressure, cavity_radius
from app.engine.emitters.buried import BuriedFlow, buried_flow
from app.engine.emitters.law import Emitter
from app.engine.emitters.local_loss import EquivalentLength, LocalLoss, LossCoefficient, Obstruction, PowerLoss
from app.engine.findings import ConvergenceError, DesignError, Notice
from app.engine.pipes.anyoji_wu import longest_by_anyoji_wu
from app.engine.pipes.christiansen import HandLateral, applied_depth, christiansen_factor, scaloppi_factor
from app.engine.pipes.criteria import Check, Criteria, check_lateral
from app.engine.pipes.flushing import Flushing, flush_lateral
from app.engine.pipes.friction import (
    Blasius,
    ColebrookWhite,
    Flamant,
    FrictionLaw,
    HazenWilliams,
    SmoothPipe,
    SwameeJain,
    friction_gradient,
)
from app.engine.pipes.lateral import MAX_OUTLETS, Lateral, Pipe, PipeChange
from app.engine.pipes.longest import LongestLateral, longest_lateral
from app.engine.pipes.microtube import DarcyWeisbachTube, Microtube, SouzaBotrel, VermeirenJobling
from app.engine.pipes.microtube_bore import ImpliedBore, implied_bore
from app.engine.pipes.microtube_lateral import CutList, cut_microtubes, solve_microtubes
from app.engine.pipes.microtube_rounding import Cutting
from app.engine.pipes.monte_carlo import Draws, draw_laterals
from app.engine.pipes.remedies import smallest_pipe
from app.engine.pipes.solution import EndHead, Given, InletHead, LateralSolution, MeanFlow, solve_lateral
from app.engine.pipes.terrain import Profile, Slope, Terrain
from app.engine.soil.irrigation import Irrigation, SoilLayer
from app.engine.soil.retention import Soil
from app.engine.soil.texture import estimate_soil
from app.engine.soil.wetting import Wetting, simulate_wetting
from app.engine.statistics.agreement import Agreement, agreement
from app.engine.statistics.fitting import Estimate, PowerFit
from app.engine.statistics.uniformity import Uniformity, uniformity
from app.engine.water import GRAVITY, kinematic_viscosity

__all__ = [
    "GRAVITY",
    "MAX_EMITTERS",
    "MAX_OUTLETS",
    "Agreement",
    "Backpressure",
    "BarePipe",
    "Blasius",
    "Block",
    "BlockSolution",
    "BuriedFlow",
    "Check",
    "ColebrookWhite",
    "ConvergenceError",
    "Criteria",
    "CutList",
    "Cutting",
    "DarcyWeisbachTube",
    "DesignError",
    "Draws",
    "Emitter",
    "EmitterCurve",
    "EndHead",
    "EquivalentLength",
    "Estimate",
    "FixedBackpressure",
    "Flamant",
    "Flushing",
    "FrictionLaw",
    "Given",
    "Ground",
    "HandLateral",
    "HazenWilliams",
    "ImpliedBore",
    "InletHead",
    "Irrigation",
    "Lateral",
    "LateralSolution",
    "LocalLoss",
    "LocalLossFit",
    "LongestLateral",
    "LossCoefficient",
    "Manifold",
    "MeanFlow",
    "Microtube",
    "Notice",
    "Obstruction",
    "PhilipBackpressure",
    "Pipe",
    "PipeChange",
    "PowerFit",
    "PowerLoss",
    "Profile",
    "SealedLine",
    "Slope",
    "SmoothPipe",
    "Soil",
    "SoilLayer",
    "SouzaBotrel",
    "SwameeJain",
    "Terrain",
    "Uniformity",
    "VermeirenJobling",
    "Wetting",
    "agreement",
    "applied_depth",
    "buried_flow",
    "cavity_radius",
    "check_lateral",
    "christiansen_factor",
    "cut_microtubes",
    "draw_laterals",
    "estimate_soil",
    "fit_emitter_curve",
    "fit_local_loss",
    "flush_block",
    "flush_lateral",
    "friction_gradient",
    "implied_bore",
    "kinematic_viscosity",
    "longest_by_anyoji_wu",
    "longest_lateral",
    "scaloppi_factor",
    "simulate_wetting",
    "smallest_pipe",
    "solve_block",
    "solve_lateral",
    "solve_microtubes",
    "uniformity",
]
