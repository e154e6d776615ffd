"""The scheme, its entries, the A to Z, the search and the ontology: as pages, and as data."""

import math
import re
from collections import Counter
from itertools import islice
from pathlib import Path

import pyoxigraph
from starlette.responses import FileResponse, Response

from ...rdf.writers import WRITERS
from ..refusal import Refusal
from ..search import words
from ..search.lookup import HEADING, HIDDEN, LIST_LENGTH, Entry, Form
from ..visit import FORMATS, Visit
from .entry import Display, Link, filed, paged

MOST_QUERY = 1000  # characters
RESULTS_A_PAGE, MOST_RESULT_PAGES = 25, 40
_STATIC = {"style.css": "text/css", "fragment.js": "text/javascript"}


def _pages(*lengths: int) -> int:
    return math.ceil(max((1, *lengths)) / LIST_LENGTH)


def _saved_as(response: Response, name: str, syntax: str) -> Response:
    name = re.sub(r"[^A-Za-z0-9_-]", "_", name)[:100] + WRITERS[syntax].endings[0]
    response.headers["content-disposition"] = f'inline; filename="{name}"'
    return response


def entry(visit: Visit, found: Entry) -> Response:
    if (syntax := visit.format(FORMATS)) != "html":
        document = visit.edition.documents.entry(found.address, syntax)
        return _saved_as(visit.send(document, FORMATS[syntax]), found.name, syntax)
    last = _pages(*visit.index.lengths(found.address).values())
    number = visit.page_number(last)
    display = Display(found, number, visit.edition.graph, visit.index, visit.site.vocabulary)
    return visit.page("entry.html", display=display, here=visit.link(found.address, found), number=number, last=last)


def named(visit: Visit) -> Entry:
    if found := visit.index.named(visit.parameter("id")):
        return found
    raise Refusal(404, "not-found")


def entry_by_number(visit: Visit) -> Response:
    return entry(visit, named(visit))


def home(visit: Visit) -> Response:
    index = visit.index
    if (syntax := visit.format(FORMATS)) != "html":
        path, digest = visit.edition.documents.scheme(syntax, visit.paths.one_document)
        return _saved_as(visit.tagged(FileResponse(path, media_type=FORMATS[syntax]), digest), "scheme", syntax)
    last = _pages(*index.lengths(index.scheme).values())
    number = visit.page_number(last)
    statements, _ = paged(visit.edition.graph, index, index.scheme, number)
    tops = [Link(str(top), index.entry(str(top))) for term, top in statements if term == "skos:hasTopConcept"]
    about = {
        wanted: values
        for wanted in ("dct:publisher", "dct:license", "dct:modified")
        if (values := [Link(one, None) if isinstance(one, str) else one for term, one in statements if term == wanted])
    }
    states = Counter[str]()
    for state, _, count in index.counts:
        states[state] += count
    kinds = [(kind, count) for state, kind, count in index.counts if state == "live" and kind]
    return visit.page("home.html", tops=filed(tops), about=about, states=states, kinds=kinds, number=number, last=last)


def browse(visit: Visit) -> Response:
    letters = visit.index.letters
    letter = visit.parameter("letter") or min(letters, key=lambda one: (one == "#", one), default="")
    letter = letter if letter in letters else words.initial(words.key(letter))
    last = _pages(letters.get(letter, (0, 0))[1])
    number = visit.page_number(last)
    forms = visit.index.filed(letter, number) if letter in letters else []
    return visit.page("browse.html", letter=letter, forms=forms, number=number, last=last)


def search_text(visit: Visit, parameter: str) -> str:
    if len(text := visit.parameter(parameter).strip()) > MOST_QUERY:
        raise Refusal(400, "too-long", MOST_QUERY)
    return text


def search(visit: Visit) -> Response:
    as_json = visit.format({"html": "text/html", "json": "application/json"}) == "json"
    query, number = search_text(visit, "q"), visit.page_number(MOST_RESULT_PAGES)
    start, pieces = (number - 1) * RESULTS_A_PAGE, words.sought(query)
    found = list(islice(visit.index.search(query), start, start + RESULTS_A_PAGE + 1))
    forms, more = [_as_shown(form, pieces) for form in found[:RESULTS_A_PAGE]], len(found) > RESULTS_A_PAGE
    has_next = more and number < MOST_RESULT_PAGES
    if as_json:
        following = visit.absolute(visit.paths.tool("search", q=query, format="json", page=number + 1))
        results = [_result(visit, form) for form in forms]
        return visit.json({"query": query, "results": results, "more": more, "next": following if has_next else None})
    return visit.page("search.html", query=query, forms=forms, number=number, more=more, has_next=has_next)


def _as_shown(form: Form, pieces: list[str]) -> Form:
    """The heading alone if it explains the result by itself, or if the form that was found is not for display."""
    heading = form.entry.heading
    return Form(HEADING, heading, form.entry) if form.rank == HIDDEN or words.holds(heading[0], pieces) else form


def _result(visit: Visit, form: Form) -> dict[str, object]:
    found = form.entry
    return {
        "uri": found.address,
        "id": found.name,
        "heading": found.text,
        "language": found.tag or None,
        "type": visit.site.vocabulary.mapping.expand(found.kind) if found.kind else None,
        "state": found.state,
        "variant": {"text": form.label[0], "language": form.label[1] or None} if form.label[0] != found.text else None,
    }


def ontology(visit: Visit) -> Response:
    vocabulary = visit.site.vocabulary
    if (syntax := visit.format(FORMATS)) != "html":
        document = pyoxigraph.serialize(
            vocabulary.ontology,
            format=pyoxigraph.RdfFormat.from_media_type(FORMATS[syntax]),
            prefixes=vocabulary.mapping.prefixes,
        )
        return _saved_as(visit.send(document or b"", FORMATS[syntax]), "u2r", syntax)
    namespace = vocabulary.mapping.prefixes["u2r"]
    terms = {term: said for term, said in vocabulary.described.items() if term.startswith("u2r:")}
    about = vocabulary.described.get(namespace.removesuffix("#"), {})
    return visit.page("ontology.html", namespace=namespace, about=about, terms=terms)


def static(visit: Visit, name: str) -> Response:
    return visit.send((Path(__file__).with_name("static") / name).read_bytes(), _STATIC[name])
