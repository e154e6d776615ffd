import gzip
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
import rdflib
from support.graphs import command
from support.site import BASE, serving, until

import unimarc2rdf

EXAMPLES = Path(__file__).parents[2] / "examples"
EXAMPLE = EXAMPLES / "authorities.txt"


def push(folder, heading, **options):
    (folder / "records.txt").write_text(f"001 1\n250 ##$a{heading}\n999 ##$aLocal\n", encoding="utf-8")
    unimarc2rdf.push(folder / "records.txt", store=folder / "store", **{"base_uri": BASE, **options})
    return folder / "store"


def test_the_example_is_served_on_loopback_until_ctrl_c():
    with serving(EXAMPLE, "--config", EXAMPLES / "config.toml") as server:
        assert "12 records read" in server.log
        assert server.get("/", accept_language="fr").texts("//h1") == ["Fichier d’autorité d’exemple"]
        assert "Example Library" in server.get("/").texts("//dd")
        listening = [one for one in psutil.Process(server.process.pid).net_connections() if one.status == "LISTEN"]
        assert [one.laddr.ip for one in listening] == ["127.0.0.1"]
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait() == 130


def test_a_push_reaches_the_running_site_without_a_failed_request(tmp_path):
    store = push(tmp_path, "Chats")
    with serving("--store", store) as server, ThreadPoolExecutor() as pool:

        def heading():
            reply = server.get("/authority/1")
            assert reply.status == 200
            return reply.texts("//h1")[0]

        assert heading() == "Chats"
        assert server.get("/sparql", {"query": 'ASK { :1 skos:prefLabel "Chats" }'}).json["boolean"]
        for new in ("Chiens", "Loups"):
            changed = pool.submit(until, lambda new=new: heading() == new)
            push(tmp_path, new)
            changed.result()
        assert server.get("/search?q=lou").texts("//main//li//a") == ["Loups"]
        assert server.get("/search?q=cha").texts("//main//li//a") == []
        assert server.get("/sparql", {"query": 'ASK { :1 skos:prefLabel "Loups" }'}).json["boolean"]
        until(lambda: len(list(server.temporary.glob("unimarc2rdf-*"))) == 1)
        push(tmp_path, "Loups")
        assert len(list((store / "snapshots").iterdir())) == 1


def test_a_store_that_goes_wrong_leaves_the_site_as_it_was(tmp_path):
    store = push(tmp_path, "Chats")
    with serving("--store", store) as server:
        (store / "unimarc2rdf.json").write_text("damaged")
        until(lambda: "stays as it was" in server.log)
        assert server.get("/authority/1").texts("//h1") == ["Chats"]


def test_only_the_chosen_graph_is_published(tmp_path):
    push(tmp_path, "Secret", graph="urn:example:draft")
    store = push(tmp_path, "Chats")
    undecided = command("serve", "--store", store, "--port", 0)
    assert (undecided.returncode, "--graph" in undecided.stderr) == (2, True)
    with serving("--store", store, "--graph", BASE) as server:

        def answer(query):
            return server.get("/sparql", {"query": query}, accept="text/csv").text.split()[1:]

        assert answer("SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }") == [BASE]
        for dataset in ("FROM <urn:example:draft>", "FROM NAMED <urn:example:draft>", ""):
            pattern = '{ ?s ?p "Secret" } UNION { GRAPH <urn:example:draft> { ?s ?p ?o } }'
            assert answer(f"SELECT ?s {dataset} {{ {pattern} }}") == []


def test_terms_of_a_local_mapping_are_served_without_it(tmp_path):
    rules = '[prefixes]\nlocal = "https://library.example/terms#"\n[unimarc.fields.999]\n'
    (tmp_path / "local.toml").write_text(rules + 'use = "note"\nproperty = "local:remark"\nsubfields = "a"\n')
    with serving("--store", push(tmp_path, "Chats", mapping=tmp_path / "local.toml")) as server:
        assert "Local" in server.get("/authority/1").texts("//dd")
        for media_type in ("text/turtle", "application/ld+json", "application/n-triples", "application/rdf+xml"):
            graph = rdflib.Graph().parse(data=server.get("/authority/1", accept=media_type).text, format=media_type)
            assert list(graph.objects(None, rdflib.URIRef("https://library.example/terms#remark"))) == [
                rdflib.Literal("Local")
            ]
        for ending, syntax in (("ttl", "turtle"), ("nt", "nt"), ("jsonld", "json-ld")):
            whole = rdflib.Graph().parse(data=gzip.decompress(server.get(f"/download.{ending}.gz").body), format=syntax)
            assert set(graph) < set(whole)


def test_the_config_file_sets_the_store_and_the_limits(tmp_path):
    push(tmp_path, "Chats")
    (tmp_path / "config.toml").write_text('store = "store"\nprofile = "full"\n[serve]\nquery-rows = 2\n')
    with serving("--config", tmp_path / "config.toml") as server:
        assert "limit of 2 rows" in server.get("/sparql", {"query": "SELECT * { ?s ?p ?o }"}).text


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ([], "Give the files"),
        (["absent.mrc"], "absent.mrc"),
        (["--store", "absent"], "holds no finished push"),
        ([EXAMPLE, "--store", "absent"], "not both"),
        (["--store", "absent", "--profile", "skos"], "--profile is for files"),
        ([EXAMPLE, "--query-timeout", "nan"], "query-timeout must be"),
        ([EXAMPLE, "--catalogue-link", "javascript:find({id})"], "catalogue-link must"),
        ([EXAMPLE, "--catalogue-link", "https://opac.example/"], "hold {id}"),
        ([EXAMPLE, "--theme", "absent"], "Cannot read the theme absent"),
        ([EXAMPLE, "--graph", "no address"], "not an absolute address"),
    ],
)
def test_a_wrong_call_is_explained(tmp_path, arguments, says):
    done = command("serve", "--port", 0, *arguments, cwd=tmp_path, timeout=120)
    assert (done.returncode, says in done.stderr) == (2, True), done.stderr


def test_a_port_in_use_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = command("serve", EXAMPLE, "--port", taken.getsockname()[1], timeout=120)
    assert (done.returncode, "Choose another --port" in done.stderr) == (2, True)


def test_without_the_extra_the_message_gives_the_command():
    code = "import sys; sys.modules['uvicorn'] = None; from unimarc2rdf.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", code, "serve", EXAMPLE], capture_output=True, text=True, timeout=120)
    assert (done.returncode, 'pip install ".[serve]"' in done.stderr) == (2, True)
