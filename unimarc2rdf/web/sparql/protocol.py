"""The query operation of the SPARQL 1.1 Protocol, and a form for it."""

import asyncio
import csv
import io
import json
import threading
from collections.abc import Iterator
from typing import Any

from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from ...model import Text
from .. import negotiation
from ..graph import cased
from ..pages.entry import Link
from ..refusal import Refusal
from ..services.dataset import GRAPHS, service
from ..visit import FORM, Visit
from .worker import Answer, Query

_QUERY, _UPDATE = "application/sparql-query", "application/sparql-update"
_TABLES = {
    "json": "application/sparql-results+json",
    "xml": "application/sparql-results+xml",
    "csv": "text/csv",
    "tsv": "text/tab-separated-values",
}
_ROWS_SHOWN = 1000

EXAMPLES = {
    "example-headings": """SELECT ?concept ?heading
WHERE {
  ?concept a skos:Concept ;
           skos:prefLabel ?heading .
}
LIMIT 20""",
    "example-classes": """SELECT ?class (COUNT(*) AS ?entries)
WHERE {
  ?entry skos:inScheme ?scheme ;
         a ?class .
}
GROUP BY ?class
ORDER BY DESC(?entries)""",
    "example-variants": """SELECT ?variant ?heading
WHERE {
  ?concept skos:altLabel ?variant ;
           skos:prefLabel ?heading .
}
LIMIT 20""",
    "example-changes": """SELECT ?concept ?changed
WHERE {
  ?concept a skos:Concept ;
           dct:modified ?changed .
}
ORDER BY DESC(STR(?changed))
LIMIT 20""",
    "example-matches": """SELECT ?concept ?elsewhere
WHERE {
  ?concept skos:exactMatch|skos:closeMatch|rdfs:seeAlso ?elsewhere .
}
LIMIT 20""",
}


async def sparql(visit: Visit) -> Response:
    if visit.request.method == "POST":
        await _take_body(visit)
    if "update" in visit.parameters:
        raise Refusal(403, "query-update")
    texts, asked = visit.parameters.get("query", []), visit.parameter("format")
    if asked == "spreadsheet":
        answer = await _answer(visit, visit.parameter("query"), _TABLES["json"], "")
        return await run_in_threadpool(_spreadsheet, visit, answer)
    if asked not in _TABLES | GRAPHS and visit.accepts_html([*_TABLES.values(), *GRAPHS.values()]):
        return await _form(visit, visit.parameter("query"))
    if not texts and visit.request.method != "POST":
        wanted = GRAPHS.get(asked) or negotiation.media_type(visit.header("accept"), ["text/html", *GRAPHS.values()])
        if wanted:
            return await (_form(visit, "") if wanted == "text/html" else run_in_threadpool(service, visit))
    if len(texts) != 1:
        raise Refusal(400, "query-missing")
    table, graph = (
        offered.get(asked) or negotiation.media_type(visit.header("accept"), offered.values())
        for offered in (_TABLES, GRAPHS)
    )
    answer = await _answer(visit, texts[0], table, graph)
    return visit.send(answer.body, answer.media_type)


async def _take_body(visit: Visit) -> None:
    media_type, body = await visit.body(FORM, _QUERY, _UPDATE)
    if media_type != FORM:
        try:
            visit.parameters.setdefault("query" if media_type == _QUERY else "update", []).append(body.decode())
        except UnicodeDecodeError:
            raise Refusal(400, "not-utf-8") from None


async def _answer(visit: Visit, text: str, table_type: str, graph_type: str) -> Answer:
    site, graph = visit.site, visit.edition.source.graph
    default, named = (
        [one for one in visit.parameters.get(name, []) if one] for name in ("default-graph-uri", "named-graph-uri")
    )
    unstated = not default and not named
    query = Query(
        text=text,
        prefixes={"": visit.index.scheme, **site.vocabulary.mapping.prefixes},
        base=visit.index.scheme,
        in_default=unstated or graph in default,
        in_named=unstated or graph in named,
        table_type=table_type,
        graph_type=graph_type,
        rows=site.query_rows,
        seconds=site.query_seconds,
    )
    gone = threading.Event()
    watcher = asyncio.create_task(_watch(visit, gone))
    try:
        return await visit.edition.queries.answer(query, gone)
    finally:
        watcher.cancel()


async def _watch(visit: Visit, gone: threading.Event) -> None:
    while (await visit.request.receive())["type"] != "http.disconnect":
        pass
    gone.set()


async def _form(visit: Visit, text: str) -> Response:
    status, problem, answer = 200, "", None
    if text.strip():
        try:
            answer = await _answer(visit, text, _TABLES["json"], GRAPHS["turtle"])
        except Refusal as refusal:
            status, problem = refusal.args[0], visit.say(*refusal.args[1:])
    return await run_in_threadpool(_page, visit, text, status, problem, answer)


def _page(visit: Visit, text: str, status: int, problem: str, answer: Answer | None) -> Response:
    shown: dict[str, object] = {}
    if answer and answer.media_type == GRAPHS["turtle"]:
        shown = {"document": answer.body.decode(), "formats": list(GRAPHS)}
    elif answer and "boolean" in (result := json.loads(answer.body)):
        shown = {"document": visit.say("yes" if result["boolean"] else "no"), "formats": ["json", "xml"]}
    elif answer:
        columns, rows = result["head"]["vars"], result["results"]["bindings"]
        cells = [[_cell(visit, row.get(column)) for column in columns] for row in rows[:_ROWS_SHOWN]]
        shown = {"columns": columns, "rows": cells, "count": len(rows), "formats": ["spreadsheet", "json", "xml"]}
    text = text or next(iter(EXAMPLES.values()))
    return visit.page("sparql.html", status, text=text, examples=EXAMPLES, problem=problem, shown=shown)


def _spreadsheet(visit: Visit, table: Answer) -> Response:
    """The CSV of the protocol is exact, so a spreadsheet would run a heading that looks like a formula."""
    sheet = io.StringIO()
    csv.writer(sheet).writerows(map(visit.site.as_cell, row) for row in _rows(table.body))
    response = visit.send(sheet.getvalue().encode("utf-8-sig"), _TABLES["csv"])
    response.headers["content-disposition"] = 'attachment; filename="results.csv"'
    return response


def _rows(results: bytes) -> Iterator[list[str]]:
    table = json.loads(results)
    yield (columns := table["head"].get("vars", []))
    for row in table.get("results", {}).get("bindings", []):
        yield [str(row[column]["value"]) if column in row else "" for column in columns]


def _cell(visit: Visit, term: dict[str, Any] | None) -> Link | Text:
    if term and term["type"] == "uri":
        return Link(term["value"], visit.index.entry(term["value"]))
    return (str(term["value"]), cased(term.get("xml:lang", ""))) if term else ("", "")
