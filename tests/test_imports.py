"""Imports point one way, along the data."""

import ast
from pathlib import Path

import pytest

import unimarc2rdf

PACKAGE = Path(unimarc2rdf.__file__).parent
JOINING = {"cli", "pipeline", "passes", "conversion", "checking", "pushing", "serving"}
FORBIDDEN = {
    "codec": {"dialects", "mapping", "model", "linking", "rdf", "checks", "stores", "web"},
    "dialects": {"linking", "rdf", "checks", "stores", "web"},
    "linking": {"codec", "dialects", "rdf", "checks", "stores", "web"},
    "rdf": {"codec", "dialects", "linking", "checks", "stores", "web"},
    "checks": {"rdf", "stores", "web"},
    "stores": {"codec", "dialects", "checks", "web"},
    "web": {"codec", "dialects", "checks"},
}


def imported(path):
    """The rooms of the package, and the other packages, that a module imports."""
    depth = len(path.relative_to(PACKAGE).parts)
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level in (0, depth):
            yield from [node.module.split(".")[0]] if node.module else (alias.name for alias in node.names)


@pytest.mark.parametrize("room", FORBIDDEN)
def test_a_room_knows_nothing_of_those_after_it(room):
    found = {name for path in (PACKAGE / room).rglob("*.py") for name in imported(path)}
    assert found & (FORBIDDEN[room] | JOINING) == set()


def test_only_the_command_line_knows_click():
    assert {path.parent.name for path in PACKAGE.rglob("*.py") if "click" in imported(path)} == {"cli"}
