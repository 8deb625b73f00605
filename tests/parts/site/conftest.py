from functools import partial

import pytest

from tests.support import maps


@pytest.fixture
def route():
    return "fields"


@pytest.fixture
def read(client, route):
    return partial(maps.read, client, route)


@pytest.fixture
def refused(client, route):
    return partial(maps.refused, client, route)
