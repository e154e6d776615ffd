"""Where on this site an address is answered, whatever its host."""

import copy
import re
from collections.abc import Iterator
from urllib.parse import quote, unquote, urlencode

# The path of each download, and its syntax.
DOWNLOADS = {"download.ttl.gz": "turtle", "download.nt.gz": "ntriples", "download.jsonld.gz": "jsonld"}
TOOLS = (
    *DOWNLOADS,
    ".well-known/void",
    "browse",
    "changes",
    "entry",
    "fragment.js",
    "logo",
    "ontology",
    "reconcile",
    "reconcile/preview",
    "reconcile/properties",
    "reconcile/propose",
    "reconcile/suggest",
    "robots.txt",
    "search",
    "site.js",
    "sitemap.xml",
    "sparql",
    "style.css",
    "suggest",
    "tree",
    "void",
)
REST = "rest/v1/"  # every path in this folder is one of the API of Skosmos
_WEB = re.compile(r"https?://[^/?#]*([^?#]*)(?:\?([^#]*))?", re.IGNORECASE).match
# A browser would resolve these away, or take the path for a host.
_UNREACHABLE = re.compile(r"^//|/(?:\.|%2e){1,2}(?:/|$)", re.IGNORECASE).search
_MOST_PARAMETERS = 20


def _split(address: str) -> tuple[str, str] | None:
    match = _WEB(address)
    return (match[1] or "/", match[2] or "") if match else None


def _place(path: str, query: str) -> str:
    # Proxies decode or encode again as they please, so escapes are not compared.
    return unquote(path) + ("\n" + unquote(query) if query else "")


def place(address: str) -> str | None:
    """What a request for an address is known by; None if no request can name it."""
    parts = _split(address)
    return _place(*parts) if parts else None


def places(path: str, query: str) -> Iterator[tuple[str, str]]:
    """What a request may ask for, each with the parameters that are then left, since a base can hold some too."""
    parameters = query.split("&") if query else []
    for count in range(min(len(parameters), _MOST_PARAMETERS), -1, -1):
        yield _place(path, "&".join(parameters[:count])), "&".join(parameters[count:])


def extended(link: str, **parameters: object) -> str:
    """Parameters that are None are left out."""
    parameters = {name: value for name, value in parameters.items() if value is not None}
    return link + ("&" if "?" in link else "?") + urlencode(parameters) if parameters else link


class Paths:
    """The tools answer at the root, and also beside the concepts, so that a proxy need pass on one folder only."""

    def __init__(self, scheme: str) -> None:
        self.scheme_place = place(scheme)
        self.one_document = "#" in scheme  # the concepts are fragments of the scheme's document
        self.home = self._link(scheme) or "/"
        self.folder = self.home.partition("?")[0].rpartition("/")[0] + "/"
        self._mount = self.folder
        self.language: str | None = None

    def speaking(self, language: str) -> "Paths":
        """The same, with links that keep the language which a reader has chosen."""
        paths = copy.copy(self)
        paths.language, paths.home = language, extended(self.home, lang=language)
        return paths

    def is_numbered(self, path: str, query: str) -> bool:
        """Whether a request has the form of an address, under a base that puts the number in a parameter."""
        scheme = self.scheme_place or ""
        return "\n" in scheme and _place(path, query).startswith(scheme)

    def tool_places(self) -> list[str]:
        return [_place(self.folder + name, "") for name in TOOLS]

    def rest_place(self) -> str:
        return _place(self.folder + REST, "")

    def give_way(self) -> None:
        """Link to the tools under `-/`, because a record has the address of one of them."""
        self._mount = self.folder + "-/"

    def tool(self, name: str, /, **parameters: object) -> str:
        return extended(self._mount + name, **parameters, lang=self.language)

    def tool_at(self, path: str) -> str | None:
        names = (unquote(path).removeprefix(unquote(mount)) for mount in (self.folder + "-/", self.folder, "/"))
        return next((name for name in names if name in TOOLS or name.startswith(REST)), None)

    def entry(self, address: str, name: str) -> str:
        """The link to an entry of this file."""
        link = not self.one_document and self._link(address)
        return extended(link, lang=self.language) if link else self.tool("entry", id=name)

    def canonical(self, address: str) -> str | None:
        """The address of the document that an address leads to, unless it is only shown by its number."""
        link = not self.one_document and self._link(address)
        return "/".join(re.split("[/?#]", address)[:3]) + link if link else None

    def _link(self, address: str) -> str | None:
        parts = _split(address)
        if not parts or _UNREACHABLE(parts[0]):
            return None
        return quote(parts[0] + ("?" + parts[1] if parts[1] else ""), safe="%/?:@!$&'()*+,;=")
