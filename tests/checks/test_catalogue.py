"""Run this file by itself to write docs/findings.md: python tests/checks/test_catalogue.py"""

import ast
import re
from pathlib import Path

from unimarc2rdf.checks.catalogue import KINDS, SECTIONS

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs" / "findings.md"
INTRODUCTION = """\
# Findings

A finding has a code, a level, the file, the record and its 001, the field, and a message that says what to do. Codes
are stable, and each has one level. The words of a message may change.

| Level | Meaning | Exit code |
|---|---|---|
| `error` | A record is lost, or breaks a rule of its format on what must be there, and how often | 1 |
| `warning` | Something is wrong or doubtful, and the record is published all the same | 1 with `--strict` |
| `info` | A notice | 0 |

`convert`, `push` and `check` give the findings of the first three tables. [`check`](check.md) adds the next two, and
its `--ignore CODE` switches any of them off.

<!-- Made from unimarc2rdf/checks/catalogue.py by: python tests/checks/test_catalogue.py -->
"""
CODE = re.compile("[a-z]+(?:-[a-z]+)+").fullmatch
# The calls whose first argument is a code, each with the level that it gives unless it names another.
CALLS = {"Finding": None, "Rejected": "error", "find": "warning", "rule": None, "_warn": "warning"}


def page():
    tables = [
        f"\n## {title}\n\n| Code | Level | Meaning |\n|---|---|---|\n"
        + "".join(
            f"| `{code}` | {level} | {description.replace('$', '&#36;')} |\n" for code, level, description in kinds
        )
        for title, kinds in SECTIONS.items()
    ]
    return INTRODUCTION + "".join(tables)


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


def test_the_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), __doc__


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
