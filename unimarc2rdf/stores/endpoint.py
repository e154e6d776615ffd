"""A store that is reached by the SPARQL 1.1 Protocol."""

import re
import ssl
import threading
import urllib.request
from collections.abc import Sequence
from contextlib import suppress
from email.message import Message
from http.client import HTTPException, IncompleteRead, InvalidURL
from time import sleep, time
from typing import NamedTuple
from urllib.error import URLError
from urllib.parse import quote, urlsplit

import msgspec
from SPARQLWrapper import JSON, POST, POSTDIRECTLY, SPARQLWrapper

from ..errors import ConfigError, StoreError
from ..settings.login import Login
from ..settings.network import PRIVATE_AUTHORITY, is_loopback, one_line, retry_after
from .base import CutShort, Insert, NoAnswer, Operation

TIMEOUT = 120.0
BACKOFF = (0.5, 1.0, 2.0, 4.0, 8.0)  # seconds before each new try
# For some users Virtuoso cannot compile 1,500 triples in one operation, though long ones are faster where it can.
_TOO_LONG, _FEW_TRIPLES = "Error SP031", 1000
_LONGEST_WAIT = 300
_NOT_DONE = (429, 503)  # the store did not begin the work
_PERHAPS_DONE = (502, 504)
_DEADLOCK = b"Virtuoso 40001"  # comes with status 500; the transaction was rolled back
_TOO_LARGE = re.compile(r"Virtuoso \w+ Error SR(171|325)")  # for the time or the log that one transaction may take
_LOG_FULL = "Virtuoso 40005 Error SR325"

_REMEDIES = {
    400: "If the store takes updates at another address, give that with --update-endpoint.",
    401: "Check --user and its password, or the token.",
    403: "Give a login with the right to read and update all the graphs of the push.",
    404: "Check the address. It is that of the SPARQL service, such as /query, /update or /sparql.",
    405: "Check the address. If the store takes updates at another, give that with --update-endpoint.",
    413: "Let the store, or the proxy before it, take requests of 1 MB.",
    415: "If the store takes updates at another address, give that with --update-endpoint.",
}
_LATER = "Push again when the store is back; what is done is not sent twice."
_CUT = "cut its answer short. Raise its limit on the time or the rows of a query, then push again."
_STALE = re.compile(r'stale="?true', re.I).search
_DENIED = re.compile(r"permission|denied|not granted|SECURITY", re.I)


class _Term(msgspec.Struct):
    value: str


class _Bindings(msgspec.Struct):
    bindings: list[dict[str, _Term]]


class _Results(msgspec.Struct):
    results: _Bindings


class _Answer(NamedTuple):
    status: int
    headers: Message
    body: bytes


class _Service(SPARQLWrapper):
    """SPARQLWrapper for one address and one kind of request, without its guesses, its redirects and global opener."""

    def __init__(self, url: str, updates: bool, login: Login, timeout: float) -> None:
        self._updates, self.login, self.seconds = updates, login, timeout
        super().__init__(url, returnFormat=JSON, agent="unimarc2rdf")
        self._composing = threading.Lock()
        self.setMethod(POST)
        self.setOnlyConneg(True)
        if updates:
            self.setRequestMethod(POSTDIRECTLY)
        place = urlsplit(url)
        # A proxy reads all of a request that is not encrypted, the secret too.
        direct = is_loopback(place.hostname or "") or (login and place.scheme == "http")
        self._opener = urllib.request.OpenerDirector()
        self._opener.add_handler(urllib.request.ProxyHandler({} if direct else None))
        self._opener.add_handler(urllib.request.HTTPHandler())
        self._opener.add_handler(urllib.request.HTTPSHandler())

    def _parseQueryType(self, query: str) -> str:
        return "INSERT" if self._updates else "SELECT"

    def post(self, text: str) -> _Answer:
        answer = self._post(text)
        for again in (False, True):  # a wrong password is tried once, but a nonce may expire as soon as it is given
            challenges = answer.headers.get_all("WWW-Authenticate", []) if answer.status in (401, 403) else None
            if challenges is not None and (not again or _STALE("".join(challenges))) and self.login.learn(challenges):
                answer = self._post(text)
        return answer

    def _post(self, text: str) -> _Answer:
        with self._composing:
            self.setQuery(text)
            request = self._createRequest()
        request.full_url = self.endpoint  # without the "?" that POSTDIRECTLY appends
        # Without this, RDF4J Server and Blazegraph read Latin-1.
        request.add_header("Content-Type", f"{request.get_header('Content-type')}; charset=UTF-8")
        request.add_header("Accept", "*/*" if self._updates else "application/sparql-results+json")
        if authorization := self.login.header(self.endpoint):
            request.add_header("Authorization", authorization)
        with self._opener.open(request, timeout=self.seconds) as response:
            return _Answer(response.status, response.headers, response.read())


class Endpoint:
    """The login is for the host that takes the updates. Queries get it only if they go to that host as safely."""

    batch_triples = 4000  # Virtuoso takes under 5,000
    batch_bytes = 700_000  # nginx takes 1 MB unless told otherwise
    lanes = 2  # the store works on one request while the other travels
    shared = True
    epoch = ""

    def __init__(self, url: str, update_url: str | None, login: Login, timeout: float = TIMEOUT) -> None:
        url, update_url = _checked(url), _checked(update_url or url)
        reading, writing = urlsplit(url), urlsplit(update_url)
        shared = reading.hostname == writing.hostname and reading.scheme in (writing.scheme, "https")
        self._queries = _Service(url, False, login if shared else Login(), timeout)
        self._updates = _Service(update_url, True, login, timeout)
        self.patience = 10 * timeout
        self._slow_queries = _Service(url, False, self._queries.login, self.patience)
        self._slow_updates = _Service(update_url, True, login, self.patience)
        self._login, self._thread = login, threading.local()
        self._inserted = self.batch_triples  # in one operation

    def select(self, query: str, slow: bool = False) -> list[dict[str, str]]:
        service = self._slow_queries if slow else self._queries
        answer = self._send(service, query, repeatable=True)
        try:
            bindings = msgspec.json.decode(answer.body, type=_Results).results.bindings
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            if not isinstance(error, msgspec.ValidationError) and answer.body[:100].lstrip().startswith(b"{"):
                raise StoreError(f"{service.endpoint} {_CUT}") from None
            remedy = "That is no SPARQL result, and nothing was stored. " + _REMEDIES[404]
            raise self._refusal(service, answer, remedy) from None
        rows = [{name: term.value for name, term in row.items()} for row in bindings]
        if "X-SPARQL-MaxRows" in answer.headers:
            raise CutShort(f"{service.endpoint} {_CUT} It gave {len(rows):,} rows (ResultSetMaxRows).", rows)
        return rows

    def update(self, operations: Sequence[Operation], slow: bool = False, deadline: float | None = None) -> None:
        if self._login.user and not hasattr(self._thread, "greeted"):
            # A store that refuses a long request may hang up before its challenge can be read.
            self._send(self._updates, "DROP SILENT GRAPH <urn:unimarc2rdf:none>", True, deadline)
            self._thread.greeted = True
        most = self._inserted
        text = " ;\n".join([_sparql(operation, most) for operation in operations])
        try:
            self._send(self._slow_updates if slow else self._updates, text, not slow, deadline)
        except StoreError as error:
            if _TOO_LONG in str(error) and most > _FEW_TRIPLES and not slow:
                self._inserted = _FEW_TRIPLES
                self.update(operations, slow, deadline)
            elif slow and _LOG_FULL in str(error):
                self._send(self._slow_updates, f"DEFINE sql:log-enable 3\n{text}", False, deadline)  # row by row
            else:
                raise

    def _send(self, service: _Service, text: str, repeatable: bool, deadline: float | None = None) -> _Answer:
        waits = iter(BACKOFF)
        while True:
            wait = next(waits, None)
            try:
                answer = service.post(text)
            except (OSError, HTTPException) as error:
                reason = error.reason if isinstance(error, URLError) else error
                failure, not_done = self._unreachable(service, reason), isinstance(reason, ConnectionRefusedError)
                if isinstance(reason, ssl.SSLCertVerificationError | InvalidURL):
                    raise failure from None
            else:
                deadlock = answer.status == 500 and _DEADLOCK in answer.body[:200]
                if deadlock or "Virtuoso" in answer.headers.get("Server", ""):  # a proxy may hide its name
                    self.lanes = 1  # its inserts wait for each other's locks, so two at once are slower
                if answer.headers.get("X-SQL-State") == "S1TAT":  # Virtuoso answers 200 with what it had done
                    raise StoreError(f"{service.endpoint} ran out of time. Raise its MaxQueryExecutionTime.")
                if 200 <= answer.status < 300:
                    return answer
                not_done = answer.status in _NOT_DONE or deadlock
                if not not_done and answer.status not in _PERHAPS_DONE:
                    raise self._refusal(service, answer, self._remedy(service, answer))
                failure, asked = (
                    self._refusal(service, answer, _LATER),
                    retry_after(answer.headers.get("Retry-After", "")),
                )
                if asked > _LONGEST_WAIT:
                    raise self._refusal(service, answer, f"It asks to wait {asked:.0f} seconds. {_LATER}")
                wait = None if wait is None else max(wait, asked)
            if not repeatable and not not_done:
                raise NoAnswer(str(failure))
            if wait is None or (deadline is not None and time() + wait + service.seconds > deadline):
                raise failure
            sleep(wait)

    def _remedy(self, service: _Service, answer: _Answer) -> str:
        if 300 <= answer.status < 400:
            target = self._words(answer.headers.get("Location", "no address").encode())
            return f"That is a redirect to {target}, and nothing was stored. If that is the store, give its address."
        if _TOO_LARGE.search(answer.body[:200].decode(errors="replace")):
            return "Raise MaxQueryExecutionTime and TransactionAfterImageLimit in virtuoso.ini, then push again."
        if answer.status == 401 and not service.login:
            if self._login:
                return "The login is sent only to the host of --update-endpoint. Give an --endpoint on that host."
            return "Log in with --user and UNIMARC2RDF_PASSWORD, or with UNIMARC2RDF_TOKEN."
        if answer.status != 401 and _DENIED.search(answer.body[:500].decode(errors="replace")):
            return _REMEDIES[403] + " Virtuoso takes a login at /sparql-auth."
        return _REMEDIES.get(answer.status, "See the store's log, then push again.")

    def _refusal(self, service: _Service, answer: _Answer, remedy: str) -> StoreError:
        words = self._words(answer.body)
        return StoreError(f"{service.endpoint} answered {answer.status}{f': {words}' if words else '.'}\n{remedy}")

    def _unreachable(self, service: _Service, reason: object) -> StoreError:
        if isinstance(reason, TimeoutError):
            message = f"{service.endpoint} timed out: no answer within {service.seconds:g} seconds. Raise --timeout."
            return StoreError(f"{message} {_LATER}")
        if isinstance(reason, IncompleteRead):
            return StoreError(f"{service.endpoint} {_CUT}")
        remedy = f"Check the address, and that the store runs. {_LATER}"
        if isinstance(reason, ssl.SSLCertVerificationError):
            remedy = PRIVATE_AUTHORITY
        return StoreError(f"Cannot reach {service.endpoint}: {self._words(str(reason).encode())}\n{remedy}")

    def _words(self, body: bytes) -> str:
        """What the store says, as one short line that is safe to print."""
        text = body[:20_000].decode(errors="replace").partition("SPARQL query:")[0]  # Virtuoso repeats the request
        return one_line(text, [self._login], is_markup=text.lstrip().startswith("<"))


def _sparql(operation: Operation, most: int) -> str:
    if not isinstance(operation, Insert):
        return operation
    # SPARQL reads \u escapes before anything else, even after a backslash, so the u itself must be one.
    triples = operation.triples.decode().replace("\\u", "\\\\u0075").replace("\\U", "\\\\u0055")
    lines = triples.removesuffix("\n").split("\n")
    pieces = ["\n".join(lines[start : start + most]) for start in range(0, len(lines), most)]
    return " ;\n".join(f"INSERT DATA {{ GRAPH <{operation.graph}> {{\n{piece}\n}} }}" for piece in pieces)


def _checked(url: str) -> str:
    if "@" in url.split("//", 1)[-1].partition("?")[0]:  # the address is not repeated, since it may hold a password
        raise ConfigError("An endpoint's address cannot hold a login. Use --user and UNIMARC2RDF_PASSWORD.")
    with suppress(ValueError):
        place = urlsplit(url)
        if place.scheme in ("http", "https") and place.hostname and place.port != 0 and " " not in place.netloc:
            host = place.netloc.encode("idna").decode()
            path, query = (quote(part, safe="%/:=&?+,;@!$'()*") for part in (place.path, place.query))
            return place._replace(netloc=host, path=path, query=query, fragment="").geturl()
    raise ConfigError(f"The endpoint {url!r} is not an address such as http://localhost:7878/query.")
