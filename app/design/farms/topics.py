"""What the farm's page fetches when it is asked for: the detail of a selection, or a topic of the whole farm."""

import base64

from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms import cards, live
from app.design.farms.details import Detail, detail_of
from app.design.farms.overview import TOPICS
from app.design.farms.picking import DetailRequest
from app.design.farms.results import FarmResult
from app.design.farms.service import solved_of
from app.design.farms.working import working
from app.design.systems import cards as of_systems
from app.design.systems import charts
from app.formats.tables.writer import CSV_TYPE, csv_bytes
from app.views.pieces import Link, Note
from app.views.records import Rows
from app.web.templating import environment

_IN_FULL = "bad-days", "curves"


def _address(rows: Rows, voice: Voice) -> str:
    """The file itself, as the farm that it is of has no address."""
    return f"data:{CSV_TYPE};base64,{base64.b64encode(csv_bytes(rows, voice.decimal_mark)).decode()}"


def _download(rows: Rows, voice: Voice) -> Link:
    return Link(voice.say("Data (CSV)"), _address(rows, voice), "download", is_file=True)


def _topic(result: FarmResult, name: str, voice: Voice) -> Detail | None:
    if name not in TOPICS:
        return None
    farm, title = solved_of(result), voice.say(TOPICS[name])
    if name == "working":
        return Detail(title, working=working(result, voice))
    if (system := farm.system) is None:
        return Detail(title, pieces=[Note(voice.say("This is known once a main leads from the source to a valve."))])
    match name:
        case "bad-days":
            download = _download(of_systems.by_bad_day(system, voice).data(name, title, voice).rows, voice)
            return Detail(title, pieces=[of_systems.bad_days_card(system, download, voice)])
        case "curves":
            chart = charts.curves_chart(system, voice)
            return Detail(title, charts=[chart] if chart else [], pieces=[cards.shifts_card(result, voice)])
        case "head":
            return Detail(title, charts=[charts.head_chart(system, voice)])
        case "mains":
            listing = cards.by_main(farm, range(len(farm.routes)))
            card, download = (
                cards.mains_card(farm, listing, voice),
                _download(listing.data(name, title, voice).rows, voice),
            )
            return Detail(title, pieces=[card and card._replace(download=download)])
        case "surge":
            return Detail(title, pieces=[of_systems.times_card(system, voice)])
        case "air":
            return Detail(title, pieces=[cards.air_card(result, system, voice)])
    return None


def detail_html(asked: DetailRequest, catalog: Catalog, voice: Voice) -> str:
    """Empty if there is nothing to show."""
    picked, is_topic = asked.selected, asked.selected.kind == "topic"
    result = live.solved(asked, catalog, voice, full=is_topic and picked.id in _IN_FULL)
    if (detail := _topic(result, picked.id, voice) if is_topic else detail_of(result, picked, voice)) is None:
        return ""
    drawn = [(each, _address(each.rows(voice), voice)) for each in detail.charts]
    template = environment.get_template("design/farms/results_detail.html")
    return template.render(v=voice, detail=detail, drawn=drawn, kind=picked.kind)
