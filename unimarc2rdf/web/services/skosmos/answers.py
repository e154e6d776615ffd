"""What the routes share: the parameters, labels in a language, and JSON with its context."""

import json
import re
from collections import Counter
from collections.abc import Mapping

from starlette.responses import Response

from ....model import Text
from ... import negotiation
from ...paths import extended
from ...refusal import Refusal
from ...search.lookup import Entry
from ...visit import Visit

VOCABULARY = "authorities"
MOST = 1000  # members of any list
_CONTEXT = {
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "dct": "http://purl.org/dc/terms/",
    "onki": "http://schema.onki.fi/onki#",
    "uri": "@id",
    "type": "@type",
}
_FUNCTION = re.compile(r"[A-Za-z_$][\w$.]{0,200}", re.ASCII).fullmatch


def required(visit: Visit, name: str) -> str:
    if not (text := visit.parameter(name).strip()):
        raise Refusal(400, "parameter-missing", name)
    return text


def number(visit: Visit, name: str, default: int, least: int = 1) -> int:
    text = visit.parameter(name) or str(default)
    if not (text.isascii() and text.isdecimal() and len(text) < 10 and int(text) >= least):
        raise Refusal(400, "parameter-wrong", name)
    return int(text)


def concept(visit: Visit) -> Entry:
    if entry := visit.index.entry(required(visit, "uri")):
        return entry
    raise Refusal(404, "not-found")


def languages(visit: Visit) -> list[str]:
    """Those of the headings, the default first."""
    about, counts = visit.index.about, Counter[str]()
    for tag, count in sorted(about.headings_in.items()):
        counts[tag.partition("-")[0]] += count
    found = [about.language.partition("-")[0], *(code for code, _ in counts.most_common())]
    return list(dict.fromkeys(filter(None, found))) or ["und"]


def language(visit: Visit) -> str:
    return visit.parameter("lang") or languages(visit)[0]


def is_in(tag: str, wanted: str) -> bool:
    """A label without a language counts in all, or a file that names none would have no labels."""
    return not (tag and wanted) or f"{tag}-".lower().startswith(f"{wanted}-".lower())


def texts(visit: Visit, address: str, term: str, wanted: str = "") -> list[Text]:
    values = visit.edition.graph.values(address, term)
    return sorted(one for one in values if isinstance(one, tuple) and is_in(one[1], wanted))


def preferred(visit: Visit, entry: Entry, wanted: str) -> Text | None:
    labels = texts(visit, entry.address, "skos:prefLabel", wanted)
    labels = labels or texts(visit, entry.address, "rdfs:label", wanted)
    return min(labels, key=lambda label: (label[1] != wanted, label[0] != entry.text, label), default=None)


def shown(visit: Visit, address: str, wanted: str) -> str | None:
    """A label in another language has that language behind it, in brackets."""
    if not (entry := visit.index.entry(address)):
        return None
    if label := preferred(visit, entry, wanted):
        return label[0]
    return f"{entry.text} ({entry.tag})" if entry.tag else entry.text


def notation(visit: Visit, address: str) -> dict[str, str]:
    found = texts(visit, address, "skos:notation")
    return {"notation": found[0][0]} if found else {}


def answer(
    visit: Visit, context: Mapping[str, object], tag: str, body: dict[str, object], following: int = 0
) -> Response:
    """`following` is the offset of the rest of a list that is cut."""
    text = json.dumps({"@context": {**_CONTEXT, **context} | ({"@language": tag} if tag else {})} | body)
    if not (callback := visit.parameter("callback")):
        chosen = negotiation.media_type(visit.header("accept"), ("application/json", "application/ld+json"))
        response = visit.send(text.encode(), chosen or "application/json")
    elif _FUNCTION(callback):
        response = visit.send(f"{callback}({text});".encode(), "application/javascript")
    else:
        raise Refusal(400, "parameter-wrong", "callback")
    if following:
        parameters = {name: visit.parameter(name) for name in ("uri", "lang") if name in visit.parameters}
        response.headers["link"] = f'<{extended("", **parameters, offset=following)}>; rel="next"'
    return response
