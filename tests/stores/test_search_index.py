"""A push to a folder keeps the site's search index up to date."""

import shutil
from unittest.mock import patch

import pytest
from support.graphs import BASE
from support.library import codes, nth, record, topics
from support.nights import Mirrored
from support.site import serving, until

import unimarc2rdf
from unimarc2rdf.web.search.building import Builder
from unimarc2rdf.web.search.keeping import index_path, is_intact


def is_indexed(library, graph=None):
    with unimarc2rdf.open_snapshot(library.store) as snapshot:
        return is_intact(index_path(snapshot.folder, snapshot.name, graph or library.graph))


def built_whole():
    return patch.object(Builder, "build", autospec=True, side_effect=Builder.build)


def test_a_night_shows_in_the_search_of_a_running_site_that_indexes_nothing(tmp_path):
    library = Mirrored(tmp_path)
    library.night(topics(5) + record(6, "Chats"))
    with serving("--store", library.store) as server, built_whole() as build:
        library.night(record(6, "Loups"))
        until(lambda: server.get("/search?q=lou").texts("//main//li//a") == ["Loups"])
        assert server.get("/search?q=chats").texts("//main//li//a") == []
        assert "Indexing" not in server.log and not build.called


@pytest.mark.parametrize("mishap", ["stopped", "edited by hand"])
def test_the_index_is_built_whole_if_the_graph_may_differ_elsewhere(embedded, mishap):
    embedded.push(topics(5))
    if mishap == "stopped":
        embedded.stopped(nth(1, "#inScheme>"), record(1, "Chats"))
    else:
        embedded.delete(f"<{BASE}2> ?p ?o")
    with built_whole() as build:
        embedded.push(topics(5))
    assert build.called and is_indexed(embedded)


def test_another_graph_keeps_its_index_through_a_push_and_a_drop(embedded):
    embedded.push(topics(3))
    embedded.push(topics(2), graph=BASE)
    embedded.push(topics(4))
    with built_whole() as build:
        embedded.push(drop=True)
    assert is_indexed(embedded, BASE) and not is_indexed(embedded) and not build.called
    assert embedded.push(drop=True, graph=BASE).removed == 2
    assert not list((embedded.store / "search").glob("*.sqlite"))


def test_an_index_that_cannot_be_written_is_a_warning_and_a_dry_run_writes_none(embedded):
    embedded.push(topics(2))
    shutil.rmtree(embedded.store / "search")
    embedded.push(topics(3), dry_run=True)
    (embedded.store / "search").touch(exist_ok=False)
    summary = embedded.push(topics(3))
    assert (summary.added, codes(summary)) == (1, {"search-unwritable"})
