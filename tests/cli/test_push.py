import json
import os
import subprocess
import sys

import pytest
from support import servers
from support.graphs import BASE, command
from support.library import Library, converted, topics
from support.relay import relayed

ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("UNIMARC2RDF_")}


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path)


@pytest.fixture
def relay(program, tmp_path):
    program(servers.OXIGRAPH)
    with servers.oxigraph(tmp_path) as server, relayed(server) as relay:
        yield relay


def call(library, text, *arguments):
    return ["push", library.file(text), "--base-uri", BASE, "--language", "fre", *arguments]


def push(library, text, *arguments, **variables):
    return command(*call(library, text, *arguments), env=ENVIRONMENT | variables, stdin=subprocess.DEVNULL)


def endpoints(relay):
    return [f"--{key.replace('_', '-')}={value}" for key, value in relay.arguments().items()]


def test_the_summary_the_dry_run_and_the_report(library, tmp_path):
    store, edited = ("--store", library.store), topics(6, start=2).replace("Sujet 3", "Trois")
    assert "6 added, 0 changed, 0 unchanged, 0 removed" in push(library, topics(6), *store).stderr
    dry = push(library, edited, *store, "--prune", "--dry-run")
    assert f"Would be added: {BASE}7\nWould be changed: {BASE}3\nWould be removed: {BASE}1\n" in dry.stderr
    assert library.triples(BASE) == converted(topics(6))
    done = push(library, edited, *store, "--report", tmp_path / "report.json")
    assert (done.returncode, done.stdout) == (0, b"")
    assert "1 added, 1 changed, 4 unchanged, 0 removed\nKept 1 that the input lacks" in done.stderr
    summary = json.loads((tmp_path / "report.json").read_text())["summary"]
    assert (summary["read"], summary["changed"], summary["kept"]) == (6, 1, 1)


def test_rejected_records_exit_with_1_and_a_refused_prune_with_2(library):
    assert push(library, topics(3) + "001 x\n300 0#$aRien\n", "--store", library.store).returncode == 1
    refused = push(library, topics(2), "--store", library.store, "--prune")
    assert (refused.returncode, "--force" in refused.stderr) == (2, True)


def test_a_config_file_holds_the_job_and_a_typed_store_goes_before_its_endpoint(library, relay, tmp_path):
    lines = [f'{key} = "{value}"' for key, value in relay.arguments().items()]
    (tmp_path / "job.toml").write_text("\n".join(["[push]", *lines, 'graph = "urn:x:g"', "quiet = true"]))
    assert push(library, topics(2), "--config", tmp_path / "job.toml").stderr == ""
    assert push(library, topics(3), "--config", tmp_path / "job.toml", "--store", library.store).returncode == 0
    assert (relay.server.triples("urn:x:g"), library.triples("urn:x:g")) == (converted(topics(2)), converted(topics(3)))


def test_a_refused_password_exits_with_2_and_is_not_shown(library, relay):
    relay.fault = lambda request: (401, {"WWW-Authenticate": "Basic"}, b"hunter2 is wrong")
    done = push(library, topics(1), *endpoints(relay), "--user", "ann", UNIMARC2RDF_PASSWORD="hunter2")
    assert (done.returncode, "answered 401" in done.stderr, "hunter2" in done.stderr) == (2, True, False)


def test_a_terminal_is_asked_for_the_password_and_shown_the_progress(library, relay):
    pty, termios = pytest.importorskip("pty"), pytest.importorskip("termios")
    relay.fault = lambda request: None if "Authorization" in request.headers else (401, {}, b"")
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(ours, (24, 100))
    arguments = [sys.executable, "-m", "unimarc2rdf", *call(library, topics(1), *endpoints(relay), "--user", "ann")]
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    with subprocess.Popen(arguments, env=ENVIRONMENT, start_new_session=True, **streams) as process:
        os.close(theirs)
        shown = b""
        while b"Password for ann" not in shown:
            shown += os.read(ours, 4096)
        while termios.tcgetattr(ours)[3] & termios.ECHO:
            assert process.poll() is None
        os.write(ours, b"hunter2\n")
        while b"1 added" not in shown:
            shown += os.read(ours, 4096)
    os.close(ours)
    assert (process.returncode, b"Sending" in shown, b"hunter2" in shown) == (0, True, False)
    assert relay.requests[-1].headers["Authorization"] == "Basic YW5uOmh1bnRlcjI="


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "either --endpoint"),
        (["--store", "s", "--endpoint", "URL"], "either --endpoint"),
        (["--store", "s", "--user", "ann"], "go with --endpoint"),
        (["--store", "s", "--force"], "--prune"),
        (["--store", "s", "--graph", "urn:x> } DROP ALL"], "not an absolute address"),
        (["--endpoint", "store/query"], "not an address"),
        (["--endpoint", "URL", "--user", "ann"], "UNIMARC2RDF_PASSWORD"),
        (["--endpoint", "URL", "--timeout", "0"], "timeout"),
    ],
)
def test_a_wrong_call_exits_with_2(library, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    url = f"http://127.0.0.1:{servers.free_ports(1)[0]}/query"
    done = push(library, topics(1), *(url if one == "URL" else one for one in arguments))
    assert (done.returncode, words in done.stderr) == (2, True), done.stderr
    assert not (tmp_path / "s").exists()
