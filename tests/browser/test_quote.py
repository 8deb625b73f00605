"""From an outline to a signed quote, and a quote's way into a project. The prices are made up."""

import io
import json
import re

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.farm_job import design_the_coffee
from tests.browser.farm_map import FarmMap
from tests.browser.test_every_page import faults
from tests.browser.test_farm_keeping import downloaded, forgive
from tests.support.farms import small_farm

_PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def text_in(content):
    pages = PdfReader(io.BytesIO(content)).pages
    return len(pages), " ".join(" ".join(page.extract_text() for page in pages).split())


def test_coffee_from_its_outline_to_a_priced_proposal_and_drawings(visit):
    job = design_the_coffee(user := visit("/", locale="pt-BR"))
    page, dialog = job.page, ".keeping-dialog"
    job.click("Orçar…")
    expect(page.locator("#quote-total")).to_contain_text("Ainda sem preço")
    # The supplier's prices are a column of a spreadsheet.
    rows = page.locator("#bill-rows tr:not(.free):has(.price)")
    prices = ["R$ 1.250,50", *(f"{10 + at},25" for at in range(rows.count() - 1))]
    job.actions += "the first price", "paste"
    rows.locator(".price").first.evaluate(_PASTE, "\r\n".join(prices) + "\r\n")
    job.fill("Cliente", "João Pereira", dialog)
    job.fill("Elaborado por", "Ana Souza", dialog)
    job.fill("Registro profissional", "CREA-MG 12345", dialog)
    job.fill("Acréscimo", "20", dialog)
    _, proposal = downloaded(page, lambda: job.click("Proposta", within=dialog))
    expect(page.locator("#report")).not_to_have_attribute("aria-busy", "true")
    _, drawings = downloaded(page, lambda: job.click("Plantas", within=dialog))
    assert len(job.actions) < 25, job.actions

    counts = [int(each.get_attribute("placeholder").replace(".", "")) for each in rows.locator(".quantity").all()]
    cents = sum(count * each for count, each in zip(counts, [125050, *range(1025, 10**4, 100)], strict=False))
    total = f"{1.2 * cents / 100:,.2f}".translate(str.maketrans(",.", ".,"))
    expect(page.locator("#quote-total b")).to_have_text(total)
    pages, text = text_in(proposal)
    assert pages <= 3
    assert all(each in text for each in (f"Total {total}", "1.500,60", "João Pereira", "CREA-MG 12345"))
    assert "1.250,50" not in text
    assert "sem preço" not in text
    assert re.search(r"1:\d", text_in(drawings)[1])
    assert faults(user.page) == []


def test_a_farms_quote_outlasts_a_reload_and_goes_into_its_project(visit, server):
    user = visit("/farm", person=server.add_person())
    page, total = user.page, user.page.locator("#quote-cost b")
    FarmMap(page).settle()
    page.set_input_files(
        "#farm-json", {"name": "a.json", "mimeType": "text/json", "buffer": json.dumps(small_farm()).encode()}
    )
    expect(page.locator("#farm-notices")).to_contain_text("a.json is open.")
    page.locator("#farm-quote").click()
    page.get_by_label("Unit cost: Dripline").fill("700")
    page.keyboard.press("Enter")
    page.keyboard.type("48")
    page.get_by_label("Item: Your own line 1").fill("Slab")
    page.get_by_label("Unit cost: Your own line 1").fill("100")
    # Five rolls, seven lengths and the slab, with the farm's own 600.00 of valves and 356.00 of trench.
    expect(total).to_have_text("4,892.00, plus 19 lines with no price")
    expect(page.get_by_label("Unit cost: Your own line 1")).to_be_focused()
    expect(page.get_by_label("Item: Your own line 2")).to_be_visible()

    page.goto("/farm?units=us")
    FarmMap(page).settle()
    page.locator("#farm-quote").click()
    expect(page.get_by_label("Unit cost: Dripline")).to_have_value("426.72")  # for 1,000 ft, where it was 500 m
    page.goto("/farm?units=metric")
    FarmMap(page).settle()
    page.locator("#farm-save").click()
    page.get_by_label("Name of the new project").fill("Lavras")
    with page.expect_response("**/quote/update"):
        page.locator("#saving").get_by_role("button", name="Save").click()
    page.locator("#farm-quote").click()
    page.route("**/quote/update?*", lambda route: route.abort(), times=1)
    page.get_by_label("Markup").fill("5")
    expect(page.locator("#report-unanswered")).to_be_visible()
    page.get_by_label("Markup").fill("50")
    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Issue the quote").click()
    expect(page.locator("#issued")).to_contain_text("7,338.00, plus 19 lines")
    assert page.evaluate("Object.keys(localStorage).filter((name) => name.includes('quote'))") == []

    page.keyboard.press("Escape")
    page.get_by_role("link", name="Lavras").click()
    expect(page.locator("#totals")).to_contain_text("0.400")
    expect(total).to_contain_text("4,892.00")
    assert "Quote no. 1" in text_in(downloaded(page, page.get_by_role("link", name="Quote no. 1").click)[1])[1]
    forgive(user, "ERR_FAILED")
