"""A new user's first job, in Portuguese, with every action counted: a click, a field filled or a file chosen.

12 ha of coffee from a Google Earth outline, with rows 3.5 m apart, a pond 25 m below and 300 m away, 5 mm a day and
21 hours of pumping. The outline is made up.
"""

from playwright.sync_api import expect
from pyproj import Transformer

from tests.browser.farm_panel import FarmPanel

CORNERS_M = (0, 0), (400, 0), (420, 150), (390, 300), (20, 300), (-10, 160), (0, 0)


def outline_file():
    to_degrees = Transformer.from_crs("+proj=aeqd +lon_0=-46.99 +lat_0=-18.94", 4326, always_xy=True)
    corners = " ".join("{:.7f},{:.7f},0".format(*to_degrees.transform(*each)) for each in CORNERS_M)
    ring = f"<outerBoundaryIs><LinearRing><coordinates>{corners}</coordinates></LinearRing></outerBoundaryIs>"
    field = f"<Placemark><name>Café</name><Polygon>{ring}</Polygon></Placemark>"
    text = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{field}</Document></kml>'
    return {"name": "sitio.kml", "mimeType": "application/vnd.google-earth.kml+xml", "buffer": text.encode()}


class Job:
    """It finds things by the words on the page. `actions` names each one taken."""

    def __init__(self, visitor):
        self.visitor, self.page, self.actions = visitor, visitor.page, []

    def click(self, name, role="button", within="body"):
        self.actions.append(name)
        self.page.locator(within).get_by_role(role, name=name).first.click()

    def fill(self, label, text, within="body"):
        self.actions.append(label)
        self.page.locator(within).get_by_role("textbox", name=label).fill(text)

    def open_file(self, button, file):
        with self.page.expect_file_chooser() as chooser:
            self.click(button)
        self.actions.append(file["name"])
        chooser.value.set_files(file)


def design_the_coffee(visitor):
    """From the home page, as `visit("/", locale="pt-BR")` opens it, to a design in use. Gives the `Job`, to go on."""
    job, asked = Job(visitor), "#farm-adding"
    job.click("Dimensionar uma fazenda", "link")
    panel = FarmPanel(visitor)
    job.open_file("De um arquivo…", outline_file())
    job.click("Pôr na fazenda")
    job.click("Dimensione para mim")
    job.fill("Entre fileiras", "3,5", asked)
    job.fill("Lâmina bruta", "5", asked)
    job.fill("Distância", "300", asked)
    job.fill("Abaixo do talhão", "25", asked)
    job.fill("Horas por dia", "21", asked)
    job.click("Dimensione para mim", within=asked)
    job.page.locator("#design-notes").wait_for(timeout=200_000)  # the first search compiles its kernels
    expect(visitor.verdict).to_be_hidden()  # which would say that the farm is not finished
    job.click("Usar esta")
    panel.settle()

    result = panel.result
    assert result["verdict"]["passes"]
    assert 12 < result["summary"]["area_ha"] < 12.5
    assert result["nodes"][0]["elevation_m"] == -25
    assert {each["elevation_m"] for each in result["blocks"]} == {0}
    assert sum(each["length_m"] for each in result["mains"]) > 300
    expect(visitor.verdict).to_contain_text("Os talhões são considerados planos")
    assert len(job.actions) <= 14, job.actions
    return job
