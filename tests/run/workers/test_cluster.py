"""A real Dask scheduler and two workers on loopback."""

import io
import json
import socket
import subprocess
import sys

import distributed
import pytest

import unimarc2rdf
from unimarc2rdf.run.workers import cluster as cluster_module


@pytest.fixture
def cluster(tmp_path):
    """The scheduler's address, and the processes: the scheduler, then the workers."""

    def start(*arguments):
        common = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
        line = [sys.executable, "-m", "dask", *arguments, *common, "--scheduler-file", tmp_path / "scheduler.json"]
        processes.append(subprocess.Popen(line, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))

    processes = []
    try:
        start("scheduler", "--port", "0")
        for _ in range(2):
            start("worker", "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path)
        with distributed.Client(
            scheduler_file=tmp_path / "scheduler.json", timeout=120, set_as_default=False
        ) as client:
            client.wait_for_workers(2, timeout=120)
        yield json.loads((tmp_path / "scheduler.json").read_text())["address"], processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def dump(path, **options):
    out = io.BytesIO()
    unimarc2rdf.convert(path, out, language="fr", **options)
    return out.getvalue()


def killing(*processes):
    return lambda stage, done, total: [process.kill() for process in processes]


def test_the_same_bytes_though_a_worker_is_killed_and_an_error_once_none_is_left(large, cluster, monkeypatch):
    address, (_, first, second) = cluster
    assert dump(large, cluster=address, progress=killing(first)) == dump(large, jobs=1)
    assert first.wait() != 0
    with monkeypatch.context() as patch, pytest.raises(unimarc2rdf.Error, match="another version"):
        patch.setattr(cluster_module, "_FINGERPRINT", "of other source")
        dump(large, cluster=address)
    monkeypatch.setattr(cluster_module, "WITHOUT_WORKERS", 2)
    with pytest.raises(unimarc2rdf.Error, match="no worker"):
        dump(large, cluster=address, progress=killing(second))


def test_a_scheduler_that_dies_is_an_error_and_no_short_file(large, cluster, tmp_path):
    address, (scheduler, *_) = cluster
    with pytest.raises(unimarc2rdf.Error, match="cluster at"):
        unimarc2rdf.convert(large, tmp_path / "out.ttl", cluster=address, progress=killing(scheduler))
    assert not list(tmp_path.glob("*out.ttl*"))


def test_an_address_where_nothing_listens(large, monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECTING", 1)
    with socket.socket() as unused, pytest.raises(unimarc2rdf.ConfigError, match="No Dask scheduler"):
        unused.bind(("127.0.0.1", 0))
        dump(large, cluster=f"tcp://127.0.0.1:{unused.getsockname()[1]}")


def test_without_dask_the_message_says_how_to_install_it(large, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(unimarc2rdf.ConfigError, match=r"pip install '\.\[cluster\]'"):
        dump(large, cluster="tcp://127.0.0.1:8786")
