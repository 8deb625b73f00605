"""The examples in the docs are run as they stand."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.repeats
DOCS = Path(__file__).parents[2] / "docs" / "partner"
EXAMPLES = [
    pytest.param(language, code, id=f"{page}-{number}")
    for page in ("partners", "api")
    for number, (language, code) in enumerate(
        re.findall(r"```(sh|python)\n(.*?)```", (DOCS / f"{page}.md").read_text(encoding="utf-8"), re.S), 1
    )
]


@pytest.mark.parametrize(("language", "code"), EXAMPLES)
def test_the_example_works(server, tmp_path, language, code):
    ours = {"GOTEJO_URL": server.url, "GOTEJO_API_KEY": server.add_person().key, "no_proxy": "*", "NO_PROXY": "*"}
    command = [
        sys.executable if language == "python" else "sh",
        "-c",
        code.replace("http://127.0.0.1:8000", server.url),
    ]
    done = subprocess.run(
        command, cwd=tmp_path, env=os.environ | ours, capture_output=True, text=True, timeout=60, check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r'Passes|"total":1,|The longest lateral is|application/pdf', done.stdout)
