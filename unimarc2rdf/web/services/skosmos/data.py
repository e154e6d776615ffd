"""The RDF of a concept. Its JSON-LD has the keys that Skosmos gives it, since clients read it as plain JSON."""

import json
from collections.abc import Iterator

from starlette.responses import RedirectResponse, Response

from ....model import Text
from ....rdf import Node
from ... import negotiation
from ...documents import SYNTAXES
from ...paths import DOWNLOADS, extended
from ...refusal import Refusal
from ...visit import Visit
from .answers import MOST, concept, texts

# RDF/XML is the default.
_SYNTAXES = {SYNTAXES[name][1]: name for name in ("rdfxml", *SYNTAXES)} | {"application/json": "jsonld"}
_LINKS = ("skos:broader", "skos:narrower", "skos:related")
_MATCHES = (f"skos:{name}Match" for name in ("exact", "close", "broad", "narrow", "related"))
_SHORT = ("rdfs:label", "skos:prefLabel", "skos:altLabel", "skos:hiddenLabel", "skos:inScheme", *_LINKS, *_MATCHES)
_KEYS = {term: term.partition(":")[2] for term in _SHORT}
_PREFIXES = ("skos", "rdfs", "owl", "dct")
_KEYWORDS = {"uri": "@id", "type": "@type", "lang": "@language", "value": "@value", "graph": "@graph"}


def _media_type(visit: Visit, offered: list[str]) -> str:
    named = visit.parameter("format").replace(" ", "+")  # few clients escape the sign
    chosen = named or negotiation.media_type(visit.header("accept"), offered)
    if chosen not in offered:
        raise Refusal(406, "unacceptable", ", ".join(offered))
    return chosen


def data(visit: Visit) -> Response:
    media_type = _media_type(visit, list(_SYNTAXES))
    syntax = _SYNTAXES[media_type]
    if visit.parameter("uri") == visit.index.scheme:
        return RedirectResponse(extended(visit.edition.paths.home, format=syntax), 302)
    nodes = _nodes(visit, concept(visit).address)
    if syntax != "jsonld":
        return visit.send(visit.edition.documents.written(nodes, syntax), media_type)
    prefixes = visit.site.vocabulary.mapping.prefixes
    context = {name: prefixes[name] for name in _PREFIXES} | _KEYWORDS | {key: term for term, key in _KEYS.items()}
    document = {"@context": context, "graph": [_compact(visit, node) for node in nodes]}
    return visit.send(json.dumps(document).encode(), media_type)


def data_or_download(visit: Visit) -> Response:
    if visit.parameter("uri"):
        return data(visit)
    downloads = {SYNTAXES[syntax][1]: name for name, syntax in DOWNLOADS.items()}
    return RedirectResponse(visit.edition.paths.tool(downloads[_media_type(visit, list(downloads))]), 302)


def _nodes(visit: Visit, address: str) -> Iterator[Node]:
    """The record, and the labels of the concepts that it links to."""
    own = list(visit.edition.documents.nodes(address))
    yield from own
    links = dict.fromkeys(str(value) for term, value in own[0][1] if term in _LINKS and value != address)
    for other in list(links)[:MOST]:
        if labels := [(term, text) for term in _SHORT[:2] for text in texts(visit, other, term)]:
            yield other, [*(("rdf:type", one) for one in visit.edition.graph.values(other, "rdf:type")), *labels]


def _compact(visit: Visit, node: Node) -> dict[str, object]:
    def name(term: str) -> str:
        return term if term.partition(":")[0] in _PREFIXES else visit.site.vocabulary.address(term)

    def written(value: str | Text) -> object:
        if isinstance(value, str):
            return {"uri": value}
        text, tag = value
        return {"type": name(tag), "value": text} if ":" in tag else {"lang": tag, "value": text} if tag else text

    values: dict[str, list[object]] = {}
    for term, value in node[1]:
        if term == "rdf:type":
            values.setdefault("type", []).append(name(str(value)))
        else:
            values.setdefault(_KEYS.get(term) or name(term), []).append(written(value))
    return {"uri": node[0]} | {key: some if len(some) > 1 else some[0] for key, some in values.items()}
