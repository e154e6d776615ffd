"""Search as Skosmos has it: the query is a whole label in any case, where * stands for any characters."""

import unicodedata
from collections.abc import Iterator
from itertools import islice

from starlette.responses import Response

from ...graph import prefixed
from ...pages.searching import search_text
from ...refusal import Refusal
from ...search import words
from ...search.lookup import Entry, Form
from ...visit import Visit
from .answers import MOST, VOCABULARY, answer, is_in, notation, number, preferred, required, shown, texts
from .concepts import LABELS, linked, walk

_HITS, _MOST_EXAMINED, _MOST_FIELDS = 100, 10_000, 10
_LINKS = ("broader", "narrower", "related")
_Hit = tuple[Entry, str, str, str]  # with the name of the label that fits, its text and its language


def _folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()


def _fits(text: str, pieces: list[str]) -> bool:
    """A regular expression could take very long over a query with many stars."""
    text, at = _folded(text), len(pieces[0])
    if len(pieces) == 1 or not text.startswith(pieces[0]):
        return [text] == pieces
    for piece in pieces[1:-1]:
        if (at := text.find(piece, at)) < 0:
            return False
        at += len(piece)
    return text[at:].endswith(pieces[-1])


def _flag(visit: Visit, name: str, default: bool) -> bool:
    return visit.parameter(name).lower() in ("1", "true", "on", "yes") if visit.parameter(name) else default


def _forms(visit: Visit, pieces: list[str]) -> Iterator[Form]:
    """Those that may fit, in the order of the alphabet."""
    index, address = visit.index, visit.site.vocabulary.address
    types = {address(one) for one in visit.parameter("type").split()}
    kinds = [] if address("skos:Concept") in types else [one for one in index.kinds if address(one) in types]
    no_type = types and not kinds and address("skos:Concept") not in types
    if no_type or visit.parameter("group") or index.scheme not in (visit.parameter("scheme").split() or [index.scheme]):
        return iter(())
    if not (parent := visit.parameter("parent")):
        return visit.finder(*kinds).patterned(pieces, visit.parameter("lang"))
    below = walk(visit, parent, "skos:narrower", _MOST_EXAMINED) if index.entry(parent) else ()
    if len(addresses := [one for one, _ in islice(below, 1, _MOST_EXAMINED + 1)]) == _MOST_EXAMINED:
        raise Refusal(400, "search-broad", _MOST_EXAMINED)
    entries = (one for one in map(index.entry, addresses) if one and (not kinds or one.kind in kinds))
    forms = (form for entry in entries for form in index.labels(entry) if _fits(form.label[0], pieces))
    return iter(sorted(forms, key=lambda form: (words.key(form.label[0]), form.id)))


def _hits(visit: Visit, pieces: list[str]) -> Iterator[_Hit]:
    """The index has a text once for each record, so the graph is asked which labels it is, in which languages."""
    names = list(LABELS)[: 1 if not any(pieces) else 3 if _flag(visit, "hidden", True) else 2]
    unique, seen = _flag(visit, "unique", False), set()
    for count, form in enumerate(_forms(visit, pieces)):
        if count == _MOST_EXAMINED:
            raise Refusal(400, "search-broad", _MOST_EXAMINED)
        entry = form.entry
        if entry.state != "live" or entry in seen or not _fits(form.label[0], pieces):
            continue
        labels = (
            (entry, name, text, tag)
            for name in names
            for text, tag in texts(visit, entry.address, "skos:" + name, visit.parameter("lang"))
            if (_fits(text, pieces) if unique else text == form.label[0])
        )
        if unique:
            seen.add(entry)
        yield from islice(labels, 1 if unique else None)


def _result(visit: Visit, hit: _Hit) -> dict[str, object]:
    entry, name, text, tag = hit
    wanted = visit.parameter("labellang") or visit.parameter("lang")
    label = preferred(visit, entry, wanted) if wanted and not is_in(tag, wanted) else None
    label = label or ((text, tag) if name == "prefLabel" else preferred(visit, entry, tag) or entry.heading)
    types = ["skos:Concept", *([visit.site.vocabulary.address(entry.kind)] if entry.kind else [])]
    result: dict[str, object] = {"uri": entry.address, "type": types, "prefLabel": label[0], "lang": tag}
    if name != "prefLabel" or (text, tag) != label:
        result["matchedPrefLabel" if name == "prefLabel" else name] = text
    local = {"localname": entry.address.removeprefix(visit.index.scheme), "vocab": VOCABULARY}
    return result | notation(visit, entry.address) | local


def _fields(visit: Visit, entry: Entry, names: list[str]) -> dict[str, object]:
    found: dict[str, object] = {}
    wanted = visit.parameter("labellang") or visit.parameter("lang")
    for name in names:
        if name == "prefLabel":
            found["prefLabels"] = {tag: text for text, tag in texts(visit, entry.address, "skos:prefLabel")}
        elif name in _LINKS or name.endswith("Match"):
            labels = {one: shown(visit, one, wanted) for one in linked(visit, entry.address, "skos:" + name)}
            found[name] = [{"uri": one} | ({"prefLabel": text} if text else {}) for one, text in labels.items()]
        else:
            found[name] = [text for text, _ in texts(visit, entry.address, "skos:" + name, wanted)][:MOST]
    return {name: values for name, values in found.items() if values}


def search(visit: Visit) -> Response:
    query = search_text(visit, "query")
    if not (visit.parameter("parent") or visit.parameter("group")):
        required(visit, "query")
    if set(visit.parameter("vocab").split()) - {VOCABULARY}:
        raise Refusal(404, "no-such-vocabulary", VOCABULARY)
    fields, prefixes = visit.parameter("fields").split(), visit.site.vocabulary.mapping.prefixes
    if len(fields) > _MOST_FIELDS or any(prefixed(prefixes["skos"] + one, prefixes) != "skos:" + one for one in fields):
        raise Refusal(400, "parameter-wrong", "fields")
    start, count = number(visit, "offset", 0, least=0), number(visit, "maxhits", _HITS, least=0) or _HITS
    hits = islice(_hits(visit, _folded(query or "*").split("*")), start, start + min(count, MOST))
    results = [_result(visit, hit) | _fields(visit, hit[0], fields) for hit in hits]
    context = LABELS | {name: "skos:" + name for name in fields}
    context["results"] = {"@id": "onki:results", "@container": "@list"}
    if "prefLabel" in fields:
        context["prefLabels"] = {"@id": "skos:prefLabel", "@container": "@language"}
    tag = visit.parameter("labellang") or visit.parameter("lang")
    return answer(visit, context, tag, {"uri": "", "results": results})


def lookup(visit: Visit) -> Response:
    """Preferred labels go before the others, and of each those in the same case."""
    label = required(visit, "label")
    hits = list(islice(_hits(visit, [_folded(search_text(visit, "label"))]), MOST))
    for name in ("prefLabel", "altLabel"):
        some = [hit for hit in hits if hit[1] == name]
        if best := {hit[0]: hit for hit in [hit for hit in some if hit[2] == label] or some}:
            results = [_result(visit, hit) for hit in best.values()]
            return answer(visit, LABELS, visit.parameter("lang"), {"result": results})
    raise Refusal(404, "no-such-label")
