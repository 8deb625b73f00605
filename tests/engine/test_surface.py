"""The engine stands alone, and what it exports stays."""

import ast
import json
import sys
from pathlib import Path

import pytest

from app import engine
from tests.engine.samples import dripline
from tests.engine.surface import RECORD, breaks, surface

ALLOWED_IMPORTS = {"numba", "refet", "rosetta", "numpy", "scipy", "shapely"} | sys.stdlib_module_names - {
    "http",
    "socket",
    "sqlite3",
    "urllib",
}


def test_the_engine_imports_no_web_sql_or_chart_library():
    folder, imported = Path(engine.__file__).parent, set()
    for path in [folder.parent / "__init__.py", *folder.rglob("*.py")]:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported |= {f"{'.' * node.level}{node.module}.{alias.name}" for alias in node.names}
    outside = {name.partition(".")[0] for name in imported if not name.startswith("app.engine.")}
    assert "numba" in outside
    assert outside - ALLOWED_IMPORTS == set()


def test_no_export_is_removed_renamed_or_called_differently():
    record = json.loads(RECORD.read_text())
    assert "solve_lateral" in record
    assert breaks(record, surface()) == []


def test_attributes_set_at_run_time_stay():
    solution = engine.solve_lateral(dripline(), 3, engine.InletHead(10))
    names = {"lateral", "outlet_count", "inlet_head_m", "inlet_flow_m3_per_s", "length_m", "head_m", "flow_m3_per_s"}
    assert names <= set(vars(solution))
    assert {"code", "measure", "value", "limit"} <= set(vars(engine.DesignError("code", "number")))


@pytest.mark.parametrize(
    ("now", "is_break"),
    [
        ({"f": ["a", "b=1", "*", "c=2"], "g": None}, False),
        ({"f": ["a", "b=1", "d=0", "*", "e=0", "c=2"]}, False),
        ({"f": ["a=0", "b=1", "c=2"]}, False),
        ({"g": ["a", "b=1", "*", "c=2"]}, True),
        ({"f": None}, True),
        ({"f": ["z", "b=1", "*", "c=2"]}, True),
        ({"f": ["a", "b=1"]}, True),
        ({"f": ["a", "b=5", "*", "c=2"]}, True),
        ({"f": ["a", "d=0", "b=1", "*", "c=2"]}, True),
        ({"f": ["a", "*", "b=1", "c=2"]}, True),
        ({"f": ["a", "b=1", "*", "c=2", "d"]}, True),
    ],
)
def test_adding_passes_and_anything_else_is_a_break(now, is_break):
    assert bool(breaks({"f": ["a", "b=1", "*", "c=2"]}, now)) == is_break
