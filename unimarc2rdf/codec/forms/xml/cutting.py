"""Cutting XML into records without parsing it, so that a fault in one record ends nothing but that record."""

import re
from collections.abc import Iterator

from ....findings import Finding
from ..base import MAX_MARKS, MAX_RECORD, PADDING, Piece, Refused, Stray, Window, excerpt, noise

PREFIX = rb"(?:[\w.-]{1,40}:)?"
DELETED = re.compile(rb"<" + PREFIX + rb"header\s[^<>]{0,500}?status\s*=\s*[\"']deleted")
MARC = re.compile(rb"<" + PREFIX + rb"(?:leader|controlfield|datafield|subfield)[\s>]")

_NAME = re.compile(rb"record[\s/>]")
_TAG = re.compile(rb"<(/?)" + PREFIX + rb"record(?:\s[^<>]*+|/)?>")
_ASIDE = re.compile(rb"<!(?:--|\[CDATA\[|ENTITY)")
_COMMENT = re.compile(rb"(?s)<!--.*?(?:-->|\Z)")
# Comments, the end tags of an envelope, and line ends that a program has escaped.
_NOTHING = re.compile(_COMMENT.pattern + rb"|</[\w:.-]{1,80}>|&#(?:1[03]|x0*[ADad]);")
_FAILURE = re.compile(rb"<(?:html|HTML|error|(?:\w{1,9}:)?diagnostic)[\s>]")
_ROOT = re.compile(rb"<" + PREFIX + rb"([A-Za-z_][\w.-]*)")
_NEXT_DOCUMENT = re.compile(rb"<\?xml|</?" + PREFIX + rb"(?:collection|OAI-PMH|searchRetrieveResponse|record)")
_DOCUMENT_END = rb"</" + PREFIX + rb"(?:collection|OAI-PMH|searchRetrieveResponse|%s)\s*>"


def root_name(head: bytes) -> bytes:
    found = _ROOT.search(_COMMENT.sub(b"", head))
    return found[1] if found else b""


def cut(chunks: Iterator[bytes], root: bytes) -> Iterator[Piece | Stray | Finding]:
    """The innermost `record` elements: SRU and OAI-PMH wrap each record in one of their own of the same name."""
    window, last_record, opened = Window(chunks), 0, -1
    document_end = re.compile(_DOCUMENT_END % re.escape(root))
    for buffer in window:
        base, done, opened = window.base, 0, -1
        for start, end, closes in _record_tags(buffer, window.is_last):
            if opened >= 0 and closes:
                data = buffer[opened:end]
                if opened - done > 9 or buffer[done:opened].strip():
                    gap = buffer[done:opened]
                    yield from _strays(gap, base + done, document_end)
                    if b"deleted" in gap and _announces_deletion(gap):
                        data = b'<header status="deleted"/>' + data
                yield base + opened, data, ""
                done, opened, last_record = end, -1, base + end
            elif closes:
                yield from _strays(buffer[done:end], base + done, document_end)
                done = end
            else:
                if opened >= 0 and _holds_fields(buffer[opened:start]):
                    yield from _strays(buffer[done:opened], base + done, document_end)
                    yield base + opened, buffer[opened:start], "it has no end tag"
                    done, last_record = start, base + start
                opened = start
        window.drop(done, last_record)
        opened -= done
        if window.data.count(b"record") + window.data.count(b"<!") > MAX_MARKS:
            raise Refused(f"from byte {window.base} on, no record ends within the limit of {MAX_MARKS:,} delimiters")
    rest, base = window.data, window.base
    if opened >= 0 or _holds_fields(rest):
        opened = max(opened, 0)
        yield from _strays(rest[:opened], base, document_end)
        yield base + opened, rest[opened:], "it is cut short"
        return
    if not last_record:
        return
    ends = [found.end() for found in document_end.finditer(rest)]
    is_bare = root in (b"record", b"header")
    # Documents without records may follow, as the last page of a harvest does, if they are whole.
    end = ends[-1] if ends else 0 if is_bare else len(rest)
    yield from _strays(rest[:end], base, document_end)
    if _NOTHING.sub(b"", rest[end:]).strip(PADDING):
        yield noise(base + end, rest[end:])
    if not ends and not is_bare:
        yield base, b"", f"the file is cut short, since it ends before </{root.decode()}>"


def _record_tags(buffer: bytes, is_last: bool) -> Iterator[tuple[int, int, bool]]:
    """Start and end of each tag named `record` outside comments and CDATA, and whether it is an end tag."""
    at = 0
    unclosed: set[bytes] = set()
    while True:
        aside = _ASIDE.search(buffer, max(at, mark - 1)) if (mark := buffer.find(b"!", at)) > 0 else None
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


def _strays(gap: bytes, position: int, document_end: re.Pattern[bytes]) -> Iterator[Piece | Stray | Finding]:
    """What should not lie between two records."""
    if _holds_fields(gap):
        yield position, gap, "it has no start tag"
    elif len(gap) > 20 and (failure := _FAILURE.search(gap)):
        said = excerpt(re.sub(rb"<[^<>]*>", b" ", gap[failure.start() :][:2000]).strip())
        message = f"An error page at byte {position + failure.start()} may stand in the place of records: {said}."
        yield Finding("noise-skipped", "warning", message)
    elif not position:  # a title or the headers of HTTP are of no account
        if not gap.lstrip(PADDING).startswith(b"<"):
            yield Stray(0, _NEXT_DOCUMENT.split(gap, 1)[0], [])
    else:
        closed = document_end.search(gap)
        start = closed.end() if closed else 0
        if not gap[start:].lstrip(PADDING).startswith(b"<"):
            text = _NEXT_DOCUMENT.split(gap[start:], 1)[0]
            yield from [noise(position + start, text)] if _NOTHING.sub(b"", text).strip(PADDING) else ()


def _announces_deletion(gap: bytes) -> bool:
    """Some repositories send the last state of a record along with the header that deletes it."""
    gap = _COMMENT.sub(b"", gap)
    envelope = max((tag.end() for tag in _TAG.finditer(gap)), default=0)
    return DELETED.search(gap, envelope) is not None
