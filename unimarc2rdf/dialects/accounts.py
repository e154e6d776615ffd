"""Accounts for what is not published: a rule withholds it, with a reason, or no rule covers it.

What a row does with each subfield code is worked out once. The fields of a batch are then searched tag by tag, and not
one by one.
"""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from ..codec.record import DELIMITER, Record
from ..mapping.schema import Dialect, FieldRule
from ..model import Account, Authority
from .draft import CANCELLED, PRIVATE, REPEATS
from .reader import Reader
from .uses import Subject, Use

State = Literal["entity", "concept", "reference", "deleted"]  # of a record

_END = "\x1e"
_TEXT = f"[^{DELIMITER}{_END}]"
_FILLED = f" *+{_TEXT}"


# A field ("024") or a subfield ("024$a"); why it is withheld, or "" if it is uncovered; and how often it occurs.
Unpublished = tuple[str, str, int]


class Accounts:
    """Of the records of one batch."""

    def __init__(self) -> None:
        self._records: dict[tuple[Reader[Any], State], list[Record]] = defaultdict(list)
        self._withheld: list[tuple[str, str]] = []

    def add(self, reader: Reader[Any], record: Record, authority: Authority) -> None:
        self._records[reader, state_of(reader, authority)].append(record)
        if authority.withheld:
            self._withheld += authority.withheld
            authority.withheld = []

    def total(self) -> Account:
        account = Account()
        for (reader, state), records in self._records.items():
            account.conventions.update(dict.fromkeys(reader.rules.conventions, len(records)))
            contents: dict[str, list[str]] = defaultdict(list)
            for record in map(reader.prepared, records):
                # A loop that runs no line of Python for each field.
                deque(map(list.append, map(contents.__getitem__, record.tags), record.contents), 0)
            for tag, found in contents.items():
                for one in unpublished(reader, state, tag, found):
                    account.note(*one)
        for (key, reason), times in Counter(self._withheld).items():
            account.note(key, reason, times)
        return account


def state_of(reader: Reader[Any], authority: Authority) -> State:
    if authority.deleted or authority.entry != "authority":
        return "deleted" if authority.deleted else "reference"
    return "entity" if reader.rules.mapping.kinds[authority.kind].entity else "concept"


def unpublished(reader: Reader[Any], state: State, tag: str, contents: list[str]) -> Iterator[Unpublished]:
    """What the row for a tag leaves out of these fields."""
    verdict = _verdict(reader, state, tag)
    if isinstance(verdict, str):
        yield tag, verdict, len(contents)
        return
    text = _END.join(contents)
    starts, codes = verdict.unread.findall(text), verdict.repeated.findall(text) if verdict.repeated else []
    for start in dict.fromkeys(starts):
        yield f"{tag}${start[0]}", verdict.reasons.get(start, ""), starts.count(start)
    for code in dict.fromkeys(codes):
        yield f"{tag}${code}", "only the first in a field is read", codes.count(code)


class _Subfields(NamedTuple):
    unread: re.Pattern[str]  # finds how each subfield begins that is not published
    reasons: dict[str, str]  # for those that are withheld
    repeated: re.Pattern[str] | None


@lru_cache(8192)
def _verdict(reader: Reader[Any], state: State, tag: str) -> _Subfields | str:
    """The reason for a whole field, which is "" if it has no row; else what becomes of its subfields."""
    dialect, plan = reader.dialect, reader.plan
    rule = dialect.rule(tag)
    if not rule:
        return ""
    if not (use := plan.use(rule)):
        return PRIVATE if rule.use != "none" else rule.reason or "the mapping leaves it out"
    subject = "entity" if rule.about == "entity" and "about" in use.takes else use.subject
    if reason := _out_of_place(subject, state, plan.options.profile):
        return reason
    return _subfields(use, rule, dialect, plan.options.profile)


def _out_of_place(subject: Subject, state: State, profile: str) -> str:
    if subject != "any" and state == "deleted":
        return "the record is deleted"
    if subject in ("heading", "entity") and profile == "skos":
        return "it needs the profile rda"
    if (subject, state) in (("heading", "reference"), ("entity", "reference"), ("entity", "concept")):
        return "the record is a reference" if state == "reference" else "the heading names no entity"
    return ""


def _subfields(use: Use[Any], rule: FieldRule, dialect: Dialect, profile: str) -> _Subfields:
    reasons = {code: reason for codes, reason in dialect.withheld.items() for code in codes}
    qualifiers, used = use.qualifiers, (rule.subfields or use.data) + use.controls
    used += "".join([*rule.attributes, *rule.parallels, rule.language, rule.auxiliaries, rule.heirs])
    if "source" in use.takes:
        qualifiers += rule.source
    if rule.heading:
        pattern = dialect.headings[rule.heading]
        hidden = pattern.hidden if not pattern.name else dialect.headings[pattern.name].hidden
        qualifiers += hidden + dialect.language_subfield.strip(use.controls)
        if rule.use == "link":
            used += dialect.record_subfield + dialect.number_subfield
        else:
            reasons = dict.fromkeys(dialect.record_subfield + dialect.number_subfield, REPEATS) | reasons
    if rule.heading or "language" in use.takes:
        reasons |= dict.fromkeys(dialect.codes.get("local-subfield", ()), REPEATS)
    own = dict.fromkeys(set(qualifiers) - set(use.controls + rule.subfields), REPEATS)
    own |= dict.fromkeys(use.details if profile != "full" else "", "it needs the profile full")
    own |= dict.fromkeys("z" * rule.merged, CANCELLED)
    own |= {code: reason for codes, reason in rule.withheld.items() for code in codes}
    reasons |= own
    used = re.escape("".join(sorted(set(used) - own.keys() - {DELIMITER})))
    starts = "".join([re.escape(start) + "|" for start in reasons if len(start) > 1])
    unread = re.compile(f"{DELIMITER}(?=[^{used}{DELIMITER}{_END}]{_FILLED})({starts}.)", re.DOTALL)
    once = "".join([code for code in use.once if code not in own])
    again = rf"{DELIMITER}([{once}])(?=(?:{_TEXT}*+{DELIMITER}(?!\1))*+{_TEXT}*+{DELIMITER}\1{_FILLED})"
    return _Subfields(unread, reasons, re.compile(again) if once else None)
