"""The gate in the real app. Nothing here is timed: lanes are shut, and clients leave at a chosen solve."""

import asyncio
import json
import re
import threading

import pytest
from fastapi.routing import iter_route_contexts
from fastapi.testclient import TestClient

from app.accounts import hashing
from app.design.blocks.examples import DRIP
from app.design.blocks.pages import BLOCK
from app.design.kinds import OWN_ADDRESS
from app.design.subsurface.api import UNEVEN
from app.engine.pipes import network
from app.main import create_app
from app.web import cookies, gate
from app.web.lanes import LONG, Ticket
from tests.support.designs import lateral_request
from tests.support.people import PASSWORD, add_person
from tests.support.projects import new_design, new_project

SOLVE, DRAW = "/api/v1/laterals/solve", "/api/v1/subsurface/monte-carlo"
MANY_DRAWS = UNEVEN | {"draws": 10_000}
LARGE_BLOCK = DRIP | {"manifold": DRIP["manifold"] | {"lateral_count": 100}}
HUGE_BLOCK = DRIP | {"manifold": DRIP["manifold"] | {"lateral_count": 2000}, "lateral_length_m": 200}
HUGE_QUERY = BLOCK.form.address(BLOCK.form.from_request(HUGE_BLOCK))


@pytest.fixture(scope="module")
def own(new_settings):
    """With no job threads, so that every connection in use is a request's."""
    with TestClient(create_app(new_settings().model_copy(update={"job_threads": 0}))) as client:
        yield client


@pytest.fixture
def lanes(own):
    yield (lanes := own.app.state.lanes)
    assert [(lane.seated, lane.waiting) for lane in (lanes.quick, lanes.middling, lanes.long)] == [({}, {})] * 3


@pytest.fixture
def shut(monkeypatch):
    def these(*lanes):
        for lane in lanes:
            monkeypatch.setattr(lane, "seats", 0)
            monkeypatch.setattr(lane, "room", 0)

    return these


@pytest.fixture
def at_each_solve(monkeypatch):
    def call(action):
        solve = network.solve_tree
        monkeypatch.setattr(network, "solve_tree", lambda *arguments: (action(), solve(*arguments))[1])

    return call


@pytest.fixture
def member(own):
    person = add_person(own.app.state.engine)
    browser = TestClient(own.app, headers=person.browser_headers | person.key_headers)
    browser.cookies.set(cookies.NAME, person.cookie)
    browser.person = person
    return browser


def is_busy(answer):
    return (answer.status_code, answer.headers.get("Retry-After")) == (503, "5")


def routes(app):
    """Each route's method, an address of it, and what the API's description says of it."""
    described = app.openapi()["paths"]
    for route in (each for each in iter_route_contexts(app.routes) if each.path != "/static"):
        address = re.sub(r"\{\w+\}", "1", route.path.replace(OWN_ADDRESS, "/block"))
        for method in route.methods - {"HEAD"}:
            yield method, address, json.dumps(described.get(route.path, {}).get(method.lower(), {}).get("responses"))


def test_every_route_but_the_health_check_passes_the_gate(own, lanes, shut):
    every = list(routes(own.app))
    shut(lanes.quick, lanes.middling, lanes.long)
    assert len(every) > 200
    assert [address for method, address, _ in every if not is_busy(own.request(method, address))] == ["/healthz"]
    assert own.get("/static/icon.svg").status_code == 200


def test_what_makes_a_document_reads_a_file_or_hashes_a_password_keeps_out_of_the_quick_lane(own, lanes, shut):
    documents = [
        (method, address)
        for method, address, answers in routes(own.app)
        if re.search(r"pdf|spreadsheetml|\.xlsx", answers + address)
    ]
    shut(lanes.middling, lanes.long)
    assert len(documents) > 40
    hashing = [("POST", address) for address in ("/sign-in", "/welcome/1", "/account/password")]
    assert [each for each in documents + hashing if not is_busy(own.request(*each))] == []
    assert is_busy(own.post("/api/v1/terrain/import", files={"file": b"0,1\n5,2"}))


@pytest.mark.parametrize(
    ("address", "body"),
    [
        (DRAW, MANY_DRAWS),
        ("/api/v1/laterals/batch", {"requests": [lateral_request()] * 1000}),
        ("/api/v1/laterals/solve", {"padding": " " * 2**21}),
        *((f"/api/v1/blocks/{name}", HUGE_BLOCK) for name in ("solve", "design", "epanet", "report", "materials")),
        *((f"/block{view}?{HUGE_QUERY}", None) for view in ("", "/verdict", "/outlets.csv", "/parts/proposal")),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_with_the_long_lane_full_long_work_is_refused_and_small_work_is_done(own, lanes, shut, address, body):
    shut(lanes.long)
    answer = own.post(address, json=body) if body else own.get(address)
    assert is_busy(answer)
    assert answer.json()["errors"][0]["code"] == "busy" if body else answer.headers["Refresh"] == "5"
    assert own.post(SOLVE, json=lateral_request()).status_code == 200


class Caller:
    """A request sent straight to the app, by a client that can leave, or stop reading."""

    def __init__(self, app, path, body, headers=None, *, reads=True):
        self.left, self.received, self.reads = asyncio.Event(), [], reads
        self.unsent = [{"type": "http.request", "body": json.dumps(body).encode()}]
        headers = {"content-type": "application/json", **(headers or {})}
        path, _, query = path.partition("?")
        scope = {"type": "http", "method": "POST", "path": path, "query_string": query.encode(), "client": ("a", 1)}
        scope["headers"] = [(name.lower().encode(), value.encode()) for name, value in headers.items()]
        self.task = asyncio.create_task(app(scope, self.receive, self.send))

    async def receive(self):
        if self.unsent:
            return self.unsent.pop()
        await self.left.wait()
        return {"type": "http.disconnect"}

    async def send(self, message):
        self.received.append(message)
        if not self.reads:
            await self.left.wait()

    async def answer(self):
        await asyncio.wait_for(self.task, 120)
        return self.received[0]["status"], json.loads(b"".join(each["body"] for each in self.received[1:]))


async def until(condition):
    async with asyncio.timeout(120):
        while not condition():
            await asyncio.sleep(0.001)


def seated(lanes, size, caller="a"):
    (ticket := Ticket(lanes, caller, size, lambda: None)).enter()
    return ticket


def test_work_that_waits_holds_no_connection_and_is_done_once_when_its_turn_comes(own, lanes, member):
    project, counts = new_project(member), own.app.state.rate_limit._minutes
    address, body = f"/api/v1/projects/{project}/designs", {"name": "Big", "kind": "block", "inputs": LARGE_BLOCK}

    async def story():
        ahead, counted = seated(lanes, 100_000), sum(used for _, used in counts.values())
        caller = Caller(own.app, address, body, member.person.key_headers)
        await until(lambda: lanes.middling.waiting)
        assert (own.app.state.engine.pool.checkedout(), lanes.quick.seated) == (0, {})
        ahead.leave()
        assert (await caller.answer())[0] == 201
        assert sum(used for _, used in counts.values()) == counted + 1

    asyncio.run(story())
    assert [each["name"] for each in member.get(f"/api/v1/projects/{project}").json()["designs"]] == ["Big"]


def test_waiting_work_is_dropped_when_its_client_leaves(own, lanes):
    async def story():
        ahead, caller = seated(lanes, LONG), Caller(own.app, DRAW, MANY_DRAWS)
        await until(lambda: lanes.long.waiting)
        caller.left.set()
        await asyncio.wait_for(caller.task, 120)
        assert (caller.received, lanes.long.waiting) == ([], {})
        ahead.leave()

    asyncio.run(story())


@pytest.mark.parametrize(
    ("address", "body"),
    [
        (DRAW, MANY_DRAWS),
        ("/api/v1/laterals/batch", {"requests": [lateral_request()] * 1000}),
        ("/api/v1/laterals/batch", {"requests": [lateral_request()] * 999 + [{"padding": " " * 2**21}]}),
    ],
    ids=["draws", "batch", "batch with a loop of its own"],
)
def test_running_work_stops_at_the_next_solve_when_its_client_leaves(own, lanes, at_each_solve, address, body):
    solves, go_on = [], threading.Event()
    at_each_solve(lambda: solves.append(1) or len(solves) < 10 or go_on.wait(120))

    async def story():
        caller = Caller(own.app, address, body)
        await until(lambda: len(solves) == 10)
        caller.left.set()
        await asyncio.sleep(0)
        await asyncio.sleep(0)
        go_on.set()
        await asyncio.wait_for(caller.task, 120)
        assert (len(solves), caller.received) == (10, [])

    asyncio.run(story())


def test_nobody_waits_for_ever(new_settings):
    app = create_app(new_settings().model_copy(update={"calculation_wait_s": 0.001}))
    seated(app.state.lanes, 100_000, "testclient")
    assert is_busy(TestClient(app).post("/api/v1/laterals/report"))
    assert app.state.lanes.middling.waiting == {}


def test_the_bodies_at_the_gate_are_bounded_but_a_small_one_always_gets_in(own, lanes, monkeypatch):
    monkeypatch.setattr(gate, "MOST_HELD_BYTES", 150_000)
    assert [own.post(SOLVE, json={"padding": " " * 100_000}).status_code for _ in range(2)] == [422, 422]
    assert is_busy(own.post(SOLVE, json={"padding": " " * 200_000}))
    monkeypatch.setattr(gate, "MOST_HELD_BYTES", 0)
    assert own.post(SOLVE, json=lateral_request()).status_code == 200


def test_a_client_who_stops_sending_or_reading_keeps_no_seat_from_others(own, lanes, monkeypatch):
    monkeypatch.setattr(gate, "CLIENT_PATIENCE_S", 0.01)
    monkeypatch.setattr(gate, "MOST_UNSENT_BYTES", 1000)

    async def story():
        silent = Caller(own.app, SOLVE, {})
        silent.unsent[0]["more_body"] = True
        assert (await silent.answer())[0] == 408
        small = Caller(own.app, SOLVE, lateral_request(), reads=False)
        await until(lambda: small.received)
        assert (lanes.quick.seated, lanes.middling.seated) == ({}, {})
        large = Caller(own.app, "/api/v1/blocks/solve?outlets=true", DRIP, reads=False)
        await until(lambda: large.received)
        await asyncio.wait_for(large.task, 120)
        assert (len(large.received), lanes.long.seated) == (1, {})

    asyncio.run(story())


def test_a_slow_reader_is_dropped_only_when_another_caller_waits(own, lanes, monkeypatch):
    monkeypatch.setattr(gate, "MOST_UNSENT_BYTES", 1000)
    monkeypatch.setattr(gate, "monotonic", lambda: now[0])
    now = [0.0]

    class Slow(Caller):
        async def send(self, message):
            self.received.append(message)
            now[0] += 1.5 * gate.CLIENT_PATIENCE_S
            if len(self.received) == stalls_at:
                self.other = seated(lanes, LONG, "b")
                await self.left.wait()

    async def story():
        caller = Slow(own.app, "/api/v1/blocks/solve?outlets=true", DRIP)
        await asyncio.wait_for(caller.task, 120)
        return caller

    stalls_at = None
    assert asyncio.run(story()).received[-1]["more_body"] is False
    stalls_at = 2
    dropped = asyncio.run(story())
    assert (len(dropped.received), dropped.other.is_seated) == (2, True)
    dropped.other.leave()


def test_no_connection_is_held_while_solving_drawing_or_hashing(own, lanes, member, at_each_solve, monkeypatch):
    project = new_project(member)
    designs = [new_design(member, project) for _ in range(2)]
    held, query = [], "length_m=80&inlet_pressure_kpa=150&lateral.emitter.catalog_id=naandan-naan-tif-3.6lph-1m"

    def note():
        held.append(own.app.state.engine.pool.checkedout())

    at_each_solve(note)
    monkeypatch.setattr("app.reports.files.workbook_bytes", lambda report: note() or b"")
    monkeypatch.setattr(hashing, "_typed", lambda password: note() or password.encode())
    saved = f"/api/v1/designs/{designs[0]}"
    for method, address, options in [
        ("POST", f"{SOLVE}?advice=true", {"json": lateral_request()}),
        ("POST", "/api/v1/laterals/batch", {"json": {"requests": [lateral_request()]}}),
        ("POST", f"{saved}/revisions", {"json": {"base_revision": 1, "inputs": lateral_request(length_m=50)}}),
        ("GET", f"{saved}/workbook", {}),
        ("GET", f"/designs/{designs[0]}/revisions/1", {}),
        ("GET", f"/projects/{project}/compare", {"params": {"design": designs}}),
        ("POST", f"/lateral/save?{query}", {"data": {"form": "design", "name": "New", "project.name": "New too"}}),
        ("POST", "/sign-in", {"data": {"email": member.person.email, "password": PASSWORD}}),
    ]:
        held.clear()
        assert member.request(method, address, follow_redirects=False, **options).status_code < 400, address
        assert set(held) == {0}, address
