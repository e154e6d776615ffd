"""MARCXML, MarcXchange and InterXMarc, in any namespace or none, bare or inside SRU and OAI-PMH."""

import html.entities
import re
import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any

from lxml import etree

from ....errors import ConfigError
from ....findings import Finding
from ... import coded
from ...charsets import Charset, encoding_name
from ...charsets.charset import undecodable
from ...record import DELIMITER, Record
from .. import assembly
from ..base import MAX_DEPTH, Form, Piece, Stray, Unreadable, excerpt
from . import cutting, shortcut
from .oai import DELETED_LEADER, Deletions

_Element = Any  # the stubs of lxml leave too much open to be of use on this path
_ENCODING = re.compile(rb"<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.: -]{1,40})")
_PREFIXES = re.compile(r"[<\s]([A-Za-z_][\w.-]{0,39}):[A-Za-z_]", re.ASCII)
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_AMPERSAND = re.compile(r"(?s)<!\[CDATA\[.*?(?:]]>|\Z)|&(?:#(\d{1,7});|#x([0-9a-fA-F]{1,6});|(\w{1,32});)?")
_IDENTIFIER = re.compile(rb"controlfield\s+tag=[\"']001[\"']\s*>([^<]*)<")
_BNF_CATALOGUE = "http://catalogue.bnf.fr/"  # with the ARK, it is the 003 that the BnF's MarcXchange has
_parsers = threading.local()


class MarcXml(Form):
    separator = b"\n"
    ending = b">"
    marks = b"<=&"

    def __init__(self, head: bytes) -> None:
        self._root = cutting.root_name(head)
        self._deletions = Deletions.of(head)
        # A piece is parsed without its ancestors, which may be where its prefixes were declared.
        self._wrapper = _wrapper(re.findall(r"xmlns:([A-Za-z_][\w.-]*)", head[:4096].decode("ascii", "ignore")))
        if stated := _ENCODING.search(head[:1000]):
            with suppress(ConfigError):
                self.encoding = encoding_name(stated[1].decode())

    def split(self, chunks: Iterator[bytes]) -> Iterator[Piece | Stray | Finding]:
        return cutting.cut(chunks, self._root)

    def parse(self, data: bytes, charset: Charset, findings: list[Finding]) -> Record:
        text = charset.decode(data, findings)
        if plain := shortcut.parse(data, text):
            return plain
        root = self._tree(text, findings)
        if not len(root):
            raise Unreadable("it is empty")
        record = _record(root[-1], findings)
        if not record.tags:
            return self._enveloped(root[-1], findings)
        if len(root) > 1:  # the header that deletes it
            leader = record.leader if len(record.leader) == 24 else DELETED_LEADER
            record.leader = leader[:5] + "d" + leader[6:]
        return record

    def identifier(self, data: bytes) -> bytes:
        found = _IDENTIFIER.search(data)
        return found[1] if found else b""

    def _enveloped(self, envelope: _Element, findings: list[Finding]) -> Record:
        header = envelope.find("{*}header")
        if header is not None and header.get("status") == "deleted":
            return self._deletions.record((header.findtext("{*}identifier") or "").strip(), findings)
        packed = (envelope.findtext("{*}recordData") or "").strip()
        if packed.startswith("<"):
            inner = self._tree(re.sub(r"^<\?xml[^>]*>", "", packed), findings).findall(".//{*}record")
            if len(inner) == 1 and (record := _record(inner[0], findings)).tags:
                return record
        text = " ".join(envelope.itertext())
        raise Unreadable(f"it has no MARC fields, only {excerpt(text)}" if text.strip() else "it has no fields")

    def _tree(self, text: str, findings: list[Finding]) -> _Element:
        if not hasattr(_parsers, "parser"):
            _parsers.parser = etree.XMLParser(
                resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True, huge_tree=True
            )
        with suppress(etree.XMLSyntaxError):
            return etree.fromstring(f"{self._wrapper}{text}</_>".encode(), _parsers.parser)
        try:
            wrapper = _wrapper(_PREFIXES.findall(text))
            return etree.fromstring(f"{wrapper}{_repaired(text, findings)}</_>".encode(), _parsers.parser)
        except etree.XMLSyntaxError as error:
            reason = re.sub(r",? line \d+(, column \d+)?", "", str(error.msg)).strip()[:150]
            raise Unreadable(f"it is not well-formed XML ({' '.join(reason.split())})") from error


def _wrapper(prefixes: list[str]) -> str:
    names = sorted(set(prefixes) - {"xml", "xmlns"})[:100]
    return "<_" + "".join(f' xmlns:{name}="urn:{at}"' for at, name in enumerate(names)) + ">"


def _repaired(text: str, findings: list[Finding]) -> str:
    """Undo what programs do that write XML by joining strings."""

    def told(what: str, replacement: str) -> str:
        if len(findings) < 10:
            findings.append(Finding("xml-repaired", "warning", f"The record holds {what}, which XML forbids."))
        return replacement

    def control(character: str) -> str:
        return told(f"the control character U+{ord(character):04X}", " " if character.isspace() else "")

    def reference(found: re.Match[str]) -> str:
        if found[1] or found[2]:
            point = int(found[1]) if found[1] else int(found[2], 16)
            if point > 0x10FFFF or 0xD800 <= point < 0xE000:
                findings.append(undecodable("\ufffd"))
                return "\ufffd"
            return control(chr(point)) if _CONTROL.match(chr(point)) else found[0]
        if found[0] == "&":
            return told("a bare &", "&amp;")
        if found[3] in html.entities.name2codepoint and found[3] not in ("amp", "lt", "gt", "quot"):
            return told(f"the HTML entity {found[0]}", f"&#{html.entities.name2codepoint[found[3]]};")
        return found[0]

    return _AMPERSAND.sub(reference, _CONTROL.sub(lambda found: control(found[0]), text))


@lru_cache(maxsize=256)
def _local(name: object) -> str:
    return str(name).rpartition("}")[2]


def _record(element: _Element, findings: list[Finding]) -> Record:
    if (stated := element.get("format")) and shortcut.OTHER_FORMAT.match(f'format="{stated}'):
        raise Unreadable(f"its format is {excerpt(stated)}, which is not read")
    record = Record("", [], [])
    tags, contents = record.tags, record.contents
    for child in element:
        kind = _local(child.tag)
        if kind == "datafield":
            tag = child.get("tag", "")
            content = assembly.indicators(child.get("ind1"), child.get("ind2"))
            for subfield in child:
                code = subfield.get("code", "")
                if len(code) != 1 or len(subfield):
                    content = content[:2] + _subfields(child, findings)
                    break
                content += f"{DELIMITER}{code}{subfield.text or ''}"
            if len(content) == 2 and (child.text or "").strip():
                findings.append(Finding("field-repaired", "warning", f"Field {tag} has text but no subfield.", tag))
                content += f"{DELIMITER}a{child.text.strip()}"
            if tag in assembly.DATA_TAGS and len(content) > 2:
                tags.append(tag)
                contents.append(content)
            else:
                assembly.add_data(record, tag, content, findings)
        elif kind == "controlfield":
            assembly.add_control(record, child.get("tag", ""), _text(child), findings)
        elif kind == "leader":
            assembly.add_control(record, "LDR", _text(child), findings)
        elif kind == "Attr" and child.get("Nom") == "IDPerenne" and "003" not in tags:
            at = tags.index("001") + 1 if "001" in tags else 0
            tags.insert(at, "003")
            contents.insert(at, _BNF_CATALOGUE + _text(child).strip())
        # InterXMarc's `Alter` is a copy of the fields of another record, to which this one links.
        elif kind != "Alter" and (child.get("tag") or child.find(".//*[@tag]") is not None):
            findings.append(Finding("field-skipped", "warning", f"The element {excerpt(kind)} was skipped."))
    if stated and shortcut.INTERMARC.match(f'format="{stated}') and not coded.is_intermarc(record):
        raise Unreadable("it says that it is INTERMARC, but has the leader of another format")
    return record


def _subfields(field: _Element, findings: list[Finding]) -> str:
    """The subfields of a field that has more than plain ones."""
    parts = []
    for child in field:
        if _local(child.tag) != "embeddeddata":
            parts.append(assembly.subfield(field.get("tag", ""), child.get("code", ""), _text(child), findings))
            continue
        _check_depth(child)
        for inner in child:  # MarcXchange's way to write $1
            parts.append(f"{DELIMITER}1{inner.get('tag', '')}")
            if _local(inner.tag) == "datafield":
                parts += assembly.indicators(inner.get("ind1"), inner.get("ind2")), _subfields(inner, findings)
            else:
                parts.append(_text(inner))
    return "".join(parts)


def _text(element: _Element) -> str:
    if not len(element) or _local(element[0].tag) == "Pos":  # InterXMarc repeats and explains each coded position
        return element.text or ""
    _check_depth(element)
    return "".join(element.itertext())


def _check_depth(element: _Element) -> None:
    level = [element]
    for _ in range(MAX_DEPTH):
        if not (level := [child for parent in level for child in parent]):
            return
    raise Unreadable(f"it is nested deeper than the limit of {MAX_DEPTH} levels")
