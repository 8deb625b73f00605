"""The uniformity of measured volumes or flows, for its page and the API alike."""

from dataclasses import dataclass

import numpy as np

from app import engine
from app.base.languages import N_
from app.base.units import PERCENT
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.bench import WORDS
from app.design.bench.schemas import Grade, Interval, Scale, UniformityRequest, UniformityResult
from app.design.bench.tested import resolver_for
from app.engine.statistics.fitting import cv_estimate

_CLASS_NAMES = {
    "excellent": N_("excellent"),
    "good": N_("good"),
    "fair": N_("fair"),
    "average": N_("average"),
    "marginal": N_("marginal"),
    "poor": N_("poor"),
    "unacceptable": N_("unacceptable"),
}


@dataclass(frozen=True)
class UsualScale:
    name: str
    codes: tuple[str, ...]
    limits: tuple[float, ...]

    def with_limits(self, own: list[float] | None, voice: Voice) -> Scale:
        limits = tuple(own or self.limits)
        classes = [
            Grade(code=code, name=voice.say(_CLASS_NAMES[code]), limit_percent=limit)
            for code, limit in zip((*self.codes, "unacceptable"), (*limits, None), strict=True)
        ]
        return Scale(name=voice.say(self.name) if limits == self.limits else voice.say("Your limits"), classes=classes)


CV_SCALE = UsualScale(
    N_("Commonly quoted scale for manufacturing CV"), ("excellent", "average", "marginal", "poor"), (5, 7, 11, 15)
)
CUC_SCALE = UsualScale(N_("Commonly quoted scale for CUC"), ("excellent", "good", "fair", "poor"), (90, 80, 70, 60))
DU_SCALE = UsualScale(N_("The scale for CUC, applied to DU"), CUC_SCALE.codes, CUC_SCALE.limits)


def _grade(percent: float, scale: Scale, *, less_is_better: bool = False) -> Grade:
    """A CV may be up to its limit. CUC and DU must be over theirs."""
    return next(
        each
        for each in scale.classes
        if each.limit_percent is None or (round(percent, 9) <= each.limit_percent) == less_is_better
    )


def _shown(percent: float, scale: Scale, voice: Voice) -> str:
    """With enough decimals to tell which side of the nearest limit it is on."""
    nearest = min((each.limit_percent or 0 for each in scale.classes[:-1]), key=lambda limit: abs(limit - percent))
    return voice.contrast(percent, nearest, PERCENT)["value"]


def _notices(values: list[float]) -> list[engine.Notice]:
    notices, median = [], float(np.median(values))
    if min(values) == max(values):
        notices.append(engine.Notice("constant_values"))
    if zeros := values.count(0):
        notices.append(engine.Notice("zero_values", value=zeros))
    if extreme := sum(not median / 2 <= value <= 2 * median for value in values if value):
        notices.append(engine.Notice("extreme_values", value=extreme))
    return notices


def calculate(request: UniformityRequest, catalog: Catalog, voice: Voice) -> UniformityResult:
    resolver, found = resolver_for(request, catalog, voice), engine.uniformity(np.array(request.values))
    cv, cuc, du = (100 * (each or 0) for each in (found.hydraulic_cv, found.cuc, found.du))
    cv_scale = CV_SCALE.with_limits(request.cv_limits_percent, voice)
    cuc_scale = CUC_SCALE.with_limits(request.cuc_limits_percent, voice)
    du_scale = DU_SCALE.with_limits(request.du_limits_percent, voice)
    cv_grade = _grade(cv, cv_scale, less_is_better=True)
    cuc_grade = _grade(cuc, cuc_scale)
    du_grade = _grade(du, du_scale)
    graded = ("CUC", cuc, cuc_scale, cuc_grade), (N_("DU"), du, du_scale, du_grade), ("CV", cv, cv_scale, cv_grade)
    figures = "; ".join(
        f"{voice.say(label)} {_shown(value, scale, voice)} ({grade.name})" for label, value, scale, grade in graded
    )
    return UniformityResult(
        message=voice.say("From {count} values: {figures}.", count=voice.amount(len(request.values)), figures=figures),
        count=len(request.values),
        mean=found.mean,
        minimum=found.minimum,
        maximum=found.maximum,
        lowest_quarter_mean=found.mean * du / 100,
        cv_percent=cv,
        cv_interval_percent=Interval.of(cv_estimate(cv, len(request.values))),
        cuc_percent=cuc,
        du_percent=du,
        cv_class=cv_grade.code,
        cuc_class=cuc_grade.code,
        du_class=du_grade.code,
        scales={"cuc": cuc_scale, "du": du_scale, "cv": cv_scale},
        values=request.values,
        sources=resolver.sources,
        warnings=WORDS.warnings_of([*_notices(request.values), *resolver.assumed], voice),
    )
