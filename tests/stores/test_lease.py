"""Two pushes to one graph at an endpoint."""

import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from support.library import converted, nth, record, topics

from unimarc2rdf import StoreError
from unimarc2rdf.stores.whole import lease

FILE, UPDATE = topics(9), record("new", "Nouveau")


def once(at, action):
    """A `progress` that acts when a stage begins."""
    left = [action]
    return lambda stage, done, total: left.pop()() if stage == at and left else None


@pytest.mark.parametrize(
    ("remote", "replace", "stage"),
    [
        ("oxigraph", True, "reading"),
        ("oxigraph", False, "sending"),
        ("oxigraph", True, "sending"),
        ("virtuoso", True, "sending"),
    ],
    indirect=["remote"],
)
def test_a_second_push_is_refused_and_the_first_is_not_harmed(remote, replace, stage):
    def second():
        for files, options in (([UPDATE], {}), ([UPDATE], {"replace": True}), ([], {"drop": True})):
            with pytest.raises(StoreError, match=r"Another push \(process \d+ of this machine\) is writing"):
                remote.push(*files, **options)
        remote.push(UPDATE, graph=remote.graph + "/other")

    remote.push(topics(3))
    remote.push(FILE, replace=replace, progress=once(stage, second))
    assert (remote.triples(), remote.triples(remote.graph + "/other")) == (converted(FILE), converted(UPDATE))


def test_a_push_that_another_has_overtaken_writes_nothing(networked):
    networked.push(FILE)
    with pytest.raises(StoreError, match="since this one began"):
        networked.push(topics(8), prune=True, progress=once("linking", lambda: networked.push(UPDATE)))
    assert networked.triples() == converted(FILE, UPDATE)


def test_of_two_pushes_that_ask_for_the_lease_at_once_only_one_writes(networked):
    barrier = threading.Barrier(2)
    with ThreadPoolExecutor(2) as threads:
        tries = {
            file: threads.submit(networked.push, file, progress=once("linking", lambda: barrier.wait(60)))
            for file in (FILE, UPDATE)
        }
    done = [file for file, one in tries.items() if not one.exception()]
    assert len(done) <= 1
    assert all("Another push" in str(one.exception()) for file, one in tries.items() if file not in done)
    assert networked.triples() == (converted(*done) if done else set())


def test_the_lease_of_a_push_that_died_elsewhere_runs_out(networked, monkeypatch):
    with monkeypatch.context() as elsewhere:
        elsewhere.setattr(lease.socket, "gethostname", lambda: "elsewhere")
        networked.stopped(nth(1, "#inScheme>"), FILE)
    with pytest.raises(StoreError, match=r"on another machine.*runs out at"):
        networked.push(FILE)
    monkeypatch.setattr(lease, "time", lambda: time.time() + 1201)
    networked.push(FILE)
    assert networked.triples() == converted(FILE)


def test_the_lease_of_another_process_holds_only_while_that_lives(networked, monkeypatch):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as holder:
        with monkeypatch.context() as other:
            other.setattr(lease.os, "getpid", lambda: holder.pid)
            networked.stopped(nth(1, "#inScheme>"), FILE)
        with pytest.raises(StoreError, match=f"process {holder.pid} of this machine"):
            networked.push(FILE)
        holder.communicate(b"\n")
    networked.push(FILE)
    assert networked.triples() == converted(FILE)


@pytest.mark.parametrize("taken", [False, True])
def test_a_push_that_stalls_past_its_lease_goes_on_only_if_no_other_took_it(networked, monkeypatch, taken):
    def stall():
        monkeypatch.setattr(lease, "time", lambda: time.time() + 1201)
        if taken:
            networked.push(UPDATE)

    networked.push(FILE)
    try:
        networked.push(topics(3), replace=True, progress=once("sending", stall))
    except StoreError as error:
        assert taken and "while this one stalled" in str(error)
    assert networked.triples() == (converted(FILE, UPDATE) if taken else converted(topics(3)))
