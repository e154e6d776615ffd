"""Real files, judged by what another reader finds in them."""

import re
import unicodedata
from collections import Counter

import pytest
from support.graphs import BASE

LABELS = "skos:prefLabel|skos:altLabel|skos:hiddenLabel|rdfs:label"
LINKS = "skos:broader|skos:narrower|skos:related|skos:broadMatch|skos:narrowMatch|skos:relatedMatch"
# The findings that stand in the place of a link.
LEFT_OUT = {"link-empty", "link-to-self", "link-from-deleted", "link-related-in-hierarchy"}


def words(text):
    unmarked = re.sub("[\x88\x89\x98\x9c@]", "", unicodedata.normalize("NFC", text))
    return set(re.findall(r"\w+", unmarked))


def words_of(field):
    """The words of a heading. $o (an ISNI), $p and $r beside a name are no part of it."""
    hidden = "opr" if field.tag[1] in "012" else "op" if field.tag[1:] in ("41", "42") else "p"
    return words(" ".join(text or "" for code, text in field.subfields if code.islower() and code not in hidden))


def grouped(graph, pattern):
    """The values of ?x for each ?key."""
    found = {}
    for row in graph.query(f"SELECT ?key ?x {{ {pattern} }}"):
        found.setdefault(row["key"].value, set()).add(row["x"].value)
    return found


def test_no_record_is_lost(name, converted, records):
    graph = converted(name)
    assert graph.values("?concept a skos:Concept ; dct:identifier ?x") == set(records(name))
    assert graph.summary.read == graph.summary.converted == len(records(name))


def test_no_word_of_a_heading_or_a_variant_is_lost(name, converted, records):
    labels = grouped(converted(name), f"?concept dct:identifier ?key ; {LABELS} ?x")
    for number, record in records(name).items():
        for field in record:
            if field.tag[0] == "2" or (field.tag[0] == "4" and record.leader[5] != "d"):
                assert any(words_of(field) <= words(label) for label in labels[number]), (number, str(field))


def test_every_see_also_tracing_is_a_link_or_a_finding(name, converted, records):
    graph = converted(name)
    targets = grouped(graph, f"?concept dct:identifier ?key ; {LINKS} ?x")
    labels = grouped(graph, "?key skos:prefLabel|skos:altLabel|rdfs:label ?x")
    addresses = grouped(graph, "?key skos:exactMatch ?x")

    def leads_to(field, target):
        number = (field.get("3") or field.get("Q") or "").strip().removeprefix("FRBNF")
        if number and any(number in address for address in (target, *addresses.get(target, ()))):
            return True
        heading = set(map(str.lower, words_of(field)))
        return any(set() < heading <= words(label.lower()) for label in labels.get(target, ()))

    unlinked = Counter(
        (number, field.tag)
        for number, record in records(name).items()
        for field in record
        if field.tag[0] == "5" and not any(leads_to(field, target) for target in targets.get(number, ()))
    )
    assert unlinked == Counter((one["id"], one["tag"]) for one in graph.findings if one["code"] in LEFT_OUT)


def test_preferred_labels_are_idrefs_own_display_forms(converted, records):
    labels = grouped(converted("idref.xml"), "?concept dct:identifier ?key ; skos:prefLabel ?x")
    misses = [
        number
        for number, record in records("idref.xml").items()
        if not any(
            unicodedata.normalize("NFC", field["a"]) in labels[number]
            for field in record.get_fields("900", "910", "915", "930", "940")
        )
    ]
    assert len(misses) <= 0.02 * len(records("idref.xml")), misses


@pytest.mark.parametrize(
    ("one", "other"), [("sbn.mrc", "sbn.mrk"), ("sbn.mrc", "sbn.xml"), ("koha-roubaix.mrc", "koha-roubaix.txt")]
)
def test_the_forms_of_one_file_give_one_graph(converted, one, other):
    assert set(converted(one, profile="full").store) == set(converted(other, profile="full").store)


def test_works_link_to_their_authors_in_another_file(converted, records):
    works, agents = "lrm-works-expressions.xml", "bnf-agents-subjects.xml"
    people = {number[5:13]: number for number, record in records(agents).items() if "200" in record}  # FRBNF, 8 digits
    expected = {
        (number, people[field["3"]])
        for number, record in records(works).items()
        for field in record.get_fields("501")
        if "070" in field.get_subfields("4") and field.get("3") in people
    }
    assert len(expected) >= 10
    pattern = "?work dct:identifier ?key ; foaf:focus/rdaw:P10436/^foaf:focus/dct:identifier ?x"
    for order in ((works, agents), (agents, works)):
        authors = grouped(converted(*order), pattern)
        assert {(work, author) for work in authors for author in authors[work]} == expected


def test_each_profile_holds_all_of_the_one_before(name, converted):
    skos, rda, full = (set(converted(name, profile=profile).store) for profile in ("skos", "rda", "full"))
    assert skos < rda < full


SKOS_FAULTS = {
    "S9": "?x a skos:Concept, skos:ConceptScheme",
    "S13": """
        { ?x skos:prefLabel ?a ; skos:altLabel|skos:hiddenLabel ?a }
        UNION { ?x skos:altLabel ?a ; skos:hiddenLabel ?a }""",
    "S14": "?x skos:prefLabel ?a, ?b FILTER (LANG(?a) = LANG(?b) && !sameTerm(?a, ?b))",
    "S27": """
        ?x skos:related|^skos:related|skos:relatedMatch|^skos:relatedMatch ?a .
        ?x (skos:broader|^skos:narrower|skos:broadMatch|^skos:narrowMatch)+ ?a""",
    "S46": """
        ?x skos:broadMatch|skos:narrowMatch|skos:relatedMatch ?a . ?x (skos:exactMatch|^skos:exactMatch)+ ?a""",
    "S48": "?x a skosxl:Label, ?a VALUES ?a { skos:Concept skos:ConceptScheme }",
    "S52": "?x a skosxl:Label ; skosxl:literalForm ?a, ?b FILTER (!sameTerm(?a, ?b))",
    "S55 to S57": """
        VALUES (?xl ?plain) {
            (skosxl:prefLabel skos:prefLabel) (skosxl:altLabel skos:altLabel) (skosxl:hiddenLabel skos:hiddenLabel)
        }
        ?x ?xl ?a FILTER NOT EXISTS { ?a skosxl:literalForm ?b . ?x ?plain ?b }""",
    "link to itself": f"?x {LINKS}|skos:exactMatch|skos:closeMatch ?x",
    "one-way link": """
        VALUES (?there ?back) { (skos:broader skos:narrower) (skos:narrower skos:broader) (skos:related skos:related) }
        ?x ?there ?a . ?a a skos:Concept
        FILTER NOT EXISTS { ?a ?back ?x } FILTER NOT EXISTS { ?a owl:deprecated true }""",
    "top concept below another": "?x skos:topConceptOf ?a ; skos:broader ?b",
    "concept outside the scheme": f"?x a skos:Concept FILTER NOT EXISTS {{ ?x skos:inScheme <{BASE}> }}",
}


def faults(graph):
    return {condition: found for condition, pattern in SKOS_FAULTS.items() if (found := graph.values(pattern))}


def test_skos_is_whole(name, converted):
    assert faults(converted(name, profile="full")) == {}


def test_skos_is_whole_across_the_files_of_one_agency(converted):
    names = ("bnf-agents-subjects.xml", "lrm-works-expressions.xml", "koha-roubaix.mrc", "bnf-Entreprenariat.UTF8")
    assert faults(converted(*names, profile="full")) == {}
