"""The cut list's inputs."""

from dataclasses import replace

from app.base import units as U
from app.base.languages import N_
from app.design.microtubes.cut_schemas import CutCriteriaSpec, CuttingSpec
from app.design.microtubes.fields import BORE, head_fields, model_field
from app.parts.lateral import forms as lateral
from app.web.fields import OWN_FIGURES, UNKNOWN, Number, Picker, Switch
from app.web.forms import Form, Section

_CUTTING = CuttingSpec()
_PIPE, _PIPE_BORE, *_MORE_OF_THE_PIPE = lateral.PIPE.fields
# Choosing a pipe clears the typed bore, which would otherwise overrule it.
_PICKER = Picker(_PIPE.name, _PIPE.label, kind="pipes", blank=OWN_FIGURES, blank_fills=(_PIPE_BORE.name,), wide=True)
_SIZES = {"length": N_("Lateral length"), "count": N_("Number of outlets")}


def _cutting(name: str, label: str, help_text: str) -> Number:
    return Number(f"cutting.{name}", label, help_text, U.TUBE_LENGTH, placeholder=getattr(_CUTTING, name))


CUT_FORM = Form(
    Section(
        "",
        Number("flow_lph", N_("Flow of each"), N_("Wanted per outlet."), U.OUTLET_FLOW),
        Number("microtube.inner_diameter_mm", BORE, N_("Best found from a measured flow."), U.TUBE_BORE),
        Switch("size", lateral.FIELDS["size"].label, choices=_SIZES, as_label=True),
        replace(lateral.FIELDS["length_m"], label=_SIZES["length"]),
        lateral.FIELDS["outlet_count"],
        replace(lateral.SPACING, help=N_("Along the lateral.")),
        *head_fields("inlet_", N_("Inlet head"), N_("Inlet pressure"), N_("Blank for the least that works.")),
        replace(_PIPE_BORE, label=N_("Lateral bore"), help=N_("Or choose one under Pipe.")),
        _cutting("step_m", N_("Round to"), N_("The step that you cut to.")),
        Number(
            "cutting.length_classes",
            N_("Lengths, at most"),
            N_("Fewer are easier to fit."),
            U.COUNT,
            placeholder=N_("any number"),
        ),
        *lateral.GROUND,
    ),
    Section(
        N_("Microtube"),
        model_field("microtube.model"),
        _cutting("shortest_m", N_("Shortest length"), N_("That can be fitted.")),
        _cutting("longest_m", N_("Longest length"), N_("That can be coiled.")),
        replace(lateral.FIELDS["lateral.emitter.cv_percent"], name="microtube.cv_percent"),
        Number("microtube.local_loss_k", N_("Local loss K"), N_("In h = K·V²/2g."), placeholder=UNKNOWN),
        lateral.FIELDS["lateral.emitters_per_plant"],
    ),
    Section(
        N_("Criteria"),
        *(
            replace(lateral.FIELDS[f"criteria.{name}"], placeholder=default or "")
            for name, default in CutCriteriaSpec()
        ),
    ),
    Section(N_("Pipe"), _PICKER, *_MORE_OF_THE_PIPE),
    lateral.LAYOUT,
    lateral.FRICTION,
)
