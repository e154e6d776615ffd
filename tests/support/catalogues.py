"""Records for a harvest, and the services that hold them: a real Zebra, a real oaipmh, and ones that are played."""

import base64
import json
import socket
import subprocess
import threading
import time
from contextlib import contextmanager, suppress
from datetime import datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from lxml import etree
from oaipmh import common, metadata, server
from support.graphs import BASE, convert_files
from support.servers import free_ports

SLIM = "http://www.loc.gov/MARC21/slim"
HANG_UP = "hang up"


def topic(number, heading=None, version="20200101000000", status="n", broader=None):
    """A UNIMARC record as MARCXML. With the heading "" it has none."""
    heading = f"Sujet {number}" if heading is None else heading
    field = '<datafield tag="{}" ind1=" " ind2=" ">{}</datafield>'.format
    subfield = '<subfield code="{}">{}</subfield>'.format
    parts = [
        f"<leader>00000{status}x  j2200000   45  </leader>",
        f'<controlfield tag="001">{number}</controlfield>' if number else "",
        f'<controlfield tag="005">{version}.0</controlfield>' if version else "",
        field("100", subfield("a", "20010125afrey50      ba0")) + field("250", subfield("a", heading))
        if heading
        else "",
        field("550", subfield("3", broader) + subfield("5", "g") + subfield("a", f"Sujet {broader}"))
        if broader
        else "",
    ]
    return f'<record xmlns="{SLIM}">{"".join(parts)}</record>'


def collection(records):
    return f'<collection xmlns="{SLIM}">{"".join(records)}</collection>'


def export(path, records):
    path.write_text(collection(records), encoding="utf-8")
    return path


def counts(summary):
    return summary.added, summary.changed, summary.deleted, summary.unchanged


def published(path):
    """The label of each concept by its 001, with a dagger before it if it is deprecated."""
    rows = convert_files(path).query(
        "SELECT * { ?c a skos:Concept ; skos:prefLabel|rdfs:label ?label OPTIONAL { ?c owl:deprecated ?gone } }"
    )
    return {row["c"].value.removeprefix(BASE): "†" * (row["gone"] is not None) + row["label"].value for row in rows}


def labels(numbers):
    return {str(number): f"Sujet {number}" for number in numbers}


class Request(NamedTuple):
    path: str
    arguments: dict
    headers: dict


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        place = urlsplit(self.path)
        request = Request(place.path, dict(parse_qsl(form or place.query)), dict(self.headers))
        self.server.requests.append(request)
        answer = self.server.fault(request) or self.server.answer(request)
        if answer == HANG_UP:
            return
        status, headers, body = answer if isinstance(answer, tuple) else (200, {}, answer)
        body = body.encode() if isinstance(body, str) else body
        with suppress(OSError):
            self.send_response(status)
            for name, value in {"Content-Length": len(body), **headers}.items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(body)

    do_POST = do_GET

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(answer):
    """`answer(request)` gives a body, HANG_UP, or a status, headers and a body. So may `fault`, which goes first."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as site:
        site.answer, site.fault, site.requests = answer, lambda request: None, []
        site.url = f"http://127.0.0.1:{site.server_port}/"
        threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield site
        finally:
            site.shutdown()


class Repository:
    """What the server of the package oaipmh serves, five items to a page."""

    def __init__(self, granularity="YYYY-MM-DDThh:mm:ssZ", deletions="persistent"):
        self.items, self.granularity, self.deletions = {}, granularity, deletions
        writers = metadata.MetadataRegistry()
        writers.registerWriter("marcxml", lambda parent, record: parent.append(etree.fromstring(record)))
        self._server = server.Server(self, writers, resumption_batch_size=5)

    def put(self, name, record, when=None):
        """Without a record, the item is deleted. It is dated now unless told."""
        self.items[f"oai:example.org:{name}"] = record, when or datetime(*time.gmtime()[:6])

    def __call__(self, request):
        return self._server.handleRequest(dict(request.arguments))

    def identify(self):
        first = datetime(2019, 12, 1)
        return common.Identify("Test", "http://127.0.0.1/", "2.0", [], first, self.deletions, self.granularity, [])

    def listRecords(self, metadataPrefix, set=None, from_=None, until=None):
        return [
            (common.Header(None, name, when, ["auth"], record is None), record, None)
            for name, (record, when) in self.items.items()
            if (from_ or when) <= when <= (until or when) and set in (None, "auth")
        ]


class Koha:
    """The list of authorities and the OAuth2 login, played after Koha's source. Its pages hold at most 4."""

    USER, CLIENT, SECRET = "reader", "client-1", "s3cret-Pa55"

    def __init__(self):
        self.rows, self.tokens = {}, []

    def put(self, id, record, when="2020-01-01T10:00:00+01:00"):
        self.rows[id] = record, when

    def __call__(self, request):
        given = request.arguments
        if request.path == "/api/v1/oauth/token":
            if given != {"grant_type": "client_credentials", "client_id": self.CLIENT, "client_secret": self.SECRET}:
                return 403, {}, json.dumps({"error": "unauthorized_client", "given": given})
            self.tokens.append(f"token-{time.monotonic_ns()}")
            return json.dumps({"access_token": self.tokens[-1], "token_type": "Bearer", "expires_in": 3600})
        basic = "Basic " + base64.b64encode(f"{self.USER}:{self.SECRET}".encode()).decode()
        if request.headers.get("Authorization") not in (basic, *(f"Bearer {token}" for token in self.tokens)):
            return 401, {}, '{"error": "Authentication failure."}'
        if request.path != "/api/v1/authorities":
            return 404, {}, '{"error": "Page not found."}'
        ids = sorted(self.rows, reverse=given.get("_order_by") != "authority_id")
        ids = [id for id in ids if id > json.loads(given["q"])["authority_id"][">"]][: min(int(given["_per_page"]), 4)]
        if request.headers["Accept"] == "application/marcxml+xml":
            return collection(self.rows[id][0] for id in ids)
        return json.dumps([{"authority_id": id, "framework_id": "NC", "modified_date": self.rows[id][1]} for id in ids])


_ZEBRA = {
    "zebra.cfg": "profilePath: .:/usr/share/idzebra-2.0/tab\nattset: bib1.att\nrecordType: dom.dom.xml\nstoreData: 1\nstoreKeys: 1\n",
    "dom.xml": """<dom xmlns="http://indexdata.com/zebra-2.0"><input><xmlreader level="1"/></input>
        <extract><xslt stylesheet="index.xsl"/></extract><retrieve name="marcxml"/></dom>""",
    "index.xsl": f"""<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform" xmlns:m="{SLIM}"
        xmlns:z="http://indexdata.com/zebra-2.0"><template match="/m:record"><z:record z:id="{{m:controlfield[1]}}">
        <z:index name="id:0"><value-of select="m:controlfield[1]"/></z:index></z:record></template></stylesheet>""",
    "cql.properties": "set.cql = info:srw/cql-context-set/1/cql-v1.2\nindex.cql.allRecords = 1=_ALLRECORDS 2=103\n"
    "relation.eq = 2=3\nposition.any = 3=3\nstructure.* =\n",
    "server.xml": """<yazgfs><listen id="l">tcp:127.0.0.1:PORT</listen><server listenref="l"><config>zebra.cfg</config>
        <cql2rpn>cql.properties</cql2rpn><retrievalinfo><retrieval syntax="xml" name="marcxml"/></retrievalinfo>
        </server></yazgfs>""",
}


class Zebra(NamedTuple):
    folder: object
    url: str

    def index(self, records, action="update"):
        command = ["zebraidx", "-d", "authorities", action, export(self.folder / "records.xml", records)]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)


@contextmanager
def zebra(folder, records):
    (port,) = free_ports(1)
    folder.mkdir()
    for name, text in _ZEBRA.items():
        (folder / name).write_text(text.replace("PORT", str(port)))
    catalogue = Zebra(folder, f"http://127.0.0.1:{port}/authorities")
    catalogue.index(records)
    process = subprocess.Popen(["zebrasrv", "-f", "server.xml", "-l", "log.txt"], cwd=folder, stdin=subprocess.DEVNULL)
    try:
        for _ in range(1200):
            assert process.poll() is None, (folder / "log.txt").read_text()
            with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                break
            time.sleep(0.05)
        yield catalogue
    finally:
        process.terminate()
        process.wait()
