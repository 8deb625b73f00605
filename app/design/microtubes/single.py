"""One microtube: its flow, its length or its bore, from the other two."""

from typing import Literal, Self

from pydantic import model_validator

from app import engine
from app.base import units as U
from app.base.faults import REQUIRED, Refusal, invalid
from app.base.languages import N_
from app.base.schema import Result, Schema, Temperature
from app.base.units import LPH_PER_M3_PER_S as LPH
from app.base.voice import Voice
from app.base.warnings import DesignWarning
from app.design.microtubes import WORDS, tubes
from app.engine.pipes.microtube import untested_notices
from app.views.working import Source

Sought = Literal["flow", "length", "bore"]
SOUGHT: dict[Sought, str] = {"flow": "flow_lph", "length": "length_m", "bore": "inner_diameter_mm"}
_SENTENCES = {
    "flow": N_("By {model}, {length} of this microtube gives {flow} under {head} of head."),
    "length": N_("By {model}, cut {length} to get {flow} under {head} of head."),
    "bore": N_("By {model}, a flow of {flow} implies a bore of {bore}."),
}


class _Conditions(Schema):
    model: tubes.Model = "vermeiren_jobling"
    pressure_kpa: tubes.TubePressure | None = None
    """At the microtube's entry. Give this or `head_m`."""
    head_m: tubes.TubeHead | None = None
    water_temperature_c: Temperature = 20

    @model_validator(mode="after")
    def _has_a_pressure(self) -> Self:
        self.require_one("pressure_kpa", "head_m")
        return self


class MicrotubeFlowRequest(_Conditions):
    inner_diameter_mm: tubes.TubeBore
    length_m: tubes.TubeLength


class MicrotubeLengthRequest(_Conditions):
    inner_diameter_mm: tubes.TubeBore
    flow_lph: tubes.TubeFlow


class MicrotubeBoreRequest(_Conditions):
    length_m: tubes.TubeLength
    flow_lph: tubes.TubeFlow
    """As measured."""


class MicrotubeRequest(_Conditions):
    """Any of the three questions, as it is saved. Give the two figures that are not to be found."""

    find: Sought = "flow"
    inner_diameter_mm: tubes.TubeBore | None = None
    length_m: tubes.TubeLength | None = None
    flow_lph: tubes.TubeFlow | None = None

    @model_validator(mode="after")
    def _is_determined(self) -> Self:
        for sought, name in SOUGHT.items():
            if sought != self.find and getattr(self, name) is None:
                raise invalid("missing", REQUIRED, name)
            if sought == self.find and getattr(self, name) is not None:
                raise invalid("conflict", N_("Leave this out, as it is what is to be found."), name)
        return self


class TubeFigures(Result):
    inner_diameter_mm: float
    length_m: float
    flow_lph: float
    reynolds_number: float


class ModelAnswer(Result):
    model: tubes.Model
    range: str
    """Where the model holds, in words."""
    figures: TubeFigures | None
    refusal: str | None
    """Why this model has no answer, if it has none."""
    warnings: list[DesignWarning]


class MicrotubeResult(TubeFigures):
    """The figures and warnings are those of the model asked for."""

    message: str
    model: tubes.Model
    head_m: float
    pressure_kpa: float
    models: list[ModelAnswer]
    """The same question put to each of the three."""
    warnings: list[DesignWarning]
    sources: list[Source]


def calculate(request: MicrotubeRequest, voice: Voice) -> MicrotubeResult:
    head = request.head_m or (request.pressure_kpa or 0) / engine.GRAVITY
    own, notices = _solve(request, request.model, head)
    message = voice.say(
        _SENTENCES[request.find],
        model=tubes.NAMES[request.model],
        length=U.TUBE_LENGTH.of(own.length_m),
        flow=U.OUTLET_FLOW.of(own.flow_lph),
        head=U.HEAD.of(head),
        bore=U.TUBE_BORE.of(own.inner_diameter_mm),
    )
    return MicrotubeResult(
        **dict(own),
        message=message,
        model=request.model,
        head_m=head,
        pressure_kpa=request.pressure_kpa or head * engine.GRAVITY,
        models=[_answer(request, model, head, voice) for model in tubes.MODELS],
        warnings=WORDS.warnings_of([*notices, *untested_notices(head, own.length_m)], voice),
        sources=[],
    )


def _answer(request: MicrotubeRequest, model: tubes.Model, head: float, voice: Voice) -> ModelAnswer:
    answer = ModelAnswer(model=model, range=tubes.range_of(model, voice), figures=None, refusal=None, warnings=[])
    try:
        answer.figures, notices = _solve(request, model, head)
        answer.warnings = WORDS.warnings_of(notices, voice)
    except Refusal as refusal:
        answer.refusal = refusal.faults[0].message(voice)
    return answer


def _solve(request: MicrotubeRequest, model: tubes.Model, head: float) -> tuple[TubeFigures, list[engine.Notice]]:
    length, flow, notices = request.length_m or 0.0, (request.flow_lph or 0.0) / LPH, []
    with WORDS.refusing():
        if request.inner_diameter_mm is None:
            tube, found = engine.implied_bore(tubes.MODELS[model], head, length, flow, request.water_temperature_c)
            notices = list(found)
        else:
            tube = tubes.tube_of(model, request.inner_diameter_mm, request.water_temperature_c)
        flow = flow or float(tube.flow(head, length))
        length = length or tube.length_to_cut(head, flow)
    figures = TubeFigures(
        inner_diameter_mm=request.inner_diameter_mm or 1000 * tube.inner_diameter_m,
        length_m=length,
        flow_lph=request.flow_lph or flow * LPH,
        reynolds_number=float(tube.reynolds(flow)),
    )
    return figures, notices + tube.notices(head, length, flow)
