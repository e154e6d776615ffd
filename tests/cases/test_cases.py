"""The model as small examples. Their expected values are model-written from the standard.

A case gives `records` in the line form, and may give `args` and a `mapping`. `has` and `lacks` are SPARQL patterns
that must and must not match, `says` and `never` are words on standard error, and `exit` is 0 unless given. With the
`command` check, the records that are `clean` have no error and no warning.
"""

import json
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
    checking = case.get("command") == "check"
    arguments = ["check", "--to", "json"] if checking else ["convert", "--to", "ntriples", "--base-uri", BASE]
    if "mapping" in case:
        (tmp_path / "local.toml").write_text(case["mapping"], encoding="utf-8")
        arguments += ["--mapping", str(tmp_path / "local.toml")]
    result = CliRunner().invoke(
        main, [*arguments, str(path), *shlex.split(case.get("args", ""))], catch_exceptions=False
    )
    if checking:
        findings = json.loads(result.stdout_bytes)["findings"]
        assert [one for one in findings if one["id"] in case["clean"] and one["level"] != "info"] == []
        return
    graph = Graph(result.stdout_bytes)
    assert result.exit_code == case.get("exit", 0)
    assert [pattern for pattern in case.get("has", []) if not graph.has(pattern)] == []
    assert [pattern for pattern in case.get("lacks", []) if graph.has(pattern)] == []
    assert [word for word in case.get("says", []) if word not in result.stderr] == []
    assert [word for word in case.get("never", []) if word in result.stderr] == []
