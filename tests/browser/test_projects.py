"""Saving, reopening and sharing, as people would."""

import re

from playwright.sync_api import expect

from tests.support.people import PASSWORD


def test_work_in_progress_outlasts_signing_in_and_is_saved_and_reopened(visit, server):
    person, user = server.add_person(), visit()
    page = user.page
    user.input("length_m").fill("77")
    page.get_by_role("link", name="Save…").click()
    page.get_by_label("Email").fill(person.email)
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.get_by_label("Name of the design").fill("Row 7")
    page.get_by_label("Name of the new project").fill("North field")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#saved")).to_contain_text("Revision 1")
    user.input("length_m").fill("88")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#saved")).to_contain_text("Revision 2")

    page.get_by_role("link", name="North field").click()
    expect(page.locator("#designs")).to_contain_text("Passes")
    page.get_by_text("More").click()
    page.locator("#designs").get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Undo").click()
    page.get_by_role("link", name="Row 7").click()
    expect(user.input("length_m")).to_have_value("88")
    page.get_by_role("link", name="History").click()
    for number in 1, 2:
        page.get_by_label(f"Compare {number}").check()
    page.get_by_role("button", name="Compare the ticked").click()
    assert {name: trace["x"][-1] for name, trace in user.traces().items()} == {"Row 7 #1": 77, "Row 7 #2": 88}


def test_the_second_of_two_who_save_is_told_and_loses_nothing(visit, server):
    ana, rui = server.add_person(), server.add_person()
    first = visit("/projects", person=ana)
    first.page.get_by_label("Name", exact=True).fill("Shared field")
    first.page.keyboard.press("Enter")
    first.page.get_by_label("A colleague's email").fill(rui.email)
    first.page.keyboard.press("Enter")
    expect(first.page.locator("#members")).to_contain_text(rui.email)
    first.page.get_by_role("main").get_by_text("Tools").click()
    first.page.get_by_role("main").get_by_role("link", name="Hand method").click()
    first.page.get_by_role("link", name="Save…").click()
    first.page.get_by_role("button", name="Save", exact=True).click()
    first.page.wait_for_url(re.compile("/revisions/1"))

    second = visit(first.page.url, person=rui)
    for user, count in (first, "12"), (second, "18"):
        user.fill("outlet_count", count)
        expect(user.page.locator("#saved")).to_contain_text("Not saved")
        with user.page.expect_navigation():
            user.page.get_by_role("button", name="Save", exact=True).click()
    expect(second.page.locator("#conflict")).to_contain_text(f"{ana.name} saved revision 2")
    assert "409" in second.troubles.pop()
    second.page.get_by_role("button", name="Save as the latest revision").click()
    expect(second.input("outlet_count")).to_have_value("18")
    first.page.reload()
    expect(first.input("outlet_count")).to_have_value("12")
    expect(first.page.locator("#overtaken")).to_contain_text("Open revision 3")
