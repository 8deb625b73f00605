"""A simulation's charts, its moisture map and its downloads."""

import math
from typing import Any

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.wetting.results import Moment, WettingResult
from app.design.wetting.schemas import WettingRequest
from app.views.charts import Axis, Chart, Series, plotly_axis
from app.views.maps import Map
from app.views.records import Rows

TIME = Axis(N_("Time"), U.HOURS, from_zero=True)
SIDEWAYS, DEPTH = Axis(N_("Distance from the emitter"), U.SOIL_LENGTH), Axis(N_("Depth"), U.SOIL_LENGTH)
WATER = Axis(N_("Water content"), U.THETA)


def _line(history: list[Moment], column: str, name: str, colour: int, factor: float = 1.0) -> Series:
    values = (getattr(each, column) for each in history)
    return Series(
        name,
        [each.time_h for each in history],
        [math.nan if each is None else factor * each for each in values],
        colour,
    )


def history_charts(result: WettingResult, voice: Voice) -> list[Chart]:
    ours, ignoring, lossless = result.history, result.without_backpressure, voice.say("Ignoring backpressure")
    extent = [
        _line(ours, "wetted_radius_m", voice.say("Width"), 0, 2),
        _line(ours, "wetted_bottom_m", voice.say("Bottom"), 1),
        _line(ours, "wetted_top_m", voice.say("Top"), 2),
    ]
    charts = [
        Chart("extent", N_("The wetted soil"), TIME, Axis(N_("Width or depth"), U.SOIL_LENGTH, from_zero=True), extent)
    ]
    for name, column, label, quantity in (
        ("emitter-flow", "flow_lph", N_("Flow"), U.OUTLET_FLOW),
        ("backpressure", "backpressure_kpa", N_("Backpressure"), U.PRESSURE),
    ):
        series = [_line(ours, column, voice.say("This design"), 0)]
        if ignoring:
            charts.append(
                Chart(name, label, TIME, Axis(label, quantity), [*series, _line(ignoring.history, column, lossless, 1)])
            )
    if readings := result.readings:
        measured, simulated = [each.theta for each in readings], [each.simulated_theta for each in readings]
        ends = [min(*measured, *simulated), max(*measured, *simulated)]
        series = [Series(voice.say("Readings"), measured, simulated, style="points"), Series("1:1", ends, ends, 6)]
        x, y = Axis(N_("Measured"), U.THETA), Axis(N_("Simulated"), U.THETA)
        charts.append(Chart("readings", N_("Readings beside the simulation"), x, y, series, comparable=False))
    return charts


def last_map(result: WettingResult, request: WettingRequest, voice: Voice) -> Map:
    """Both sides of the emitter at the end, for paper."""
    assert result.map
    half, distances = np.array(result.map.theta[-1]), np.array(result.map.distances_m)
    theta = np.hstack((half[:, ::-1], half))
    series = [Series(voice.say("Emitter"), [0], [request.depth_m], style="mark")]
    if request.root_depth_m:
        series.append(Series(voice.say("Root depth"), [-distances[-1], distances[-1]], [request.root_depth_m] * 2, 1))
    for number, layer in enumerate(request.layers, 1):
        if layer.bottom_m and layer.bottom_m < result.map.depths_m[-1]:
            name = voice.say("End of layer {layer}", layer=number)
            series.append(Series(name, [-distances[-1], distances[-1]], [layer.bottom_m] * 2, 6))
    if last := [each for each in result.readings if math.isclose(each.time_h, request.end_h)]:
        places = [each.distance_m for each in last], [each.depth_m for each in last]
        series.append(Series(voice.say("Readings"), *places, 3, "points"))
    return Map(
        "last-map",
        N_("Water content at the end. The line is the edge of the wetted soil."),
        SIDEWAYS,
        DEPTH,
        series,
        xs=np.concatenate((-distances[::-1], distances)),
        ys=np.array(result.map.depths_m),
        values=theta,
        value=WATER,
        limits=(float(theta.min()), float(theta.max())),
        edge=theta - np.array(result.map.unwatered_theta[-1])[:, None] - 0.02,
        y_down=True,
    )


def grid_rows(result: WettingResult, voice: Voice) -> Rows:
    yield [voice.heading(axis.label, axis.quantity) for axis in (TIME, SIDEWAYS, DEPTH, WATER)]
    if found := result.map:
        distances, depths = (
            [voice.convert(each, U.SOIL_LENGTH) for each in axis] for axis in (found.distances_m, found.depths_m)
        )
        for hours, frame in zip(found.times_h, found.theta, strict=True):
            for depth, line in zip(depths, frame, strict=True):
                yield from ((hours, distance, depth, theta) for distance, theta in zip(distances, line, strict=True))


def map_figure(result: WettingResult, request: WettingRequest, voice: Voice) -> dict[str, Any]:
    """What static/js/moisture.js draws, in the reader's units."""
    assert result.map

    def length(metres: float) -> float:
        return round(voice.convert(metres, U.SOIL_LENGTH), 4)

    times = result.map.times_h
    return {
        "x": [*map(length, result.map.distances_m)],
        "y": [*map(length, result.map.depths_m)],
        "theta": result.map.theta,
        "unwatered": result.map.unwatered_theta,
        "times": [voice.amount(each, U.HOURS) for each in times],
        "emitter": length(request.depth_m),
        "layers": [length(layer.bottom_m) for layer in request.layers if layer.bottom_m],
        "roots": request.root_depth_m and length(request.root_depth_m),
        "readings": [
            {
                "x": length(each.distance_m),
                "y": length(each.depth_m),
                "theta": each.theta,
                "simulated": each.simulated_theta,
                "frame": min(range(len(times)), key=lambda frame: abs(times[frame] - each.time_h)),
            }
            for each in result.readings
        ],
        "xaxis": plotly_axis(SIDEWAYS, voice),
        "yaxis": plotly_axis(DEPTH, voice),
        "separators": voice.decimal_mark + voice.thousands_mark,
        "unit": voice.symbol(U.SOIL_LENGTH),
        "words": {
            "roots": voice.say("Root depth"),
            "emitter": voice.say("Emitter"),
            "measured": voice.say("Measured"),
            "simulated": voice.say("Simulated"),
        },
    }
