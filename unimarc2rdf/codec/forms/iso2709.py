"""ISO 2709 as it is exported. Terminators are trusted first, and lengths only serve to confirm them."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from operator import itemgetter

from ...findings import Finding
from ..charsets import Charset
from ..charsets.charset import undecodable
from ..record import DELIMITER, Record
from .assembly import EMPTY
from .base import Form, Piece, Stray, Unreadable, Window, excerpt, noise

RECORD_END, FIELD_END = b"\x1d", b"\x1e"

# A leader and the start of a directory. The match begins at position 10, since a literal is found fastest.
LEADER = re.compile(
    rb"22(?<=[^\x1d-\x1f]{5}(?:[^\d\x1d-\x1f]{5}|[a-z]\d[\d ]a[a-z])22)"  # the second is INTERMARC's
    rb"[\d ]{5}[^\x1d-\x1f]{7}(?=\w{3}\d{9}(?:\x1e|\w{3}\d{9}))"
)
_PADDING = re.compile(rb"(?:[\x00\t\n\r\x1a\x1d]|\xef\xbb\xbf)*+")
_BLANK = b" \x00\t\n\r\x1a\x1d\xff\xef\xbb\xbf"
_RECORD_LIKE = re.compile(rb"\A\s*(?:\d{5}|\d+\s*\Z)|[\x1e\x1f]")
_ENTRY = re.compile(r"([0-9A-Za-z]{3})([0-9 ]{4})([0-9 ]{5})")
_LENGTHS = [f"{size + 1:04}" for size in range(9999)]  # by the size of a field without its terminator


class Iso2709(Form):
    ending = RECORD_END
    marks = b"\x0e\x1b\x1e\x1f"

    def split(self, chunks: Iterator[bytes]) -> Iterator[Piece | Stray]:
        window, last_record = Window(chunks), 0
        for buffer in window:
            base, is_last, start = window.base, window.is_last, 0
            while end := buffer.find(RECORD_END, start) + 1:
                data = buffer[start:end]
                if data[:5] == b"%05d" % len(data) and data.find(FIELD_END) == 12 * data.count(FIELD_END) + 12:
                    yield base + start, data, ""
                elif (skipped := _padding_end(buffer, start)) > start:
                    start = skipped
                    continue
                else:
                    if data[:5].isdigit() and (stated := start + int(data[:5])) > end:
                        if stated > len(buffer) and not is_last:
                            break
                        end = stated if _holds_stray_terminator(buffer[start:stated], stated - start) else end
                    yield from _cut_at_leaders(buffer[start:end], base + start)
                start = end
                last_record = base + end
            if is_last:
                yield from _cut_at_leaders(buffer[start:], base + start)
            elif not end and (leaders := [found.start() - 10 for found in LEADER.finditer(buffer, start)][1:]):
                # A file without any record terminators.
                yield from _cut_at_leaders(buffer[start : leaders[-1]], base + start)
                start, last_record = leaders[-1], base + leaders[-1]
            window.drop(start, last_record)

    def parse(self, data: bytes, charset: Charset, findings: list[Finding]) -> Record:
        head, _, body = data.partition(FIELD_END)
        fields = body.split(FIELD_END)
        label = head.decode("latin-1")
        tags = _regular_tags(label, fields) if fields.pop() == RECORD_END else None
        if tags is None:
            label, tags, fields = _irregular(data, findings)
            body = FIELD_END.join(fields) + FIELD_END
        if charset.cyrillic_g0 and (body.isascii() or "\ufffd" in body.decode(errors="replace")):
            body = FIELD_END.join(map(charset.shift_to_g0, tags, fields)) + FIELD_END
        text = charset.decode(body, findings, data).rpartition("\x1e")[0]
        if "\x1d" in text:  # what is left of a closing quotation mark, U+201D, when its high byte is dropped
            text = text.replace("\x1d", "\ufffd")
            findings.append(undecodable(text))
        contents = text.split("\x1e")
        if len(contents) != len(tags):
            raise Unreadable("its fields do not survive decoding; name the right character set with --encoding")
        for at, content in enumerate(contents):
            if content[2:3] != DELIMITER and tags[at] > "009":
                contents[at] = _with_indicators(tags[at], content, findings)
        return Record(label[:24], tags, contents)

    def identifier(self, data: bytes) -> bytes:
        parts = data.split(FIELD_END, 2)
        return parts[1] if len(parts) == 3 and data[24:27] == b"001" else b""


def _padding_end(buffer: bytes, start: int) -> int:
    found = _PADDING.match(buffer, start)
    return found.end() if found else start


def _holds_stray_terminator(data: bytes, length: int) -> bool:
    """Whether bytes of the stated length are one record, although a record terminator stands in its text."""
    return (
        len(data) == length
        and data.endswith(FIELD_END + RECORD_END)
        and data.find(FIELD_END) == 12 * data.count(FIELD_END) + 12
        and not LEADER.search(data, 24)
    )


def _cut_at_leaders(data: bytes, position: int) -> Iterator[Piece | Stray]:
    """Bytes up to a record terminator may hold noise, the stump of one record, and then a sound one."""
    starts = [found.start() - 10 for found in LEADER.finditer(data)]
    if starts[:1] == [1] and data[:6].isdigit() and len(data) > 99_999:
        starts[0] = 0  # a length of six digits
    for start, end in pairwise([0, *starts, len(data)]):
        part = data[start:end]
        if not part.strip(_BLANK + FIELD_END):
            continue
        if not _RECORD_LIKE.search(part):
            yield noise(position + start, part)
        else:
            piece = position + start, part, ""
            yield piece if FIELD_END in part else Stray(position + start, part, [piece])


@lru_cache(maxsize=256)
def _columns(count: int) -> Callable[[str], Sequence[str]]:
    """Takes the tags, then the offsets out of a directory, all in one call."""
    entries = range(24, 24 + 12 * count, 12)
    return itemgetter(*[slice(at + start, at + end) for start, end in ((0, 3), (7, 12)) for at in entries])


def _regular_tags(label: str, fields: list[bytes]) -> list[str] | None:
    """The tags, if the directory lists just these fields, in this order and with these lengths."""
    count = len(fields)
    if len(label) != 24 + 12 * count or not 0 < count < 1000:
        return None
    columns = list(_columns(count)(label))
    tags, offsets = columns[:count], columns[count:]
    try:
        lengths = "".join(map(_LENGTHS.__getitem__, map(len, fields)))
    except IndexError:
        return None
    # The first digit of every length, then the second, and so on.
    listed = label[27::12], label[28::12], label[29::12], label[30::12]
    sound = listed == (lengths[::4], lengths[1::4], lengths[2::4], lengths[3::4]) and offsets == sorted(offsets)
    return tags if sound and label.isascii() and label[24:].encode().isalnum() else None


def _irregular(data: bytes, findings: list[Finding]) -> tuple[str, list[str], list[bytes]]:
    """The leader, tags and fields of a record whose directory does not simply agree with its data."""
    if data[:5].isdigit() and len(unfolded := data.translate(None, b"\r\n")) == int(data[:5]) != len(data):
        data = unfolded  # folded into lines on its way
    if len(data) > 99_999 and data[:6].isdigit():
        data = b"99999" + data[6:]
    head, _, body = data.partition(FIELD_END)
    leader, directory = head[:24].decode("ascii", "replace"), head[24:].decode("latin-1")
    *fields, rest = body.split(FIELD_END)
    is_closed = data.endswith(RECORD_END)
    if not fields or not directory:
        raise Unreadable("it has no directory and fields" if is_closed else "it is cut short")
    if len(directory) > 20 * len(fields) + 99_999:
        raise Unreadable("its leader or directory is damaged")
    if len(body) > 9999 and (tags := _overflowing_tags(directory, fields)):
        return leader, tags, fields
    entries = [(tag, _number(length), _number(offset)) for tag, length, offset in _ENTRY.findall(directory)]
    if len(entries) * 12 != len(directory):
        raise Unreadable("its leader or directory is damaged")
    tags = [tag for tag, _, _ in entries]
    if is_closed and rest != RECORD_END and len(fields) + 1 == len(entries) and entries[-1][1] - len(rest) in (0, -1):
        return _irregular(data[:-1] + FIELD_END + RECORD_END, [])  # the last field lacks its terminator
    if addressed := _addressed(entries, body):
        if sum(map(len, addressed)) + len(addressed) < len(body) - len(rest):
            findings.append(Finding("field-skipped", "warning", "Data that the directory does not list was skipped."))
        return leader, tags, [field.replace(FIELD_END, b" ") for field in addressed]
    if len(fields) != len(entries):
        fault = f"its directory lists {len(entries)} fields, and it has {len(fields)}"
        raise Unreadable(fault if is_closed else "it is cut short")
    return leader, tags, _paired(entries, fields, rest == RECORD_END, findings)


def _number(digits: str) -> int:
    return int(digits.replace(" ", "") or 0)


def _overflowing_tags(directory: str, fields: list[bytes]) -> list[str] | None:
    """Programs that meet a number too large for the directory write it wider, or cut it, or write nines."""
    for width in (True, False):
        tags, at, offset = [], 0, 0
        for field in fields:
            tags.append(directory[at : at + 3])
            at += 3
            for number, digits in ((len(field) + 1, 4), (offset, 5)):
                full = f"{number:0{digits}}"
                excess = ("9" * digits, "0" * digits, full[:digits], full[-digits:]) if len(full) > digits else (full,)
                written = (full,) if width else excess
                at = at + len(written[0]) if directory.startswith(written, at) else len(directory) + 1
            offset += len(field) + 1
        if at == len(directory) and directory.isascii() and directory.isalnum():
            return tags
    return None


def _addressed(entries: list[tuple[str, int, int]], body: bytes) -> list[bytes] | None:
    """The fields where the directory says that they are, if each is a whole field there and none overlap."""
    spans = sorted((offset, offset + length) for _, length, offset in entries)
    if any(end > start for (_, end), (start, _) in pairwise(spans)):
        return None
    body = FIELD_END + body
    if all(start < end and body[start : start + 1] == body[end : end + 1] == FIELD_END for start, end in spans):
        return [body[offset + 1 : offset + length] for _, length, offset in entries]
    return None


def _paired(
    entries: list[tuple[str, int, int]], fields: list[bytes], is_closed: bool, findings: list[Finding]
) -> list[bytes]:
    """The field of each entry when the numbers are wrong: the offsets may still give the order."""
    places = list(range(len(entries)))
    for place, at in enumerate(sorted(places, key=lambda at: entries[at][2])):
        places[at] = place
    ordered = [fields[place] for place in places]
    for candidate in (ordered, fields):
        pairs = list(zip(entries, candidate, strict=True))
        wrong = [tag for (tag, length, _), field in pairs if length - 1 not in _sizes(field)]
        if not wrong and (candidate is fields or ordered == fields or _in_characters(entries)):
            return candidate
    if not is_closed:
        raise Unreadable("it is cut short")
    if ordered != fields or any(tag > "009" and tag.isdigit() and b"\x1f" not in field for (tag, _, _), field in pairs):
        raise Unreadable("its directory does not match its fields")
    message = f"Field {wrong[0]} is not as long as the directory says. It was read to its terminator; check its text."
    findings.append(Finding("length-wrong", "warning", message, wrong[0]))
    return fields


def _sizes(field: bytes) -> tuple[int, ...]:
    """In bytes, in characters, and in the units of UTF-16."""
    text = field.decode(errors="replace")
    return len(field), len(text), len(text.encode("utf-16-le")) // 2


def _in_characters(entries: list[tuple[str, int, int]]) -> bool:
    """Whether the entries at least agree with each other, each field starting where another ends."""
    spans = sorted((offset, offset + length) for _, length, offset in entries)
    return all(end == start for (_, end), (start, _) in pairwise(spans))


def _with_indicators(tag: str, content: str, findings: list[Finding]) -> str:
    """A data field that does not start with two indicators and a delimiter."""
    before, delimiter, rest = content.partition(DELIMITER)
    if not tag.isdigit() and not delimiter:
        return f"  {DELIMITER}a{content}"  # a local control field
    if len(before) == 2 or not before.strip():
        return before[:2].ljust(2) + delimiter + rest if delimiter else EMPTY
    findings.append(Finding("field-repaired", "warning", f"Field {tag} starts with {excerpt(before)}.", tag))
    if len(before) < 2:
        return before.ljust(2) + delimiter + rest
    indicators, text = (before[:2], before[2:]) if re.match(r"[\d #|]{2}", before) else ("  ", before)
    return indicators + (f"{DELIMITER}a{text}" if text.strip() else "") + delimiter + rest
