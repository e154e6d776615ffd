"""The Reconciliation Service API 0.2, with its preview and its suggestion of entities."""

from itertools import islice
from typing import Annotated

import msgspec
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from ..graph import prefixed
from ..pages.answers import MOST_QUERY, named, search_text
from ..pages.entry import Display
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
        return visit.absolute(visit.paths.tool(tool))

    kinds = [kind for state, kind, _ in visit.index.counts if state == "live" and kind]
    return {
        "versions": ["0.2"],
        "name": visit.title()[0],
        "identifierSpace": visit.index.scheme,
        "schemaSpace": visit.site.vocabulary.mapping.expand(_ANY),
        "defaultTypes": [_type(visit, kind) for kind in (_ANY, *kinds)],
        "documentation": visit.absolute(visit.paths.home),
        "view": {"url": address("entry") + "?id={{id}}"},
        "preview": {"url": address("reconcile/preview") + "?id={{id}}", "width": 420, "height": 200},
        "suggest": {"entity": {"service_url": address("reconcile"), "service_path": "/suggest"}},
        "batchSize": BATCH_SIZE,
    }


def _type(visit: Visit, kind: str) -> dict[str, str]:
    return {"id": visit.site.vocabulary.mapping.expand(kind), "name": visit.say.term(kind)}


def _result(visit: Visit, query: _Query) -> dict[str, object]:
    types = query.type if isinstance(query.type, list) else [query.type]
    prefixes = visit.site.vocabulary.mapping.prefixes
    kinds = [prefixed(one if isinstance(one, str) else one.id, prefixes) for one in types if one]
    found = candidates(visit.index, visit.edition.graph, (query.query or "").strip(), () if _ANY in kinds else kinds)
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
    entries = (form.entry for form in visit.index.search(search_text(visit, "prefix")) if form.entry.state == "live")
    found = islice(entries, start, min(start + _SUGGESTIONS, _MOST_SUGGESTIONS))
    return visit.json(
        {"result": [_entity(visit, one) | {"notable": [_type(visit, one.kind or _ANY)]} for one in found]}
    )


def preview(visit: Visit) -> Response:
    display = Display(named(visit), 1, visit.edition.graph, visit.index, visit.site.vocabulary)
    return visit.page("preview.html", display=display)
