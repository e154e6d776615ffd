"""Records to bytes, always in UTF-8."""

import json
import re
from collections.abc import Callable
from typing import NamedTuple

from . import coded
from .record import DELIMITER, Field, Record

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1e\ufffe\uffff]")
_XML_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;", "\n": "&#10;", "\t": "&#9;"}
)
# What a reader of the line form would take for notation, or lose: also a blank at either end.
_NOT_PLAIN = re.compile(r"[$\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff]|\{(?=\w+[+}])|[≠¹<](?=NS[BE])|\A\s|\s\Z")
_NOT_CODE = re.compile(r"[#\xa0]")
_NAMES = {"$": "{dollar}", "{": "{lcub}", "#": "{num}", "\x98": "{NSB}", "\x9c": "{NSE}"}


class Unwritable(Exception):
    """The form cannot hold this record. The message completes "it cannot be written: ..."."""


class Layout(NamedTuple):
    """A form of file: each record, and what stands before, between and after the records."""

    encode: Callable[[Record], bytes]
    start: bytes = b""
    between: bytes = b""
    end: bytes = b""


def to_iso2709(record: Record) -> bytes:
    directory, fields, offset = [], [], 0
    for tag, content in record:
        field = content.encode() + b"\x1e"
        if len(field) > 9999:
            raise Unwritable(f"its field {tag} is longer than the 9,999 bytes of ISO 2709; use --to marcxml")
        if "\x1d" in content or "\x1e" in content:
            raise Unwritable(f"its field {tag} holds a terminator of ISO 2709; use --to line")
        directory.append(f"{tag}{len(field):04}{offset:05}")
        fields.append(field)
        offset += len(field)
    leader, base = coded.full_leader(record), 25 + 12 * len(fields)
    if base + offset + 1 > 99_999:
        raise Unwritable("it is longer than the 99,999 bytes of ISO 2709; use --to marcxml")
    leader = f"{base + offset + 1:05}{leader[5:10]}22{base:05}{leader[17:20]}45{leader[22:]}"
    return b"".join([leader.encode(), "".join(directory).encode(), b"\x1e", *fields, b"\x1d"])


def to_marcxml(record: Record) -> bytes:
    lines = ["<record>", f"  <leader>{coded.full_leader(record).translate(_XML_ESCAPES)}</leader>"]
    for field in record:
        if found := _NOT_XML.search(field.content):
            raise Unwritable(f"its field {field.tag} holds U+{ord(found[0]):04X}, which XML forbids; use --to json")
        if field.is_control:
            lines.append(f'  <controlfield tag="{field.tag}">{field.content.translate(_XML_ESCAPES)}</controlfield>')
            continue
        first, second = (mark.translate(_XML_ESCAPES) for mark in field.indicators)
        lines.append(f'  <datafield tag="{field.tag}" ind1="{first}" ind2="{second}">')
        for code, text in field.subfields:
            code, text = code.translate(_XML_ESCAPES), text.translate(_XML_ESCAPES)
            lines.append(f'    <subfield code="{code}">{text}</subfield>')
        lines.append("  </datafield>")
    return "\n".join([*lines, "</record>\n"]).encode()


def to_json(record: Record) -> bytes:
    def value(field: Field) -> object:
        if field.is_control:
            return field.content
        first, second = field.indicators[0], field.indicators[1]
        return {"ind1": first, "ind2": second, "subfields": [{code: text} for code, text in field.subfields]}

    whole = {"leader": coded.full_leader(record), "fields": [{field.tag: value(field)} for field in record]}
    return json.dumps(whole, ensure_ascii=False).encode()


def to_line(record: Record) -> bytes:
    marc21 = coded.is_marc21(record)
    lines = ["LDR " + re.sub("[^!-~]|[$^_\\\\]", "#", coded.full_leader(record))] if record.leader else []
    for field in record:
        if field.is_control:
            is_coded = field.tag == "008" or (field.tag == "001" and coded.LC_NUMBER.fullmatch(field.content))
            typed = _typed(field.content, len(field.content) if is_coded else 0)
            lines.append(f"{field.tag} {re.sub('[‡ǂ▼]', _name, typed)}")  # other delimiters would make subfields
            continue
        parts = [f"{field.tag} " if re.match(r"\d{3}|[A-Z][0-9A-Z]{2}", field.tag) else f"={field.tag}  "]
        parts.append(re.sub(r"[^\w|]|_", "#", field.indicators))
        for code, text in field.subfields:
            typed = _typed(text, coded.coded_length(field.tag, code, text, marc21))
            parts.append(f"${code if code.isalnum() else f'{{U+{ord(code):04X}}}'}{typed}")
        lines.append("".join(parts))
    return "\n".join([*lines, ""]).encode()


def _name(found: re.Match[str]) -> str:
    return _NAMES.get(found[0]) or f"{{U+{ord(found[0]):04X}}}"


def _typed(text: str, coded_length: int) -> str:
    codes = "#".join(_NOT_CODE.sub(_name, _NOT_PLAIN.sub(_name, part)) for part in text[:coded_length].split(" "))
    return codes + _NOT_PLAIN.sub(_name, text[coded_length:].replace(DELIMITER, " "))


LAYOUTS = {
    "line": Layout(to_line, between=b"\n"),
    "iso2709": Layout(to_iso2709),
    "marcxml": Layout(
        to_marcxml,
        start=b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n',
        end=b"</collection>\n",
    ),
    "json": Layout(to_json, start=b"[\n", between=b",\n", end=b"\n]\n"),
    "jsonl": Layout(lambda record: to_json(record) + b"\n"),
}
