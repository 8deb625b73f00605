import gc
from contextlib import ExitStack

import pytest
from fastapi.testclient import TestClient

from app.main import create_app
from app.settings import Settings
from app.web import cookies
from tests.support.databases import VARIABLE, postgres_database, postgres_server
from tests.support.machine import lacking
from tests.support.people import add_person
from tests.support.server import running_server

QUICK = "app/", "tests/base/", "tests/parts/", "tests/projects/", "tests/whole/test_stored", "tests/workbench/"


def pytest_addoption(parser):
    parser.addoption("--postgres", action="store_true", help=f"run the tests that use a database on {VARIABLE}")


def pytest_configure(config):
    gc.freeze()  # or every full collection walks the whole imported app
    if config.option.postgres and not postgres_server():
        raise pytest.UsageError(f"--postgres needs {VARIABLE}, such as postgresql://USER:PASSWORD@HOST/postgres")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    def uses_it(item):
        return "new_settings" in getattr(item, "fixturenames", ())

    for item in items:
        if item.nodeid.startswith(QUICK):
            item.add_marker("quick")
        if "visit" in getattr(item, "fixturenames", ()):  # what a browser adds is the same on any database
            item.add_marker("repeats")
    if config.option.postgres:
        config.hook.pytest_deselected(items=[item for item in items if not uses_it(item)])
        items[:] = filter(uses_it, items)


@pytest.fixture(scope="session")
def new_settings(request, tmp_path_factory):
    """Makes the settings of an empty installation: on SQLite or, with --postgres, on PostgreSQL."""
    with ExitStack() as databases:

        def make():
            url = databases.enter_context(postgres_database()) if request.config.option.postgres else None
            return Settings(data_dir=tmp_path_factory.mktemp("data"), database_url=url)

        yield make


@pytest.fixture
def postgres_url():
    """An empty PostgreSQL database, for a test that makes sense on no other. It runs without --postgres."""
    if not postgres_server():
        lacking(f"{VARIABLE} names no PostgreSQL server.")
    with postgres_database() as url:
        yield url


@pytest.fixture(scope="session")
def settings(new_settings):
    return new_settings()


@pytest.fixture(scope="session")
def shared_client(settings):
    with TestClient(create_app(settings)) as client:
        yield client


@pytest.fixture
def client(shared_client):
    """The app in this process, as a visitor with no cookies."""
    shared_client.cookies.clear()
    return shared_client


@pytest.fixture(scope="session")
def signed_in(shared_client):
    """Makes a new person, and a client that is their browser. `.person` has their email and keys."""

    def browser_of(role="designer"):
        person = add_person(shared_client.app.state.engine, role)
        browser = TestClient(shared_client.app, headers=person.browser_headers)
        browser.cookies.set(cookies.NAME, person.cookie)  # the header is dropped on a redirect
        browser.person, browser.portal = person, shared_client.portal
        return browser

    return browser_of


@pytest.fixture(scope="session")
def server(new_settings):
    """`gotejo serve` in a process of its own, with a database of its own."""
    own = new_settings()
    with running_server(own.data_dir, database_url=own.database_url) as started:
        yield started
