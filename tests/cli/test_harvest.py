import json
import re
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from click.testing import CliRunner
from support import site as sites
from support.catalogues import Repository, export, labels, published, serving, topic

from unimarc2rdf import open_snapshot
from unimarc2rdf.cli import main
from unimarc2rdf.settings.options import read_config
from unimarc2rdf.sources.service import choose

TEN = [topic(number) for number in range(1, 11)]
MANUAL = (Path(__file__).parents[2] / "docs" / "nightly.md").read_text("utf-8")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


def test_the_nightly_job():
    Path("etc").mkdir()
    Path("etc/library.toml").write_text(
        'base-uri = "http://x.example/"\nmirror = "mirror"\n[harvest]\nfiles = "export.xml"\ncomplete = true\n'
        '[push]\nstore = "store"\nprune = true'
    )
    for records, more in ((TEN, ""), ([topic(2, "Parcs"), *TEN[2:]], "--report report.json"), (TEN, "--forget 3")):
        export(Path("etc/export.xml"), records)
        assert run(f"harvest --config etc/library.toml {more}").exit_code == 0
        assert run("push --config etc/library.toml").exit_code == 0
    summary = json.loads(Path("report.json").read_text())["summary"]
    assert [summary[name] for name in ("added", "changed", "deleted", "unchanged")] == [0, 1, 1, 8]
    with open_snapshot("etc/store") as snapshot:
        triples = {f"{quad.triple} ." for quad in snapshot.store if quad.graph_name.value == "http://x.example/"}
    assert triples == set(run("convert --config etc/library.toml --to ntriples").stdout.splitlines())
    assert published("etc/mirror") == labels(range(4, 11)) | {"1": "†Sujet 1", "2": "Parcs"}
    assert "9 records" in run("check --config etc/library.toml").stdout


def test_serve_takes_the_mirror_of_the_config():
    run(f"harvest --mirror m {export(Path('a.xml'), TEN)}")
    Path("library.toml").write_text(f'base-uri = "{sites.BASE}"\nmirror = "m"')
    with sites.serving("--config", Path("library.toml").resolve()) as server:
        assert server.get("/authority/7").texts("//h1") == ["Sujet 7"]


def test_the_summary_and_the_exit_codes():
    export(Path("a.xml"), TEN)
    assert (
        run("harvest --mirror m a.xml").stderr
        == "Harvested a.xml: 10 added, 0 changed, 0 deleted, 0 unchanged. The mirror has 10 records.\n"
    )
    assert run("harvest --mirror m --quiet").stderr == ""
    export(Path("a.xml"), [topic(1, version="20190101000000")])
    assert "version-older" in run("harvest --mirror m --quiet").stderr
    assert [run(f"harvest --mirror m {more}").exit_code for more in ("", "--strict")] == [0, 1]
    export(Path("a.xml"), [TEN[0], TEN[1].replace("</leader>", "")])
    done = run("harvest --mirror m")
    assert done.exit_code == 1 and "a.xml, record 2 (001 2)" in done.stderr and "1 rejected" in done.stderr


@pytest.mark.parametrize(
    "line, words",
    [
        ("harvest a.xml", "--mirror"),
        ("harvest --mirror m", "no source yet"),
        ("harvest --mirror m b.xml", "Cannot read b.xml"),
        ("harvest --mirror m .", "lies in the input"),
        ("harvest --mirror m a.xml --report a.xml", "also an input"),
        ("harvest --mirror m a.xml --force", "--complete"),
        ("harvest --mirror m a.xml --set s", "--set goes with --oai"),
        ("harvest --mirror m a.xml --since 2020-01-01", "--since goes with --oai"),
        ("harvest --mirror m a.xml --since yesterday", "not a date"),
        ("harvest --mirror m a.xml --forget 1", "by itself"),
        ("harvest --mirror m --forget 1", "no mirror"),
        ("harvest --mirror m a.xml --koha URL", "one source"),
        ("harvest --mirror m --oai URL", "needs --prefix"),
        ("harvest --mirror m --sru URL", "needs --query"),
        ("harvest --mirror m --koha catalogue", "not an address"),
        ("harvest --mirror m --koha LOGIN", "cannot hold a login"),
        ("convert", "No input file"),
        ("push --store s", "No input file"),
    ],
)
def test_a_wrong_call_is_explained_and_makes_no_folder(line, words):
    export(Path("a.xml"), TEN)
    with serving(lambda request: (404, {}, "")) as site:
        done = run(line.replace("URL", site.url).replace("LOGIN", site.url.replace("//", "//me:s3cret@")))
    assert done.exit_code == 2 and words in done.stderr and "s3cret" not in done.stderr and not Path("m").exists()


def test_a_harvest_that_is_killed_is_finished_by_the_next():
    repository, reached, killed = Repository(), threading.Event(), threading.Event()
    for number in range(1, 13):
        repository.put(number, topic(number))
    with serving(repository) as site:
        line = f"harvest --mirror m --oai {site.url} --prefix marcxml"
        site.fault = lambda request: len(site.requests) == 4 and (reached.set() or not killed.wait(120))
        with subprocess.Popen([sys.executable, "-m", "unimarc2rdf", *line.split()]) as process:
            reached.wait(120)
            second = run(line)
            process.kill()
        killed.set()
        assert "Another harvest" in second.stderr and "no records yet" in run("convert m").stderr
        assert "12 added" in run(line).stderr and len(site.requests) == 6
    assert published("m") == labels(range(1, 13))


@pytest.mark.parametrize("text", re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL), ids=lambda text: text[:20])
def test_each_config_in_the_manual_names_a_source(text):
    Path("library.toml").write_text(text)
    assert choose({}, read_config("library.toml", "harvest"), None).name in text
