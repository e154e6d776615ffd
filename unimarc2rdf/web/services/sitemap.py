"""The Sitemaps protocol 0.9, and the robots.txt that leads to it."""

from collections.abc import Iterator
from xml.sax.saxutils import escape

from starlette.responses import Response, StreamingResponse

from ...mapping.addresses import digest
from ..refusal import Refusal
from ..search.tables import maker
from ..visit import Visit

_HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n<{} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n'
_XML = "application/xml"
_LONGEST = 2047  # characters of an address


def sitemap(visit: Visit) -> Response:
    parts = {str(part + 1): part for part in visit.index.about.sitemap_parts}
    if not (asked := visit.parameter("part")):
        addresses = (visit.absolute(visit.edition.paths.tool("sitemap.xml", part=name)) for name in parts)
        lines = "".join(f"<sitemap><loc>{escape(address)}</loc></sitemap>\n" for address in addresses)
        return visit.send(f"{_HEAD.format('sitemapindex')}{lines}</sitemapindex>\n".encode(), _XML)
    if asked not in parts:
        raise Refusal(404, "no-such-page")
    tag = digest(repr((visit.edition.source, visit.index.about, maker(), visit.absolute(""), asked)), 32)
    return visit.tagged(StreamingResponse(_part(visit, parts[asked]), media_type=_XML), tag)


def _part(visit: Visit, part: int) -> Iterator[str]:
    paths, origin = visit.edition.paths, visit.absolute("")

    def line(link: str, date: str = "") -> str:
        changed = f"<lastmod>{escape(date[:10])}</lastmod>" if date else ""
        return f"<url><loc>{escape(origin + link)}</loc>{changed}</url>\n" if len(origin + link) <= _LONGEST else ""

    yield _HEAD.format("urlset") + ("" if part else line(paths.home))  # no entry has the id 0
    for entries in visit.index.sitemap_part(part):
        yield "".join(line(paths.entry(one.address, one.name), one.modified) for one in entries)
    yield "</urlset>\n"


def robots(visit: Visit) -> Response:
    """Only the results of queries are kept from crawlers. A bare path might be the beginning of a record's."""
    paths = visit.edition.paths
    lines = ["User-agent: *", *(f"Disallow: {paths.tool(name)}?" for name in ("search", "sparql", "suggest"))]
    return visit.send(
        "\n".join([*lines, f"Sitemap: {visit.absolute(paths.tool('sitemap.xml'))}\n"]).encode(), "text/plain"
    )
