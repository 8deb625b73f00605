"""What must not depend on the system that the server runs on."""

import http.client
import mimetypes

import pytest

from app.base.resources import STATIC
from app.web.middleware import MAX_ADDRESS_BYTES
from tests.support.server import running_server


def test_static_files_keep_their_types_whatever_the_system_says(client, monkeypatch):
    mimetypes.init()
    for ending in ".js", ".css", ".svg":
        monkeypatch.setitem(mimetypes.types_map, ending, "text/plain")
    assert mimetypes.guess_type("a.js")[0] == "text/plain"
    wanted = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
    for file in (each for each in STATIC.rglob("*") if each.is_file()):
        sent = client.head(f"/static/{file.relative_to(STATIC).as_posix()}").headers["content-type"]
        assert sent.partition(";")[0] == wanted.get(file.suffix, "text/plain"), file


def test_an_address_with_too_many_parameters_is_refused(client):
    answer = client.get("/api/v1/catalog/emitters?" + "&".join(f"k{number}" for number in range(1001)))
    assert (answer.status_code, answer.json()["errors"][0]["limit"]) == (414, 1000)


@pytest.mark.repeats
def test_the_limit_on_an_address_holds_where_httptools_is_installed(tmp_path):
    """uvicorn prefers any httptools that it can import. This one, beside the server, could parse nothing."""
    (tmp_path / "httptools.py").touch()
    with running_server(tmp_path) as server:
        for length, status in (MAX_ADDRESS_BYTES - 100, 200), (MAX_ADDRESS_BYTES + 100, 414):
            connection = http.client.HTTPConnection(server.url.removeprefix("http://"), timeout=120)
            connection.request("GET", "/lateral?unused=" + "1" * length)
            assert connection.getresponse().status == status
            connection.close()
