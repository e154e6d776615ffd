"""Holds one record against its format: applies the rules of records.py, fields.py and values.py."""

import re
from functools import lru_cache

from ..codec.record import DELIMITER, Field, Record
from ..dialects import Rules
from ..dialects.unimarc import leader_codes
from ..findings import Finding
from ..mapping.positions import CodedValue
from ..mapping.schema import blocks
from ..model import Authority
from . import fields, records, values
from .layout import Layout, Layouts

_CODES = re.compile(f"{DELIMITER}([^{DELIMITER}]) *[^ {DELIMITER}]").findall
_EMBEDDED = re.compile(DELIMITER + r"1(?=\d{3})")
_QUOTED = re.compile('"[^"]*"').match
_CACHED = 8192


class Examiner:
    def __init__(self, format: str, rules: Rules) -> None:
        self._format, self._rules = format, rules
        self._layouts = Layouts(rules.mapping.dialects[format])
        self._relators = frozenset(self._layouts.dialect.relators.split())
        # A file has few shapes of field, and few values in its control subfields.
        self._layout = lru_cache(_CACHED)(self._layouts.of)
        self._shape = lru_cache(_CACHED)(self._judge_shape)
        self._habit = lru_cache(_CACHED)(self._habit_of)
        self._value = lru_cache(_CACHED)(self._judge_value)

    def examine(self, record: Record, authority: Authority) -> set[tuple[str, str, str]]:
        """Add to the findings of the authority, but not what its dialect has said already.

        Returns the habits of its conventions that it shows instead, each as a code, a tag and words.
        """
        examined = records.Examined(record, authority, self._format, self._layouts)
        found = [finding for rule in records.RULES for finding in rule(examined)]
        if record.leader.strip():
            found += self._positions("LDR", self._layouts.leader, self._leader(record))
        embeds = self._format == "unimarc"
        for tag, content in zip(record.tags, record.contents, strict=True):
            if embeds and DELIMITER + "1" in content and (layout := self._layout(tag)):
                content, *embedded = _EMBEDDED.split(content)
                for inner in embedded:
                    found += [finding._replace(tag=tag) for finding in self._field(inner[:3], inner[3:])]
                if embedded and layout.needs:
                    continue
            found += self._field(tag, content)
        if found and authority.findings:
            said = set(filter(None, map(_gist, authority.findings)))
            found = [finding for finding in found if _gist(finding) not in said]
        habits = set()
        for finding in found:
            if habit := self._habit(finding.code, finding.tag or "", finding.message):
                habits.add(habit)
            else:
                authority.findings.append(finding)
        return habits

    def _habit_of(self, code: str, tag: str, message: str) -> tuple[str, str, str] | None:
        """A habit is named "CODE:TAG". After a blank, it may give words that the message must hold."""
        for key, words in self._layouts.dialect.habits.items():
            (own_code, _, own_tag), needed = key.partition(" ")[0].partition(":"), key.partition(" ")[2]
            if own_code == code and own_tag in blocks(tag) and needed in message:
                return code, own_tag, words
        return None

    def _leader(self, record: Record) -> str:
        """With its codes in their places, also where an export has shifted them."""
        leader = record.leader.replace("#", " ")
        if self._format != "unimarc":
            return leader
        status, type, entity, level = (code or " " for code in leader_codes(record))
        if leader[10:12] != "22" or leader[5:7].lower() != status + type:
            return f"     {status}{type}  {entity}22     {level}".replace("#", " ")
        return leader

    def _field(self, tag: str, content: str) -> list[Finding]:
        if not self._layout(tag):
            return []
        if tag < "010":
            return self._value(tag, "", content) if DELIMITER not in content and content.strip() else []
        found, coded = self._shape(tag, content[:2], "".join(_CODES(content)))
        if DELIMITER + "4" in content and (row := self._layouts.dialect.rule(tag)) and row.heading:
            found = found + list(values.relator_unknown(Field(tag, content), self._relators))
        if coded:
            for part in content.split(DELIMITER)[1:]:
                if part[:1] in coded and (more := self._value(tag, part[0], part[1:])):
                    found = found + more
        return found

    def _judge_shape(self, tag: str, start: str, codes: str) -> tuple[list[Finding], frozenset[str]]:
        """The findings, and the subfields whose values are to be judged."""
        layout = self._layout(tag)
        if not layout or not codes:
            return [], frozenset()
        indicators = start.partition(DELIMITER)[0].replace("#", " ").ljust(2)
        shape = fields.Shape(tag, indicators, codes, layout)
        return [finding for rule in fields.RULES for finding in rule(shape)], frozenset(codes) & layout.values.keys()

    def _judge_value(self, tag: str, subfield: str, text: str) -> list[Finding]:
        layout: Layout | None = self._layout(tag)
        text = text.replace("#", " ")
        if not layout or not text.strip():
            return []
        lengths, coded = layout.lengths.get(subfield), layout.values.get(subfield, [])
        if not lengths or len(text) in lengths or len(text.rstrip()) in lengths:
            return self._positions(tag, coded, text)
        # Text forms and XML often lose the blanks at the end of a control field.
        if not subfield and len(text) < lengths[-1] and not self._positions(tag, coded, text.ljust(lengths[-1])):
            return []
        return list(values.code_length(tag, subfield, text, lengths))

    def _positions(self, tag: str, coded: list[CodedValue], text: str) -> list[Finding]:
        return [
            finding
            for value in coded
            if text[value.span] not in value.valid
            for finding in values.judge(tag, value, text[value.span], self._rules)
        ]


def _gist(finding: Finding) -> tuple[str, str | None, str] | None:
    """The same for two findings that quote one value of one field, whatever their words."""
    value = _QUOTED(finding.message)
    return (finding.code, finding.tag, value[0].lower()) if value else None
