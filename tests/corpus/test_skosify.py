"""Skosify, as an outside judge, changes only what docs/skosify.md lists."""

import logging
from pathlib import Path

import rdflib
import skosify
from rdflib import OWL, RDF, SKOS, URIRef
from support.graphs import BASE, convert, convert_files

WAYS_BACK = {
    SKOS.broader: SKOS.narrower,
    SKOS.narrower: SKOS.broader,
    SKOS.broadMatch: SKOS.narrowMatch,
    SKOS.narrowMatch: SKOS.broadMatch,
    **{term: term for term in (SKOS.related, SKOS.relatedMatch, SKOS.exactMatch, SKOS.closeMatch)},
}
MATCHES = {SKOS.broader: SKOS.broadMatch, SKOS.narrower: SKOS.narrowMatch, SKOS.related: SKOS.relatedMatch}


def changes(graph):
    """What Skosify removes, and what it adds apart from the three kinds that we leave out on purpose."""
    ours, theirs = (rdflib.Graph().parse(data=graph.ntriples, format="nt") for _ in range(2))
    theirs = skosify.skosify(theirs, break_cycles=True, eliminate_redundancy=True, cleanup_unreachable=True)

    def on_purpose(subject, term, value):
        if term in (SKOS.topConceptOf, SKOS.hasTopConcept):
            return (subject if term == SKOS.topConceptOf else value, SKOS.narrower, None) not in ours
        if term in MATCHES and (subject, MATCHES[term], value) in ours:
            return True
        live = (subject, RDF.type, SKOS.Concept) in ours and (subject, OWL.deprecated, None) not in ours
        return not live and term in WAYS_BACK and (value, None, subject) in ours

    return set(ours - theirs), {triple for triple in theirs - ours if not on_purpose(*triple)}


def warnings(caplog):
    return [record.getMessage() for record in caplog.records if record.levelno >= logging.WARNING]


def test_a_real_file_needs_no_repair(name, converted, caplog):
    assert changes(converted(name, profile="skos")) == (set(), set())
    assert warnings(caplog) == []


def test_the_example_needs_no_repair(caplog):
    graph = convert_files(Path(__file__).parents[2] / "examples" / "authorities.mrc", profile="skos")
    assert changes(graph) == (set(), set())
    assert warnings(caplog) == []


def test_a_cycle_is_ours_to_report_and_skosifys_to_break(caplog):
    graph = convert("001 1\n250 ##$aA\n550 ##$32$5g$aB\n\n001 2\n250 ##$aB\n550 ##$31$5g$aA", profile="skos")
    removed, _ = changes(graph)
    assert sorted(term for _, term, _ in removed) == [SKOS.broader, SKOS.narrower]
    assert "link-cycle" in graph.codes
    assert "cycle removed" in warnings(caplog)[0]


def test_a_short_cut_in_the_hierarchy_is_kept():
    records = ["001 1\n250 ##$aA\n550 ##$32$5g\n550 ##$33$5g", "001 2\n250 ##$aB\n550 ##$33$5g", "001 3\n250 ##$aC"]
    bottom, top = URIRef(BASE + "1"), URIRef(BASE + "3")
    removed, _ = changes(convert(*records, profile="skos"))
    assert removed == {(bottom, SKOS.broader, top), (top, SKOS.narrower, bottom)}
