"""The inputs of the wetting page."""

from dataclasses import replace

from app.base import units as U
from app.base.languages import N_
from app.design.wetting.schemas import MAX_LAYERS
from app.formats.tables.columns import Column
from app.parts.emitter.fields import buried_curve_fields, curve_fields, emitter_picker, range_fields
from app.parts.soil.fields import cavity_field, soil_fields
from app.web.fields import FILLED, Choice, Field, Hidden, Number, Switch
from app.web.forms import Form, Section
from app.web.points import Points

_BY_SOIL = "catalog", "texture", "parameters"
_LAYERS = N_("Second layer"), N_("Third layer"), N_("Fourth layer"), N_("Fifth layer")
READING_COLUMNS = (
    Column(
        "distance_m",
        N_("Distance"),
        "distance from the emitter, radius, horizontal distance, distância do emissor, distância horizontal, raio, "
        "radio",
        quantity=U.SOIL_LENGTH,
        fallbacks="x, r",
        largest=100,
    ),
    Column("depth_m", N_("Depth"), "prof, profundidad", quantity=U.SOIL_LENGTH, fallbacks="z, y", largest=20),
    Column(
        "theta",
        N_("Water content"),
        "θ, moisture, soil moisture, vwc, umidade volumétrica, teor de água, humedad, contenido de agua",
        quantity=U.THETA,
        largest=1,
    ),
    Column("time_h", N_("Time"), "hours, horas, tiempo", quantity=U.HOURS, required=False, fallbacks="t", largest=720),
)


def _layer_end(index: int) -> tuple[Field, ...]:
    when = {f"layer_{index}": _BY_SOIL} if index else {}
    return (
        Number(
            f"layers.{index}.bottom_m",
            N_("This layer ends at") if index else N_("The first layer ends at"),
            N_("Blank for a deep soil."),
            U.SOIL_LENGTH,
            when=when,
        ),
        Number(f"layers.{index}.initial_theta", N_("Its own water content"), N_("Optional."), U.THETA, when=when),
    )


def _deeper_layer(index: int) -> tuple[Field, ...]:
    switch, *rest = soil_fields(f"layers.{index}.", f"layer_{index}", {f"layers.{index - 1}.bottom_m": (FILLED,)})
    assert isinstance(switch, Switch)
    choices = {"none": N_("None: it drains freely"), **switch.choices}
    return replace(switch, label=_LAYERS[index - 1], choices=choices, is_heading=True), *rest, *_layer_end(index)


WETTING_FORM = Form(
    Section(
        "",
        emitter_picker("emitter"),
        Number("inlet_pressure_kpa", N_("Pressure"), N_("In the pipe, at the emitter."), U.PRESSURE),
        Number("depth_m", N_("Depth of the emitter"), N_("0 is on the surface."), U.SOIL_LENGTH, placeholder=0),
        Number("irrigation_h", N_("Run time"), N_("Of all pulses together."), U.HOURS),
        Number("duration_h", N_("Follow it for"), N_("From the start."), U.HOURS, placeholder=N_("the run time")),
        *soil_fields("layers.0.", "layer_0"),
        Switch(
            "initial",
            N_("Initial state given by"),
            choices={"suction": N_("Initial suction"), "theta": N_("Initial moisture")},
            as_label=True,
        ),
        Number(
            "initial_suction_kpa",
            N_("Initial suction"),
            N_("As a tensiometer reads."),
            U.PRESSURE,
            when={"initial": ("suction",)},
        ),
        Number("initial_theta", N_("Initial moisture"), N_("By volume."), U.THETA, when={"initial": ("theta",)}),
        Number("root_depth_m", N_("Root depth"), N_("For the water lost below."), U.SOIL_LENGTH),
        Number("spacing_m", N_("Outlet spacing"), N_("Blank for the catalog's."), U.SPACING),
    ),
    Section(N_("Layers"), *_layer_end(0), *(field for index in range(1, MAX_LAYERS) for field in _deeper_layer(index))),
    Section(
        N_("Pulses"),
        Number("pulse_count", N_("Number of pulses"), N_("Up to 30, all equal."), U.COUNT, placeholder=1),
        Number("pause_h", N_("Pause"), N_("Between pulses."), U.HOURS),
    ),
    Section(
        N_("Moisture readings"),
        Points(
            "readings",
            N_("Readings"),
            N_("One on each line. Without a time, it is taken at the end."),
            columns=READING_COLUMNS,
            wide=True,
        ),
    ),
    Section(N_("Emitter"), *curve_fields("emitter"), *range_fields("emitter"), *buried_curve_fields("emitter")),
    Section(
        N_("Source and grid"),
        Choice(
            "geometry",
            N_("Source"),
            N_("A line suits emitters whose bulbs join early."),
            choices={"point": N_("One emitter alone"), "line": N_("A line")},
            wide=True,
        ),
        cavity_field("", {}),
        Number("grid_refinement", N_("Grid refinement"), N_("Up to 2, to check a result."), placeholder=1),
        Hidden("simulation_id", N_("Simulation")),
    ),
)
