"""The model as small examples. Their expected values are model-written from the standard.

A case gives `records` in the line form and `args`. `has` and `lacks` are SPARQL patterns that must and must not
match, `says` are words on standard error, and `exit` is 0 unless given.
"""

import shlex
import tomllib
from pathlib import Path

import pytest
from click.testing import CliRunner
from support.graphs import BASE, Graph

from unimarc2rdf.cli import main

FILES = {path.stem: tomllib.loads(path.read_text("utf-8")) for path in sorted(Path(__file__).parent.glob("*.toml"))}
CASES = [
    pytest.param(file | case, id=f"{name}: {case['name']}") for name, file in FILES.items() for case in file["case"]
]


@pytest.mark.parametrize("case", CASES)
def test_case(case, tmp_path):
    path = tmp_path / "records.txt"
    path.write_text(case["records"], encoding="utf-8")
    arguments = ["convert", str(path), "--to", "ntriples", "--base-uri", BASE, *shlex.split(case["args"])]
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    graph = Graph(result.stdout_bytes)
    assert result.exit_code == case.get("exit", 0)
    assert [pattern for pattern in case["has"] if not graph.has(pattern)] == []
    assert [pattern for pattern in case.get("lacks", []) if graph.has(pattern)] == []
    assert [word for word in case.get("says", []) if word not in result.stderr] == []
