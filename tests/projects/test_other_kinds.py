"""A design with no form, such as one drawn on a map, is saved, listed, compared and reported through `Kind` alone."""

from dataclasses import dataclass

import pytest

from app.base import units as U
from app.base.faults import validated
from app.base.schema import Result, Schema
from app.base.voice import Voice
from app.design.kinds import DESIGN_KINDS
from app.views.charts import Axis, Chart, Series
from app.views.pieces import Card, Figure, Table
from app.views.view import Data, Outcome, View
from app.views.working import Working
from app.workbench.kinds import Calculation, Input, Kind
from app.workbench.needs import Item, Needs
from tests.support.projects import new_design, new_project
from tests.support.reports import sheets_of, text_of


class Outline(Schema):
    sides_m: list[float]


class Fence(Result):
    length_m: float


def measured(outline, catalog, voice):
    return Fence(length_m=sum(outline.sides_m))


@dataclass
class Fenced:
    outline: Outline
    fence: Fence
    voice: Voice
    is_ready = True

    @property
    def outcome(self):
        said = f"The fence is {self.voice.amount(self.fence.length_m, U.LENGTH)} long."
        return Outcome(said, True, [Figure("Length", self.fence.length_m, U.LENGTH)])

    def view(self):
        sides = self.outline.sides_m
        axes = Axis("Side", U.COUNT), Axis("Length", U.LENGTH)
        chart = Chart("sides", "Each side", *axes, [Series("Sides", range(len(sides)), sides)])
        card = Card("longest", "Longest side", [Table([], [["North", self.voice.amount(max(sides), U.LENGTH)]])])
        data = Data("sides", "Sides", [["Length"], *([each] for each in sides)])
        return View(self.outcome, self.outcome.figures, [chart], Working(), [card], tables=[data])

    def inputs(self):
        count = str(len(self.outline.sides_m))
        return [Input("sides_m", "Outline", "Corners", count, True, count)]

    def input_tables(self):
        return []

    def needs(self):
        return Needs(None, {Item("tee", "Corner post"): len(self.outline.sides_m)})


class Fencing(Kind):
    has_materials = True

    def open(self, inputs, catalog, voice, *, briefly=False):
        outline = validated(Outline, inputs)
        return Fenced(outline, measured(outline, catalog, voice), voice)


@pytest.fixture
def fences(signed_in, monkeypatch):
    """Their owner, their project, and a square's and a triangle's ids."""
    kind = Fencing("fence", "/fence", "Fence", "", Calculation("", Outline, {}, measured))
    monkeypatch.setitem(DESIGN_KINDS, kind.name, kind)
    user = signed_in()
    project = new_project(user)
    outlines = {"Square": [10, 10, 10, 10], "Triangle": [30, 40, 50]}
    return user, project, [new_design(user, project, {"sides_m": it}, "fence", name) for name, it in outlines.items()]


def test_it_is_listed_with_its_verdict_and_compared(fences):
    user, project, (square, triangle) = fences
    assert "Fence · revision 1" in user.get(f"/projects/{project}").text
    assert "The fence is 40\u00a0m long." in user.get(f"/designs/{square}/revisions/1/verdict").text
    page = user.get(f"/projects/{project}/compare", params={"design": [square, triangle]}).raise_for_status().text
    for shown in ">40.0<", ">120.0<", ">Corners<", 'id="chart-sides"':
        assert shown in page


def test_it_is_exported_and_imported(fences):
    user, project, _ = fences
    exported = user.get(f"/api/v1/projects/{project}/export").raise_for_status().json()
    copy = user.post("/api/v1/projects/import", json=exported).raise_for_status().json()
    results = {each["name"]: user.get(f"/api/v1/designs/{each['id']}/result").json() for each in copy["designs"]}
    assert results == {"Square": {"length_m": 40}, "Triangle": {"length_m": 120}}


def test_its_view_makes_the_pdf_the_workbook_and_the_bill(fences):
    user, project, (_, triangle) = fences
    text = text_of(user.get(f"/api/v1/projects/{project}/report"))
    for shown in "The fence is 120 m long.", "Each side", "North 50 m", "Corners 3", "Corner post 7":
        assert shown in text
    sheets = sheets_of(user.get(f"/api/v1/designs/{triangle}/workbook", params={"units": "us"}))
    assert sheets["Results"][2][:3] == ["Length", pytest.approx(120 / 0.3048), "ft"]
    assert sheets["Sides"] == [["Length"], [30], [40], [50]]
