"""Real files, judged by what another reader finds in them."""

import gzip
import re
import unicodedata
from functools import cache

import pymarc
import pytest
from support.graphs import BASE, convert_files

# The number of authority records in each, as its publisher or the corpus's manifest gives it.
COUNTS = {
    "czech-oai.xml": 6,
    "fast.marcxml.zip": 685,
    "finnish.seq": 1,
    "gnd-ada.mrc": 1,
    "gnd.mrc.gz": 7,
    "lc-names.mrc": 1000,
    "lc-recent.mrc": 150,
    "lc-twain.xml": 1,
    "lcsh.mrc": 5000,
}


@cache
def converted(path):
    return convert_files(path, jobs=1)


@cache
def records(path):
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return [
        record
        for record in pymarc.MARCReader(data, force_utf8=True, utf8_handling="replace")
        if record and record.leader[6] == "z"
    ]


def address(record):
    return BASE + record["001"].data.replace(" ", "")


def heading(field):
    """As the Library of Congress displays a heading that has its punctuation."""
    parts = [("--" if code in "vxyz" else " ") + text.strip() for code, text in field.subfields if code not in "wi0"]
    return unicodedata.normalize("NFC", " ".join("".join(parts).split()))


def pairs(graph, pattern):
    return {(row["s"].value, row["x"].value) for row in graph.query(f"SELECT ?s ?x {{ {pattern} }}")}


@pytest.mark.parametrize("name", COUNTS)
def test_no_authority_record_is_lost(corpus, name):
    graph = converted(corpus / "marc21" / name)
    assert len(graph.values("?x a skos:Concept ; skos:prefLabel ?label FILTER (LANG(?label) != '')")) == COUNTS[name]
    assert not graph.summary.uncovered


@pytest.mark.parametrize("name", ["lcsh.mrc", "lc-names.mrc", "lc-recent.mrc"])
def test_the_headings_of_the_library_of_congress_are_as_it_displays_them(corpus, name):
    path = corpus / "marc21" / name
    expected = {
        (address(record), heading(field)) for record in records(path) for field in record if field.tag[0] == "1"
    }
    assert pairs(converted(path), "?s a skos:Concept ; skos:prefLabel ?x") == expected


@pytest.mark.parametrize("name", ["gnd.mrc.gz", "lc-names.mrc"])
def test_no_word_of_a_variant_is_lost(corpus, name):
    def words(text):
        return frozenset(re.findall(r"\w+", unicodedata.normalize("NFC", re.sub("[\x98\x9c]", "", text))))

    path = corpus / "marc21" / name
    labels = pairs(converted(path), "?s skos:prefLabel|skos:altLabel|skos:hiddenLabel ?x")
    found = {(concept, words(label)) for concept, label in labels}
    assert len(records(path)) == COUNTS[name]
    for record in records(path):
        for field in record.get_fields("400", "410", "430", "451") if record.leader[5] != "d" else ():
            text = " ".join(text for code, text in field.subfields if code.isalpha() and code not in "wie")
            assert (address(record), words(text)) in found


def test_every_broader_term_of_lcsh_is_a_link_to_its_record_where_the_file_has_it(corpus):
    path = corpus / "marc21" / "lcsh.mrc"
    topics = {heading(field): address(record) for record in records(path) for field in record.get_fields("150")}
    traced = [
        (address(record), heading(field))
        for record in records(path)
        for field in record.get_fields("550")
        if field.get("w") == "g"
    ]
    present = {(concept, topics[text]) for concept, text in traced if text in topics}
    absent = {(concept, text) for concept, text in traced if text not in topics}
    assert present
    assert present <= pairs(converted(path), "?s skos:broader ?x . ?x skos:narrower ?s")
    assert absent <= pairs(converted(path), "?s skos:broader/rdfs:label ?x")
