import gzip
import json
import os
import signal
import subprocess
import sys

import pytest
import rdflib
from support.graphs import BASE, Graph, command

GOOD = "001 1\n005 20200102030405.0\n100 ##$a20010125afrey50######ba0\n250 ##$aChats\n"
BAD = "001 2\n300 0#$aSans vedette\n"
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


@pytest.fixture
def run(tmp_path):
    (tmp_path / "good.txt").write_text(GOOD)
    (tmp_path / "mixed.txt").write_text(f"{GOOD}\n{BAD}")
    return lambda *arguments, **more: command("convert", *arguments, cwd=tmp_path, **more)


def many(count):
    return "\n".join(f"001 {n}\n250 ##$aSujet {n}\n550 ##$3{n // 3}$5g\n" for n in range(1, count)).encode()


@posix
def test_streams_that_are_named_as_files_are_appended_to(run, tmp_path):
    (log := tmp_path / "log").write_text("earlier\n")
    arguments = ["good.txt", "--base-uri", BASE, "-o", "/dev/stdout", "--report", "/dev/stderr"]
    with log.open("ab") as file:
        program = [sys.executable, "-m", "unimarc2rdf", "convert", *arguments]
        subprocess.run(program, cwd=tmp_path, stdout=file, stderr=file, check=True)
    assert log.read_text().startswith("earlier\n")
    assert all(words in log.read_text() for words in ('"Chats"@fr', '"findings"', "1 record read"))


@pytest.mark.parametrize(("arguments", "is_told"), [(["a.csv"], True), (["a.csv", "--to", "turtle"], False)])
def test_an_ending_that_promises_another_format_gets_a_warning(run, arguments, is_told):
    done = run("good.txt", "--base-uri", BASE, "-o", *arguments)
    assert (done.returncode, "a.csv is written as Turtle" in done.stderr) == (0, is_told)


def test_help_shows_an_example(run):
    assert b"unimarc2rdf convert authorities.mrc" in run("--help").stdout


def test_data_go_to_standard_output_and_the_summary_to_standard_error(run):
    done = run("-", "--base-uri", BASE, input=GOOD.encode())
    triples = len(rdflib.Graph().parse(data=done.stdout, format="turtle"))
    assert (done.returncode, done.stderr) == (
        0,
        "Conventions, with their records: france (1)\n"
        f"1 record read: 1 converted, 0 replaced, 0 rejected; {triples} triples\n",
    )


@pytest.mark.parametrize(
    ("name", "syntax"),
    [("a.ttl", "turtle"), ("a.JSONLD", "json-ld"), ("a.nt.gz", "nt"), ("a.nq", "nquads"), ("a.trig", "trig"), ("a.rdf", "xml")],
)  # fmt: skip
def test_the_format_follows_the_ending(run, tmp_path, name, syntax):
    assert run("good.txt", "-o", name).stdout == b""
    data = (tmp_path / name).read_bytes()
    dataset = rdflib.Dataset(default_union=True)
    dataset.parse(data=gzip.decompress(data) if name.endswith(".gz") else data, format=syntax)
    assert rdflib.Literal("Chats", lang="fr") in set(dataset.objects(None, rdflib.SKOS.prefLabel))


def test_a_rejected_record_is_exit_1_and_is_reported_and_kept(run, tmp_path):
    done = run("mixed.txt", "--base-uri", BASE, "--report", "report.json", "--rejects", "rejects.txt", "--quiet")
    report = json.loads((tmp_path / "report.json").read_text())
    assert done.returncode == 1
    assert "record 2 (001 2)" in done.stderr and "records read" not in done.stderr
    assert [report["summary"][key] for key in ("read", "converted", "rejected")] == [2, 1, 1]
    (finding,) = report["findings"]
    assert finding | {"message": ""} == {
        "code": "heading-missing", "level": "error", "file": "mixed.txt", "record": 2, "id": "2", "tag": None, "message": "",
    }  # fmt: skip
    assert (tmp_path / "rejects.txt").read_text().strip() == BAD.strip()


def test_a_warning_fails_only_a_strict_run(run):
    assert (run("good.txt").returncode, run("good.txt", "--strict").returncode) == (0, 1)
    assert "--base-uri" in run("good.txt").stderr
    assert run("good.txt", "--quiet").stderr == ""


def test_findings_are_grouped_with_one_example(run):
    done = run("-", "--base-uri", BASE, input=many(50))
    assert done.stderr.count("--language") == 1
    assert "language-missing (49 times)" in done.stderr


def test_a_record_cannot_steer_the_terminal(run):
    assert "\x1b" not in run("-", input=f"{GOOD}550 ##$a\x1b[2J\n101 ##$a\x1b]0;\n".encode()).stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["absent.mrc"], "absent.mrc"),
        (["good.txt", "absent.mrc"], "absent.mrc"),
        (["good.txt", "--config", "absent.toml"], "absent.toml"),
        (["good.txt", "--report", "no/such/folder.json"], "Cannot write"),
        (["good.txt", "--report", "good.txt"], "also an input"),
        (["good.txt", "--rejects", "out.ttl"], "two outputs"),
        (["good.txt", "--report", "report.json.xz"], "only .gz"),
        (["out.ttl"], "also an input"),
        (["."], "input folder"),
    ],
)
def test_work_that_is_not_done_is_exit_2_and_leaves_the_old_output(run, tmp_path, arguments, words):
    (tmp_path / "out.ttl").write_text("old")
    done = run(*arguments, "-o", "out.ttl")
    assert done.returncode == 2 and words in done.stderr
    assert (tmp_path / "out.ttl").read_text() == "old"
    assert sorted(os.listdir(tmp_path)) == ["good.txt", "mixed.txt", "out.ttl"]


def test_a_config_holds_any_option_and_the_scheme_and_gives_way_to_what_is_typed(run, tmp_path):
    (tmp_path / "settings").mkdir()
    (tmp_path / "settings" / "config.toml").write_text(f"""
        base-uri = "{BASE}"
        profile = "full"
        quiet = true
        [scheme]
        title = {{ fr = "Autorités", eng = "Authorities" }}
        publisher = "Bibliothèque"
        licence = "https://creativecommons.org/publicdomain/zero/1.0/"
        [convert]
        output = "out.nt"
        [check]
        to = "html"
    """, encoding="utf-8")  # fmt: skip
    done = run("good.txt", "--config", "settings/config.toml", "--profile", "skos")
    graph = Graph((tmp_path / "settings" / "out.nt").read_bytes())
    assert (done.stdout, done.stderr) == (b"", "")
    assert graph.has(""": skos:prefLabel "Autorités"@fr, "Authorities"@en ; dct:publisher "Bibliothèque" ;
        dct:license <https://creativecommons.org/publicdomain/zero/1.0/> ;
        dct:modified "2020-01-02T03:04:05"^^xsd:dateTime""")
    assert not graph.has("?s a madsrdf:Topic")


def test_a_slip_in_the_config_names_the_file_the_key_and_the_nearest(run, tmp_path):
    (tmp_path / "config.toml").write_text('[scheme]\ntitel = "A"\n')
    done = run("good.txt", "--config", "config.toml")
    assert done.returncode == 2
    assert all(word in done.stderr for word in ("config.toml", "scheme.titel", "'title'"))


def start(tmp_path, *arguments, **more):
    line = [sys.executable, "-m", "unimarc2rdf", "convert", *arguments]
    return subprocess.Popen(line, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **more)


def test_a_closed_pipe_is_no_error_to_print(tmp_path):
    (tmp_path / "in.txt").write_bytes(many(1500))
    with start(tmp_path, "in.txt") as process:
        process.stdout.read(10)
        process.stdout.close()
        assert process.stderr.read() == b""


@posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_the_old_output_and_no_temporary_file(tmp_path, number):
    (tmp_path / "out.ttl").write_text("old")
    env = os.environ | {"TMPDIR": str(tmp_path)}
    reset = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731  (a background job ignores it)
    with start(tmp_path, "-", "-o", "out.ttl", stdin=subprocess.PIPE, env=env, preexec_fn=reset) as process:
        process.stdin.write(many(9000))  # more than a pipe holds, so the program is at work when this returns
        process.stdin.flush()
        process.send_signal(number)
        assert b"Traceback" not in process.stderr.read()
        assert process.wait() == 128 + number
    assert (os.listdir(tmp_path), (tmp_path / "out.ttl").read_text()) == (["out.ttl"], "old")


@posix
@pytest.mark.parametrize("limit", [20_000, 700_000])
def test_a_full_disk_leaves_the_old_output_and_no_temporary_file(tmp_path, limit):
    """The smaller limit is met by a temporary file, the larger by the output."""
    import resource

    (tmp_path / "out.nt").write_text("old")
    done = command(
        *("convert", "-", "-o", "out.nt"),
        input=many(1500),
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert done.returncode == 2
    assert ("temporary file" if limit == 20_000 else "Cannot write out.nt") in done.stderr
    assert (os.listdir(tmp_path), (tmp_path / "out.nt").read_text()) == (["out.nt"], "old")


@posix
def test_a_terminal_gets_a_progress_bar(tmp_path):
    import pty
    import termios

    (tmp_path / "in.txt").write_text(GOOD)
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    subprocess.run(
        [sys.executable, "-m", "unimarc2rdf", "convert", "in.txt", "-o", "out.ttl"], cwd=tmp_path, stderr=terminal
    )
    shown = os.read(screen, 65536)
    os.close(screen)
    os.close(terminal)
    assert b"Reading" in shown and b"Writing" in shown


def test_a_typed_ending_goes_before_the_format_in_the_config(run, tmp_path):
    (tmp_path / "config.toml").write_text('to = "turtle"')
    run("good.txt", "--config", "config.toml", "-o", "out.nt")
    assert Graph((tmp_path / "out.nt").read_bytes()).has("?s a skos:Concept")
