"""The folder of an embedded store, and its readers."""

import hashlib
import json

import pyoxigraph
import pytest
from support.graphs import BASE
from support.library import converted, topics
from support.servers import plain

from unimarc2rdf import StoreError, push
from unimarc2rdf.stores.embedded import open_snapshot


def triples(store, graph):
    return plain(store.quads_for_pattern(None, None, None, pyoxigraph.NamedNode(graph)))


def test_the_folder_is_an_oxigraph_store_and_the_graph_defaults_to_the_scheme(embedded):
    embedded.push(topics(3), graph=None)
    assert triples(pyoxigraph.Store(str(embedded.store)), BASE) == converted(topics(3))


def test_a_reader_keeps_its_snapshot_through_later_pushes_and_learns_of_them(embedded):
    embedded.push(topics(3))
    with open_snapshot(embedded.store) as first:
        assert first.graphs == {embedded.graph: BASE}
        embedded.push(topics(3))
        assert not first.outdated()
        embedded.push(topics(4))
        embedded.push(topics(2), replace=True)
        assert first.outdated()
        assert triples(pyoxigraph.Store.read_only(str(first.path)), embedded.graph) == converted(topics(3))
        assert embedded.triples() == converted(topics(2))
    embedded.push(topics(2))
    assert len(list((embedded.store / "snapshots").iterdir())) == 1


def test_readers_see_nothing_of_a_push_until_it_is_finished(embedded):
    def stop(stage, done, total):
        if stage == "sending":
            raise KeyboardInterrupt

    embedded.push(topics(3))
    with pytest.raises(KeyboardInterrupt):
        embedded.push(topics(5), progress=stop)
    assert embedded.triples() == converted(topics(3))
    embedded.push(topics(5))
    assert embedded.triples() == converted(topics(5))


def test_a_second_writer_is_refused(embedded):
    writer = pyoxigraph.Store(str(embedded.store))
    with pytest.raises(StoreError, match="Another push"):
        embedded.push(topics(1))
    assert len(writer) == 0


def test_a_dry_run_makes_no_folder(embedded):
    assert embedded.push(topics(2), dry_run=True).added == 2
    assert not embedded.store.exists()


def test_a_folder_of_other_files_is_left_alone(embedded):
    embedded.store.mkdir()
    (embedded.store / "thesis.odt").touch()
    with pytest.raises(StoreError, match="neither empty nor a store"):
        embedded.push(topics(1))
    with pytest.raises(StoreError, match="no finished push"):
        open_snapshot(embedded.store)
    assert [path.name for path in embedded.store.iterdir()] == ["thesis.odt"]


def test_a_later_format_is_refused(embedded):
    embedded.push(topics(1))
    (embedded.store / "unimarc2rdf.json").write_text(json.dumps({"format": 2}))
    for use in (lambda: embedded.push(topics(1)), lambda: open_snapshot(embedded.store)):
        with pytest.raises(StoreError, match=r"format 2.*Upgrade"):
            use()


def test_the_stored_state_is_as_the_manual_says(embedded):
    embedded.push("001 1\n005 20200102\n200 #1$aSand\n500 #1$32\n")
    rows = embedded.triples(f"urn:unimarc2rdf:digests:{embedded.graph}")
    assert ("urn:unimarc2rdf:push:graph", "urn:unimarc2rdf:push:format", ("1", "")) in rows
    states = {state[0]: state for state in (json.loads(o[0]) for _, p, o in rows if ":shelf-" in p)}
    _, kind, parts, digest, source, targets, outline = states[BASE + "1"]
    assert (kind, parts, len(digest), len(source)) == ("record", ["#entity"], 32, 32)
    assert targets == [hashlib.sha256(f"{BASE}2".encode()).hexdigest()[:12]]
    assert outline[:9] == ["1", "authority", False, "person", "person", "2020-01-02", ["Sand"], [], [["related", "2"]]]
    assert outline[9:] == ["fr", "", True]
    assert (len(states), states[BASE][1]) == (2, "scheme")


@pytest.mark.parametrize("failed", [b"", b"<html><body>502 Bad Gateway</body></html>"])
def test_nothing_is_pruned_when_a_file_of_the_export_has_failed(tmp_path, failed):
    (export := tmp_path / "export").mkdir()
    (export / "1.txt").write_text("".join(f"001 {n}\n250 ##$aT{n}\n\n" for n in range(9)))
    (export / "2.txt").write_text("001 x\n250 ##$aX\n")
    push(export, store=tmp_path / "store")
    (export / "2.txt").write_bytes(failed)
    with pytest.raises(StoreError, match=r"skipped.*2\.txt"):
        push(export, store=tmp_path / "store", prune=True, force=True)
