"""The scheme, its entries and the ontology, as pages and as data; and the files that pages need."""

import math
import re
from collections import Counter
from pathlib import Path
from urllib.parse import quote

import pyoxigraph
from starlette.responses import FileResponse, Response

from ...rdf.writers import WRITERS
from ..paths import DOWNLOADS, extended
from ..refusal import Refusal
from ..search.lookup import Entry
from ..search.tables import LIST_LENGTH, TOPS, WORKS
from ..services import dataset
from ..visit import FORMATS, Visit
from . import markup
from .entry import Display, Link

_STATIC = {".css": "text/css", ".js": "text/javascript"}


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
    last = _pages(*visit.index.lengths(found.address).values(), visit.index.length(found.address, WORKS))
    number = visit.page_number(last)
    display = Display(found, number, visit.edition.graph, visit.index, visit.site.vocabulary)
    page = visit.paths.canonical(found.address) or visit.absolute(visit.edition.paths.entry(found.address, found.name))
    in_catalogue = found.state == "live" and display.number
    return visit.page(
        "entry.html",
        display=display,
        here=visit.link(found.address, found),
        number=number,
        last=last,
        catalogue=visit.site.catalogue_link.replace("{id}", quote(display.number, safe="")) if in_catalogue else "",
        canonical=extended(page, page=number if number > 1 else None),
        summary=markup.summary(visit, display),
        linked_data=[markup.of_entry(visit, display, page)],
    )


def named(visit: Visit) -> Entry:
    if found := visit.index.named(visit.parameter("id")):
        return found
    raise Refusal(404, "not-found")


def entry_by_number(visit: Visit) -> Response:
    return entry(visit, named(visit))


def home(visit: Visit) -> Response:
    index, graph = visit.index, visit.edition.graph
    if (syntax := visit.format(FORMATS)) != "html":
        path, digest = visit.edition.documents.scheme(syntax, visit.paths.one_document)
        return _saved_as(visit.tagged(FileResponse(path, media_type=FORMATS[syntax]), digest), "scheme", syntax)
    last = _pages(index.about.tops)
    number = visit.page_number(last)
    tops = [Link(top, index.entry(top)) for top in index.listed(index.scheme, TOPS, number)]
    said = {term: values for term in dataset.ABOUT if (values := list(graph.values(index.scheme, term)))}
    about = {term: [Link(one, None) if isinstance(one, str) else one for one in some] for term, some in said.items()}
    states = Counter[str]()
    for state, _, count in index.counts:
        states[state] += count
    kinds = [(kind, count) for state, kind, count in index.counts if state == "live" and kind]
    downloads = {FORMATS[syntax]: visit.absolute(visit.edition.paths.tool(name)) for name, syntax in DOWNLOADS.items()}
    texts = {term: one if isinstance(one, str) else one[0] for term, (one, *_) in said.items()}
    return visit.page(
        "home.html",
        tops=tops,
        about=about,
        states=states,
        kinds=kinds,
        number=number,
        last=last,
        canonical=visit.paths.canonical(index.scheme) or visit.absolute(visit.edition.paths.home),
        linked_data=[markup.of_file(visit, texts, downloads), dataset.dataset(visit)],
    )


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
    own = visit.site.theme.style if name == "style.css" else b""
    return visit.send((Path(__file__).with_name("static") / name).read_bytes() + own, _STATIC[Path(name).suffix])


def logo(visit: Visit) -> Response:
    if not visit.site.theme.logo:
        raise Refusal(404, "not-found")
    response = visit.send(*visit.site.theme.logo)
    response.headers["content-security-policy"] = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
    return response
