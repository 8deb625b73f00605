import pytest
from pydantic import ValidationError

from app.settings import Settings

IMAGERY = "https://tiles.example.org:8443/{z}/{x}/{-y}.jpg?key=k"


def image_sources(answer):
    policy = dict(each.split(" ", 1) for each in answer.headers["content-security-policy"].split("; "))
    return policy["img-src"].split()[3:]


def test_only_the_farms_page_may_load_tiles(client, monkeypatch):
    assert image_sources(client.get("/farm")) == ["https://tile.openstreetmap.org"]
    monkeypatch.setattr(client.app.state.settings, "tiles_url", IMAGERY)
    page = client.get("/farm")
    assert image_sources(page) == ["https://tile.openstreetmap.org", "https://tiles.example.org:8443"]
    assert 'value="imagery"' in page.text
    assert image_sources(client.get("/sign-in")) == []


@pytest.mark.parametrize(
    "url", ["https://tiles.example.org/{z}/{x}.png", "https://{s}.example.org/{z}/{x}/{y}", "tiles/{z}/{x}/{y}"]
)
def test_an_address_that_names_no_tile_or_no_one_host_is_refused(url):
    assert Settings(tiles_url=IMAGERY).tiles_url == IMAGERY
    with pytest.raises(ValidationError, match="tiles_url"):
        Settings(tiles_url=url)


def test_a_module_without_a_version_is_checked_again_after_an_upgrade(client):
    assert client.get("/static/js/farm/store.js").headers["cache-control"] == "no-cache"
