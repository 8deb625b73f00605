"""Gotejo installed outside the checkout, and by the Dockerfile's own commands, must serve what the checkout serves."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from sqlalchemy import URL, make_url

from app.base.database import connect
from app.design.kinds import WORKBENCHES
from app.engine import kernel_cache
from app.settings import Settings
from app.startup import warm_up
from tests.support.server import running_server

ROOT = Path(__file__).parents[2]
PAGES = [*(bench.path for bench in WORKBENCHES.values()), "/catalog", "/docs", "/api/v1/openapi.json"]
DOCKERFILE = [line.split(" ", 1) for line in (ROOT / "Dockerfile").read_text().splitlines() if line[:1].isupper()]
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
ODD_PASSWORD = "p@ss/w:rd #?%40 'é' \"$x\" \\"


def instructions(name):
    return [rest for word, rest in DOCKERFILE if word == name]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr


def uv(*arguments):
    run(sys.executable, "-m", "uv", *arguments)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The working tree as a git repository of its own."""
    copy = tmp_path_factory.mktemp("source") / "gotejo"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "dist"))
    run("git", "init", "-q", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run("git", "-c", "user.name=t", "-c", "user.email=t@example.org", "commit", "-qm", "Copy", cwd=copy)
    return copy


@pytest.fixture(scope="module")
def libraries(tmp_path_factory):
    """An environment with only the libraries that Gotejo declares. The tests share it, as it is slow to warm."""
    folder = tmp_path_factory.mktemp("venv")
    uv("venv", "--python", sys.executable, folder)
    uv("pip", "install", "--python", folder, "-c", ROOT / "constraints.txt", "-r", ROOT / "pyproject.toml", "pip")
    return folder


@pytest.fixture
def venv(libraries):
    yield libraries
    uv("pip", "uninstall", "--python", libraries, "gotejo")
    shutil.rmtree(next(libraries.glob("**/site-packages")) / "app", ignore_errors=True)


def lend_kernels(cache):
    """Saves compiling them again. They are taken only if the installed source is the checkout's."""
    warm_up()
    shutil.copytree(
        kernel_cache.FOLDER, cache / kernel_cache.FOLDER.name, ignore=shutil.ignore_patterns("*.tmp.*", "*.probe")
    )


def assert_same_pages(installed, checkout):
    portuguese, assets = {"Accept-Language": "pt-BR"}, set()
    with installed.client(portuguese) as theirs, checkout.client(portuguese) as ours:
        for path in PAGES:
            page = theirs.get(path)
            assert (page.status_code, page.text) == (200, ours.get(path).text), path
            assets |= set(re.findall(r'"(/static/[^"]+)"', page.text))
        assert len(assets) > 5
        assert {theirs.get(path).status_code for path in assets} == {200}


@pytest.mark.slow
@pytest.mark.repeats
@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_installed_copy_serves_the_same_pages(way, source, venv, server, tmp_path):
    package = f"git+{source.as_uri()}"
    if way == "wheel":
        uv("build", "--wheel", "--out-dir", tmp_path / "dist", source)
        (package,) = (tmp_path / "dist").glob("*.whl")
    uv("pip", "install", "--python", venv, "--constraint", ROOT / "constraints.txt", package)
    lend_kernels(tmp_path / "compiled")
    command, variables = (next(venv.glob("[bS]*/gotejo*")), "serve"), {"NUMBA_CACHE_DIR": str(tmp_path / "compiled")}
    with running_server(tmp_path, command, variables) as installed:
        assert_same_pages(installed, server)
        if way == "wheel":  # a report loads libraries and files that no page does
            with installed.client() as http:
                assert http.get("/lateral/report.pdf").content.startswith(b"%PDF")


@pytest.fixture
def compose_database(postgres_url):
    """What the compose file gives the app, for a database whose owner has a password full of odd characters."""
    real, given = make_url(postgres_url), COMPOSE["services"]["app"]["environment"]
    engine, owner = connect(Settings(database_url=postgres_url)), real.database
    with engine.begin() as connection:
        cursor = connection.connection.cursor()
        cursor.execute(f"CREATE ROLE {owner} LOGIN PASSWORD $q${ODD_PASSWORD}$q$")
        cursor.execute(f"GRANT ALL ON SCHEMA public TO {owner}")
    variables = {
        name: re.sub(r"\$\{(\w+):[?-](.*)}", lambda m: ODD_PASSWORD if m[1] == "POSTGRES_PASSWORD" else m[2], value)
        for name, value in given.items()
        if value
    }
    url = make_url(variables["GOTEJO_DATABASE_URL"]).set(username=owner, host=real.host, port=real.port, database=owner)
    yield variables | {"GOTEJO_DATABASE_URL": url.render_as_string(hide_password=False)}
    with engine.begin() as connection:
        connection.exec_driver_sql(f"DROP OWNED BY {owner}; DROP ROLE {owner}")
    engine.dispose()


@pytest.mark.slow
def test_the_images_own_commands_install_start_and_check_it(source, venv, compose_database, tmp_path):
    """No Docker engine is needed: the folders are temporary ones, and it listens on loopback."""
    build, data, path = tmp_path / "source", tmp_path / "data", f"{venv / 'bin'}{os.pathsep}{os.environ['PATH']}"
    build.mkdir()
    for *copied, target in map(str.split, instructions("COPY")):
        for name in copied:
            (shutil.copytree if (source / name).is_dir() else shutil.copy)(source / name, build / target)
    (install,) = (line for line in instructions("RUN") if "pip install" in line)
    run("sh", "-c", install, cwd=build, env=os.environ | {"PATH": path})
    shutil.rmtree(build)

    image = dict(each.replace("=/data", f"={data}").split("=") for each in shlex.split(" ".join(instructions("ENV"))))
    assert (image["GOTEJO_HOST"], image["GOTEJO_ALLOW_ANONYMOUS"]) == ("0.0.0.0", "false")
    lend_kernels(Path(image["NUMBA_CACHE_DIR"]))
    variables = image | compose_database | {"PATH": path, "GOTEJO_HOST": "127.0.0.1"}
    (start,), (check,) = instructions("CMD"), instructions("HEALTHCHECK")
    check = json.loads(check.partition(" CMD ")[2])
    with running_server(data, json.loads(start), variables) as server, server.client() as http:
        run(*check, env=server.environment)
        assert "/welcome/" in server.log.read_text()
        assert http.get("/lateral").headers["location"].startswith("/sign-in")
        assert http.get("/sign-in").status_code == 200
        assert http.get("/api/v1/catalog/soils").status_code == 401
    assert subprocess.run(check, env=server.environment, capture_output=True, check=False).returncode == 1
    assert not (data / "gotejo.sqlite3").exists()


def test_the_image_runs_as_a_user_who_owns_its_data_and_is_not_root():
    (user,) = instructions("USER")
    assert re.search(rf"useradd .*--uid [1-9]\d* {user} && install -d -o {user} /data", " ".join(instructions("RUN")))
    assert "user" not in COMPOSE["services"]["app"]


def test_compose_has_a_worker_with_the_apps_image_and_settings():
    app, worker = COMPOSE["services"]["app"], COMPOSE["services"]["worker"]
    assert worker["command"] == ["gotejo", "worker"]
    assert all(worker[key] == app[key] for key in ("build", "environment", "depends_on", "restart"))
    assert "ports" not in worker


def test_compose_has_no_secret_and_keeps_postgresql_private_on_a_volume():
    app, database = COMPOSE["services"]["app"], COMPOSE["services"]["database"]
    theirs = database["environment"]
    assert app["environment"]["PGPASSWORD"] == theirs["POSTGRES_PASSWORD"]
    assert theirs["POSTGRES_PASSWORD"].startswith("${POSTGRES_PASSWORD:?")
    url = URL.create("postgresql", theirs["POSTGRES_USER"], host="database", database=theirs["POSTGRES_DB"])
    assert make_url(app["environment"]["GOTEJO_DATABASE_URL"]) == url
    settings = {name.removeprefix("GOTEJO_").lower() for name in app["environment"] if name.startswith("GOTEJO_")}
    assert settings <= Settings.model_fields.keys()
    assert app["depends_on"] == {"database": {"condition": "service_healthy"}}
    assert "pg_isready" in database["healthcheck"]["test"]
    assert "ports" not in database
    ((volume, folder),) = (each.split(":") for each in database["volumes"])
    assert (volume in COMPOSE["volumes"], folder) == (True, "/var/lib/postgresql/data")
