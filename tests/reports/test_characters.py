"""Characters that no font has are named, and those that one has are printed."""

from pathlib import Path

import pytest
import typst
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

import app
from app.base.units import LENGTH
from app.base.voice import Voice
from app.formats.pdf import drawing, fonts
from app.reports.characters import HEADER
from app.views.charts import Axis, Chart, Series
from tests.support.catalog import add_entry
from tests.support.designs import lateral_request
from tests.support.projects import new_design, new_project
from tests.support.reports import pdf_of, text_of

pytestmark = pytest.mark.repeats
REPORT = "/api/v1/laterals/report"


@pytest.fixture(autouse=True)
def few_fonts(monkeypatch, tmp_path):
    """Whatever this machine has: the bundled fonts, and one with 水 alone."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0)), pen.lineTo((400, 700)), pen.lineTo((800, 0)), pen.closePath()
    glyphs, font = dict.fromkeys([".notdef", "water"], pen.glyph()), FontBuilder(1000)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap({ord("水"): "water"})
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (900, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Only Water", "styleName": "Regular", "psName": "OnlyWater"})
    font.setupOS2()
    font.setupPost()
    font.save(tmp_path / "water.ttf")
    found = typst.Fonts(False, False, [fonts.BUNDLED, tmp_path])
    monkeypatch.setattr(fonts, "installed", lambda: found)


def fonts_in(answer):
    return {
        each["/BaseFont"].partition("+")[2]
        for page in pdf_of(answer).pages
        for each in page["/Resources"]["/Font"].values()
        for each in [each.get_object()]
    }


def test_over_rest_a_header_and_the_file_name_them(client):
    answer = client.post(REPORT, json=lateral_request(title="田 水 North", report={"client": "🌱 Farm 田"}))
    assert answer.headers[HEADER] == "U+7530, U+1F331"
    assert "no font at hand has: U+7530, U+1F331." in text_of(answer)


def test_what_can_be_printed_is_printed_with_no_warning(client):
    title = "São João\u200b Ωμέγα Поле 水 ☀\ufe0f"
    answer = client.post(REPORT, json=lateral_request(title=title))
    assert (HEADER in answer.headers, "no font" in text_of(answer)) == (False, False)
    assert "OnlyWater" in fonts_in(answer)
    assert not [name for name in fonts_in(answer) if "LastResort" in name]
    assert "no font" not in client.get("/lateral/report", params={"typed": "metric:en", "report.title": title}).text


@pytest.mark.filterwarnings("ignore:Glyph")
def test_a_chart_s_text_is_checked_and_set_in_the_same_fonts():
    axis = Axis("Distance", LENGTH)
    chart = Chart("id", "Title", axis, axis, [Series(name, [0, 1], [0, 1]) for name in ("水 A", "田 B")])
    drawn = drawing.svg(chart, Voice("en"), 100, 60)
    families, missing = fonts.choose(drawn)
    assert (families, missing) == (["DejaVu Sans", "Only Water"], "田")
    page, inputs = b'#image(bytes(sys.inputs.svg), format: "svg")', {"svg": drawing.with_fonts(drawn, families)}
    assert b"OnlyWater" in typst.compile(page, font_paths=fonts.installed(), sys_inputs=inputs)


def test_our_own_words_need_only_the_main_font():
    sources = (path for ending in ("po", "csv") for path in Path(app.__file__).parent.rglob(f"*.{ending}"))
    assert fonts.choose("".join(path.read_text("utf-8") for path in sources)) == ([fonts.MAIN], "")


def test_the_page_names_them_wherever_they_were_typed(signed_in):
    designer = signed_in()
    request = lateral_request(lateral={"emitter": {"catalog_id": add_entry(designer, maker="滴", private=True)["id"]}})
    project = new_project(designer)
    design = new_design(designer, project, request)
    typed = {"typed": "metric:en", "report.site": "田", f"included.d{design}": "1"}
    for page in f"/designs/{design}/revisions/1/report", f"/projects/{project}/report":
        assert "no font with them: 田\u00a0(U+7530), 滴\u00a0(U+6EF4)." in designer.get(page, params=typed).text
        assert designer.get(f"{page}.pdf", params=typed).headers[HEADER] == "U+7530, U+6EF4"
