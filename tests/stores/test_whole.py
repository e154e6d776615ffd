"""A push that returns has left a whole graph: after pushes that stopped, and after edits by hand."""

from contextlib import ExitStack, closing

import pytest
from support.graphs import BASE
from support.library import SKOS, codes, converted, counts, nth, record, topics

from unimarc2rdf import ConfigError, StoreError, open_snapshot, push
from unimarc2rdf.run.pipeline import started
from unimarc2rdf.settings.options import Options
from unimarc2rdf.stores import job
from unimarc2rdf.stores.digests import beside
from unimarc2rdf.stores.embedded import EmbeddedStore
from unimarc2rdf.stores.endpoint import Endpoint
from unimarc2rdf.stores.whole.census import Census

FILE, UPDATE = topics(20), record("new", "Nouveau")
EDITED = FILE.replace("Sujet", "Thème")
LABEL = f"<{SKOS}prefLabel>"


@pytest.fixture
def small_requests(monkeypatch):
    for store in (EmbeddedStore, Endpoint):
        monkeypatch.setattr(store, "batch_triples", 50)


def test_an_update_cannot_follow_a_push_that_stopped_and_the_site_stays_as_it_was(embedded):
    embedded.push(FILE)
    embedded.stopped(nth(1, "Thème"), EDITED)
    with open_snapshot(embedded.store) as snapshot:
        with pytest.raises(StoreError, match=r"20 records half written.*--prune"):
            embedded.push(UPDATE)
        assert not snapshot.outdated()
    assert embedded.triples() == converted(FILE)
    assert embedded.push(EDITED, UPDATE).warnings == 0
    assert embedded.triples() == converted(EDITED, UPDATE)


@pytest.mark.parametrize(
    ("library", "replace"), [("oxigraph", False), ("virtuoso", False), ("embedded", True)], indirect=["library"]
)
def test_an_update_cannot_follow_a_first_load_that_stopped(library, small_requests, replace):
    library.stopped(nth(2, "#inScheme>"), FILE, replace=replace)
    with pytest.raises(StoreError, match=r"\d+ records unsent.*Run that push again"):
        library.push(UPDATE)
    with pytest.raises(StoreError, match="would remove 20 of the 20"):
        library.push(UPDATE, prune=True)
    assert library.push(FILE, UPDATE).warnings == 0
    assert library.triples() == converted(FILE, UPDATE)


def test_the_edits_that_a_stopped_push_never_sent_are_not_forgotten(embedded):
    embedded.push(FILE)
    embedded.stopped(nth(1, "push:writing"), record(3, "Trois"))
    with pytest.raises(StoreError, match="1 records unsent"):
        embedded.push(UPDATE)
    assert counts(embedded.push(record(3, "III"), UPDATE)) == (1, 1, 0, 0)
    assert embedded.triples() == converted(FILE, record(3, "III"), UPDATE)


def test_a_long_list_of_unsent_records_is_kept_whole(networked, monkeypatch):
    monkeypatch.setattr("unimarc2rdf.stores.whole.marks._KEYS", 1)
    networked.stopped(nth(1, "push:writing"), topics(25))
    with pytest.raises(StoreError, match="25 records unsent"):
        networked.push(UPDATE)


def test_an_update_cannot_fill_a_graph_that_was_emptied(library):
    library.push(FILE)
    library.update(f"DROP SILENT GRAPH <{library.graph}>")
    with pytest.raises(StoreError, match=r"removed 20 of the 20 records.*full file with --prune"):
        library.push(UPDATE)
    assert library.working() == set()


def test_nothing_stays_of_a_dump_that_was_restored(library):
    gone = "001 gone\n200 #1$aSand\n500 #1$aChopin\n\n"
    library.push(EDITED, profile="full")
    library.restore(FILE + gone, profile="full")
    with pytest.raises(StoreError, match="Something else has changed"):
        library.push(UPDATE, profile="full")
    summary = library.push(EDITED, profile="full", prune=True)
    assert (counts(summary), "graph-damaged" in codes(summary)) == ((0, 20, 0, 1), True)
    assert library.triples() == converted(EDITED, profile="full")
    assert library.push(EDITED, profile="full", prune=True).warnings == 0


@pytest.mark.parametrize(
    "edit",
    [
        lambda library: library.restore(FILE.replace("Sujet 7", "Sujét 7")),
        lambda library: library.delete(f"<{BASE}7> a ?class"),
    ],
    ids=["a label", "triples"],
)
def test_an_edit_by_hand_is_noticed_and_mended(library, edit):
    library.push(FILE)
    edit(library)
    with pytest.raises(StoreError, match="Something else has changed"):
        library.push(UPDATE)
    assert "graph-damaged" in codes(library.push(FILE, prune=True))
    assert library.triples() == converted(FILE)


def test_damage_is_remembered_when_its_mending_stops(embedded, small_requests):
    embedded.push(FILE)
    embedded.restore(EDITED)
    embedded.stopped(nth(2, "#inScheme>"), FILE)
    with pytest.raises(StoreError, match="in doubt"):
        embedded.push(topics(19))
    embedded.push(FILE)
    assert embedded.triples() == converted(FILE)


def test_the_remains_of_a_dump_go_though_the_mending_stops_and_their_records_are_gone(embedded, small_requests):
    linking = record(1, "Un", "550 ##$aAbsent", "750 ##$aAilleurs$3http://y.example/1$2other")
    embedded.push(FILE)
    embedded.restore(FILE, linking, "001 gone\n200 #1$aSand\n\n" + record("top", "Sommet"))
    for name in ("gone", "top"):
        embedded.delete(f"<{BASE}{name}> ?p ?o")
    embedded.stopped(nth(2, "#inScheme>"), FILE, prune=True)
    embedded.push(FILE, prune=True)
    assert embedded.triples() == converted(FILE)


def test_triples_deleted_after_a_stop_are_noticed_by_the_next_full_push(embedded):
    embedded.push(FILE)
    embedded.stopped(nth(1, "Nouveau"), UPDATE)
    embedded.delete(f"<{BASE}7> {LABEL} ?label")
    embedded.push(UPDATE)
    assert "graph-damaged" in codes(embedded.push(FILE, UPDATE))
    assert embedded.triples() == converted(FILE, UPDATE)


def test_added_triples_let_updates_through_and_stay_only_if_they_are_about_other_subjects(embedded):
    embedded.push(FILE)
    added = f"<{BASE}7> <urn:x:p> <urn:x:o> . <{BASE}void> <urn:x:p> <urn:x:o>"
    embedded.update(f"INSERT DATA {{ GRAPH <{embedded.graph}> {{ {added} }} }}")
    assert codes(embedded.push(UPDATE)) == codes(embedded.push(FILE, UPDATE, prune=True)) == {"graph-damaged"}
    assert embedded.triples() == converted(FILE, UPDATE) | {(BASE + "void", "urn:x:p", "urn:x:o")}
    assert codes(embedded.push(FILE, UPDATE, prune=True)) == set()


def test_the_records_of_a_dump_are_pruned_only_under_the_guard(embedded):
    embedded.restore(FILE)
    with pytest.raises(StoreError, match="would remove 20 of the 20"):
        embedded.push(UPDATE, prune=True)
    assert embedded.working() == converted(FILE)


@pytest.mark.parametrize(
    ("library", "few"), [("embedded", 0), ("oxigraph", 100), ("virtuoso", 100)], indirect=["library"]
)
def test_the_count_that_a_push_keeps_is_the_count_of_the_store(library, monkeypatch, few):
    monkeypatch.setattr(job, "_FEW_UNITS", few)
    nights = (FILE, FILE + record(3, "Été", "450 ##$aЛето", "550 ##$aAbsent", "550 ##$34$5g"), topics(18))
    for file in (*nights, nights[-1]):
        assert "graph-damaged" not in codes(library.push(file, prune=True))


def test_the_outcome_leads_from_one_finished_push_to_the_next(embedded):
    def night(text):
        with started(Options(base_uri=BASE)) as run, ExitStack() as stack:
            store = stack.enter_context(closing(EmbeddedStore(embedded.store)))
            outcome = job.PushJob(run, store, {"prune": True, "store": embedded.store}, None, stack).push(
                [embedded.file(text)], None
            )
            assert outcome.after.tally == Census(store, BASE).tally()
            return outcome.before, outcome.after, {unit.address for unit in outcome.rewritten()}

    first, second, third = night(FILE), night(topics(19) + UPDATE), night(topics(19) + UPDATE)
    assert (first[0], second[0], second[2]) == (None, first[1], {BASE + "20", BASE + "new"})
    assert first[1].id != second[1].id and third == (second[1], second[1], set())


def test_no_snapshot_shows_another_graph_of_the_folder_half_written(embedded):
    embedded.push(FILE)
    embedded.stopped(nth(1, "Thème"), EDITED)
    with pytest.raises(StoreError, match=f"a push to {embedded.graph} in the same folder has stopped"):
        embedded.push(UPDATE, graph="urn:x:other")
    assert embedded.triples() == converted(FILE)
    embedded.push(drop=True)
    embedded.push(UPDATE, graph="urn:x:other")
    with open_snapshot(embedded.store) as snapshot:
        assert snapshot.graphs == {"urn:x:other": BASE}


def test_drop_removes_a_graph_with_all_that_serves_it_and_no_other(library):
    other = library.graph + "/other"
    library.push(FILE, graph=other)
    library.push(FILE)
    library.stopped(nth(1, "NOT EXISTS"), EDITED, replace=True)
    assert library.push(drop=True, dry_run=True).removed == 20
    library.stopped(nth(1, f"DROP SILENT GRAPH <{library.graph}>"), drop=True)
    assert library.push(drop=True).removed == 20
    copy = beside(library.graph, "next")
    for graph in (library.graph, copy):
        assert library.triples(graph) | library.triples(beside(graph, "digests")) == set()
    assert (library.triples(beside(library.graph, "swap")), library.triples(other)) == (set(), converted(FILE))
    assert counts(library.push(UPDATE)) == (1, 0, 0, 0)


def test_drop_leaves_a_graph_that_no_push_wrote_and_makes_no_folder(embedded, tmp_path):
    embedded.push(FILE, graph="urn:x:pushed")
    embedded.restore(FILE)
    with pytest.raises(StoreError, match="Name one with --graph: urn:x:pushed"):
        embedded.push(drop=True)
    assert embedded.working() == converted(FILE)
    with pytest.raises(ConfigError, match="is no store"):
        push(store=tmp_path / "mistyped", drop=True)
    assert not (tmp_path / "mistyped").exists()


def test_a_second_graph_is_warned_of_once_and_only_if_a_base_starts_it(library):
    base = library.graph + "/moved/"
    assert codes(library.push(UPDATE)) == codes(library.push(UPDATE, graph=library.graph + "/named")) == set()
    assert codes(library.push(UPDATE, graph=None, base_uri=base)) == {"graph-second"}
    assert codes(library.push(UPDATE, graph=None, base_uri=base)) == set()
