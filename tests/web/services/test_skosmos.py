"""The shapes are those of Skosmos's swagger.json and of its RestController."""

import json
from functools import partialmethod

import pytest
import rdflib
from rdflib.compare import isomorphic
from rdflib.namespace import SKOS
from skosmos_client import SkosmosClient
from support.site import BASE, serving

ID, REST = "authorities", "/rest/v1/authorities/"
TOPIC = "http://www.loc.gov/mads/rdf/v1#Topic"


@pytest.fixture
def client(site, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return SkosmosClient(api_base=site.url + "/authority/rest/v1/")


def names(results):
    return [one["uri"].removeprefix(BASE) for one in results]


def test_the_client_reads_the_vocabulary(client):
    assert client.vocabularies("en") == [{"uri": ID, "id": ID, "title": "Authority file"}]
    about = client.get_vocabulary(ID)
    assert (about["defaultLanguage"], about["conceptschemes"][0]["uri"]) == ("fr", BASE)
    assert {"fr", "en"} <= set(about["languages"])
    assert client.types("en") == client.types("en", ID)
    assert {"uri": TOPIC, "label": "Topic", "superclass": str(SKOS.Concept)} in client.types("en")
    top = {"uri": BASE + "animals", "topConceptOf": BASE, "label": "Animaux", "hasChildren": True}
    assert top in client.top_concepts(ID)


def test_the_client_walks_the_hierarchy(client):
    cats, felines, animals = (client.get_concept(ID, BASE + name) for name in ("cats", "felines", "animals"))
    assert (cats.label(), cats.label("en")) == ("Chats", "Cats")
    assert cats.broader() == [{"uri": felines.uri, "prefLabel": "Félidés"}]
    assert cats.broader("en")[0]["prefLabel"] == "Félidés (fr)"
    assert felines.narrower("en") == [{"uri": cats.uri, "prefLabel": "Cats"}]
    assert cats.broaderTransitive() == {
        cats.uri: {"uri": cats.uri, "prefLabel": "Chats", "broader": [felines.uri]},
        felines.uri: {"uri": felines.uri, "prefLabel": "Félidés", "broader": [animals.uri]},
        animals.uri: {"uri": animals.uri, "prefLabel": "Animaux"},
    }
    assert list(animals.narrowerTransitive(limit=2)) == [animals.uri, felines.uri]
    assert names(client.get_concept(ID, BASE + "ajar").related()) == ["gary"]


def test_the_client_searches_and_looks_up(client):
    assert client.search("dupin*", vocabs=ID, lang="fr") == [
        {
            "uri": BASE + "sand",
            "type": ["skos:Concept", "http://www.loc.gov/mads/rdf/v1#PersonalName"],
            "localname": "sand",
            "prefLabel": "Sand, George (1804-1876)",
            "altLabel": "Dupin, Aurore",
            "lang": "fr",
            "vocab": ID,
        }
    ]
    assert len(client.search("*george*")) == 2 and len(client.search("*george*", unique=True)) == 1
    assert names(client.lookup(ID, "chats")) == ["cats"]
    assert names(client.lookup(ID, "Dupin, Aurore", "fr")) == ["sand"]
    for label in ("Chat*", "Sant, Georges", "Chats domestiques"):
        with pytest.raises(ValueError, match="No concept has this label"):
            client.lookup(ID, label)
    with pytest.raises(ValueError, match="not offered"):
        client.groups(ID)


def test_data_is_the_same_in_each_format(client, site, monkeypatch):
    # The client asks for RDF/XML and leaves the format to rdflib, whose default that was only before its release 6.
    with monkeypatch.context() as patch:
        patch.setattr(rdflib.Graph, "parse", partialmethod(rdflib.Graph.parse, format="xml"))
        graph, of_vocabulary = client.data(BASE + "sand"), client.data(BASE + "sand", ID)
    assert (rdflib.URIRef(BASE + "gary"), SKOS.prefLabel, rdflib.Literal("Gary, Romain", "fr")) in graph
    assert isomorphic(graph, of_vocabulary)
    for media_type in ("text/turtle", "application/ld+json"):
        reply = site.get(REST + "data", {"uri": BASE + "sand"}, accept=media_type)
        assert isomorphic(graph, rdflib.Graph().parse(data=reply.text, format=reply.type))
        assert "secret" not in reply.text
    node = site.get(REST + "data", {"uri": BASE + "felines", "format": "application/json"}).json["graph"][0]
    assert (node["prefLabel"], node["broader"]) == ({"lang": "fr", "value": "Félidés"}, {"uri": BASE + "animals"})
    assert site.get(REST + "data?format=text/turtle").headers["location"] == "/authority/download.ttl.gz"


@pytest.mark.parametrize(
    ("parameters", "found"),
    [
        ({"query": "chat"}, []),
        ({"query": "CHATS"}, ["cats"]),
        ({"query": "chat*"}, ["cats"]),
        ({"query": "*lid*s"}, ["felines"]),
        ({"query": "c+*"}, ["cpp"]),
        ({"query": "*漱石*"}, ["soseki"]),
        ({"query": "cats", "lang": "fr"}, []),
        ({"query": "*ats", "lang": "en"}, ["cats"]),
        ({"query": "sant*"}, ["sand"]),
        ({"query": "sant*", "hidden": "false"}, []),
        ({"query": "p*", "type": TOPIC}, ["fishing", "hen"]),
        ({"query": "p*", "type": "skos:Collection"}, []),
        ({"query": "martin*", "offset": 1, "maxhits": 1}, ["martin-2"]),
        ({"parent": BASE + "animals", "lang": "fr"}, ["cats", "felines"]),
        ({"query": "*", "parent": "no address"}, []),
        ({"query": "*", "group": BASE + "animals"}, []),
        ({"query": "*", "scheme": "https://elsewhere.example/"}, []),
        ({"query": "*a" * 400}, []),
    ],
)
def test_search(site, parameters, found):
    assert names(site.get(REST + "search", parameters).json["results"]) == found


def test_search_gives_labels_in_another_language_and_more_fields(site):
    parameters = {"query": "cats", "lang": "en", "labellang": "fr", "fields": "broader prefLabel scopeNote"}
    (hit,) = site.get(REST + "search", parameters).json["results"]
    assert (hit["prefLabel"], hit["matchedPrefLabel"], hit["lang"]) == ("Chats", "Cats", "en")
    assert (hit["prefLabels"], hit["scopeNote"]) == ({"en": "Cats", "fr": "Chats"}, ["Pour le chat domestique"])
    assert hit["broader"] == [{"uri": BASE + "felines", "prefLabel": "Félidés"}]


def test_an_answer_is_json_ld_and_can_be_jsonp(site):
    text = site.get("/rest/v1/label", {"uri": BASE + "cats", "callback": "show"}).text
    graph = rdflib.Graph().parse(data=json.dumps(json.loads(text.removeprefix("show(")[:-2])), format="json-ld")
    assert set(graph) == {(rdflib.URIRef(BASE + "cats"), SKOS.prefLabel, rdflib.Literal("Chats", "fr"))}


@pytest.mark.parametrize(
    ("path", "status", "reason"),
    [
        ("vocabularies", 400, "lang"),
        ("search", 400, "query"),
        ("search?query=a&maxhits=-1", 400, "maxhits"),
        ("search?query=a&fields=a>b", 400, "fields"),
        ("search?query=a&callback=alert(1)", 400, "callback"),
        ("search?query=a&vocab=yso", 404, ID),
        ("yso/label?uri=a", 404, ID),
        ("authorities/label", 400, "uri"),
        ("authorities/broader?uri=a>b", 404, "no entry"),
        ("authorities/hierarchy", 404, "authorities/broaderTransitive"),
        ("data?uri=a&format=text/csv", 406, "text/turtle"),
    ],
)
def test_a_refusal_gives_its_reason(site, path, status, reason):
    reply = site.get("/rest/v1/" + path)
    assert (reply.status, reason in reply.text) == (status, True)


def test_long_lists_are_cut_and_go_on_at_an_offset():
    below = (f"001 n{number}\n250 ##$aSorte {number:04}\n550 ##$3top$5g$aTout" for number in range(1005))
    with serving(records="\n\n".join(["001 top\n250 ##$aTout", *below])) as site:
        first = site.get(REST + "narrower", {"uri": BASE + "top"})
        rest = site.get(REST + "narrower" + first.headers["link"][1:].removesuffix('>; rel="next"'))
        assert names(first.json["narrower"] + rest.json["narrower"]) == [f"n{number}" for number in range(1005)]
        assert (len(rest.json["narrower"]), rest.headers["link"]) == (5, None)
        assert len(site.get(REST + "narrowerTransitive", {"uri": BASE + "top", "limit": 5000}).json["narrowerTransitive"]) == 1000  # fmt: skip
        for parameters, count in (({}, 100), ({"maxhits": 5000}, 1000), ({"offset": 1000}, 5)):
            assert len(site.get(REST + "search", {"query": "sorte*", **parameters}).json["results"]) == count


@pytest.mark.parametrize("number", ["rest/v1/vocabularies", "reconcile/propose"])
def test_a_record_keeps_the_address_of_a_route(number):
    with serving(records=f"001 {number}\n250 ##$aChats\n\n001 rest\n250 ##$aRepos") as site:
        assert site.get(f"/authority/{number.replace('/', '%2F')}?lang=fr").texts("//h1") == ["Chats"]
        assert site.get("/authority/rest").texts("//h1") == ["Repos"]
        assert site.get(f"/authority/-/{number}?lang=fr").type == "application/json"
        assert site.url + "/authority/-/rest/v1/" in site.get("/").texts("//a[@class='address']")
