"""What a release stored still opens. db2d56f pushed `records.txt`, and left `store.tar.xz` with `graphs.nq` in it."""

import io
import tarfile
from pathlib import Path

import pyoxigraph
import pytest
from support import servers
from support.site import BASE, serving

import unimarc2rdf

OLD = Path(__file__).with_name("db2d56f")
RECORDS = (OLD / "records.txt").read_text("utf-8")
QUADS = list(pyoxigraph.parse(path=OLD / "graphs.nq"))
UPDATE = "001 4\n100 ##$a20240115afrey50######ba0\n250 ##$aPotagers\n550 ##$5g$aJardins\n"


@pytest.fixture
def folder(tmp_path):
    with tarfile.open(OLD / "store.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(tmp_path)
    return tmp_path / "store"


def published(folder):
    with unimarc2rdf.open_snapshot(folder) as snapshot:
        return servers.plain(snapshot.store.quads_for_pattern(None, None, None, pyoxigraph.NamedNode(BASE)))


def dumped(path):
    dump = io.BytesIO()
    unimarc2rdf.convert(path, dump, base_uri=BASE, to="ntriples")
    return servers.plain(pyoxigraph.parse(dump.getvalue(), pyoxigraph.RdfFormat.N_TRIPLES))


def nights(tmp_path, triples, **target):
    """An update alone finds the stored records, and a full file leaves the graph equal to its dump."""
    update, full = tmp_path / "update.txt", tmp_path / "full.txt"
    update.write_text(UPDATE, encoding="utf-8")
    full.write_text(RECORDS.replace("Edgar", "Edwin").replace("550 ##$aSerres", "") + UPDATE, encoding="utf-8")
    summary = unimarc2rdf.push(update, base_uri=BASE, **target)
    assert (summary.added, summary.kept, summary.warnings, summary.links) == (1, 3, 0, {"heading": 1})
    summary = unimarc2rdf.push(full, base_uri=BASE, prune=True, **target)
    assert (summary.added, summary.removed, summary.warnings) == (0, 0, 0)
    assert triples() == dumped(full)


def test_the_folder_opens_whole(folder):
    assert published(folder) == servers.plain(quad for quad in QUADS if quad.graph_name.value == BASE)


def test_the_folder_is_served(folder):
    with serving("--store", folder) as site:
        assert "Marlowby, Edgar (1901-1980)" in site.get("/authority/1").text
        assert "Jardins d" in site.get("/search", {"q": "ete"}).text


def test_the_folder_takes_pushes(folder, tmp_path):
    nights(tmp_path, lambda: published(folder), store=folder)


def test_what_was_deleted_by_hand_before_the_graph_had_a_count_is_mended(folder):
    pyoxigraph.Store(str(folder)).update(f'DELETE WHERE {{ GRAPH <{BASE}> {{ ?s ?p "Jardins"@fr }} }}')
    summary = unimarc2rdf.push(OLD / "records.txt", base_uri=BASE, store=folder)
    assert "graph-damaged" in [group.code for group in summary.findings]
    assert published(folder) == dumped(OLD / "records.txt")


@pytest.mark.parametrize("copy_dropped", [False, True])
def test_a_swap_that_the_release_left_undone_is_finished_only_if_its_copy_is_there(folder, tmp_path, copy_dropped):
    copy, digests = f"urn:unimarc2rdf:next:{BASE}", "urn:unimarc2rdf:digests:"
    mark = '<urn:unimarc2rdf:push:graph> <urn:unimarc2rdf:push:next> "ready"'
    moves = f"MOVE <{BASE}> TO <{copy}> ; MOVE <{digests}{BASE}> TO <{digests}{copy}> ;" * (not copy_dropped)
    pyoxigraph.Store(str(folder)).update(f"{moves} INSERT DATA {{ GRAPH <urn:unimarc2rdf:swap:{BASE}> {{ {mark} }} }}")
    (tmp_path / "update.txt").write_text(UPDATE, encoding="utf-8")
    summary = unimarc2rdf.push(tmp_path / "update.txt", base_uri=BASE, store=folder)
    assert (summary.kept, [group.code for group in summary.findings]) == (3, ["swap-abandoned"] * copy_dropped)
    assert len({s for s, p, _ in published(folder) if p.endswith("#inScheme")}) == 4


def test_the_digests_at_an_endpoint_take_pushes(program, tmp_path):
    program(servers.OXIGRAPH)
    (tmp_path / "server").mkdir()
    with servers.oxigraph(tmp_path / "server") as server:
        quads = " ".join(f"GRAPH {quad.graph_name} {{ {quad.triple} }}" for quad in QUADS)
        server.update(f"INSERT DATA {{ {quads} }}")
        nights(tmp_path, lambda: server.triples(BASE), **server.arguments())
