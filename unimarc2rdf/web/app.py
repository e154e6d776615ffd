"""The site as an ASGI application: which answer a request gets."""

import sqlite3
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import RedirectResponse, Response
from starlette.types import Receive, Scope, Send

from .downloads import Unfinished
from .editions import Editions
from .pages import answers, lists, searching
from .paths import DOWNLOADS, REST, places
from .refusal import Refusal
from .search.lookup import Entry
from .services import dataset, sitemap
from .services.reconciliation import protocol as reconcile
from .services.skosmos import routes as skosmos
from .sparql.protocol import sparql
from .visit import Site, Visit

_PAGES: dict[str, Callable[[Visit], Response]] = {
    ".well-known/void": dataset.void,
    "browse": lists.browse,
    "changes": lists.changes,
    "entry": answers.entry_by_number,
    "fragment.js": partial(answers.static, name="fragment.js"),
    "logo": answers.logo,
    "ontology": answers.ontology,
    "reconcile/preview": reconcile.preview,
    "reconcile/properties": reconcile.suggest_properties,
    "reconcile/propose": reconcile.propose_properties,
    "reconcile/suggest": reconcile.suggest,
    "robots.txt": sitemap.robots,
    "search": searching.search,
    "site.js": partial(answers.static, name="site.js"),
    "sitemap.xml": sitemap.sitemap,
    "style.css": partial(answers.static, name="style.css"),
    "suggest": searching.suggest,
    "tree": lists.tree,
    "void": dataset.void,
}
# These also take a POST.
_SERVICES: dict[str, Callable[[Visit], Awaitable[Response]]] = {"reconcile": reconcile.reconcile, "sparql": sparql}
# A record can have the path of a tool. Then the tool is meant only if one of these is sent, or under `-/`.
_TOOL_PARAMETERS = {"q", "query", "update", "queries", "extend", "letter", "id", "prefix"}
_POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src 'self' data:; base-uri 'none'"
)
_HEADERS = {
    "access-control-allow-origin": "*",
    "access-control-expose-headers": "ETag",
    "cache-control": "no-cache",  # a copy may be kept, and is checked by its ETag
    "content-security-policy": _POLICY,
    "vary": "Accept, Accept-Language",
    "x-content-type-options": "nosniff",
}


class Application:
    """Starlette's router is not used: the paths come from the graph, and change with it."""

    def __init__(self, site: Site, editions: Editions) -> None:
        self._site, self._editions = site, editions

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        with self._editions.held() as edition:
            visit = Visit(Request(scope, receive), self._site, edition)
            try:
                response = await _answer(visit)
            except Refusal as refusal:
                response = _refused(visit, *refusal.args)
            except sqlite3.DatabaseError:
                edition.index_failed = True
                response = _refused(visit, 503, "index-damaged")
            except ClientDisconnect:
                return
            for name, value in _HEADERS.items():
                response.headers.setdefault(name, value)
            # An answer that is not brought to its end makes the server cut the connection, so the client knows.
            with suppress(Unfinished, ClientDisconnect):
                await response(scope, receive, send)


async def _answer(visit: Visit) -> Response:
    scope, method = visit.request.scope, visit.request.method
    path, query = scope["raw_path"].decode("latin-1"), scope["query_string"].decode("latin-1")
    tool = visit.paths.tool_at(path)
    allowed = "GET, HEAD, OPTIONS" + (", POST" if tool in _SERVICES else "")
    if method == "OPTIONS":
        asked = visit.header("access-control-request-headers") or "*"
        granted = {"allow-methods": allowed, "allow-headers": asked, "max-age": "86400"}
        return Response(None, 204, {"allow": allowed} | {f"access-control-{key}": one for key, one in granted.items()})
    if method not in allowed.split(", "):
        response = _refused(visit, 405, "method", allowed)
        response.headers["allow"] = allowed
        return response
    target, rest = _addressed(visit, path, query)
    visit.take_query(query, rest)
    if tool and (target is None or method == "POST" or _TOOL_PARAMETERS & visit.parameters.keys()):
        if tool in DOWNLOADS:
            return await dataset.download(visit, tool)
        if tool.startswith(REST):
            return await run_in_threadpool(skosmos.answer, visit, tool)
        return await (_SERVICES[tool](visit) if tool in _SERVICES else run_in_threadpool(_PAGES[tool], visit))
    if isinstance(target, Entry):
        return await run_in_threadpool(answers.entry, visit, target)
    if target or path in ("/", visit.paths.folder):
        return await run_in_threadpool(answers.home, visit)
    if path + "/" == visit.paths.folder:
        return RedirectResponse(visit.paths.folder, 302)
    raise Refusal(404, "not-found")


def _addressed(visit: Visit, path: str, query: str) -> tuple[Entry | str | None, str]:
    """The entry or the scheme whose address is asked for, and the parameters that are no part of that address."""
    for place, rest in places(path, query):
        if entry := visit.index.at(place):
            return entry, rest
        if place == visit.paths.scheme_place:
            return visit.index.scheme, rest
    if visit.paths.is_numbered(path, query):
        raise Refusal(404, "not-found")
    return None, query


def _refused(visit: Visit, status: int, name: str, *values: object) -> Response:
    message = visit.say(name, *values)
    if visit.accepts_html(["text/plain"]):
        return visit.page("refusal.html", status, message=message, missing=status == 404)
    return visit.send(message.encode() + b"\n", "text/plain", status)
