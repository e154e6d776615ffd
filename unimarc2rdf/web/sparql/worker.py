"""Answers SPARQL queries in a process of its own, since nothing but killing it stops a query that is under way."""

import io
import math
import re
import secrets
import signal
import sys
from contextlib import suppress
from itertools import islice
from multiprocessing.connection import Connection
from typing import NamedTuple

import pyoxigraph
from pyoxigraph import NamedNode, QueryBoolean, QueryResultsFormat, QuerySolutions, QueryTriples, RdfFormat

from ..apart import stand_back
from ..graph import Source
from ..refusal import Refusal

MOST_BYTES = 64 * 2**20
MOST_MEMORY = 2 * 2**30

# The word SERVICE, each letter plain or as an escape of its code point.
_SERVICE = re.compile(
    "".join(rf"((?:{one}|\\u(?:0000)?00(?:{ord(one):x}|{ord(one.upper()):x})))" for one in "service"),
    re.IGNORECASE,
)


class Query(NamedTuple):
    text: str
    prefixes: dict[str, str]
    base: str
    in_default: bool  # whether the published graph is the default graph
    in_named: bool  # whether it is a named graph
    table_type: str  # the media type for SELECT and ASK; "" if the client accepts none
    graph_type: str  # that for CONSTRUCT and DESCRIBE
    rows: int
    seconds: float


class Answer(NamedTuple):
    media_type: str
    body: bytes


def work(connection: Connection, source: Source) -> None:
    """Answer queries until the server closes the connection."""
    _restrain()
    store, graph = pyoxigraph.Store.read_only(source.folder), NamedNode(source.graph)
    with suppress(EOFError, OSError):
        connection.send(None)  # ready
        while True:
            query = connection.recv()
            _die_in(math.ceil(query.seconds) + 5)  # even if the server was killed and cannot end this process
            try:
                answer: Answer | Refusal = _answer(store, graph, query)
            except Refusal as refusal:
                answer = refusal
            except MemoryError:
                answer = Refusal(503, "query-died")
            except (SyntaxError, ValueError, RuntimeError, OSError) as error:
                answer = Refusal(400, "query-wrong", str(error))
            _die_in(0)
            connection.send(answer)


def _restrain() -> None:
    """Leave the memory, too, to the server's pages."""
    stand_back()
    if sys.platform != "win32":
        import resource

        for limit, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, MOST_MEMORY)):
            with suppress(ValueError, OSError):  # the system's own limit is lower
                resource.setrlimit(limit, (most, most))


def _die_in(seconds: int) -> None:
    if sys.platform != "win32":
        signal.alarm(seconds)


def _answer(store: pyoxigraph.Store, graph: NamedNode, query: Query) -> Answer:
    _refuse_service(query)
    # A dataset given here goes before any FROM, which keeps the store's other graphs out of reach.
    result = store.query(
        query.text,
        base_iri=query.base,
        prefixes=query.prefixes,
        default_graph=[graph] if query.in_default else [],
        named_graphs=[graph] if query.in_named else [],
    )
    media_type = query.graph_type if isinstance(result, QueryTriples) else query.table_type
    if not media_type:
        raise Refusal(406, "query-unacceptable")
    if isinstance(result, QueryTriples):
        return Answer(media_type, _triples(result, query))
    table = result if isinstance(result, QueryBoolean) else _table(result, query.rows)
    return Answer(media_type, table.serialize(format=QueryResultsFormat.from_media_type(media_type)) or b"")


def _refuse_service(query: Query) -> None:
    """Let the engine's own parser say whether the word is used as a keyword, for no other reads a query just alike.

    A copy with the word misspelt throughout is as sound as the query if the word stood only in names, strings and
    comments. The misspelling is random, so that no name in the query can be made to coincide with it.
    """
    if not _SERVICE.search(query.text):
        return

    def parse(text: str) -> None:
        pyoxigraph.Store().query(text, base_iri=query.base, prefixes=query.prefixes)

    try:
        parse(_SERVICE.sub(rf"\1\2\3\4x{secrets.token_hex(8)}\5\6\7", query.text))
    except SyntaxError as error:
        try:  # only to tell the reason: GRAPH has the same grammar
            parse(re.sub(r"(?i)GRAPH\s*SILENT", "GRAPH", _SERVICE.sub("GRAPH", query.text)))
        except SyntaxError:
            raise error from None
        raise Refusal(400, "query-service") from None


class _Bounded(io.BytesIO):
    """Stops whoever writes too many lines or bytes."""

    def __init__(self, lines: float) -> None:
        self.lines_left = lines

    def write(self, data: bytes) -> int:  # type: ignore[override]
        self.lines_left -= data.count(b"\n")
        if self.lines_left < 0 or self.tell() + len(data) > MOST_BYTES:
            raise OverflowError
        return super().write(data)


def _table(solutions: QuerySolutions, rows: int) -> QuerySolutions | QueryBoolean:
    """The solutions, if they are within the limits. They are counted as TSV, which has a line for each."""
    lines = _Bounded(rows + 1)
    try:
        solutions.serialize(lines, QueryResultsFormat.TSV)
    except OverflowError:
        raise _too_much(rows if lines.lines_left < 0 else None) from None
    return pyoxigraph.parse_query_results(lines.getvalue(), QueryResultsFormat.TSV)


def _triples(result: QueryTriples, query: Query) -> bytes:
    document = _Bounded(math.inf)
    syntax = RdfFormat.from_media_type(query.graph_type)
    try:
        pyoxigraph.serialize(islice(result, query.rows), document, syntax, prefixes=query.prefixes)
    except OverflowError:
        raise _too_much(None) from None
    if next(result, None) is not None:
        raise _too_much(query.rows)
    return document.getvalue()


def _too_much(rows: int | None) -> Refusal:
    return Refusal(400, "query-rows", rows) if rows else Refusal(400, "query-bytes", MOST_BYTES // 2**20)
