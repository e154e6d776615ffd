import socket
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import psutil
import pyoxigraph
import pytest
import rdflib
from SPARQLWrapper import GET, JSON, POST, POSTDIRECTLY, SPARQLWrapper
from support.site import BASE, serving, until

HEADING = f"SELECT ?heading {{ <{BASE}ajar> <http://www.w3.org/2004/02/skos/core#prefLabel> ?heading }}"
ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p }"


def ask(site, query, **headers):
    return site.post("/sparql", {"query": query}, **headers)


@pytest.mark.parametrize(("method", "directly"), [(GET, False), (POST, False), (POST, True)])
def test_sparqlwrapper_queries_it(site, method, directly):
    client = SPARQLWrapper(site.url + "/sparql", returnFormat=JSON)
    client.setMethod(method)
    if directly:
        client.setRequestMethod(POSTDIRECTLY)
    client.setQuery(HEADING)
    assert client.queryAndConvert()["results"]["bindings"] == [
        {"heading": {"type": "literal", "value": "Ajar, Émile", "xml:lang": "fr"}}
    ]


def test_sparqlwrapper_gets_xml_and_graphs_by_default(site):
    client = SPARQLWrapper(site.url + "/sparql")
    client.setQuery("ASK { ?s ?p ?o }")
    assert client.queryAndConvert().getElementsByTagName("boolean")[0].firstChild.data == "true"
    client.setQuery(f"DESCRIBE <{BASE}ajar>")
    assert (rdflib.URIRef(BASE + "ajar"), rdflib.RDF.type, rdflib.SKOS.Concept) in client.queryAndConvert()


def test_result_formats(site):
    assert ask(site, HEADING).type == "application/sparql-results+json"
    assert ask(site, HEADING, accept="text/csv").text == 'heading\r\n"Ajar, Émile"\r\n'
    assert ask(site, HEADING, accept="text/tab-separated-values").text == '?heading\n"Ajar, Émile"@fr\n'
    assert ask(site, HEADING, accept="text/turtle").status == 406
    for media_type in ("text/turtle", "application/ld+json", "application/n-triples", "application/rdf+xml"):
        reply = ask(site, "CONSTRUCT WHERE { :ajar skos:prefLabel ?heading }", accept=media_type)
        assert [str(one) for one in rdflib.Graph().parse(data=reply.text, format=reply.type).objects()] == [
            "Ajar, Émile"
        ]


@pytest.mark.parametrize(
    "query",
    [
        "SELECT * {}",
        "SELECT ?x {}",
        "SELECT * { FILTER(false) }",
        r'SELECT * { VALUES (?x ?y) { ("a\tb\n\"c" UNDEF) (UNDEF UNDEF) (1.5 true) ("" 1e3) ("x"@en <urn:a>) } }',
    ],
)
def test_counting_the_rows_does_not_change_them(site, query):
    expected = pyoxigraph.Store().query(query).serialize(format=pyoxigraph.QueryResultsFormat.JSON)
    assert ask(site, query).text == expected.decode()


def test_the_dataset_of_the_protocol(site):
    for graph, expected in ((BASE, True), ("urn:example:other", False)):
        for name, query in (("default", "ASK { ?s ?p ?o }"), ("named", "ASK { GRAPH ?g { ?s ?p ?o } }")):
            assert site.get("/sparql", {"query": query, f"{name}-graph-uri": graph}).json["boolean"] is expected


def test_cors(site):
    assert ask(site, HEADING, origin="https://app.example").headers["access-control-allow-origin"] == "*"
    reply = site.send("OPTIONS", "/sparql", access_control_request_headers="content-type")
    assert "POST" in reply.headers["access-control-allow-methods"]
    assert reply.headers["access-control-allow-headers"] == "content-type"


def test_no_update(site):
    assert site.post("/sparql", {"update": "DROP ALL"}).status == 403
    assert site.send("POST", "/sparql", "DROP ALL", content_type="application/sparql-update").status == 403
    assert ask(site, "DROP ALL").status == 400
    assert ask(site, "ASK { ?s ?p ?o }").json["boolean"]


def test_bad_requests(site):
    assert "1:" in ask(site, "SELECT {").text
    assert ask(site, "SELECT {").status == ask(site, "").status == site.post("/sparql", {}).status == 400
    assert site.get("/sparql?query=ASK{}&query=ASK{}").status == 400
    assert site.send("POST", "/sparql", "ASK {}", content_type="text/plain").status == 415
    assert site.send("POST", "/sparql", b"\xff", content_type="application/sparql-query").status == 400
    assert site.send("POST", "/sparql", "#" * 1_000_001, content_type="application/sparql-query").status == 413


@pytest.mark.parametrize(
    "query",
    [
        "ASK { SERVICE <URL> { ?s ?p ?o } }",
        "SELECT * { sErViCe SILENT<URL>{ ?s ?p ?o } }",
        "SELECT * { SERVICESILENT <URL> { ?s ?p ?o } }",
        "SELECT * { SERVICE # a comment\n SILENT <URL> { ?s ?p ?o } }",
        r"SELECT * { \u0053ERVI\U00000063E <URL> { ?s ?p ?o } }",
        "PREFIX : <URL> SELECT * { ?s ?p ?o.SERVICE: { ?a ?b ?c } }",
        "PREFIX : <URL> PREFIX SERVICE: <urn:a> SELECT * { SERVICE:x { ?a ?b ?c } }",
        "PREFIX : <URL> PREFIX trueSERVICe: <urn:a> SELECT * { OPTIONAL { ?s ?p true } ?s ?p 1SERVICE:x {} }",
        "PREFIX : <URL> PREFIX trueSERVICe: <urn:a> SELECT * { ?s ?p trueSERVICE:x {} }",
        "PREFIX : <URL> SELECT * { FILTER(1<2)SERVICE:x#>\n{ ?s ?p ?o } }",
        "SELECT * { BIND('''#''' AS ?x) BIND(<URL> AS ?u) SERVICE ?u { ?s ?p ?o } }",
        "SELECT (EXISTS { SERVICE <URL> { ?s ?p ?o } } AS ?x) {}",
    ],
)
def test_service_is_refused_however_it_is_written(site, query):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        reply = ask(site, query.replace("URL", f"http://127.0.0.1:{listener.getsockname()[1]}/"))
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
    assert reply.status == 400
    assert "SERVICE is not allowed" in reply.text or "\\u" in query or "comment" in query


def test_the_word_service_is_free_elsewhere(site):
    query = 'PREFIX service: <urn:service:> SELECT ?service { BIND(CONCAT("Service ", STR(service:a)) AS ?service) }'
    assert ask(site, query + " # SERVICE").json["results"]["bindings"][0]["service"]["value"] == "Service urn:service:a"


@pytest.mark.parametrize("form", ["SELECT *", "CONSTRUCT { [] ?p ?o }"])
def test_the_row_limit(site, form):
    query = form + " { ?s ?p ?o . ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"
    assert ask(site, query + " LIMIT 100").status == 200
    for ending in (" LIMIT 101", ""):
        reply = ask(site, query + ending)
        assert (reply.status, "stopped at the limit of 100 rows" in reply.text) == (400, True)


def test_a_query_that_kills_its_worker_harms_no_other(site):
    reply = ask(site, "ASK " + "{" * 100_000 + "}" * 100_000)
    assert reply.status in (400, 503)
    assert ask(site, HEADING).status == 200


def workers(server):
    return [one for one in psutil.Process(server.process.pid).children() if "spawn_main" in " ".join(one.cmdline())]


def test_a_query_past_the_time_limit_is_stopped(records):
    with serving("--query-timeout", 3, records=records) as server:
        assert ask(server, HEADING).status == 200
        (worker,) = workers(server)
        reply = ask(server, ENDLESS)
        assert (reply.status, "stopped at the time limit of 3 s" in reply.text) == (503, True)
        assert not worker.is_running()
        assert ask(server, HEADING).status == 200


def test_pages_answer_during_long_queries_and_closing_ends_them(records):
    with ThreadPoolExecutor() as pool, serving("--query-timeout", 600, records=records) as server:
        replies = [pool.submit(ask, server, ENDLESS) for _ in range(2)]
        busy = until(lambda: len(found := workers(server)) == 2 and found)
        assert server.get("/authority/sand").status == server.get("/search?q=s").status == 200
        assert not any(reply.done() for reply in replies)
    assert [reply.result().status for reply in replies] == [503, 503]
    assert not any(worker.is_running() for worker in busy)


def test_a_query_whose_client_has_gone_is_stopped(records):
    with serving("--query-timeout", 600, records=records) as server:
        with socket.create_connection(("127.0.0.1", int(server.port))) as client:
            client.sendall(f"GET /sparql?query={quote(ENDLESS)} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
            (worker,) = until(lambda: workers(server))
        until(lambda: not worker.is_running())
        assert ask(server, HEADING).status == 200


def test_every_example_of_the_form_has_results(site):
    for link in site.get("/sparql").find("//*[@id='examples']//a/@href"):
        assert site.get(link, accept="text/html").find("//table//td")


def test_the_form_gives_a_spreadsheet_no_formula(site):
    query = 'SELECT ?x ?y { VALUES ?x { "=1+1" "Émile" } }'
    assert "spreadsheet" in ask(site, query, accept="text/html").find("//button/@value")
    reply = site.post("/sparql", {"query": query, "format": "spreadsheet"}, accept="text/html")
    assert reply.text.split() == ["\ufeffx,y", "'=1+1,", "Émile,"]


def test_the_form_keeps_a_wrong_query_and_says_why(site):
    page = ask(site, "SELECT </textarea>", accept="text/html", accept_language="fr")
    assert (page.status, page.texts("//textarea")) == (400, ["SELECT </textarea>"])
    assert "pas une requête" in page.texts("//*[@role='alert']")[0]
