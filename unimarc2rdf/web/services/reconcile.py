"""The Reconciliation Service API 0.2, with its preview and its suggestion of entities."""

from itertools import islice
from typing import Annotated

import msgspec
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from ..pages.answers import named
from ..pages.entry import Display
from ..pages.searching import MOST_QUERY, search_text
from ..refusal import Refusal
from ..search.lookup import Entry
from ..visit import FORM, Visit
from .matching import candidates

BATCH_SIZE = 50
_ANY = "skos:Concept"
_SUGGESTIONS, _MOST_SUGGESTIONS = 10, 1000


class _Type(msgspec.Struct):
    id: str


class _Query(msgspec.Struct):
    query: Annotated[str, msgspec.Meta(max_length=MOST_QUERY)] | None = None
    type: str | _Type | list[str | _Type] | None = None
    limit: Annotated[int, msgspec.Meta(ge=0)] | None = None


async def reconcile(visit: Visit) -> Response:
    if visit.request.method == "POST":
        await visit.body(FORM)
    elif "queries" not in visit.parameters:
        return visit.json(_manifest(visit))
    try:
        batch = msgspec.json.decode(visit.parameter("queries"), type=dict[str, _Query], strict=False)
    except (msgspec.DecodeError, RecursionError) as error:
        raise Refusal(400, "batch-wrong", str(error)) from None
    if len(batch) > BATCH_SIZE:
        raise Refusal(413, "batch-large", BATCH_SIZE)
    return visit.json({key: await run_in_threadpool(_result, visit, query) for key, query in batch.items()})


def _manifest(visit: Visit) -> dict[str, object]:
    def address(tool: str) -> str:
        return visit.absolute(visit.edition.paths.tool(tool))

    return {
        "versions": ["0.2"],
        "name": visit.title()[0],
        "identifierSpace": visit.index.scheme,
        "schemaSpace": visit.site.vocabulary.address(_ANY),
        "defaultTypes": [_type(visit, kind) for kind in (_ANY, *visit.index.kinds)],
        "documentation": visit.absolute(visit.edition.paths.home),
        "view": {"url": address("entry") + "?id={{id}}"},
        "preview": {"url": address("reconcile/preview") + "?id={{id}}", "width": 420, "height": 200},
        "suggest": {"entity": {"service_url": address("reconcile"), "service_path": "/suggest"}},
        "batchSize": BATCH_SIZE,
    }


def _type(visit: Visit, kind: str) -> dict[str, str]:
    return {"id": visit.site.vocabulary.address(kind), "name": visit.say.term(kind)}


def _result(visit: Visit, query: _Query) -> dict[str, object]:
    types = query.type if isinstance(query.type, list) else [query.type]
    address = visit.site.vocabulary.address
    known = {address(kind): kind for kind in (_ANY, *(kind for _, kind, _ in visit.index.counts if kind))}
    kinds = {known.get(address(one if isinstance(one, str) else one.id), "unknown") for one in types if one}
    finder = visit.finder(*(() if _ANY in kinds else sorted(kinds)))
    found = candidates(finder, visit.edition.graph, (query.query or "").strip())
    return {
        "result": [
            _entity(visit, entry) | {"type": [_type(visit, entry.kind or _ANY)], "score": score, "match": match}
            for entry, score, match in found[: query.limit or _SUGGESTIONS]
        ]
    }


def _entity(visit: Visit, entry: Entry) -> dict[str, object]:
    notes = (visit.edition.graph.values(entry.address, term) for term in ("skos:scopeNote", "skos:note"))
    description = next(filter(None, (min((note[0] for note in some), default="") for some in notes)), "")
    return {"id": entry.name, "name": entry.text, "description": description[:300] or visit.kind(entry)}


def suggest(visit: Visit) -> Response:
    cursor = visit.parameter("cursor")
    start = min(int(cursor[:9]), _MOST_SUGGESTIONS) if cursor.isascii() and cursor.isdecimal() else 0
    entries = (form.entry for form in visit.finder().search(search_text(visit, "prefix")) if form.entry.state == "live")
    found = islice(entries, start, min(start + _SUGGESTIONS, _MOST_SUGGESTIONS))
    return visit.json(
        {"result": [_entity(visit, one) | {"notable": [_type(visit, one.kind or _ANY)]} for one in found]}
    )


def preview(visit: Visit) -> Response:
    display = Display(named(visit), 1, visit.edition.graph, visit.index, visit.site.vocabulary)
    return visit.page("preview.html", display=display)
