import gzip
import io
import json

import pytest
from support.checked import SAND, changed, check
from support.graphs import command

import unimarc2rdf

WARNED = changed(SAND, "200 ##$aSand")
FAULTY = changed(WARNED, "152")
BOOK = "LDR 00000nam##2200000###450#\n001 9\n200 1#$aIndiana\n"


@pytest.fixture
def run(tmp_path):
    def run(records, *arguments):
        (tmp_path / "in.txt").write_text(records)
        return command("check", "in.txt", *arguments, cwd=tmp_path)

    return run


@pytest.mark.parametrize(
    ("records", "arguments", "status"),
    [
        (SAND, ["--strict"], 0),
        (WARNED, [], 0),
        (WARNED, ["--strict"], 1),
        (FAULTY, [], 1),
        (FAULTY, ["--ignore", "field-missing"], 0),
        (f"{SAND}\n{BOOK}", [], 1),
        (f"{SAND}\n{BOOK}", ["--ignore", "record-not-authority"], 0),
    ],
)
def test_the_exit_code_tells_of_errors(run, records, arguments, status):
    done = run(records, *arguments)
    assert (done.returncode, done.stderr) == (status, "")
    assert b"MLAR is" in done.stdout


def test_an_input_without_authority_records_is_not_checked(run, tmp_path):
    done = run(BOOK, "--ignore", "record-not-authority", "-o", "out.html")
    assert (done.returncode, "bibliographic" in done.stderr) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["in.txt"]


def test_the_ending_chooses_the_report_and_the_verdict_goes_to_standard_error(run, tmp_path):
    done = run(FAULTY, "-o", "out.HTML.gz", "--report", "all.json")
    assert gzip.decompress((tmp_path / "out.HTML.gz").read_bytes()).startswith(b"<!DOCTYPE html>")
    codes = [one["code"] for one in json.loads((tmp_path / "all.json").read_bytes())["findings"]]
    assert codes == ["field-missing", "indicator-invalid", "mlar-missing"]
    assert (done.stdout, "1 error, 1 warning" in done.stderr, "MLAR is not met" in done.stderr) == (b"", True, True)


def test_an_ending_that_promises_another_report_gets_a_warning(run, tmp_path):
    run(SAND, "-o", "report.xlsx")
    assert "report.xlsx is written as text" in (tmp_path / "report.xlsx").read_text("utf-8")


def test_standard_input_is_read_and_quiet_says_nothing_of_warnings():
    done = command("check", "-", "--to", "json", "--quiet", input=WARNED.encode())
    assert ([one["code"] for one in json.loads(done.stdout)["findings"]], done.stderr) == (["indicator-invalid"], "")


def test_the_config_and_the_option_both_switch_rules_off(run, tmp_path):
    (tmp_path / "c.toml").write_text('[check]\nignore = "indicator-invalid"\nto = "json"')
    found = json.loads(run(FAULTY, "--config", "c.toml", "--ignore", "field-missing").stdout)
    assert [one["code"] for one in found["findings"]] == ["mlar-missing"]
    assert found["summary"]["ignored"] == ["field-missing", "indicator-invalid"]


def test_an_unknown_code_is_refused_with_the_nearest(run):
    done = run(SAND, "--ignore", "link-unresolve")
    assert (done.returncode, "'link-unresolved'" in done.stderr) == (2, True)


@pytest.mark.parametrize("config", ['output = "dump.ttl"', 'output = "dump.json"\nto = "jsonld"'])
def test_a_report_does_not_replace_the_dump_that_a_config_names(run, tmp_path, config):
    (tmp_path / "c.toml").write_text(config)
    assert b"MLAR is met" in run(SAND, "--config", "c.toml").stdout
    assert not list(tmp_path.glob("dump.*"))


def test_a_config_may_name_the_report(run, tmp_path):
    (tmp_path / "c.toml").write_text('output = "dump.ttl"\n[check]\noutput = "out.csv"')
    run(FAULTY, "--config", "c.toml")
    assert "field-missing,error" in (tmp_path / "out.csv").read_text()


def test_the_input_is_never_overwritten(run, tmp_path):
    assert run(SAND, "-o", "in.txt").returncode == 2
    assert (tmp_path / "in.txt").read_text() == SAND


def test_the_library_needs_no_report_and_refuses_an_unknown_one(tmp_path):
    (tmp_path / "in.txt").write_text(FAULTY)
    summary = unimarc2rdf.check(tmp_path / "in.txt")
    assert [(group.code, group.count) for group in summary.findings] == [("field-missing", 1), ("indicator-invalid", 1)]
    with pytest.raises(unimarc2rdf.ConfigError, match="'html'"):
        check(SAND, to="htlm")


def test_workers_give_the_same_report(tmp_path):
    path = tmp_path / "in.txt"
    path.write_text("\n".join(changed(FAULTY, f"001 {n}", f"200 ##$aSand {n % 900}") for n in range(6000)))
    alone, shared = io.BytesIO(), io.BytesIO()
    unimarc2rdf.check(path, alone, to="json", jobs=1)
    summary = unimarc2rdf.check(path, shared, to="json", jobs=2)
    assert alone.getvalue() == shared.getvalue()
    assert summary.warnings == 6000 + 5100
