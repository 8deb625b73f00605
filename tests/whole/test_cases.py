"""Every case in tests/cases holds, and the validation page shows today's answers."""

import re
from dataclasses import replace

import httpx
import pytest

from scripts import validation
from tests.support.cases import CASES, Case, ask, faults

pytestmark = pytest.mark.repeats
NUMBER = re.compile(r"([-+]?\d+\.\d+)")
EXAMPLE = Case(
    file="new-feature",
    name="Example",
    source="Gomes (2009)",
    route="/start",
    request={},
    expect={"a.b": {"value": 10, "within": 1}, "c": {"value": -200, "within_percent": 1}},
)
RIGHT = {"a": {"b": 10.9}, "c": -201.9}


@pytest.fixture(scope="module")
def responses():
    return {}


@pytest.fixture
def respond(client, responses):
    """Each case is sent once, though both its own test and the page need it."""

    def respond(case):
        if case not in responses:
            responses[case] = ask(client, case)
        return responses[case]

    return respond


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.file}: {case.name}")
def test_case_holds(case, respond):
    assert faults(case, respond(case)) == []


def same_but_for_rounding(one, other):
    """The same words, and decimals that differ by at most one in the last place."""
    ones, others = NUMBER.split(one), NUMBER.split(other)
    return ones[::2] == others[::2] and all(
        abs(float(a) - float(b)) < 1.5 * 10 ** -max(len(a.partition(".")[2]), len(b.partition(".")[2]))
        for a, b in zip(ones[1::2], others[1::2], strict=True)
    )


def test_validation_page_is_current(respond):
    kept, fresh = validation.PAGE.read_text(encoding="utf-8"), validation.page(respond)
    if not same_but_for_rounding(kept, fresh):
        assert kept == fresh, "Run: uv run python -m scripts.validation"
    assert "**fails**" not in fresh


def test_only_the_last_digit_of_the_page_may_differ():
    assert same_but_for_rounding("| 3.729 | +0.000 |", "| 3.730 | -0.001 |")
    assert not same_but_for_rounding("| 3.729 |", "| 3.731 |")
    assert not same_but_for_rounding("| 268 |", "| 269 |")
    assert not same_but_for_rounding("| 3.729 |", "| 3.729 | 1.0 |")


def test_a_new_file_gets_a_section_of_its_published_cases_and_shows_a_miss(monkeypatch):
    monkeypatch.setattr(validation, "EXTRA_SECTIONS", [])
    cases = [EXAMPLE, replace(EXAMPLE, name="Our own", source="Computed from the equations of Alves")]
    page = validation.page(lambda case: httpx.Response(200, json=RIGHT | {"c": -203.0}), cases)
    assert "## New feature\n\n0 of 1 independent cases" in page
    assert "| `c` | -200 | -203.0 | -3.0 **fails** | 2 |" in page
    assert "Our own" not in page


@pytest.mark.parametrize(
    ("changes", "answer", "fault"),
    [
        ({}, RIGHT | {"a": {"b": 11.1}}, "a.b is 11.1"),
        ({}, RIGHT | {"c": -202.1}, "c is -202.1"),
        ({}, RIGHT | {"a": 10}, "a.b is None"),
        ({}, RIGHT | {"c": "-200"}, "c is None"),
        ({"status": 422}, RIGHT, "status 200"),
        ({"names": "spacing_m"}, RIGHT, "the refusal does not name spacing_m"),
        ({"warning": "suction"}, RIGHT | {"warnings": [{"code": "dry_outlets"}]}, "no warning suction"),
    ],
)
def test_a_wrong_answer_is_caught(changes, answer, fault):
    (found,) = faults(replace(EXAMPLE, **changes), httpx.Response(200, json=answer))
    assert found.startswith(fault)


def test_a_long_calculation_is_polled_until_it_ends():
    replies = {
        "/start": [httpx.Response(202, headers={"Location": "/jobs/7"})],
        "/jobs/7": [httpx.Response(200, json=body) for body in ({"status": "running"}, RIGHT | {"status": "done"})],
    }
    transport = httpx.MockTransport(lambda request: replies[request.url.path].pop(0))
    with httpx.Client(transport=transport, base_url="http://testserver") as client:
        assert faults(EXAMPLE, ask(client, EXAMPLE)) == []
