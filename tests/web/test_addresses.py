"""Every address answers, with what the dump says of it."""

from urllib.parse import urlsplit

import pytest
import rdflib
from rdflib import OWL, RDF, SKOS, Literal, URIRef
from support.graphs import convert
from support.site import BASE, serving

TYPES = ["text/turtle", "application/ld+json", "application/n-triples", "application/rdf+xml"]


def read(server, path, media_type="text/turtle"):
    reply = server.get(path, accept=media_type)
    assert (reply.status, reply.type) == (200, media_type), path
    return rdflib.Graph().parse(data=reply.text, format=media_type)


def path_of(address):
    parts = urlsplit(address)
    return parts.path.replace("é", "%C3%A9") + ("?" + parts.query if parts.query else "")


def dump_of(records, **options):
    return rdflib.Graph().parse(data=convert(records, **options).ntriples, format="nt")


@pytest.mark.parametrize("profile", ["skos", "rda", "full"])
def test_the_documents_together_are_the_dump(records, profile):
    dump = dump_of(records, base_uri=BASE, profile=profile)
    paths = {path_of(subject) for subject in dump.subjects() if subject.startswith(BASE)}
    with serving("--profile", profile, records=records) as server:
        for media_type in TYPES:
            served = {triple for path in paths for triple in read(server, path, media_type)}
            assert served == {triple for triple in dump if triple[0].startswith(BASE)}
        for path in paths:
            assert server.get(path).find("//h1/bdi[@lang][@dir]")
        assert server.get("/authority/cats").texts("//h1") == ["Chats"]


def test_rdflib_reads_a_concept_from_its_address(site):
    graph = rdflib.Graph().parse(site.url + "/authority/sand")
    assert graph.value(URIRef(BASE + "sand"), SKOS.prefLabel) == Literal("Sand, George (1804-1876)", lang="fr")


def test_language_tags_are_written_as_in_a_dump(site):
    assert '"Tolstoj, Lev (1828-1910)"@ru-Latn' in site.get("/authority/tolstoi", accept="text/turtle").text


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        ("*/*", "text/html"),
        ("text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "text/html"),
        ("text/html;q=0.5, Text/Turtle", "text/turtle"),
        ("text/turtle, */*", "text/turtle"),
        ("text/html;q=0, text/*", "text/turtle"),
        ("application/json", "application/ld+json"),
        ("text/plain, */*;q=0.1", "application/n-triples"),
        ("text/turtle;q=high, application/rdf+xml;q=0.1", "application/rdf+xml"),
    ],
)
def test_accept_chooses_the_format(site, accept, expected):
    reply = site.get("/authority/sand", accept=accept)
    assert reply.type == expected
    assert reply.headers["vary"] == "Accept, Accept-Language"


def test_the_page_links_to_each_format(site):
    page = site.get("/authority/sand")
    for links in ("//*[@id='data']//a/@href", "//link[@rel='alternate']/@href"):
        assert [site.get(link, accept="text/html").type for link in page.find(links)] == TYPES


def test_each_representation_has_its_own_etag(site):
    headers = [{"accept": one} for one in TYPES] + [{"accept_language": "fr"}, {}]
    for path in ("/authority/sand", "/authority/"):
        tags = [site.get(path, **one).headers["etag"] for one in headers]
        assert len(set(tags)) == len(headers)
        for tag, one in zip(tags, headers, strict=True):
            again = site.get(path, if_none_match=f'"other", W/{tag}', **one)
            assert (again.status, again.text, again.headers["etag"]) == (304, "", tag)
        assert site.get(path, if_none_match=tags[0]).status == 200


def test_head_has_the_headers_alone(site):
    head, whole = site.send("HEAD", "/authority/sand"), site.get("/authority/sand")
    assert (head.text, head.headers["etag"]) == ("", whole.headers["etag"])


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("GET", "/authority/nobody", 404),
        ("GET", "/authority/sand/", 404),
        ("GET", "/sand", 404),
        ("GET", "/authority/%00%ff", 404),
        ("GET", "/authority/sand?page=2", 404),
        ("GET", "/authority/sand?page=-1", 404),
        ("GET", "/entry?id=", 404),
        ("GET", "/authority/sand?format=pdf", 406),
        ("GET", "/search?q=%ff", 400),
        ("GET", "/authority/sand?utm_source=mail", 200),
        ("GET", "/authority", 302),
        ("POST", "/authority/sand", 405),
        ("DELETE", "/sparql", 405),
    ],
)
def test_status(site, method, path, status):
    assert site.send(method, path).status == status


def test_a_format_that_is_not_offered_is_refused(site):
    reply = site.get("/authority/sand", accept="image/png")
    assert reply.status == 406
    assert "text/turtle" in reply.text


def test_the_ontology_is_served(site):
    term = URIRef("https://w3id.org/unimarc2rdf/ontology#ReferenceEntry")
    for media_type in TYPES:
        assert (term, RDF.type, OWL.Class) in read(site, "/ontology", media_type)
    assert site.get("/ontology", accept_language="fr").texts("//*[@id='ReferenceEntry']/h2") == ["Notice de renvoi"]


AWKWARD = r"""
    001 1
    200 #1$aSand$bGeorge
    500 #1$3IT\ICCU/2$aManzoni

    001 IT\ICCU/2
    200 #1$aManzoni

    001 search
    250 ##$aRecherche

    001 sparql
    250 ##$aSPARQL
"""


@pytest.mark.parametrize(
    "base",
    [
        "https://id.example",
        "https://id.example/ark:/99999/cb{id}",
        "https://id.example/autorités/{id}.html",
        "https://id.example/records/{id}#concept",
        "https://id.example/show.pl?authid={id}&format=long",
        "https://id.example/thesaurus#",
        "urn:example:authority:",
    ],
)
def test_any_base_is_served(base):
    dump = dump_of(AWKWARD, base_uri=base)
    with serving("--base-uri", base, records=AWKWARD) as server:
        if base.startswith("https"):
            for concept in dump.subjects(RDF.type, SKOS.Concept):
                graph = read(server, path_of(concept))
                assert set(graph.predicate_objects(concept)) == set(dump.predicate_objects(concept))
        if "{id}" in base:
            assert server.get(path_of(base.replace("{id}", "9"))).status == 404
        home = server.get("/")
        results = server.get(home.find("//form/@action")[0], {"q": "sand"})
        entry = server.get(results.find("//main//li//a/@href")[0])
        linked = server.get(entry.find("//*[@id='see-also']//a/@href")[0])
        assert linked.texts("//h1") == ["Manzoni"]
        assert server.get(linked.find("//*[@id='data']//a/@href")[0]).type == "text/turtle"
        assert server.get(home.find("//header//nav/a/@href")[1], accept="text/html").find("//textarea")
        assert server.get("/search?q=rech&format=json").json["results"][0]["id"] == "search"
