"""One request, with all that is needed to answer it."""

import hashlib
import json
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import parse_qs, quote

import jinja2
from starlette.requests import Request
from starlette.responses import Response

from ..model import Text
from . import negotiation
from .documents import SYNTAXES
from .editions import Edition
from .pages.theme import Theme
from .pages.translation import Wording
from .pages.vocabulary import Vocabulary
from .paths import DOWNLOADS, extended
from .refusal import Refusal
from .search import words
from .search.finding import Finder
from .search.lookup import Entry

FORM = "application/x-www-form-urlencoded"
MOST_BODY = 1_000_000
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# What a description can be had as, by the values of the parameter `format`.
FORMATS = {"html": "text/html"} | {name: media_type for name, (_, media_type) in SYNTAXES.items()}


@dataclass(frozen=True)
class Site:
    """What stays the same from one edition to the next."""

    vocabulary: Vocabulary
    script_of: Callable[[str], str]  # the ISO 15924 code for the letters of a text
    as_cell: Callable[[str], str]  # a text in the form that a spreadsheet leaves as it is
    query_seconds: float
    query_rows: int
    theme: Theme
    catalogue_link: str  # with {id}; or ""


_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("pages") / "templates"),
    autoescape=True,
    auto_reload=False,
    trim_blocks=True,
    lstrip_blocks=True,
    undefined=jinja2.StrictUndefined,
)
_TEMPLATES.globals.update(direction=words.direction, extended=extended, syntaxes=SYNTAXES, downloads=DOWNLOADS)


class Visit:
    def __init__(self, request: Request, site: Site, edition: Edition) -> None:
        self.request, self.site, self.edition = request, site, edition
        self.index, self.paths = edition.index, edition.paths
        self.parameters: dict[str, list[str]] = {}
        self._query: list[str] = []  # as it was sent, but for the language
        self._speak(negotiation.language(self.header("accept-language"), tuple(site.theme.languages)))

    def _speak(self, language: str) -> None:
        self.say = Wording(self.site.theme.languages[language], self.site.vocabulary)

    def take_query(self, query: str, rest: str) -> None:
        """`rest` is the end of the query string that is no part of an entry's address."""
        self._query = [query.removesuffix(rest).rstrip("&"), *(one for one in rest.split("&") if one[:5] != "lang=")]
        self.take(rest.encode("latin-1"))
        if (language := self.parameter("lang").lower()) in self.site.theme.languages:
            self._speak(language)
            self.paths = self.paths.speaking(self.say.language)

    def in_language(self, tag: str) -> str:
        """A relative link to this page in another language."""
        return "?" + quote("&".join(filter(None, [*self._query, "lang=" + tag])), "%&=+", "latin-1")

    def header(self, name: str) -> str:
        return ",".join(self.request.headers.getlist(name))

    def take(self, encoded: bytes) -> None:
        """Add the parameters of a query string or of a form."""
        try:
            found = parse_qs(encoded.decode(), keep_blank_values=True, errors="strict")
        except UnicodeDecodeError:
            raise Refusal(400, "not-utf-8") from None
        for name, values in found.items():
            self.parameters.setdefault(name, []).extend(values)

    async def body(self, *media_types: str) -> tuple[str, bytes]:
        """The type and the bytes of a POST. A form is added to the parameters."""
        media_type = self.header("content-type").split(";")[0].strip().lower()
        if media_type not in media_types:
            raise Refusal(415, "content-type", ", ".join(media_types[:2]))
        body = bytearray()
        async for piece in self.request.stream():
            body += piece
            if len(body) > MOST_BODY:
                raise Refusal(413, "too-long", MOST_BODY)
        if media_type == FORM:
            self.take(bytes(body))
        return media_type, bytes(body)

    def parameter(self, name: str) -> str:
        return self.parameters.get(name, [""])[-1]

    def whole_number(self, name: str, default: int = 0) -> int:
        text = self.parameter(name) or str(default)
        if not (text.isascii() and text.isdecimal() and len(text) < 19):
            raise Refusal(404, "no-such-page")
        return int(text)

    def page_number(self, last: int) -> int:
        if not 1 <= (number := self.whole_number("page", 1)) <= max(last, 1):
            raise Refusal(404, "no-such-page")
        return number

    def kinds(self) -> dict[str, str]:
        """The classes of the file's headings, by their values of the parameter `kind`."""
        return {re.split("[:/#]", kind)[-1]: kind for kind in self.index.kinds}

    def chosen_kind(self) -> str:
        """A class that the file does not have finds nothing, so that a link outlasts the last record of its kind."""
        if not (name := self.parameter("kind")):
            return ""
        known = {one.class_.partition(":")[2]: one.class_ for one in self.site.vocabulary.mapping.kinds.values()}
        known |= self.kinds()
        if name not in known:
            raise Refusal(400, "no-such-kind", ", ".join(known))
        return known[name]

    def finder(self, *kinds: str) -> Finder:
        return Finder(self.index, self.site.vocabulary.agencies, kinds)

    def format(self, offered: dict[str, str]) -> str:
        """The name of the format that the parameter `format` asks for, else the header Accept."""
        name = self.parameter("format")
        if name in offered:
            return name
        chosen = negotiation.media_type(self.header("accept"), offered.values())
        if name or not chosen:
            raise Refusal(406, "unacceptable", ", ".join(offered if name else offered.values()))
        return next(name for name, media_type in offered.items() if media_type == chosen)

    def accepts_html(self, others: Iterable[str]) -> bool:
        """Whether a browser asks, which names HTML, and not a program, which takes anything."""
        return negotiation.media_type(self.header("accept"), [*others, "text/html"]) == "text/html"

    def absolute(self, link: str) -> str:
        return f"{self.request.url.scheme}://{self.request.url.netloc}{link}"

    def link(self, address: str, entry: Entry | None) -> str:
        """Where an address is followed to; "" if that would not be safe or lead anywhere."""
        if entry and entry.name:
            return self.paths.entry(address, entry.name)
        return address if address.lower().startswith(("http://", "https://")) else ""

    def title(self) -> Text:
        """That of the file. One that was given none is called "Authority file" in the reader's language."""
        title = self.say.choose(self.edition.titles)
        untitled = title == (self.site.vocabulary.label("skos:ConceptScheme", "en"), "en")
        return (self.say.term("skos:ConceptScheme"), self.say.language) if untitled else title

    def description(self) -> str:
        return self.say("description", self.title()[0], sum(n for state, _, n in self.index.counts if state == "live"))

    def kind(self, entry: Entry) -> str:
        """What an entry is, in words."""
        if entry.state in ("deleted", "placeholder"):
            return self.say("state-" + entry.state)
        classes = {"reference": "u2r:ReferenceEntry", "explanatory": "u2r:ExplanatoryEntry"}
        term = classes.get(entry.state, entry.kind)
        return self.say.term(term) if term else ""

    def writing(self, label: Text, tags: Iterable[str] = ()) -> str:
        """The language and the script of a label, in words."""
        text, tag = label
        script = next((subtag for subtag in tag.split("-")[1:] if len(subtag) == 4), "")
        script = script or self.site.script_of(words.unqualified(text))
        names = dict.fromkeys(map(self.say.language_name, (tag, *tags)))
        return ", ".join(filter(None, [*names, script and self.say("script", self.say.script_name(script))]))

    def page(self, template: str, status: int = 200, **values: object) -> Response:
        response = self.send(self._filled(template, values).encode(), "text/html", status)
        response.headers["content-language"] = self.say.language
        return response

    def xml(self, template: str, **values: object) -> bytes:
        return _NOT_XML.sub("\ufffd", self._filled(template, values)).encode()

    def _filled(self, template: str, values: dict[str, object]) -> str:
        """`plain` are the paths without a language, for forms, files and programs."""
        common = {"visit": self, "say": self.say, "paths": self.paths, "plain": self.edition.paths}
        values = dict.fromkeys(("canonical", "summary", "linked_data")) | values
        return _TEMPLATES.get_template(template).render(common, file_title=self.title(), **values)

    def json(self, value: object) -> Response:
        return self.send(json.dumps(value, ensure_ascii=False).encode(), "application/json")

    def send(self, body: bytes, media_type: str, status: int = 200) -> Response:
        response = Response(body, status, media_type=media_type)
        return self.tagged(response, hashlib.sha256(body).hexdigest()) if status == 200 else response

    def tagged(self, response: Response, digest: str) -> Response:
        """The response with its ETag, or 304 if the client has it already."""
        tag = f'"{digest[:32]}"'
        known = {one.strip().removeprefix("W/") for one in self.header("if-none-match").split(",")}
        if self.request.method != "POST" and known & {tag, "*"}:
            response = Response(status_code=304)
        response.headers["etag"] = tag
        return response
