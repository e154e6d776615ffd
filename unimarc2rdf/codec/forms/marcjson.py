"""MARC-in-JSON: records in an array, one to a line, one after another, or inside the answer of some service."""

import json
import re
from collections.abc import Iterator
from functools import cache

from ...findings import Finding
from ..charsets import Charset
from ..charsets.charset import COLOUR, undecodable
from ..record import Record
from . import assembly
from .base import MAX_DEPTH, PADDING, Form, Piece, Stray, Unreadable, Window, excerpt, noise

_ROWS = rb'record"\s*:\s*\[\s*\['  # Catmandu has a list for each field
RECORD_KEY = re.compile(rb'"(?:leader"\s*:\s*"|fields"\s*:\s*\[|%s)' % _ROWS)

_FLAT = rb'[^"\[\]{}]++|"(?:[^"\\]++|\\.)*+"'
_FIELDS = re.compile(rb'"(?:leader|fields|subfields|ind[12]|\d{3})"\s*:|"%s' % _ROWS)
_PUNCTUATION = re.compile(rb"[\s,\[\]]*+")
_TOKENS = re.compile(rb'(?:[\s,:\[\]{}\d.+-]++|"(?:[^"\\]++|\\.)*+"|true|false|null|(?<=\d)[eE])*+')
_IDENTIFIER = re.compile(rb'"(?:001|_id)"\s*:\s*"([^"\\]*)"')
_UNSAFE = re.compile("[\ud800-\udfff\x1d-\x1f]")


class _Object(list[tuple[str, object]]):
    """The pairs of an object. A dict would drop a repeated subfield."""


# Numbers stay as they are written, since an identifier may have lost its quotes.
_DECODER = json.JSONDecoder(object_pairs_hook=_Object, parse_int=str, parse_float=str, strict=False)


class MarcJson(Form):
    separator = b"\n"
    ending = b"}"
    marks = b"{[,"

    def __init__(self, head: bytes) -> None:
        self._is_array = head.lstrip().startswith(b"[")
        keys = b"_id|record" if re.search(b'"' + _ROWS, head) else b"leader|fields"
        self._start = re.compile(rb'\{\s*"(?:%s|%s)"\s*:' % (keys, re.escape(_first_key(head))))
        # What may stand between records: in the answer of a service, any JSON.
        self._filling = _PUNCTUATION if self._start.match(head.lstrip(b"[ \t\r\n")) else _TOKENS

    def split(self, chunks: Iterator[bytes]) -> Iterator[Piece | Stray]:
        window = Window(chunks)
        for buffer in window:
            done = 0
            for found in self._start.finditer(buffer, 1):
                yield from self._cut(buffer[done : found.start()], window.base + done)
                done = found.start()
            window.drop(done, window.base + done)
        buffer, base = window.data, window.base
        yield from self._cut(buffer, base)
        whole = _balanced().match(buffer)
        if self._is_array and whole and b"]" not in buffer[whole.end() :] and not _FIELDS.search(buffer, whole.end()):
            yield base + len(buffer), b"", "the file is cut short, since its array is not closed"

    def _cut(self, data: bytes, position: int) -> Iterator[Piece | Stray]:
        """From the start of one record to the start of the next."""
        whole = _balanced().match(data) if self._start.match(data) else None
        if whole and _FIELDS.search(whole[0]):
            yield position, whole[0], ""
        rest = data[whole.end() :] if whole else data
        if _FIELDS.search(rest) or (not whole and self._start.match(data)):
            fault = f"it is cut short, or not well-formed JSON, or nested deeper than {MAX_DEPTH} levels"
            yield position + len(data) - len(rest), rest.rstrip(), fault
        elif whole and len(rest) > 1 and rest != b",\n":
            filling = self._filling.match(rest)
            end = filling.end() if filling else 0
            if rest[end:].strip(PADDING):
                start = max(map(rest[:end].rfind, b"]}")) + 1
                yield noise(position + whole.end() + start, rest[start:])

    def parse(self, data: bytes, charset: Charset, findings: list[Finding]) -> Record:
        try:
            pairs = _DECODER.decode(charset.decode(data, findings))
        except json.JSONDecodeError as error:
            raise Unreadable(f"it is not well-formed JSON ({error.msg})") from error
        record = Record("", [], [])
        for key, value in pairs:
            if key == "leader":
                assembly.add_control(record, "LDR", _text(value, findings), findings)
            elif key == "fields":
                for field in _objects(value):
                    _add_field(record, field, findings)
            elif key == "record" and type(value) is list:
                for row in value:
                    _add_row(record, row, findings)
        if not record.tags:
            raise Unreadable("it has no fields")
        return record

    def identifier(self, data: bytes) -> bytes:
        found = _IDENTIFIER.search(data)
        return found[1] if found else b""


@cache
def _inside() -> bytes:
    """A pattern for what stands between two brackets that belong together."""
    pattern = rb"(?:%s)*+" % _FLAT
    for _ in range(MAX_DEPTH):
        pattern = rb"(?:%s|[\[{]%s[\]}])*+" % (_FLAT, pattern)
    return pattern


@cache
def _balanced() -> re.Pattern[bytes]:
    return re.compile(rb"(?s)\{%s\}" % _inside())


def _first_key(head: bytes) -> bytes:
    """The key that the records of this file start with: some programs put one of their own before the leader."""
    if known := RECORD_KEY.search(head):
        for start in reversed(list(re.finditer(rb'\{\s*"([^"\\]{1,50})"\s*:', head[: known.end()]))[-20:]):
            if start.end() > known.start() or re.fullmatch(b"(?s)" + _inside(), head[start.end() : known.start()]):
                return start[1]
    return b"leader"


def _add_field(record: Record, field: _Object, findings: list[Finding]) -> None:
    named = dict(field)
    # The other common layout: {"tag": "200", "subfields": [{"code": "a", "value": "Sand"}]}
    if isinstance(named.get("tag"), str):
        field = _Object([(_text(named["tag"], findings), field if "subfields" in named else named.get("value"))])
    for tag, value in field:
        if not isinstance(value, _Object):
            assembly.add_control(record, tag, _text(value, findings), findings)
            continue
        parts = dict(value)
        if "subfields" not in parts and parts.keys() - {"ind1", "ind2"}:
            raise Unreadable(f"its field {excerpt(tag)} has no list of subfields")
        content = [assembly.indicators(_text(parts.get("ind1"), findings), _text(parts.get("ind2"), findings))]
        for subfield in _objects(parts.get("subfields") or []):
            keyed = dict(subfield)
            for code, text in [(keyed["code"], keyed.get("value", keyed.get("data")))] if "code" in keyed else subfield:
                content.append(assembly.subfield(tag, _text(code, findings), _text(text, findings), findings))
        assembly.add_data(record, tag, "".join(content), findings)


def _add_row(record: Record, row: object, findings: list[Finding]) -> None:
    """A tag, two indicators, then codes and texts in turn. The code `_` is that of a control field."""
    if type(row) is not list or len(row) < 3:
        raise Unreadable("one of its fields is not a list of a tag, indicators and subfields")
    tag, first, second, *rest = (_text(value, findings) for value in row)
    if tag == "LDR" or (len(rest) == 2 and rest[0] == "_"):
        assembly.add_control(record, tag, "".join(rest[-1:]), findings)
        return
    if len(rest) % 2:
        raise Unreadable(f"its field {excerpt(tag)} has a subfield code without a text")
    pairs = [pair for pair in zip(rest[::2], rest[1::2], strict=True) if pair != ("_", "")]
    subfields = "".join(assembly.subfield(tag, code, text, findings) for code, text in pairs)
    assembly.add_data(record, tag, assembly.indicators(first, second) + subfields, findings)


def _objects(value: object) -> list[_Object]:
    if isinstance(value, _Object):
        return [value]
    if isinstance(value, list) and all(isinstance(item, _Object) for item in value):
        return value
    raise Unreadable("its fields or subfields are not a list of objects")


def _text(value: object, findings: list[Finding]) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        raise Unreadable("it has a list, an object or a truth value where text belongs")
    if value.isprintable():
        return value
    if _UNSAFE.search(value):  # half a surrogate pair, or a delimiter of ISO 2709
        value = _UNSAFE.sub("\ufffd", value)
        findings.append(undecodable(value))
    return COLOUR.sub("", value)
