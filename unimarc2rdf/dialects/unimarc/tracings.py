"""Fields that point to another heading: 5--, 6--, and the numbers in 2-- and 7--."""

import re

from ...codec.record import DELIMITER
from ...mapping.schema import FieldRule
from ...model import Role, Text, Tracing
from ..draft import UNKNOWN_TERM, quoted
from ..notes import first, record_number, values
from ..punctuation import has_word
from ..text import clean
from .controls import relation_of
from .display import Traced, read
from .draft import UnimarcDraft
from .tags import tags_of

_EMBEDDED = DELIMITER + "1"
_NUMBER = re.compile(f"{DELIMITER}3[^{DELIMITER}]*")
_NUMBERED = re.compile(f"(?={DELIMITER}3)")


def link(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    traced = read(draft, rule, tag, content)
    controls, coded = traced.controls, traced.coded
    system = _other_system(draft, traced) if "2" in controls else ""
    if system and draft.system_unknown:
        tracing = _tracing(draft, traced, tag, content, "either")
    else:
        tracing = _tracing(draft, traced, tag, content, "system" if system else "link", system)
    tracing.relationships, tracing.relation = coded.relationships, coded.relation
    if coded.work or "4" in controls or rule.relationship:
        tracing.relationships = _relationships(draft, traced, rule, tag, content)
        tracing.relation = relation_of(draft.rules, tracing.relationships)
    if tracing.relationships and draft.rules.mapping.relationships[tracing.relationships[0]].same:
        tracing.role = "parallel"
    if "p" in controls and (words := clean(controls["p"])):
        if has_word(words):
            tracing.phrase, tracing.phrase_language = draft.prose(words, coded.language)
        else:
            tracing.years, tracing.phrase_language = words, draft.catalogue.language
    if "0" in controls and (phrase := clean(controls["0"])):
        _introduce(draft, tracing, draft.prose(phrase, coded.language))
    draft.trace(tracing)


def _introduce(draft: UnimarcDraft, tracing: Tracing, phrase: Text) -> None:
    authority = draft.authority
    if draft.dialect.phrase_introduces == "tracing":
        if tracing.phrase:
            draft.withhold("p")
        tracing.phrase, tracing.phrase_language = phrase
        if not tracing.text:
            draft.withhold("0", "the link has no text, so its phrase is only published if the target is in the input")
    elif tracing.text and authority.headings and not authority.deleted:
        reference = f"{tracing.text}: {phrase[0]} {authority.headings[0].text}"
        authority.details.append(("u2r:referenceNote", (reference, phrase[1])))
    else:
        draft.withhold("0", "the link has no text for the phrase to follow")


def subject(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    """Where each part of a subject has its own $3, the subjects are its first part and the whole."""
    pieces = [content]
    if content.count(DELIMITER + "3") > 1 and not draft.dialect.headings[rule.heading].name:
        start, head, *rest = _NUMBERED.split(content)
        later = [_NUMBER.sub("", piece).replace(DELIMITER + "a", DELIMITER + "x") for piece in rest]
        pieces = [start + head, "".join([start, _NUMBER.sub("", head), *later])]
    for piece in pieces:
        tracing = _tracing(draft, read(draft, rule, tag, piece), tag, piece, "entity")
        tracing.relationships = (rule.relationship,)
        draft.trace(tracing)


def trace_parallel(draft: UnimarcDraft, traced: Traced, tag: str, content: str) -> bool:
    """Link a 7-- to its record. True if it is another system's heading, and so no label of this one."""
    if trace_counterpart(draft, traced, tag, content):
        return True
    if _number(draft, traced, content):
        draft.trace(_tracing(draft, traced, tag, content, "parallel"))
    return False


def trace_counterpart(draft: UnimarcDraft, traced: Traced, tag: str, content: str) -> bool:
    """True if it is another system's heading."""
    if system := _other_system(draft, traced):
        draft.trace(_tracing(draft, traced, tag, content, "counterpart", system))
    return bool(system)


def trace_named(draft: UnimarcDraft, rule: FieldRule, tag: str, content: str) -> None:
    """The records that a heading is made from: the authors of a work, or the work of an expression."""
    if rule.named:
        numbers = values(content, "3")
        names = values(content.partition(DELIMITER + "t")[0], "a") if rule.named == "creator" else []
        if len(names) != len(numbers) or DELIMITER + "b" in content:
            names = [""] * len(numbers)
        for number, name in zip(numbers, names, strict=True):
            kind, type = ("", "") if rule.named == "creator" else ("title", "title")
            _trace_entity(draft, tag, number, name, kind, type, rule.named)
        return
    if draft.rules.mapping.kinds[draft.authority.kind].entity != "work":
        return  # the author of a work need not have made its translation
    for embedded in content.split(_EMBEDDED)[1:-1]:
        own = draft.dialect.rule(embedded[:3])
        if own and own.heading and (number := first(embedded, "3")):
            traced = read(draft, own, tag, embedded[3:])
            _trace_entity(draft, tag, number, traced.text, traced.kind, traced.type, "creator")


def trace_place(draft: UnimarcDraft, tag: str, number: str, text: str, attribute: str) -> None:
    known = attribute in draft.rules.mapping.relationships
    _trace_entity(draft, tag, number, text, "place", "place", attribute if known else "related")


def _trace_entity(draft: UnimarcDraft, tag: str, number: str, text: str, kind: str, type: str, name: str) -> None:
    text, language = draft.prose(draft.clean_heading(text))
    tracing = Tracing(tag, "entity", text, language, kind, type, relationships=(name,))
    _set_number(draft, tracing, number)
    draft.trace(tracing)


def free_text(draft: UnimarcDraft, tag: str, content: str, role: Role) -> None:
    for text in values(content, "b"):
        draft.trace(Tracing(tag, role, draft.clean_heading(text), "", "", ""))


def _other_system(draft: UnimarcDraft, traced: Traced) -> str:
    if "2" not in traced.controls:
        return ""
    system = clean(traced.controls["2"]).lower()
    return system if system != draft.authority.system and system.upper() not in draft.dialect.not_systems else ""


def _number(draft: UnimarcDraft, traced: Traced, content: str) -> str:
    """$3, or what a convention has for it. Inside an embedded name, $3 numbers that name and not the whole heading."""
    controls, dialect = traced.controls, draft.dialect
    if dialect.record_subfield in controls and (
        own := record_number(controls[dialect.record_subfield], "3" in controls)
    ):
        if "3" in controls:
            draft.withhold("3")
        return own
    if dialect.record_subfield in controls:
        draft.withhold(dialect.record_subfield, "it is not the number of a record")
    if dialect.number_subfield in controls and "3" in controls:
        draft.withhold(dialect.number_subfield)
    if _EMBEDDED in content:
        start, *embedded = content.split(_EMBEDDED)
        whole = first(start, "3") or first(embedded[-1], "3")
        return whole or next((field.partition(DELIMITER)[0][3:] for field in embedded[:1] if field[:3] == "001"), "")
    return controls.get("3", "").strip() or controls.get(dialect.number_subfield, "")


def _tracing(draft: UnimarcDraft, traced: Traced, tag: str, content: str, role: Role, system: str = "") -> Tracing:
    number = _number(draft, traced, content)
    tracing = Tracing(tag, role, "", "", traced.kind, traced.type, system=system)
    # The BnF sends some tracings without their $a. What is left is not the heading.
    if traced.partial and number:
        draft.withhold_heading(traced.text, "the link lacks the start of its heading")
    elif traced.text:
        tracing.text, tracing.language = traced.text, tags_of(draft, traced, tag, role != "link").own
    if number.isdecimal() and not system:
        tracing.number = number
    elif number:
        _set_number(draft, tracing, number)
    return tracing


def _set_number(draft: UnimarcDraft, tracing: Tracing, text: str) -> None:
    if text.isdecimal() and not tracing.system:
        tracing.number = text
        return
    number = clean(text).replace(" ", "")
    tracing.abroad = draft.identified(number, tracing.field, tracing.system, any_address=True)
    if not tracing.system and "://" not in number:
        tracing.number = number


def _relationships(draft: UnimarcDraft, traced: Traced, rule: FieldRule, tag: str, content: str) -> tuple[str, ...]:
    """Those of $5, with what the row of the field, $p and the relator codes add."""
    work, relators = traced.coded.work, draft.dialect.relationships["relators"]
    names = [rule.relationship, *(name for name in traced.coded.relationships if name != work)]
    if work:
        names.append(_sharpened(draft, work, traced, tag))
    if "4" in traced.controls:
        for code in values(content, "4"):
            name = relators.get(code, "")
            if not name or not draft.has_property(name, traced.kind):
                draft.withhold("4", UNKNOWN_TERM)
            elif name in names:
                draft.withhold("4")
            names.append(name)
    return tuple([name for name in names if name and name != "related"])


def _sharpened(draft: UnimarcDraft, coded: str, traced: Traced, tag: str) -> str:
    """The relationship between two works, as far as the code, the phrase in $p and the languages agree."""
    known, phrase = draft.rules.mapping.relationships, clean(traced.controls.get("p", ""))
    for start, worded in draft.dialect.relationships["phrases"].items() if phrase else ():
        if phrase.lower().startswith(start):
            if coded in (worded, known[worded].refines, "related"):
                return worded
            message = f"$5/2 says {quoted(coded)}, but $p says {quoted(phrase)}. The two are only said to be related."
            draft.find("relationship-contradicted", tag, f"{message} Correct one.")
            return "related"
    languages = {draft.title_language.lower(), traced.title_language.lower()}
    return known[coded].translated or coded if len(languages) == 2 and "" not in languages else coded
