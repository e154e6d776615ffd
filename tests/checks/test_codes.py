"""Every finding that the source can give is listed, with one level."""

import ast
import re
from pathlib import Path

from unimarc2rdf.checks.codes import KINDS, SECTIONS

ROOT = Path(__file__).resolve().parents[2]
CODE = re.compile("[a-z]+(?:-[a-z]+)+|habit").fullmatch
# The calls whose first argument is a code, each with the level that it gives unless it names another.
CALLS = {"Finding": None, "Rejected": "error", "find": "warning", "rule": None, "_warn": "warning"}


def texts(nodes):
    return [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]


def given_in_the_source():
    """Each code with each level that it is given at."""
    for path in (ROOT / "unimarc2rdf").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and node.args:
                name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
                rest = texts(one for argument in (*node.args[1:], *node.keywords) for one in ast.walk(argument))
                levels = {"error", "warning", "info"}.intersection(rest) or {CALLS.get(name)}
                for code in filter(CODE, texts(node.args[:1]) if name in CALLS else ()):
                    yield from ((code, level) for level in levels)
            elif isinstance(node, ast.Tuple) and path.parent.name == "linking":  # a code with its message
                yield from ((code, "warning") for code in texts(node.elts[:1]) if code.startswith("link-"))


def test_the_catalogue_has_every_code_of_the_source_at_its_one_level_and_no_other():
    assert set(given_in_the_source()) == {(kind.code, kind.level) for kind in KINDS.values()}


def test_each_code_is_described_once():
    assert len(KINDS) == sum(map(len, SECTIONS.values()))
    assert all(kind.description.endswith(".") for kind in KINDS.values())
