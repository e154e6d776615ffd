import json
import os
import subprocess
import sys

import pytest
from support import servers
from support.graphs import BASE, command
from support.library import Library, converted, record, topics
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


def test_quiet_prints_what_an_operator_must_act_on_and_no_more(library, tmp_path):
    def dated(year):
        return record(1, f"Chats {year}", f"005 {year}0101120000.0", "550 ##$aAbsent")

    job = ("--store", library.store, "--quiet")
    assert push(library, dated(2024) + topics(2, start=2), *job).stderr == ""
    (tmp_path / "updates").mkdir()
    (tmp_path / "updates" / "old.txt").write_text(dated(2020))
    left_over = push(library, dated(2024) + topics(2, start=2), tmp_path / "updates", "--prune", *job)
    alone = push(library, dated(2019), *job)
    for done in (left_over, alone):
        assert (done.returncode, done.stderr.splitlines()[::2]) == (0, ["warning: update-older"])
    library.update(f"DROP GRAPH <{BASE}>")
    refused = push(library, dated(2025), *job)
    assert (refused.returncode, "3 of the 3 records" in refused.stderr, "--prune" in refused.stderr) == (2, True, True)
    assert push(library, topics(3), *job).stderr.splitlines()[::2] == ["warning: graph-damaged"]


def test_a_new_base_is_warned_of_and_drop_removes_the_old_graph(library):
    store = ("--store", library.store)
    push(library, topics(2), *store)
    moved = push(library, topics(2), *store, "--quiet", "--base-uri", "http://y.example/")
    assert "graph-second" in moved.stderr and f"push --drop --graph {BASE}" in moved.stderr
    done = command("push", "--drop", "--graph", BASE, *store)
    assert (done.returncode, done.stderr) == (0, f"Dropped {BASE}: 2 records\n")
    assert library.triples(BASE) == set()
    done = command("push", *store)
    assert (done.returncode, "No input file" in done.stderr) == (2, True)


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
        (["--store", "s", "--drop"], "takes no FILE"),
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
