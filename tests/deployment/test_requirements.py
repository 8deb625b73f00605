"""What pyproject.toml allows must install without a compiler where designers are, and work at its lower bounds."""

import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from app.design.kinds import WORKBENCHES
from tests.support import maps
from tests.support.blocks import block_request
from tests.support.databases import postgres_server
from tests.support.designs import lateral_request
from tests.support.people import PASSWORD
from tests.support.projects import new_design, new_project
from tests.support.reports import WITH_ROUTES, answerable, sheets_of, text_of
from tests.support.server import running_server

pytestmark = [pytest.mark.slow, pytest.mark.repeats]
ROOT = Path(__file__).parents[2]
README = (ROOT / "README.md").read_text(encoding="utf-8")
COMMANDS = {shell: re.findall(rf"```{shell}\n(.*)\n```", README) for shell in ("sh", "powershell")}
WINDOWS, ARM_MAC, INTEL_MAC = "x86_64-pc-windows-msvc", "aarch64-apple-darwin", "x86_64-apple-darwin"
SYSTEMS = [(WINDOWS, "3.11"), (WINDOWS, "3.14"), (ARM_MAC, "3.11"), (ARM_MAC, "3.14"), (INTEL_MAC, "3.11")]
SYSTEMS += [(INTEL_MAC, "3.13"), ("x86_64-manylinux_2_28", "3.14")]


def uv(*arguments, check=True, **options):
    command = [sys.executable, "-m", "uv", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
    assert done.returncode == 0 or not check, done.stderr
    return done


def chosen_by(command, folder):
    """The versions that a `uv run` command installs in a fresh copy. It picks them with no regard to wheels."""
    for name in "pyproject.toml", "README.md":
        shutil.copy(ROOT / name, folder)
    flags = shlex.split(re.search(r"uv run (.*?)(gotejo serve|pytest)$", command)[1])
    return uv("export", *flags, "--no-emit-project", "--no-hashes", "--python", sys.executable, cwd=folder).stdout


def lacking_wheels(requirements, system, python):
    """uv's complaint, or nothing."""
    target = "--python-platform", system, "--python-version", python, "--python", sys.executable
    oldest = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "14.0" if system == ARM_MAC else "13.0"}  # pyproj's
    done = uv("pip", "compile", "-", "--only-binary", ":all:", *target, input=requirements, check=False, env=oldest)
    return done.stderr if done.returncode else ""


def test_the_readme_gives_each_command_for_both_shells_and_ci_calls_its_test_command():
    assert [each.replace("python3", "py").replace(" && ", "; ") for each in COMMANDS["sh"]] == COMMANDS["powershell"]
    run, test = COMMANDS["sh"]
    assert run.endswith("gotejo serve")
    assert f" {test.partition(' && ')[2]}\n" in (ROOT / ".ci" / "run").read_text()


@pytest.mark.parametrize("which", [0, 1], ids=["run", "test"])
def test_the_readmes_command_needs_only_wheels(tmp_path, which):
    """`uv run gotejo serve` installs what the test command does."""
    requirements = chosen_by(COMMANDS["sh"][which], tmp_path)
    assert ("numba==" in requirements, "pytest==" in requirements) == (True, which == 1)
    assert {each: said for each in SYSTEMS if (said := lacking_wheels(requirements, *each))} == {}


def test_a_library_with_no_wheel_is_noticed():
    assert lacking_wheels("owa-epanet==2.3.5", ARM_MAC, "3.11") == ""
    assert "wheels" in lacking_wheels("owa-epanet==2.3.5", WINDOWS, "3.11")


def calculate_and_report(http):
    assert http.get("/api/v1/openapi.json").json()["paths"]
    for bench in WORKBENCHES.values():
        assert http.get(bench.path).status_code == 200, bench.path
    for bench in WITH_ROUTES.values():
        request = answerable(http, bench)
        assert "Calculated with Gotejo" in text_of(http.post(f"/api/v1{bench.calculation.api}/report", json=request)), (
            bench.calculation.api
        )
    abroad = lateral_request(title="Q\u0378", report={"time_zone": "Asia/Tokyo"})
    assert http.post("/api/v1/laterals/report", json=abroad).headers["Gotejo-Missing-Characters"] == "U+0378"
    assert "[PIPES]" in http.post("/api/v1/blocks/epanet", json=block_request()).text
    assert http.post("/api/v1/laterals/solve", json=lateral_request(length_m="far")).status_code == 422
    assert "Vazão" in http.get("/lateral", headers={"Accept-Language": "pt-BR"}).text


def save_and_exchange_files(http):
    design = new_design(http, new_project(http), lateral_request())
    assert sheets_of(http.get(f"/api/v1/designs/{design}/workbook"))
    survey = "Distância (m);Elevação (m)\n0;10,5\n50;11,5\n".encode("cp1252")
    assert "11.5" in http.post("/api/v1/terrain/import", files={"file": ("survey.csv", survey)}).raise_for_status().text
    pipes = http.get("/api/v1/catalog/pipes/export?format=xlsx").raise_for_status().content
    http.post("/api/v1/catalog/pipes/import", files={"file": ("pipes.xlsx", pipes)}).raise_for_status()


def read_maps(http):
    for name, content in maps.site_files().items():
        assert round(maps.read(http, "fields", content)["total_area_ha"], 2) == 11.26, name
    heights = np.arange(800, 816, dtype="f4").reshape(4, 4)
    assert maps.read(http, "ground", maps.geotiff(heights, compression="lzw", predictor=True))["max_elevation_m"] == 815


def sign_in_and_set_a_logo(http, person):
    def token(path):
        return {"csrf_token": re.search(r'name="csrf_token" value="(\w+)"', http.get(path).text)[1]}

    assert http.post("/sign-in", data={"email": person.email, "password": PASSWORD} | token("/sign-in")).is_redirect
    Image.new("I;16", (8, 8), 9000).save(logo := io.BytesIO(), "PNG")
    assert http.post("/firm", data=token("/firm"), files={"logo": ("logo.png", logo.getvalue())}).is_redirect


@pytest.mark.skipif(sys.version_info >= (3, 12), reason="The lowest versions are for the lowest Python.")
def test_it_works_on_the_lowest_versions_allowed(request, tmp_path):
    """On PostgreSQL if there is one, for the sake of its driver. Most of the time goes on compiling the kernels."""
    venv, url = tmp_path / "venv", postgres_server() and request.getfixturevalue("postgres_url")
    uv("venv", "--python", sys.executable, venv)
    uv(
        "pip",
        "install",
        "--python",
        venv,
        "--resolution",
        "lowest-direct",
        "--only-binary",
        ":all:",
        "-r",
        ROOT / "pyproject.toml",
    )
    uv("pip", "install", "--python", venv, "--no-deps", "--reinstall", ROOT)
    command = next(venv.glob("[bS]*/gotejo*")), "serve"
    with running_server(tmp_path, command, {"PYTHONPATH": ""}, database_url=url or None) as server:
        admin = server.add_person("admin")
        with server.client() as browser, server.client(admin.key_headers) as http:
            sign_in_and_set_a_logo(browser, admin)
            calculate_and_report(http)
            save_and_exchange_files(http)
            read_maps(http)
    assert "Traceback" not in server.log.read_text()
