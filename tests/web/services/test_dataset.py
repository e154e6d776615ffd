"""The file can be taken away whole, and describes itself to programs and search engines."""

import gzip
import json
from concurrent.futures import ThreadPoolExecutor

import pytest
import rdflib
from lxml import etree
from rdflib import RDF, VOID, URIRef
from rdflib.compare import isomorphic
from support.graphs import convert
from support.site import BASE, serving

from unimarc2rdf.web.paths import TOOLS

DCAT = rdflib.Namespace("http://www.w3.org/ns/dcat#")
SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")
SITEMAP = "{http://www.sitemaps.org/schemas/sitemap/0.9}"


def embedded(page):
    return [json.loads(one) for one in page.find("//script[@type='application/ld+json']/text()")]


@pytest.mark.parametrize(("ending", "syntax"), [("ttl", "turtle"), ("nt", "nt"), ("jsonld", "json-ld")])
def test_a_download_is_the_dump(site, records, ending, syntax):
    path = f"/authority/download.{ending}.gz"
    assert path in site.get("/").find("//*[@id='downloads']//@href")
    with ThreadPoolExecutor() as pool:
        first, second = pool.map(site.get, [path, path])
    dump = rdflib.Graph().parse(data=convert(records, base_uri=BASE).ntriples, format="nt")
    assert set(rdflib.Graph().parse(data=gzip.decompress(first.body), format=syntax)) == set(dump)
    assert first.body == second.body == site.get(path, range="bytes=0-9").body + site.get(path, range="bytes=10-").body
    assert site.get(path, if_none_match=first.headers["etag"]).status == 304


def test_the_dataset_in_void_and_dcat(site):
    graph = rdflib.Graph().parse(data=json.dumps(embedded(site.get("/"))[1]), format="json-ld")
    for media_type in ("text/turtle", "application/rdf+xml"):
        reply = site.get("/.well-known/void", accept=media_type)
        assert isomorphic(rdflib.Graph().parse(data=reply.text, format=media_type), graph)
        assert site.get("/void", accept=media_type).headers["etag"] == reply.headers["etag"]
    dataset = URIRef(BASE)
    assert set(graph.objects(dataset, RDF.type)) == {VOID.Dataset, DCAT.Dataset}
    assert graph.value(dataset, VOID.entities).value == 26
    assert graph.value(dataset, VOID.sparqlEndpoint) == URIRef(site.url + "/authority/sparql")
    dumps = set(graph.objects(dataset, VOID.dataDump))
    assert dumps == set(graph.objects(dataset, DCAT.distribution / DCAT.downloadURL))
    assert [site.send("HEAD", one.removeprefix(site.url)).type for one in dumps] == ["application/gzip"] * 3


def test_the_endpoint_describes_itself(site):
    graph = rdflib.Graph().parse(site.url + "/sparql")
    service = graph.value(None, RDF.type, SD.Service)
    assert graph.value(service, SD.endpoint) == URIRef(site.url + "/authority/sparql")
    assert graph.value(service, SD.supportedLanguage) == SD.SPARQL11Query
    assert list(graph.objects(service, SD.defaultDataset / SD.namedGraph / SD.name)) == [URIRef(BASE)]


def test_the_sitemap_has_every_record_in_use(site):
    def listed(address, root):
        document = etree.fromstring(site.get(address.removeprefix(site.url)).body)
        assert document.tag == SITEMAP + root
        return [one.text for one in document.iter(SITEMAP + "loc")]

    (part,) = listed(site.get("/robots.txt").text.split("Sitemap: ")[1].strip(), "sitemapindex")
    pages = {one.removeprefix(site.url) for one in listed(part, "urlset")}
    assert len(pages) == 1 + 25 and not {"/authority/absent", "/authority/old-cats"} & pages
    assert {site.get(one).status for one in pages} == {200}
    assert site.get("/sitemap.xml?part=2").status == 404


def test_a_page_tells_search_engines_what_it_is(site):
    page = site.get("/entry?id=sand&lang=fr")
    assert page.find("//link[@rel='canonical']/@href") == [BASE + "sand"]
    assert "Romancière" in page.find("//meta[@name='description']/@content")[0]
    (person,) = embedded(page)
    assert "http://www.idref.fr/026361000" in person.pop("sameAs")
    assert person == {
        "@context": "https://schema.org",
        "@type": "Person",
        "@id": BASE + "sand#entity",
        "name": "Sand, George (1804-1876)",
        "alternateName": ["Dupin, Aurore"],
        "birthDate": "1804-07-01",
        "deathDate": "1876-06-08",
        "description": "Romancière",
        "url": BASE + "sand",
    }
    assert embedded(site.get("/authority/cats"))[0]["@type"] == "DefinedTerm"
    for path in ("/", "/browse", "/tree", "/changes", "/ontology", "/search?q=a", "/sparql"):
        page = site.get(path)
        assert embedded(page) and page.find("//link[@rel='canonical']") and page.find("//meta[@name='description']")


def test_markup_stays_text_in_the_embedded_data(site):
    heading = '<script>document.title="run"</script>, "Bobby" & <b>Tables'
    assert embedded(site.get("/authority/markup"))[0]["name"] == heading
    assert embedded(site.get("/tree?id=markup"))[0]["name"].startswith(heading)


def test_a_record_that_is_named_like_a_route_keeps_its_address():
    names = [name for name in TOOLS if "/" not in name]
    with serving(records="\n".join(f"001 {name}\n250 ##$aSujet {name}\n" for name in names)) as server:
        for name in names:
            assert server.get(f"/authority/{name}?lang=fr").texts("//h1") == [f"Sujet {name}"]
        links = server.get("/").find("//@href[starts-with(., '/authority/-/')] | //@src")
        assert {"/authority/-/changes", "/authority/-/download.nt.gz", "/authority/-/site.js"} <= set(links)
        assert {server.send("HEAD", link).status for link in links} == {200}
