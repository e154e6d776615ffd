import gzip
import io
import multiprocessing
import os
import signal
import sys
import threading
import time

import pytest
from support.graphs import command

import unimarc2rdf
from unimarc2rdf.run.workers import SMALL_RUN, Workers


@pytest.mark.parametrize(("form", "syntax"), [("iso2709", "turtle"), ("marcxml", "jsonld")])
def test_the_same_bytes_with_any_number_of_jobs(large, tmp_path, form, syntax):
    (tmp_path / "in.gz").write_bytes(gzip.compress(command("records", large, "--to", form).stdout))
    outcomes = []
    for jobs in (1, 3):
        arguments = (
            "--to",
            syntax,
            "--jobs",
            jobs,
            "--report",
            "report.json",
            "--rejects",
            "rejects",
            "--language",
            "fr",
        )
        done = command("convert", "in.gz", *arguments, cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": str(jobs)})
        files = [(tmp_path / name).read_bytes() for name in ("report.json", "rejects")]
        outcomes.append((done.returncode, done.stdout, done.stderr, *files))
    assert outcomes[0] == outcomes[1]
    assert "4,499 records read: 4,394 converted, 99 replaced, 6 rejected" in outcomes[0][2]


def children_during(path, act=lambda children: None, **options):
    seen = []

    def progress(stage, done, total):
        children = multiprocessing.active_children()
        seen.append(len(children))
        act(children)

    unimarc2rdf.convert(path, options.pop("out", io.BytesIO()), progress=progress, **options)
    return max(seen)


def test_only_a_large_file_starts_workers_and_they_end_with_the_run(large, tmp_path):
    (tmp_path / "small.txt").write_text("".join(f"001 {n}\n250 ##$aA{n}\n\n" for n in range(SMALL_RUN)))
    assert children_during(tmp_path / "small.txt", jobs=2) == 0
    assert children_during(large, jobs=2) == 2
    assert multiprocessing.active_children() == []


def test_a_worker_that_dies_is_an_error_and_no_short_file(large, tmp_path):
    with pytest.raises(unimarc2rdf.Error, match="worker process died"):
        children_during(large, lambda children: [one.kill() for one in children[:1]], jobs=2, out=tmp_path / "out.ttl")
    assert os.listdir(tmp_path) == []


def die_while_sending():
    threading.Timer(0, lambda: (_until_sending(), os.kill(os.getpid(), signal.SIGKILL))).start()
    return bytes(50_000_000)


def _until_sending():
    while sys._current_frames()[threading.main_thread().ident].f_code.co_name != "_send":
        time.sleep(0.001)


@pytest.mark.skipif(multiprocessing.get_start_method() != "fork", reason="the worker must see this test's function")
def test_a_worker_that_dies_halfway_through_a_result_is_no_hang():
    workers = Workers(2)
    with pytest.raises(unimarc2rdf.Error, match="worker process died"):
        list(workers.map(die_while_sending, [(SMALL_RUN + 1, ())]))
    workers.close()


def test_tasks_are_taken_only_as_results_are_used():
    taken, workers = [], Workers(2)
    results = workers.map(abs, ((SMALL_RUN + 1, (taken.append(n) or -n,)) for n in range(100)))
    assert [next(results), next(results)] == [0, 1]
    assert len(taken) < 10
    workers.close()
