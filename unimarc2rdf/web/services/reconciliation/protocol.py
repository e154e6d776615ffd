"""The Reconciliation Service API 0.2, with its preview, suggestions and proposed properties."""

import json
from itertools import islice
from typing import Annotated

import msgspec
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from ...pages.answers import named
from ...pages.entry import Display
from ...pages.searching import search_text
from ...refusal import Refusal
from ...search.lookup import Entry
from ...visit import FORM, Visit
from . import queries
from .extension import extend
from .matching import Matching
from .properties import Properties, Property

BATCH_SIZE = 50
_ANY = "skos:Concept"
_SUGGESTIONS, _MOST_SUGGESTIONS = 10, 1000


class _Type(msgspec.Struct):
    id: str


class _Query(msgspec.Struct):
    """What comes from cells is read later, so that an odd one does not fail its batch."""

    query: object = None
    properties: object = None
    type: str | _Type | list[str | _Type] | None = None
    limit: Annotated[int, msgspec.Meta(ge=0)] | None = None


async def reconcile(visit: Visit) -> Response:
    if visit.request.method == "POST":
        await visit.body(FORM)
    elif not visit.parameters.keys() & {"queries", "extend"}:
        return visit.json(_manifest(visit))
    is_extension = "extend" in visit.parameters and "queries" not in visit.parameters
    return visit.json(await run_in_threadpool(extend if is_extension else _results, visit))


def _results(visit: Visit) -> dict[str, object]:
    try:  # msgspec's parser refuses a whole batch for half a surrogate pair
        batch = msgspec.convert(json.loads(visit.parameter("queries")), dict[str, _Query], strict=False)
        "".join(batch).encode()
    except (ValueError, msgspec.ValidationError, RecursionError) as error:
        raise Refusal(400, "batch-wrong", ascii(str(error))[1:-1]) from None
    if len(batch) > BATCH_SIZE:
        raise Refusal(413, "batch-large", BATCH_SIZE)
    properties = Properties(visit)
    return {key: {"result": _result(visit, properties, query)} for key, query in batch.items()}


def _manifest(visit: Visit) -> dict[str, object]:
    def address(tool: str) -> str:
        return visit.absolute(visit.edition.paths.tool(tool))

    def service(path: str) -> dict[str, str]:
        return {"service_url": address("reconcile"), "service_path": path}

    return {
        "versions": ["0.2"],
        "name": visit.title()[0],
        "identifierSpace": visit.index.scheme,
        "schemaSpace": visit.site.vocabulary.address(_ANY),
        "defaultTypes": [_type(visit, kind) for kind in (_ANY, *visit.index.kinds)],
        "documentation": visit.absolute(visit.edition.paths.home),
        "view": {"url": address("entry") + "?id={{id}}"},
        "preview": {"url": address("reconcile/preview") + "?id={{id}}", "width": 420, "height": 200},
        "suggest": {"entity": service("/suggest"), "property": service("/properties")},
        "extend": {"propose_properties": service("/propose"), "property_settings": []},
        "batchSize": BATCH_SIZE,
    }


def _type(visit: Visit, kind: str) -> dict[str, str]:
    return {"id": visit.site.vocabulary.address(kind), "name": visit.say.term(kind)}


def _kinds(visit: Visit, types: list[str]) -> list[str]:
    """The classes that a client's types stand for; none if any will do."""
    address = visit.site.vocabulary.address
    known = {address(kind): kind for kind in (_ANY, *(kind for _, kind, _ in visit.index.counts if kind))}
    kinds = {known.get(address(one), "unknown") for one in types if one}
    return [] if _ANY in kinds else sorted(kinds)


def _result(visit: Visit, properties: Properties, sent: _Query) -> list[dict[str, object]]:
    try:
        query = queries.read(visit, properties, sent.query, sent.properties)
    except queries.Odd:
        return []
    types = sent.type if isinstance(sent.type, list) else [sent.type or ""]
    finder = visit.finder(*_kinds(visit, [one if isinstance(one, str) else one.id for one in types]))
    return [
        _entity(visit, entry) | {"type": [_type(visit, entry.kind or _ANY)], "score": score, "match": match}
        for entry, score, match in Matching(visit, finder, properties, query).candidates()[: sent.limit or _SUGGESTIONS]
    ]


def _entity(visit: Visit, entry: Entry) -> dict[str, object]:
    notes = (visit.edition.graph.values(entry.address, term) for term in ("skos:scopeNote", "skos:note"))
    description = next(filter(None, (min((note[0] for note in some), default="") for some in notes)), "")
    return {"id": entry.name, "name": entry.text, "description": description[:300] or visit.kind(entry)}


def _number(visit: Visit, name: str) -> int:
    text = visit.parameter(name)
    return min(int(text[:9]), _MOST_SUGGESTIONS) if text.isascii() and text.isdecimal() else 0


def suggest(visit: Visit) -> Response:
    start = _number(visit, "cursor")
    entries = (form.entry for form in visit.finder().search(search_text(visit, "prefix")) if form.entry.state == "live")
    found = islice(entries, start, min(start + _SUGGESTIONS, _MOST_SUGGESTIONS))
    return visit.json(
        {"result": [_entity(visit, one) | {"notable": [_type(visit, one.kind or _ANY)]} for one in found]}
    )


def _listed(properties: list[Property]) -> list[dict[str, str]]:
    return [{"id": one.id, "name": one.name} for one in properties]


def suggest_properties(visit: Visit) -> Response:
    found = Properties(visit).suggested(search_text(visit, "prefix"))
    return visit.json({"result": _listed(found[_number(visit, "cursor") :][:_SUGGESTIONS])})


def propose_properties(visit: Visit) -> Response:
    kind, limit = visit.parameter("type"), _number(visit, "limit")
    # OpenRefine 3.6 does not escape the type, so that all from its "#" on is lost. Then any kind may be meant.
    kinds = [one for one in _kinds(visit, [kind]) if one in visit.index.kinds]
    found = Properties(visit).proposed(kinds or visit.index.kinds)
    answer = {"type": kind or visit.site.vocabulary.address(_ANY), "properties": _listed(found[: limit or None])}
    return visit.json(answer | ({"limit": limit} if limit else {}))


def preview(visit: Visit) -> Response:
    display = Display(named(visit), 1, visit.edition.graph, visit.index, visit.site.vocabulary)
    return visit.page("preview.html", display=display)
