"""Whatever a feature's code, or the part of the engine that only it uses, can warn of or refuse has words there."""

import re
from importlib import import_module

import pytest

from app.base.resources import PACKAGE
from app.parts import SHARED_WORDS
from app.parts.lateral.unknowns import FIGURES

OWN_ENGINE = {
    "bench": ["bench/*.py"],
    "blocks": ["pipes/network.py"],
    "farms": ["farms/*.py"],
    "hand_method": ["pipes/christiansen.py"],
    "laterals": ["pipes/anyoji_wu.py"],
    "microtubes": ["pipes/microtube*.py"],
    "subsurface": ["emitters/buried.py"],
    "systems": ["systems/*.py", "pipes/network.py"],
    "water_need": ["crops/*.py"],
    "wetting": ["soil/*.py"],
}
SAID_BY_SUBJECT = {
    "assumed_figure",
    "beyond_tested_range",
    "depends_on_unknown",
    "formula_out_of_range",
    "implausible_pressure",
    "retired_entry",
}


def files_of(feature):
    engine = [path for pattern in OWN_ENGINE[feature] for path in (PACKAGE / "engine").glob(pattern)]
    return [*engine, *(PACKAGE / "design" / feature).glob("*.py")]


def codes_in(paths):
    source = "".join(path.read_text(encoding="utf-8") for path in paths)
    notices = set(re.findall(r'(?:Notice\(\s*|subject=|assume\()"(\w+)"', source)) - SAID_BY_SUBJECT
    return notices, set(re.findall(r'DesignError\(\s*"(\w+)"', source))


@pytest.mark.parametrize("feature", OWN_ENGINE)
def test_a_feature_has_words_for_its_own_codes(feature):
    words, (notices, errors) = import_module(f"app.design.{feature}").WORDS, codes_in(files_of(feature))
    assert (notices | errors) - {*SHARED_WORDS.warnings, *SHARED_WORDS.refusals}
    assert (notices - words.warnings.keys(), errors - words.refusals.keys()) == (set(), set())


def test_every_other_code_has_words_that_all_share():
    own = {path for feature in OWN_ENGINE for path in files_of(feature)}
    notices, errors = codes_in(set(PACKAGE.rglob("*.py")) - own)
    assert len(notices) > 10
    assert (notices - SHARED_WORDS.warnings.keys(), errors - SHARED_WORDS.refusals.keys()) == (set(), set())


def test_every_unknown_figure_has_words():
    doubts = {f"depends_on_unknown.{each.subject}" for each in FIGURES.values()}
    assert doubts - SHARED_WORDS.warnings.keys() == set()
