"""The lists that one walks through: the A to Z, the tree and the latest changes.

A link to the next page names where that begins, so that the last page costs no more than the first.
"""

import re

from starlette.responses import Response

from ..refusal import Refusal
from ..search import words
from ..search.lookup import Entry, Form, Place
from ..search.tables import LIST_LENGTH, TOPS
from ..visit import Visit
from .answers import named
from .entry import Link, ancestors, filed
from .searching import search_text

_MOST_FROM = 60  # characters of a heading in a link
_MOMENT = re.compile(r"(\d{4})(-\d\d)?(-\d\d)?(T[\d:.]+)?(Z|[+-]\d\d:\d\d)?").fullmatch


def browse(visit: Visit) -> Response:
    index, kind, start = visit.index, visit.chosen_kind(), search_text(visit, "from")
    letters, letter = index.letters(kind), visit.parameter("letter")
    if letter or not start:
        letter = letter or min(letters, key=lambda one: (one == "#", one), default="")
        letter = letter if letter in letters else words.initial(words.key(letter))
    place = index.place(start, visit.whole_number("at")) if start else Place(letter)
    number = visit.page_number(10**7)

    def within(forms: list[Form]) -> list[Form]:
        return [form for form in forms if not letter or form.letter == letter]

    def link(form: Form) -> str:
        opening = {"from": form.label[0][:_MOST_FROM], "at": form.id}
        return visit.paths.tool("browse", letter=letter or None, kind=visit.parameter("kind") or None, **opening)

    forms = within(index.filed(place, kind, skip=(number - 1) * LIST_LENGTH))
    if number > 1 and not forms:
        raise Refusal(404, "no-such-page")
    top = index.place(forms[0].label[0], forms[0].id) if forms else place
    earlier = within(index.filed(top, kind, back=True))[:LIST_LENGTH] if start or number > 1 else []
    return visit.page(
        "browse.html",
        letters=letters,
        letter=letter,
        current=top.letter,
        start=start,
        forms=forms[:LIST_LENGTH],
        previous=link(earlier[-1]) if earlier else "",
        following=link(forms[-1]) if len(forms) > LIST_LENGTH else "",
    )


def tree(visit: Visit) -> Response:
    index, graph, after = visit.index, visit.edition.graph, visit.parameter("after")
    parent = named(visit) if visit.parameter("id") else None
    subject, term = (parent.address, "skos:narrower") if parent else (index.scheme, TOPS)
    if parent and parent.narrower <= LIST_LENGTH:
        children, more = filed([Link(str(one), index.entry(str(one))) for one in graph.values(subject, term)]), False
    else:
        children = [Link(one, index.entry(one)) for one in index.listed(subject, term, after=after)]
        more = bool(children and index.listed(subject, term, after=children[-1].address))
    name = parent.name if parent else None
    return visit.page(
        "tree.html",
        branch=parent,
        line=ancestors(graph, index, [subject]) if parent else [],
        children=children,
        following=visit.paths.tool("tree", id=name, after=children[-1].address) if more else "",
    )


def changes(visit: Visit) -> Response:
    as_feed = visit.format({"html": "text/html", "atom": "application/atom+xml"}) == "atom"
    found = visit.index.changes(visit.parameter("until") or "~", visit.whole_number("at"))
    entries, following = found[:LIST_LENGTH], ""
    if len(found) > LIST_LENGTH:
        opening = {"until": found[-1].modified, "at": found[-1].id}
        following = visit.paths.tool("changes", format="atom" if as_feed else None, **opening)
    if as_feed:
        publishers = visit.edition.graph.values(visit.index.scheme, "dct:publisher")
        author = next((one if isinstance(one, str) else one[0] for one in publishers), visit.title()[0])
        feed = visit.xml("changes.xml", entries=entries, following=following, author=author, moment=_moment)
        return visit.send(feed, "application/atom+xml")
    return visit.page("changes.html", entries=entries, following=following)


def _moment(entry: Entry | None) -> str:
    """As Atom wants it. A record names no time zone, and is taken to be in UTC."""
    match = _MOMENT(entry.modified) if entry else None
    defaults = ("1970", "-01", "-01", "T00:00:00", "Z")
    return "".join(match[place] or default if match else default for place, default in enumerate(defaults, 1))
