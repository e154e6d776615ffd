"""The full file, night after night, in each kind of store."""

import os
import subprocess
import sys

import pytest
from support.graphs import BASE
from support.library import SKOS, converted, counts, record, topics
from support.relay import HANG_UP
from support.servers import PASSWORD

from unimarc2rdf import StoreError
from unimarc2rdf.stores.digests import beside

SAND = "001 sand\n200 #1$aSand$bGeorge$f1804-1876\n400 #1$aDupin$bAurore\n500 #1$aChopin$bFrédéric\n\n"
ANIMALS = record("animals", "Animaux")
CATS = record("cats", "Chats", "005 20200102", "550 ##$3animals$5g")
FILE = SAND + ANIMALS + CATS + topics(7)


@pytest.mark.parametrize("profile", ["skos", "full"])
def test_the_first_load_equals_the_dump(library, profile):
    summary = library.push(FILE, profile=profile)
    assert counts(summary) == (10, 0, 0, 0)
    assert library.triples() == converted(FILE, profile=profile)
    assert (BASE, SKOS + "hasTopConcept", BASE + "animals") in library.triples()
    assert summary.triples == len(library.triples())


def test_dates_and_coordinates_come_and_go(library):
    place = "001 p\n123 ##$de0020000$ee0030000$fn0490000$gn0480000\n215 ##$aParis\n\n"
    point = "001 q\n123 ##$de0022000$ee0022000$fn0485100$gn0485100\n215 ##$aLutèce\n\n"
    file = place + point + "001 v\n005 20200102030405.0\n200 #0$aVirgile\n640 1#$f-00701015\n640 2#$f 18??\n\n"
    assert library.push(file).triples == len(library.triples())
    assert {"asWKT", "lat", "P50121"} <= {p.replace("#", "/").rpartition("/")[2] for _, p, _ in library.triples()}
    moved = file.replace("e003", "e004")
    assert library.push(moved, replace=True).triples == len(library.triples())
    library.push(topics(1), prune=True, force=True)
    assert library.triples() == converted(topics(1))


def test_no_change_sends_no_update(remote):
    remote.push(FILE)
    remote.relay.requests.clear()
    assert counts(remote.push(FILE)) == (0, 0, 10, 0)
    assert remote.relay.updates == []


def test_an_edit_leaves_nothing_of_the_old_labels_entity_or_placeholder(library):
    library.push(FILE, profile="full")
    edited = FILE.replace(SAND, "001 sand\n250 ##$aSable\n\n")
    assert counts(library.push(edited, profile="full")) == (0, 1, 9, 0)
    assert library.triples() == converted(edited, profile="full")


def test_ten_edits_cost_ten_records(remote):
    trees = topics(100) + "".join(record(f"c{n}", f"Enfant {n}", f"550 ##$3{n}$5g") for n in range(1, 101))
    remote.push(trees)
    remote.relay.requests.clear()
    edited = trees.replace("$aSujet", "$aThème", 10)
    assert counts(remote.push(edited)) == (0, 10, 190, 0)
    sent = b"".join(request.body for request in remote.relay.updates)
    assert (sent.count(b"#inScheme>"), sent.count(f"hasTopConcept> <{BASE}".encode())) == (10, 10)
    assert remote.triples() == converted(edited)


def test_a_deletion_in_an_update_file_takes_the_links_and_the_top_concept_with_it(library):
    deletion = "LDR 00000dx##j2200000###45##\n" + record("cats", "Chats")
    library.push(FILE)
    assert counts(library.push(FILE, deletion)) == (0, 2, 8, 0)
    assert library.triples() == converted(FILE, deletion)


def test_a_record_that_the_input_lacks_stays_until_it_is_pruned(library):
    library.push(FILE)
    less = FILE.replace(ANIMALS, "").replace(SAND, "")
    summary = library.push(less)
    assert (counts(summary), summary.kept) == ((0, 0, 8, 0), 2)
    assert library.triples() == converted(FILE)
    assert counts(library.push(less, prune=True)) == (0, 0, 8, 2)
    assert library.triples() == converted(less)


def test_pruning_more_than_a_fifth_needs_force(library):
    library.push(topics(10))
    with pytest.raises(StoreError, match=r"3 of the 10 .*--force"):
        library.push(topics(7) + topics(20, start=11), prune=True)
    assert library.triples() == converted(topics(10))
    assert counts(library.push(topics(7), prune=True, force=True)) == (0, 0, 7, 3)
    assert library.triples() == converted(topics(7))


def test_nothing_is_pruned_when_records_were_rejected(embedded, tmp_path):
    embedded.push(topics(10))
    with pytest.raises(StoreError, match=r"rejected.*record 10"):
        embedded.push(topics(9) + "001 10\n300 0#$aSans vedette\n", prune=True, force=True, rejects=tmp_path / "bad")
    assert embedded.triples() == converted(topics(10))
    assert b"Sans vedette" in (tmp_path / "bad").read_bytes()


def test_replace_leaves_the_new_graph_and_touches_no_other(library):
    other = library.graph + "/other"
    library.push(FILE, graph=other)
    library.push(FILE)
    library.update(f'INSERT DATA {{ GRAPH <{library.graph}> {{ <urn:x:stray> <urn:x:p> "stray" }} }}')
    new = ANIMALS + topics(2, start=7)
    assert counts(library.push(new, replace=True)) == (1, 1, 1, 8)
    assert library.triples() == converted(new)
    assert library.triples(other) == converted(FILE)
    assert library.triples(beside(library.graph, "next")) == set()
    assert counts(library.push(new)) == (0, 0, 3, 0)


def test_readers_see_the_old_graph_or_the_new_throughout_a_replacement(remote):
    old, new, seen = topics(300), topics(300, start=200), []
    remote.push(old)
    remote.relay.fault = lambda request: seen.append(frozenset(remote.triples())) if request.is_update else None
    remote.push(new, replace=True)
    assert set(seen) == {frozenset(converted(old)), frozenset(converted(new))}


@pytest.mark.parametrize("options", [{}, {"prune": True}, {"replace": True}])
def test_a_dry_run_counts_and_writes_nothing(remote, options):
    remote.push(topics(10))
    remote.relay.requests.clear()
    summary = remote.push(topics(10, start=2).replace("Sujet 5", "Cinq"), dry_run=True, **options)
    assert counts(summary) == (1, 1, 8, len(options))
    assert summary.examples == {"added": [BASE + "11"], "changed": [BASE + "5"], "removed": [BASE + "1"] * len(options)}
    assert remote.relay.updates == []


def test_more_records_than_one_answer_holds(remote):
    many = topics(10_100)
    assert counts(remote.push(many, profile="skos", **remote.relay.server.arguments())) == (10_100, 0, 0, 0)
    remote.relay.requests.clear()
    assert counts(remote.push(many, profile="skos")) == (0, 0, 10_100, 0)
    assert remote.relay.updates == []
    assert counts(remote.push(topics(9000), profile="skos", prune=True)) == (0, 0, 9000, 1100)
    assert remote.relay.server.count(remote.graph) == len(converted(topics(9000), profile="skos"))


def test_one_record_larger_than_a_request(remote):
    huge = record("big", "Grand", *(f"450 ##$aForme {n}" for n in range(1100)))
    for file, options in ((huge, {"profile": "full"}), (huge + topics(1), {"profile": "skos"})):
        remote.push(file, **options)
        assert remote.triples() == converted(file, **options)
    operations = [one for request in remote.relay.updates for one in request.body.split(b" ;\n")]
    assert max(operation.count(b"\n") for operation in operations) < 4100
    assert max(len(request.body) for request in remote.relay.updates) < 1_000_000


@pytest.mark.parametrize(
    "label",
    [
        r"""a" } } ; DROP ALL ; # '' {x} \ \\ \" \u0022 \\u0022 \U00000022 \n %22 <b> ?s \u00 \users""",
        "Fin\\",
        "Łódź Москва 東京 𠮷 & + =",
    ],
)
def test_a_label_arrives_as_that_label(library, label):
    file = record('é"{1}\\u0022', label, f"550 ##$aVoir {label}")
    library.push(file)
    assert [o for _, p, o in library.triples() if p == SKOS + "prefLabel" and o[0] == label]
    assert library.triples() == converted(file)
    assert counts(library.push(file)) == (0, 0, 1, 0)
    library.push(topics(1), prune=True, force=True)
    assert library.triples() == converted(topics(1))


@pytest.mark.parametrize("options", [[], ["--replace"]])
def test_a_killed_push_is_finished_by_the_next(remote, options):
    remote.push(topics(300))
    new, relay = topics(1350).replace("Sujet", "Thème"), remote.relay
    target = [f"--{key.replace('_', '-')}={value}" for key, value in relay.arguments().items() if key != "password"]
    call = [remote.file(new), *target, "--graph", remote.graph, "--base-uri", BASE, "--language", "fre", *options]

    def kill(request):
        if sum(b"#inScheme>" in one.body for one in relay.updates) >= 3:
            if process.poll() is None:
                relay.forward(request)
                process.kill()
                process.wait()
            return HANG_UP

    relay.requests.clear()
    relay.fault = kill
    environment = os.environ | {"UNIMARC2RDF_PASSWORD": PASSWORD}
    with subprocess.Popen([sys.executable, "-m", "unimarc2rdf", "push", *call], env=environment) as process:
        assert process.wait() not in (0, 1, 2)
    with relay.turn:
        relay.fault = lambda request: None
    assert (remote.triples() == converted(topics(300))) == bool(options)
    summary = remote.push(new, replace=bool(options))
    assert (summary.unchanged > 0) != bool(options)
    assert remote.triples() == converted(new)
    relay.requests.clear()
    remote.push(new)
    assert relay.updates == []


def test_a_graph_that_someone_emptied_is_filled_again(library):
    library.push(FILE)
    library.update(f"DROP SILENT GRAPH <{library.graph}>")
    assert "graph-damaged" in [group.code for group in library.push(FILE).findings]
    assert library.triples() == converted(FILE)
    assert counts(library.push(FILE)) == (0, 0, 10, 0)


def test_a_graph_that_was_loaded_from_a_dump_is_taken_over(library):
    library.update(f'INSERT DATA {{ GRAPH <{library.graph}> {{ <{BASE}1> <{SKOS}prefLabel> "Ancien"@fr }} }}')
    assert "graph-foreign" in [group.code for group in library.push(FILE).findings]
    assert library.triples() == converted(FILE)


@pytest.mark.parametrize(("term", "words"), [("format", "format 2.*Upgrade"), ("shelf-00", "damaged")])
def test_digests_that_cannot_be_read_are_refused_until_the_graph_is_replaced(library, term, words):
    library.push(FILE)
    triple = f'<urn:unimarc2rdf:push:graph> <urn:unimarc2rdf:push:{term}> "2"'
    library.update(f"INSERT DATA {{ GRAPH <urn:unimarc2rdf:digests:{library.graph}> {{ {triple} }} }}")
    with pytest.raises(StoreError, match=words):
        library.push(FILE)
    library.push(FILE, replace=True)
    assert counts(library.push(FILE)) == (0, 0, 10, 0)
