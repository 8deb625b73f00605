"""A farm's inputs in words, as its page's forms have them, for reports and comparisons."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.schemas import PRICES
from app.design.farms.panel import pipe_forms, site_forms
from app.design.farms.schemas import FarmBlockSpec, FarmMainSpec, FarmRequest
from app.design.farms.solving import SolvedFarm
from app.engine.compiled import Floats
from app.parts.lateral.hints import catalog_hints
from app.views.records import Cell, Data, Rows
from app.web.forms import Form, Values
from app.workbench.inputs import inputs_of, point_tables
from app.workbench.kinds import Input

Tables = Iterator[tuple[str, list[list[Cell]]]]
_MOST_HEIGHTS, _MOST_NAMED = 1000, 8


def _dumped(request: FarmRequest, *names: str) -> dict[str, Any]:
    return request.model_dump(include={"coordinates", *names}, exclude_unset=True, exclude_none=True)


def _forms(farm: SolvedFarm) -> Iterator[tuple[list[str], str, Form, Values]]:
    """The fields that it is of, if any, and a title. Fields that are planted alike come once."""
    request, say, alike = farm.request, farm.voice.say, dict[str, tuple[list[str], Values]]()
    for each in request.fields:
        values = site_forms.ROWS_FORM.from_request(
            each.model_dump(exclude={"outline"}, exclude_unset=True, exclude_none=True)
        )
        alike.setdefault(repr(values), ([], values))[0].append(each.name)
    for names, values in alike.values():
        named = ", ".join(names[:_MOST_NAMED]) + "…" * (len(names) > _MOST_NAMED)
        yield names, f"{say('Rows')}: {named}", site_forms.ROWS_FORM, values
    parts = [(N_("Criteria"), site_forms.CRITERIA_FORM, {"farm": _dumped(request, "criteria")})]
    parts += [(N_("Water source"), pipe_forms.SOURCE_FORM, _dumped(request, "source"))] if request.source else []
    sizing = _dumped(request, "design", "bad_days")
    for each in () if farm.catalog.account else sizing.get("design", {}).get("candidates", ()):
        each.pop("price_per_m", None)  # prices need an account, as on the bill
    parts.append((N_("Sizing"), pipe_forms.DESIGN_FORM, sizing))
    yield from (([], say(title), form, form.from_request(value)) for title, form, value in parts)


def _place(farm: SolvedFarm, at: Floats) -> str:
    x, y = farm.site.frame.to_place(at)
    if farm.request.coordinates == "plan":
        return "; ".join(farm.voice.amount(each, U.LENGTH) for each in (x, y))
    return farm.voice.formula(f"{y:.6f}°; {x:.6f}°")


def _site(farm: SolvedFarm) -> Iterator[Input]:
    voice, say, heights = farm.voice, farm.voice.say, farm.site.ground.heights
    is_plan = farm.request.coordinates == "plan"
    said = {N_("Coordinates"): say("A local plan") if is_plan else "WGS 84", N_("Ground"): say("Taken as level")}
    if farm.request.source and farm.request.source.below_field_m:
        said["Ground"] = say("Taken as level in the fields, with an even slope to the source")
    if heights:
        levels = heights.values[:, 2] if heights.placing is None else heights.values[np.isfinite(heights.values)]
        span = voice.with_unit(voice.span(float(levels.min()), float(levels.max()), U.HEAD), U.HEAD)
        said["Ground"] = say("Heights: {count}, of {span}", count=voice.amount(len(levels)), span=span)
        said[N_("The ground's file")] = (farm.request.ground and farm.request.ground.name) or ""
        said[N_("Its resolution")] = voice.amount(heights.resolution_m, U.LENGTH) if heights.resolution_m else ""
        said[N_("Contour interval")] = voice.amount(heights.interval_m, U.HEAD) if heights.interval_m else ""
        said[N_("Even between its heights")] = say("yes") * heights.is_levelled
    if not farm.site.barred.is_empty:
        said[N_("Ground that is kept out")] = voice.amount(farm.site.barred.area / 1e4, U.AREA)
    if farm.source is not None:
        said[N_("Water source")] = _place(farm, farm.source)
    return (Input(f"site.{label}", say("Site"), say(label), text, True, text) for label, text in said.items() if text)


def _pipes_given(spec: FarmBlockSpec | FarmMainSpec, names: list[tuple[float, str]], voice: Voice) -> str:
    if spec.pipe is None:
        return voice.say("Sized by Gotejo")
    return "; ".join(f"{voice.amount(start, U.LENGTH)} → {name}" if start else name for start, name in names)


def _block_rows(farm: SolvedFarm) -> Iterator[list[str]]:
    """Each has a name, its pipe, and whatever else was given."""
    voice, form = farm.voice, pipe_forms.BLOCK_FORM
    for plot in farm.plots:
        block, given = (
            farm.blocks.get(plot.spec.id),
            plot.spec.model_dump(exclude_defaults=True, exclude={"id", "manifold", "pipe", "pipe_changes"}),
        )
        said = inputs_of(form, form.from_request({"block": given}), {}, farm.catalog, voice)
        rest = [f"{it.label}: {it.given or plot.spec.field}" for it in said if it.is_set]
        pipes = _pipes_given(plot.spec, [(start, it.name(voice)) for start, it in block.pieces] if block else [], voice)
        yield [
            plot.spec.id,
            voice.amount(plot.path.length_m, U.LENGTH),
            voice.amount(plot.feed_at_m, U.LENGTH),
            pipes,
            "; ".join(rest),
        ]


def _main_rows(farm: SolvedFarm) -> Iterator[list[str]]:
    for each in farm.routes:
        pipes = _pipes_given(each.spec, [(start, it.name(farm.voice)) for start, it in each.given], farm.voice)
        yield [each.spec.id, farm.voice.amount(each.path.length_m, U.LENGTH), pipes]


def inputs(farm: SolvedFarm) -> Iterator[Input]:
    """Those with no text are for a comparison, which has no sections to say whose they are."""
    voice, say = farm.voice, farm.voice.say
    yield from _site(farm)
    for names, title, form, values in _forms(farm):
        for each in inputs_of(form, values, catalog_hints(values, farm.catalog), farm.catalog, voice):
            section = f"{title} · {each.section}" if names and each.section else each.section or title
            if each.name.endswith(PRICES) and not (each.is_set and farm.catalog.account):
                continue
            if each.name.endswith(("days_per_year", "per_kwh")) and not each.is_set:
                continue  # a quote may give them
            if each.name.endswith("emitters_per_plant"):  # which the plants' spacing does not set
                each = each._replace(label=say("Emitters per plant, for EU"))
            if each.is_set or not names or each.number is not None:
                yield each._replace(name=f"{title}.{each.name}", section=section, is_set=each.is_set and not names)
            for name in names:
                yield Input(f"fields.{name}.{each.name}", "", f"{name}: {each.label}", each.given, each.is_set)
    for crop in farm.crops:
        area = voice.amount(crop.planted.shape.area / 1e4, U.AREA)
        yield Input(f"fields.{crop.spec.name}", "", f"{crop.spec.name}: {say('Area')}", area, True)
    for plot, (name, length, _, *rest) in zip(farm.plots, _block_rows(farm), strict=True):
        text = " · ".join(filter(None, (length, f"{say('Valve')}: {_place(farm, plot.valve)}", *rest)))
        yield Input(f"blocks.{name}", "", say("Block {name}", name=name), text, True)
    for name, *rest in _main_rows(farm):
        yield Input(f"mains.{name}", "", say("Main {name}", name=name), " · ".join(rest), True)


def input_tables(farm: SolvedFarm) -> Tables:
    say = farm.voice.say
    for _, _, form, values in _forms(farm):
        yield from point_tables(form, values, farm.catalog, farm.voice)
    blocks = N_("Block"), N_("Manifold"), N_("Valve at"), N_("Pipe"), N_("Also given")
    drawn = (
        (N_("Blocks, as drawn"), blocks, _block_rows),
        (N_("Mains, as drawn"), (N_("Main"), N_("Length"), N_("Pipe")), _main_rows),
    )
    for title, head, rows_of in drawn:
        if rows := list(rows_of(farm)):
            used = [at for at in range(len(head)) if any(row[at] for row in rows)]
            yield say(title), [[row[at] for at in used] for row in ([*map(say, head)], *rows)]


def _points(farm: SolvedFarm) -> Rows:
    request, voice, say = farm.request, farm.voice, farm.voice.say
    shapes = [(say("Field"), each.name, each.outline) for each in request.fields]
    shapes += [(say("Keep out"), str(number), each) for number, each in enumerate(request.keep_out, 1)]
    lines = [
        (say("Hole") if at else kind, name, ring)
        for kind, name, shape in shapes
        for rings in shape.polygons
        for at, ring in enumerate(rings)
    ]
    lines += [(say("Manifold"), each.id, each.manifold) for each in request.blocks]
    lines += [(say("Valve"), each.spec.id, [farm.site.frame.to_place(each.valve)]) for each in farm.plots]
    lines += [(say("Main"), each.id, each.path) for each in request.mains]
    lines += [(say("Water source"), "", [request.source.position])] if request.source else []
    heights = (request.ground and request.ground.points) or []
    lines += [(say("Ground"), "", heights)] if len(heights) <= _MOST_HEIGHTS else []
    is_plan = request.coordinates == "plan"
    axes = [voice.heading(each, U.LENGTH) for each in "xy"] if is_plan else [say("Longitude"), say("Latitude")]
    yield [say("Kind"), say("Name"), say("Point"), *axes, voice.heading(N_("Elevation"), U.HEAD)]
    for kind, name, places in lines:
        for number, place in enumerate(places, 1):
            level = voice.convert(place[2], U.HEAD) if places is heights else None
            yield [kind, name, number, *(voice.convert(it, U.LENGTH) if is_plan else it for it in place[:2]), level]


def points(farm: SolvedFarm) -> Data:
    """Every corner and bend, and the ground's heights if they are few."""
    return Data("points", N_("Corners and bends"), _points(farm))
