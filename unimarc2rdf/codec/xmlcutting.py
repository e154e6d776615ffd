"""Cutting XML into records without parsing it, so that a fault in one record ends nothing but that record."""

import re
from collections.abc import Iterator

from .form import MAX_RECORD, Piece, Refused, check_size, with_end

PREFIX = rb"(?:[\w.-]{1,40}:)?"
DELETED = re.compile(rb"<" + PREFIX + rb"header\s[^<>]{0,500}?status\s*=\s*[\"']deleted")
MARC = re.compile(rb"<" + PREFIX + rb"(?:leader|controlfield|datafield|subfield)[\s>]")

_NAME = re.compile(rb"record[\s/>]")
_TAG = re.compile(rb"<(/?)" + PREFIX + rb"record(?:\s[^<>]*+|/)?>")
_ASIDE = re.compile(rb"<!(?:--|\[CDATA\[|ENTITY)")
_COMMENT = re.compile(rb"(?s)<!--.*?(?:-->|\Z)")
_ROOT = re.compile(rb"<" + PREFIX + rb"([A-Za-z_][\w.-]*)")
_DOCUMENT_END = rb"</" + PREFIX + rb"(?:collection|OAI-PMH|searchRetrieveResponse|%s)\s*>"


def root_name(head: bytes) -> bytes:
    found = _ROOT.search(_COMMENT.sub(b"", head))
    return found[1] if found else b""


def cut(chunks: Iterator[bytes], root: bytes) -> Iterator[Piece]:
    """The innermost `record` elements: SRU and OAI-PMH wrap each record in one of their own of the same name."""
    buffer, base, is_cut, has_records = b"", 0, False, False
    for chunk, is_last in with_end(chunks):
        buffer += chunk
        done, opened = 0, -1
        for start, end, closes in _record_tags(buffer, is_last):
            if opened >= 0 and closes:
                data = buffer[opened:end]
                if opened - done > 9:
                    yield from _strays(buffer[done:opened], base + done)
                    if buffer.find(b"deleted", done, opened) > 0 and _announces_deletion(buffer[done:opened]):
                        data = b'<header status="deleted"/>' + data
                yield base + opened, data, ""
                done, opened, has_records = end, -1, True
            elif closes:
                yield from _strays(buffer[done:end], base + done)
                done = end
            else:
                if opened >= 0 and _holds_fields(buffer[opened:start]):
                    yield from _strays(buffer[done:opened], base + done)
                    yield base + opened, buffer[opened:start], "it has no end tag"
                    done, has_records = start, True
                opened = start
        if is_last:
            is_cut = opened >= 0 or _holds_fields(buffer[done:])
            if is_cut:
                yield from _strays(buffer[done : max(done, opened)], base + done)
                yield base + max(done, opened), buffer[max(done, opened) :], "it is cut short"
        buffer, base = buffer[done:], base + done
        check_size(len(buffer), "byte", base)
    is_closed = root in (b"record", b"header") or re.search(_DOCUMENT_END % re.escape(root), buffer)
    if has_records and not is_cut and not is_closed:
        yield base, b"", f"the file is cut short, since it ends before </{root.decode()}>"


def _record_tags(buffer: bytes, is_last: bool) -> Iterator[tuple[int, int, bool]]:
    """Start and end of each tag named `record` outside comments and CDATA, and whether it is an end tag."""
    at = 0
    unclosed: set[bytes] = set()
    while True:
        aside = _ASIDE.search(buffer, at) if buffer.find(b"!", at) > 0 else None
        for name in _NAME.finditer(buffer, at, aside.start() if aside else len(buffer)):
            start = buffer.rfind(b"<", max(0, name.start() - 43), name.start())
            tag = _TAG.match(buffer, start) if start >= 0 else None
            if tag and tag.end() > name.start() and not tag[0].endswith(b"/>") and buffer[name.start() - 1] in b"</:":
                yield start, tag.end(), bool(tag[1])
        if not aside:
            return
        if aside[0] == b"<!ENTITY":
            raise Refused("it defines XML entities of its own, which are never expanded. Export it without them")
        closer = b"-->" if aside[0] == b"<!--" else b"]]>"
        end = -1 if closer in unclosed else buffer.find(closer, aside.end())
        if end < 0 and not is_last and len(buffer) - aside.end() < MAX_RECORD // 2:
            return
        if end < 0:
            unclosed.add(closer)
        at = max(end, aside.end())


def _holds_fields(text: bytes) -> bool:
    return (b"field" in text or b"leader" in text) and MARC.search(_COMMENT.sub(b"", text)) is not None


def _strays(gap: bytes, position: int) -> Iterator[Piece]:
    if _holds_fields(gap):
        yield position, gap, "it has no start tag"


def _announces_deletion(gap: bytes) -> bool:
    """Some repositories send the last state of a record along with the header that deletes it."""
    gap = _COMMENT.sub(b"", gap)
    envelope = max((tag.end() for tag in _TAG.finditer(gap)), default=0)
    return DELETED.search(gap, envelope) is not None
