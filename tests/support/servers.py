"""Real triple stores on loopback, for the tests and the benchmark."""

import json
import shutil
import socket
import subprocess
import sysconfig
import time
import urllib.parse
import urllib.request
from contextlib import contextmanager, suppress
from typing import NamedTuple

import pyoxigraph

USER, PASSWORD = "writer", "s3cret-Pa55"
# The package oxigraph puts its program beside Python, which need not be on the PATH.
OXIGRAPH = shutil.which("oxigraph", path=sysconfig.get_path("scripts")) or "oxigraph"

_VIRTUOSO_INI = """
[Database]
DatabaseFile = v.db
ErrorLogFile = v.log
LockFile = v.lck
TransactionFile = v.trx
xa_persistent_file = v.pxa
TempStorage = TempDatabase
[TempDatabase]
DatabaseFile = t.db
TransactionFile = t.trx
[Parameters]
ServerPort = 127.0.0.1:{sql}
DisableUnixSocket = 1
CaseMode = 2
DirsAllowed = .
TransactionAfterImageLimit = 1000000
SchedulerInterval = 0
NumberOfBuffers = 40000
MaxDirtyBuffers = 30000
MaxMemPoolSize = 200000000
MaxQueryMem = 2G
[HTTPServer]
ServerPort = 127.0.0.1:{http}
ServerRoot = vsp
ServerThreads = 10
HTTPThreadSize = 280000
HTTPProxyEnabled = 0
Charset = UTF-8
[SPARQL]
ResultSetMaxRows = 10000
MaxQueryExecutionTime = 60
"""
_VIRTUOSO_USERS = f"""DB.DBA.USER_CREATE('{USER}', '{PASSWORD}'); GRANT SPARQL_UPDATE TO "{USER}";
DB.DBA.RDF_DEFAULT_USER_PERMS_SET('nobody', 1); DB.DBA.RDF_DEFAULT_USER_PERMS_SET('{USER}', 15);"""


class Server(NamedTuple):
    """A client that shares no code with the product, to see what a store holds."""

    name: str
    port: int
    query_path: str
    update_path: str
    login: dict

    def arguments(self, port=None):
        """The arguments of `push`, for the store or for a relay before it."""
        host = f"http://127.0.0.1:{port or self.port}"
        return {"endpoint": host + self.query_path, "update_endpoint": host + self.update_path, **self.login}

    def select(self, query):
        return json.loads(self._post("endpoint", urllib.parse.urlencode({"query": query})))["results"]["bindings"]

    def update(self, text):
        self._post("update_endpoint", text, "application/sparql-update")

    def count(self, graph, pattern="?s ?p ?o"):
        return int(self.select(f"SELECT (COUNT(*) AS ?n) {{ GRAPH <{graph}> {{ {pattern} }} }}")[0]["n"]["value"])

    def graphs(self):
        return {row["g"]["value"] for row in self.select("SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }")}

    def triples(self, graph):
        rows = self.select(f"SELECT ?s ?p ?o {{ GRAPH <{graph}> {{ ?s ?p ?o }} }}")
        return {(row["s"]["value"], row["p"]["value"], _term(row["o"])) for row in rows}

    def _post(self, service, text, type="application/x-www-form-urlencoded"):
        url, passwords = self.arguments()[service], urllib.request.HTTPPasswordMgrWithDefaultRealm()
        passwords.add_password(None, url, USER, PASSWORD)
        handlers = urllib.request.ProxyHandler({}), urllib.request.HTTPDigestAuthHandler(passwords)
        headers = {"Content-Type": type, "Accept": "application/sparql-results+json"}
        with urllib.request.build_opener(*handlers).open(urllib.request.Request(url, text.encode(), headers)) as answer:
            return answer.read()


def _term(term):
    if term.get("datatype", "").endswith("#boolean"):  # Virtuoso answers 1
        return ("true" if term["value"] in ("1", "true") else "false"), ""
    return term["value"] if term["type"] == "uri" else (term["value"], term.get("xml:lang", "").lower())


def plain(quads):
    """Triples of pyoxigraph in the form of `Server.triples`: an address, or a text with its language."""
    return {
        (s.value, p.value, (o.value, o.language or "") if isinstance(o, pyoxigraph.Literal) else o.value)
        for s, p, o, _ in quads
    }


def free_ports(count):
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [one.getsockname()[1] for one in sockets]
    for one in sockets:
        one.close()
    return ports


@contextmanager
def _running(command, folder, server):
    with open(folder / "output.txt", "wb") as output:
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    try:
        for _ in range(1800):
            assert process.poll() is None, (folder / "output.txt").read_text()
            with suppress(OSError):
                server.count("urn:x:none")
                break
            time.sleep(0.1)
        yield server
    finally:
        process.kill()
        process.wait()


@contextmanager
def oxigraph(folder):
    (port,) = free_ports(1)
    command = [OXIGRAPH, "serve", "--location", "data", "--bind", f"127.0.0.1:{port}"]
    with _running(command, folder, Server("oxigraph", port, "/query", "/update", {})) as server:
        yield server


@contextmanager
def virtuoso(folder):
    """Anyone may read; updates need the Digest login."""
    sql, http = free_ports(2)
    (folder / "virtuoso.ini").write_text(_VIRTUOSO_INI.format(sql=sql, http=http))
    server = Server("virtuoso", http, "/sparql", "/sparql-auth", {"user": USER, "password": PASSWORD})
    with _running(["virtuoso-t", "+foreground", "+configfile", "virtuoso.ini"], folder, server):
        command = ["isql-vt", f"127.0.0.1:{sql}", "dba", "dba", f"exec={_VIRTUOSO_USERS}"]
        subprocess.run(command, check=True, capture_output=True)
        yield server
