"""mappings/, the terms named in the source, vocabulary.toml and ontology/ say the same, and agree with their owners."""

import ast
import csv
import re
from importlib.metadata import version

import pytest
import rdflib
from rdflib import OWL, RDF, RDFS, SKOS, URIRef

import unimarc2rdf
from unimarc2rdf.mapping import load_mapping
from unimarc2rdf.mapping.consistency import terms
from unimarc2rdf.settings.resources import ONTOLOGY

MAPPING = load_mapping()
U2R = MAPPING.prefixes["u2r"]
OURS = sorted(term for term in MAPPING.keys if term.startswith("u2r:"))
OUTSIDE = sorted({*MAPPING.keys, "rdf:type"} - {*OURS})
DATATYPES = re.compile(r"xsd:.*|lcdt:.*|geo:wktLiteral").fullmatch
# The source puts these together from a prefix and the kind of label.
LABELS = {f"{prefix}:{kind}Label" for prefix in ("skos", "skosxl") for kind in ("pref", "alt", "hidden")}


def iri(term):
    return URIRef(MAPPING.expand(term))


def languages(graph, subject, predicate=RDFS.label):
    return sorted(text.language for text in graph.objects(subject, predicate) if text.strip())


@pytest.fixture(scope="module")
def ontology():
    return rdflib.Graph().parse(ONTOLOGY / "u2r.ttl")


@pytest.fixture(scope="module")
def labels():
    return rdflib.Graph().parse(ONTOLOGY / "labels.ttl")


@pytest.fixture(scope="module")
def used():
    """Every class and property that a rule names, or the code that makes statements."""
    found = {term for key, term in terms(MAPPING) if not key.startswith("keys.")} | LABELS
    is_term = re.compile(rf"(?:{'|'.join(MAPPING.prefixes)}):\w+").fullmatch
    package = ONTOLOGY.parent / unimarc2rdf.__name__
    for path in (*package.glob("dialects/**/*.py"), *package.glob("rdf/*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and is_term(node.value):
                found.add(node.value)
    return {term for term in found if not DATATYPES(term)} - {"rdf:type"}


def test_every_term_that_is_used_is_in_the_vocabulary(used):
    assert used - set(MAPPING.keys) == set()


def test_every_term_of_the_vocabulary_is_used(used):
    assert set(MAPPING.keys) - used == set()


def test_the_ontology_defines_our_terms_and_their_parents_and_no_others(ontology):
    published = {iri(term) for term in OURS}
    parents = {parent for term in published for parent in ontology.objects(term, RDFS.subPropertyOf)}
    defined = {subject for subject in ontology.subjects() if subject.startswith(U2R)}
    assert defined == published | {parent for parent in parents if parent.startswith(U2R)}


def test_each_of_our_terms_has_two_labels_a_definition_and_a_parent(ontology):
    for term in {subject for subject in ontology.subjects() if subject.startswith(U2R)}:
        is_class = term[len(U2R)].isupper()
        assert ((term, RDF.type, OWL.Class) in ontology) == is_class, term
        assert languages(ontology, term) == ["en", "fr"], term
        assert "en" in languages(ontology, term, SKOS.definition), term
        assert ontology.value(term, RDFS.subClassOf if is_class else RDFS.subPropertyOf), term


def test_kinds_of_variant_and_of_link_have_the_parents_that_the_mapping_promises(ontology):
    for row in MAPPING.relationships.values():
        for term, parent in ((row.variant, SKOS.altLabel), (row.link, SKOS.semanticRelation)):
            assert not term or (iri(term), RDFS.subPropertyOf, parent) in ontology, term


def test_the_header_gives_the_version_and_says_that_the_address_is_not_registered(ontology):
    header = ontology.value(predicate=RDF.type, object=OWL.Ontology)
    assert header + "#" == URIRef(U2R)
    assert str(ontology.value(header, OWL.versionInfo)) == version("unimarc2rdf")
    assert any("not registered" in text for text in ontology.objects(header, RDFS.comment))


def test_the_outside_terms_and_no_others_have_a_label_in_each_language(labels):
    assert set(labels.subjects()) == {iri(term) for term in OUTSIDE}
    assert [term for term in OUTSIDE if languages(labels, iri(term)) != ["en", "fr"]] == []


@pytest.fixture(scope="module")
def registry(corpus):
    """Every term of the outside vocabularies, as their owners publish them."""
    path = corpus.parent / "facts" / "terms.tsv"
    if not path.is_file():
        pytest.skip("needs facts/terms.tsv beside the corpus")
    with path.open(encoding="utf-8", newline="") as file:
        return {row["iri"]: row for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)}


def test_every_outside_term_is_published(registry, ontology):
    parents = {*ontology.objects(None, RDFS.subPropertyOf), *ontology.objects(None, RDFS.subClassOf)}
    outside = {MAPPING.expand(term) for term in OUTSIDE} | {str(one) for one in parents if not one.startswith(U2R)}
    assert {term for term in outside if registry.get(term, {}).get("status") != "published"} == set()


def classes(type):
    """The RDA class of a type of entity and the classes above it. "none" is a heading without an entity."""
    if type == "none":
        return {str(SKOS.Concept)}
    names = ["rdac:C10013"] if type == "agent" else ["rdac:C10013", MAPPING.entities[type].class_]
    names += ["rdac:C10002"] * (type == "agent" or MAPPING.entities[type].agent)
    names += ["rdac:C10011"] * (type in ("body", "family"))
    return set(map(MAPPING.expand, names))


def range_of(registry, term):
    """RDA gives a range only to the twin of a property that takes things and no text."""
    namespace, _, name = MAPPING.expand(term).rpartition("/")
    return registry[f"{namespace}/object/{name}"]["range"]


def test_each_rda_relationship_is_used_within_its_domain_and_range(registry):
    uses = [
        (term, *pair.split())
        for row in MAPPING.relationships.values()
        for pair, term in row.entities.items()
        if term.startswith("rda")
    ]
    assert len(uses) > 200
    for term, record, traced in uses:
        assert registry[MAPPING.expand(term)]["domain"] in classes(record), (term, record)
        assert range_of(registry, term) in {*classes(traced), ""}, (term, traced)


def test_each_rda_attribute_is_used_within_its_domain_and_range(registry):
    nomen, place, timespan = (MAPPING.expand(f"rdac:{name}") for name in ("C10012", "C10009", "C10010"))
    ranges = dict.fromkeys(("authorized", "variant", "identifier"), nomen)
    ranges |= dict.fromkeys(("start-place", "end-place", "residence", "place", "country"), place)
    ranges |= dict.fromkeys(("start", "end", "period", "activity", "time"), timespan)
    for type, entity in MAPPING.entities.items():
        for attribute, term in entity.attributes.items():
            if term.startswith("rda"):
                assert registry[MAPPING.expand(term)]["domain"] in classes(type), (term, type)
                assert attribute not in ranges or range_of(registry, term) == ranges[attribute], (term, attribute)


def test_each_rda_key_is_made_of_the_words_of_its_term(registry):
    """So that a key cannot stand beside the wrong number."""
    for term, key in MAPPING.keys.items():
        if term.startswith("rda"):
            words = registry[MAPPING.expand(term)]["label"].removeprefix("has ").replace(" ", "")
            assert key.lower() in (words, words.replace("corporatebody", "body")), term
