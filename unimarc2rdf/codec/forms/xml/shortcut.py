"""A short cut for MARCXML as programs write it, several times as fast as walking a tree.

It takes only a small, plainly well-formed part of XML. Any other record goes to the XML parser.
"""

import re
from functools import lru_cache

from ...record import DELIMITER, Record
from ..assembly import DATA_TAGS, indicators

OTHER_FORMAT = re.compile(r'(?i)format="(?:mab|pica|danmarc)')
INTERMARC = re.compile(r'(?i)format="interx?marc')

_START = re.compile(
    r'<((?:[A-Za-z]\w{0,20}:)?)record((?:\s+[\w:]+="[^"<>&]*")*+)>\s*<\1leader>([^<&\r\n]*)</\1leader>\s*', re.ASCII
)
_ATTRIBUTE = re.compile(r'\s+(tag|ind1|ind2)="([ -!#-%\'-;=-~]*)"')
_FORBIDDEN = bytes(code for code in range(0x20) if code not in b"\t\n\r")
_ESCAPES = (("&lt;", "<"), ("&gt;", ">"), ("&quot;", '"'), ("&apos;", "'"), ("&amp;", "&"))


def parse(data: bytes, text: str) -> Record | None:
    """The record, if it is plain. `text` is `data` decoded."""
    start = _START.match(text)
    if not start or OTHER_FORMAT.search(start[2]) or len(data.translate(None, _FORBIDDEN)) != len(data):
        return None
    if start[2] and start[3][8:9] != "a" and INTERMARC.search(start[2]):
        return None
    prefix = start[1]
    field, subfield_end = _patterns(prefix)
    parts = field.split(text[start.end() :].replace('"/>', f'"></{prefix}subfield>'))
    if parts.pop() != f"</{prefix}record>" or not parts or any(parts[::5]):
        return None
    tags, contents = [], []
    for at in range(1, len(parts), 5):
        if parts[at]:
            tags.append(parts[at])
            contents.append(parts[at + 1])
        elif head := _head(parts[at + 2]):
            tags.append(head[0])
            contents.append(head[1] + parts[at + 3])
        else:
            return None
    body = subfield_end.sub("", "\x1e".join(contents)).replace(f'<{prefix}subfield code="', DELIMITER)
    if body.count('">') != body.count(DELIMITER) or "\r" in body:
        return None
    body = body.replace('">', "")
    if "&" in body:
        if body.count("&") != sum(body.count(escape) for escape, _ in _ESCAPES):
            return None
        for escape, character in _ESCAPES:
            body = body.replace(escape, character)
    return Record(start[3], tags, body.split("\x1e"))


@lru_cache(maxsize=16)
def _patterns(prefix: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    control = rf'controlfield tag="(00[1-9])">([^<]*+)</{prefix}controlfield>'
    subfield = rf'<{prefix}subfield code="\w">[^<]*+</{prefix}subfield>\s*+'
    data = rf"datafield([^>]*+)>\s*+((?:{subfield})++)</{prefix}datafield>"
    return re.compile(rf"<{prefix}(?:{control}|{data})\s*+", re.ASCII), re.compile(rf"</{prefix}subfield>\s*", re.ASCII)


@lru_cache(maxsize=4096)
def _head(attributes: str) -> tuple[str, str] | None:
    """The tag and the indicators of a data field."""
    pairs = _ATTRIBUTE.findall(attributes) if len(attributes) < 100 else []
    named = dict(pairs)
    if len(pairs) != 3 or len(named) != 3 or _ATTRIBUTE.sub("", attributes).strip() or named["tag"] not in DATA_TAGS:
        return None
    return named["tag"], indicators(named["ind1"], named["ind2"])
