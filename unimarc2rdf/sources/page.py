"""What every protocol gives, a page at a time, and the reading of a page of XML."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple

from lxml import etree

from ..findings import Finding

Element = Any  # the stubs of lxml leave too much open

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#0*(?:[0-8]|1[124-9]|2[0-9]|3[01]);")
_FORBIDDEN_HEX = re.compile("(?i)&#x0*(?:[0-8bcef]|1[0-9a-f]|fff[ef]);")
_BARE_AMPERSAND = re.compile(r"(?s)(<!\[CDATA\[.*?(?:]]>|\Z))|&(?!#?\w+;)")
_DECLARATION = re.compile(r"\A\ufeff?\s*(?:<\?xml[^>]*>)?")
_OTHER_ENCODING = re.compile(rb"(?i)\s*<\?xml[^>]*encoding\s*=\s*[\"'](?!utf-?8)").match


class Item(NamedTuple):
    """A record as MARCXML, or None for one that is deleted. The service's `name` for it need not be its 001."""

    data: bytes | None
    name: str | None = None
    stamp: str = ""  # when the service last changed it


class Page(NamedTuple):
    """`cursor` is what the protocol needs to go on after this page, and `date` is where the next harvest starts."""

    items: list[Item]
    findings: Sequence[Finding] = ()
    total: int | None = None
    cursor: str | None = None
    date: str | None = None
    unchanged: Sequence[str] = ()  # the names of items that are listed but were not fetched


class Broken(Exception):
    """An answer is not what was asked for, and may be so the next time. The message completes "it ..."."""


def moment(text: str | None) -> datetime | None:
    """A date or time in UTC, which it is taken to be in if it does not say."""
    try:
        found = datetime.fromisoformat((text or "").strip())
        return found.astimezone(UTC) if found.tzinfo else found.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None


def stamp(text: str | None) -> str:
    """A time in digits that sort, as many of them as it states."""
    found = moment(text)
    return f"{found:%Y%m%d%H%M%S}"[: 8 if len((text or "").strip()) <= 10 else 14] if found else ""


def document(body: bytes, *roots: str) -> tuple[Element, list[Finding]]:
    """A whole page. A parser that recovers from faults would pass half a page for a complete list."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    findings = []
    try:
        root = etree.fromstring(body.lstrip(), parser)
    except etree.XMLSyntaxError as error:
        try:
            root = etree.fromstring(body if _OTHER_ENCODING(body) else _repaired(body), parser)
        except etree.XMLSyntaxError:
            raise Broken(f"is cut short or is not well-formed XML ({error.msg})") from None
        message = f"A page holds characters that XML forbids, which were removed or replaced ({error.msg})."
        findings.append(Finding("xml-repaired", "warning", message))
    if etree.QName(root).localname not in roots or next(root.iter(etree.Entity), None) is not None:
        raise Broken(f"is no plain <{roots[0]}> document")
    return root, findings


def _repaired(body: bytes) -> bytes:
    """One stray byte in one record would else stop the harvest on every night."""
    text = _DECLARATION.sub("", body.decode(errors="replace"))
    for pattern in (_FORBIDDEN, _FORBIDDEN_HEX):
        text = pattern.sub(lambda found: " " if found[0].isspace() else "", text)
    return _BARE_AMPERSAND.sub(lambda found: found[1] or "&amp;", text).encode()


def marc(holder: Element | None) -> bytes:
    """The record in an element, or whatever stands in its place, for the codec to reject."""
    if holder is None:
        return b"<record/>"
    if not len(holder) and (packed := (holder.text or "").strip()).startswith("<"):
        return _DECLARATION.sub("", packed).encode()
    found = next(holder.iter("{*}record"), holder)
    return etree.tostring(found, encoding="utf-8", with_tail=False)
