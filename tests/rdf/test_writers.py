"""Two independent parsers read every syntax to the same graph."""

import io
import json
import os
import tempfile
from pathlib import Path

import pyoxigraph
import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st
from support.graphs import BASE, command

import unimarc2rdf
from unimarc2rdf.rdf.writers import WRITERS

EXAMPLE = Path(__file__).parents[2] / "examples" / "authorities.txt"
PROFILES = ("skos", "rda", "full")
STRING = str(rdflib.XSD.string)
# Each syntax as rdflib and pyoxigraph name it.
SYNTAXES = {
    "turtle": ("turtle", pyoxigraph.RdfFormat.TURTLE),
    "jsonld": ("json-ld", pyoxigraph.RdfFormat.JSON_LD),
    "ntriples": ("nt", pyoxigraph.RdfFormat.N_TRIPLES),
    "nquads": ("nquads", pyoxigraph.RdfFormat.N_QUADS),
    "trig": ("trig", pyoxigraph.RdfFormat.TRIG),
    "rdfxml": ("xml", pyoxigraph.RdfFormat.RDF_XML),
}

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")


@pytest.fixture(autouse=True)
def literals_as_written(monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)


def dump(path, syntax, **options):
    out = io.BytesIO()
    unimarc2rdf.convert(path, out, to=syntax, **{"base_uri": BASE, "jobs": 1, **options})
    return out.getvalue()


def plain(term):
    """An address as text, and a literal as its text with its tag or datatype."""
    if isinstance(term, rdflib.Literal):
        return str(term), (term.language or "").lower() or str(term.datatype or STRING)
    if isinstance(term, pyoxigraph.Literal):
        return term.value, term.language or term.datatype.value
    assert isinstance(term, rdflib.URIRef | pyoxigraph.NamedNode)
    return str(term) if isinstance(term, rdflib.URIRef) else term.value


def by_rdflib(data, syntax):
    """The triples, and the names of their graphs."""
    dataset = rdflib.Dataset()
    dataset.parse(data=data, format=SYNTAXES[syntax][0])
    quads = list(dataset.quads())
    names = {str(quad[3]) for quad in quads if quad[3] not in (None, rdflib.graph.DATASET_DEFAULT_GRAPH_ID)}
    return {tuple(map(plain, quad[:3])) for quad in quads}, names


def by_pyoxigraph(data, syntax):
    quads = list(pyoxigraph.parse(data, SYNTAXES[syntax][1]))
    triples = {tuple(map(plain, quad.triple)) for quad in quads}
    assert len(triples) == len(quads), "a triple is written twice"
    return triples, {quad.graph_name.value for quad in quads if isinstance(quad.graph_name, pyoxigraph.NamedNode)}


def one_graph(path, **options):
    """The graph that both parsers find in every syntax."""
    dumps = {syntax: dump(path, syntax, **options) for syntax in SYNTAXES}
    expected, _ = by_pyoxigraph(dumps["ntriples"], "ntriples")
    for syntax, data in dumps.items():
        for parser in (by_pyoxigraph, by_rdflib):
            assert parser(data, syntax)[0] ^ expected == set(), (syntax, parser.__name__)
    return expected


def test_every_syntax_is_tested():
    assert set(SYNTAXES) == set(WRITERS)


@pytest.mark.parametrize("profile", PROFILES)
def test_the_example_is_one_graph(profile):
    graph = one_graph(EXAMPLE, profile=profile, config=EXAMPLE.with_name("config.toml"))
    assert (BASE + "mahfouz", str(rdflib.SKOS.prefLabel), ("محفوظ, نجيب (1911-2006)", "ar")) in graph
    assert (BASE + "chats-domestiques", str(rdflib.OWL.deprecated), ("true", str(rdflib.XSD.boolean))) in graph


@pytest.mark.parametrize(
    ("name", "profile"),
    [
        *(("sbn.mrc", profile) for profile in PROFILES),
        ("idref.xml", "skos"),
        ("koha-roubaix.mrc", "skos"),
        ("bnf-Entreprenariat.UTF8", "full"),
        ("lrm-works-expressions.xml", "full"),
    ],
)
def test_a_real_file_is_one_graph(corpus, name, profile):
    assert len(one_graph(corpus / "unimarc" / name, profile=profile, include_private=True)) > 20


def iso_2709(*fields):
    """One record, built without our own writer, so that any character can get in."""
    directory = data = b""
    for tag, content in fields:
        encoded = content.encode() + b"\x1e"
        directory += b"%s%04d%05d" % (tag.encode(), len(encoded), len(data))
        data += encoded
    start = 25 + len(directory)
    return b"%05dnx  a22%05d   45  " % (start + len(data) + 1, start) + directory + b"\x1e" + data + b"\x1d"


TROUBLE = [*"\"'\\<>&#%?/:.@{}^`|$ \t\n\r\x00\x0b\x7f\x85\xa0\u2028\u202e\ufffd\uffff\U0001f600\U000e0001"]
TROUBLE += ["]]>", '"""', "&amp;", "\\u0041", "..", "/../", "%2F", "_:", "skos:", "e\u0301", "<!--", "heading "]
CHARACTERS = st.characters(codec="utf-8", exclude_characters="\x1b\x1d\x1e\x1f")  # those are the record's structure
TEXTS = st.lists(st.sampled_from(TROUBLE) | CHARACTERS | st.sampled_from("ab1-_"), max_size=6).map("".join)
BASES = st.builds(
    "{}{}{}".format,
    st.sampled_from(
        ["http://x.example/", "https://bücher.example:8080/a/", "urn:x:", "tag:x.example,2024:", "ark:/1/"]
    ),
    st.text("ab1-_.~&'(),;=:@/é", max_size=4).filter(lambda path: "./" not in path + "/" and "//" not in f"/{path}"),
    st.sampled_from(["", "/", "#", "?id=", "{id}", "/{id}/about", "/{id}.html", "/{id}#it", "#n{id}"]),
)


@settings(max_examples=40)
@given(TEXTS, TEXTS, TEXTS, TEXTS, BASES, st.sampled_from(PROFILES))
def test_any_text_identifier_and_base_is_one_graph(number, other, text, address, base, profile):
    record = iso_2709(
        ("001", number),
        ("100", "  \x1fa20240115afrey50      ba0"),
        ("152", f"  \x1fa{text}"),
        ("200", f" 1\x1faA{text}\x1fb{text}"),
        ("300", f"0 \x1fa{text}"),
        ("400", f" 1\x1f5e\x1fa{text}"),
        ("500", f" 1\x1f0{text}\x1f3{other}\x1faB{text}"),
        ("550", f"  \x1f5g\x1faC{text}"),
        ("810", f"  \x1fa{text}"),
        ("856", f"4 \x1fuhttp://y.example/{address}"),
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "record.mrc")
        path.write_bytes(record)
        graph = one_graph(path, base_uri=base, profile=profile, title="T" + text, publisher=text, encoding="utf-8")
    assert sum(value == str(rdflib.SKOS.Concept) for _, _, value in graph) == 1


def test_text_that_looks_like_syntax_stays_text(tmp_path):
    text = 'a" . <x> <y> "\\n\\u0041 </skos:note> ]]> &amp; """ # {"@id": 1}'
    (tmp_path / "record.mrc").write_bytes(iso_2709(("001", "1"), ("250", "  \x1faA"), ("300", f"0 \x1fa{text}")))
    assert (BASE + "1", str(rdflib.SKOS.note), (text, STRING)) in one_graph(tmp_path / "record.mrc")


def test_terms_of_a_local_mapping_are_one_graph(tmp_path):
    (tmp_path / "local.toml").write_text("""
        prefixes.my = "http://y.example/a&b#"
        unimarc.fields.950 = { use = "note", property = "my:held-in" }
        unimarc.fields.810 = { use = "note", property = "rdfs:seeAlso", value = "plain" }
    """)
    graph = one_graph(EXAMPLE, mapping=tmp_path / "local.toml")
    assert (BASE + "tolstoi", "http://y.example/a&b#held-in", ("Fonds russe", "fr")) in graph
    assert (BASE + "sand", str(rdflib.RDFS.seeAlso), ("Histoire de ma vie, 1854", STRING)) in graph


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_the_same_records_give_the_same_bytes(syntax):
    def run(seed, path):
        arguments = ("--to", syntax, "--profile", "full", "--base-uri", BASE, "--jobs", seed)
        return command("convert", path, *arguments, env={**os.environ, "PYTHONHASHSEED": seed}).stdout

    assert run("1", EXAMPLE) == run("2", EXAMPLE.with_suffix(".mrc")) == dump(EXAMPLE, syntax, profile="full")


@pytest.mark.parametrize("parser", [by_rdflib, by_pyoxigraph])
@pytest.mark.parametrize(("syntax", "unnamed"), [("nquads", {BASE}), ("trig", {BASE}), ("jsonld", set())])
def test_every_triple_is_in_the_named_graph(parser, syntax, unnamed):
    triples, _ = parser(dump(EXAMPLE, "ntriples"), "ntriples")
    assert parser(dump(EXAMPLE, syntax, graph="urn:x:g&h"), syntax) == (triples, {"urn:x:g&h"})
    assert parser(dump(EXAMPLE, syntax), syntax) == (triples, unnamed)


@pytest.mark.parametrize("syntax", ["turtle", "ntriples", "rdfxml"])
def test_a_graph_is_refused_where_the_syntax_has_none(syntax):
    with pytest.raises(unimarc2rdf.ConfigError, match="no named graphs"):
        dump(EXAMPLE, syntax, graph="urn:x:g")


@pytest.mark.parametrize("profile", PROFILES)
def test_to_graph_is_the_dump(profile):
    graph = unimarc2rdf.to_graph(EXAMPLE, base_uri=BASE, profile=profile)
    triples, _ = by_pyoxigraph(dump(EXAMPLE, "turtle", profile=profile), "turtle")
    assert {tuple(map(plain, triple)) for triple in graph} == triples


def test_json_ld_reads_as_plain_json():
    document = json.loads(dump(EXAMPLE, "jsonld", profile="full"))
    nodes = {node["id"]: node for node in document["@graph"]}
    concept, entity = nodes[BASE + "sand"], nodes[BASE + "sand#entity"]
    assert isinstance(document["@context"], dict)
    assert concept["prefLabel"] == {"@value": "Sand, George (1804-1876)", "@language": "fr"}
    assert (concept["type"], concept["focus"]) == (["Concept", "PersonalName"], entity["id"])
    assert (entity["type"], entity["dateOfBirth"]) == ("Person", {"@value": "1804", "@type": "xsd:gYear"})
    assert [key for node in nodes.values() for key in node if not key.isalpha()] == []


def test_json_ld_refuses_a_base_that_it_would_misread():
    with pytest.raises(unimarc2rdf.ConfigError, match="prefixed name"):
        dump(EXAMPLE, "jsonld", base_uri="schema:authorities/")


def test_turtle_has_one_block_for_each_record_with_short_addresses():
    _, scheme, sand, *others = dump(EXAMPLE, "turtle").decode().split("\n\n")
    assert scheme.startswith(": a skos:ConceptScheme ;\n")
    assert sand.startswith(':sand a skos:Concept, madsrdf:PersonalName ;\n    skos:prefLabel "Sand, George')
    assert "\n<sand#entity> a rdac:C10004 ;  # Person\n" in sand
    assert '    rdaa:P50121 "1804"^^xsd:gYear ;  # dateOfBirth\n' in sand
    assert sum(" a skos:Concept" in block for block in others) == 11
    assert BASE not in "".join([scheme, sand, *others])
