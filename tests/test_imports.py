"""Imports point one way, along the data."""

import ast
from pathlib import Path

import pytest

import unimarc2rdf

PACKAGE = Path(unimarc2rdf.__file__).parent
LOOSE = {"errors", "findings", "model"}
# Each room, and the others that it may import.
ROOMS = {
    "settings": "",
    "codec": "",
    "output": "",
    "sources": "settings codec",
    "mirror": "settings codec output sources",
    "mapping": "settings",
    "dialects": "settings codec mapping",
    "linking": "mapping",
    "rdf": "settings mapping",
    "run": "settings codec output mirror mapping dialects linking rdf",
    "checks": "settings codec output mapping dialects linking",
    "stores": "settings output mirror mapping linking rdf run",
    "web": "settings output mapping rdf",
    "api": "settings codec output sources mirror mapping dialects linking rdf run checks stores web",
    "cli": "settings output mirror run checks stores api",
}


def imported(path):
    """The rooms of the package, and the other packages, that a module imports."""
    depth = len(path.relative_to(PACKAGE).parts)
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level in (0, depth):
            yield from [node.module.split(".")[0]] if node.module else (alias.name for alias in node.names)


def test_every_module_has_a_room():
    found = {path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in PACKAGE.rglob("*.py")}
    assert found == {*ROOMS, *LOOSE, "__init__", "__main__"}


@pytest.mark.parametrize("room", ROOMS)
def test_a_room_knows_nothing_of_those_after_it(room):
    found = {name for path in (PACKAGE / room).rglob("*.py") for name in imported(path)}
    assert found & ROOMS.keys() <= {room, *ROOMS[room].split()} <= set(list(ROOMS)[: list(ROOMS).index(room) + 1])


@pytest.mark.parametrize("module", sorted(LOOSE))
def test_the_loose_modules_know_no_room(module):
    assert set(imported(PACKAGE / f"{module}.py")) & ROOMS.keys() == set()


def test_only_the_command_line_knows_click():
    assert {path.parent.name for path in PACKAGE.rglob("*.py") if "click" in imported(path)} == {"cli"}
