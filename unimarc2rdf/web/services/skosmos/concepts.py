"""The labels of a concept, and the concepts above, below and beside it."""

from collections.abc import Iterator
from itertools import islice

from starlette.responses import Response

from ...search.tables import TOPS
from ...visit import Visit
from .answers import MOST, answer, concept, language, notation, number, preferred, shown, texts

LABELS: dict[str, object] = {name: "skos:" + name for name in ("prefLabel", "altLabel", "hiddenLabel")}


def label(visit: Visit) -> Response:
    entry, tag = concept(visit), language(visit)
    if not visit.parameter("lang") and not preferred(visit, entry, tag):
        tag = entry.tag
    body: dict[str, object] = {"uri": entry.address}
    if found := preferred(visit, entry, tag):
        body["prefLabel"] = found[0]
    for name in ("altLabel", "hiddenLabel"):
        if others := texts(visit, entry.address, "skos:" + name, tag):
            body[name] = list(dict.fromkeys(text for text, _ in others))[:MOST]
    return answer(visit, LABELS, tag, body)


def linked(visit: Visit, address: str, term: str, offset: int = 0, most: int = MOST) -> list[str]:
    if term == TOPS or visit.index.lengths(address).get(term):
        return visit.index.members(address, term, offset, most)
    return sorted(map(str, visit.edition.graph.values(address, term)))[offset : offset + most]


def _page(visit: Visit, address: str, term: str) -> tuple[list[str], int]:
    """And the offset of the next one, if there is any."""
    offset = number(visit, "offset", 0, least=0)
    found = linked(visit, address, term, offset, MOST + 1)
    return found[:MOST], offset + MOST if len(found) > MOST else 0


def top_concepts(visit: Visit) -> Response:
    scheme, tag = visit.parameter("scheme") or visit.index.scheme, language(visit)
    addresses, following = _page(visit, scheme, TOPS)
    found = [
        {"uri": one.address, "topConceptOf": scheme, "label": shown(visit, one.address, tag)}
        | {"hasChildren": one.narrower > 0, **notation(visit, one.address)}
        for one in filter(None, map(visit.index.entry, addresses))
    ]
    context = {"topconcepts": TOPS, "notation": "skos:notation", "label": "skos:prefLabel"}
    return answer(visit, context, tag, {"uri": scheme, "topconcepts": found}, following)


def direct(visit: Visit, name: str) -> Response:
    address, tag = concept(visit).address, language(visit)
    addresses, following = _page(visit, address, "skos:" + name)
    found = [{"uri": one, "prefLabel": shown(visit, one, tag)} for one in addresses]
    return answer(visit, LABELS | {name: "skos:" + name}, tag, {"uri": address, name: found}, following)


def walk(visit: Visit, start: str, term: str, most: int) -> Iterator[tuple[str, list[str]]]:
    """A concept and all that it leads to, the nearest first and each once, with up to `most` of their links."""
    queue, seen = [start], {start}
    for address in queue:
        links = linked(visit, address, term, most=most)
        queue += [one for one in links if one not in seen]
        seen.update(links)
        yield address, links


def transitive(visit: Visit, name: str) -> Response:
    """The concept itself is among the results."""
    start, tag, key = concept(visit).address, language(visit), name + "Transitive"
    found = {
        address: {"uri": address, "prefLabel": shown(visit, address, tag)} | ({name: links} if links else {})
        for address, links in islice(walk(visit, start, "skos:" + name, MOST), min(number(visit, "limit", MOST), MOST))
    }
    context = {name: {"@id": "skos:" + name, "@type": "@id"}, key: {"@id": "skos:" + key, "@container": "@index"}}
    return answer(visit, LABELS | context, tag, {"uri": start, key: found})
